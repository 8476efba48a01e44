//! `change-contact` and `confirm-contact`.

use moltid_tests::*;

/// Gives the body that confirms it.
pub async fn start(platform: &Platform) -> Value {
    let sent = platform
        .call(
            Route::ChangeContact,
            json!({ "contact_email": "new@example.org" }),
        )
        .await;
    has!(sent.ok(), { "email_hint": "n***@example.org" });
    let app = &platform.app;
    json!({ "api_key": platform.key, "old_code": app.code_to("forum@example.com"), "new_code": app.code_to("new@example.org") })
}

/// The code that a recovery mails, if it mails one.
pub async fn recovery_code(app: &TestApp, address: &str) -> Option<String> {
    let mails = app.mail().len();
    app.post(
        Route::RequestOtp,
        json!({ "name": "forum", "contact_email": address, "recover": true }),
    )
    .await
    .ok();
    (app.mail().len() > mails).then(|| app.last_code())
}

#[tokio::test]
async fn both_codes_hand_a_platform_over_and_the_old_mailbox_cannot_take_it_back() {
    let (app, forum, _) = TestApp::trio().await;
    let stockpiled = recovery_code(&app, "forum@example.com").await.unwrap();
    let codes = start(&forum).await;
    assert_eq!(
        (
            codes["old_code"].text().len(),
            codes["new_code"].text().len()
        ),
        (24, 24)
    );
    for (old, new) in [
        ("old_code", "old_code"),
        ("new_code", "new_code"),
        ("new_code", "old_code"),
    ] {
        let wrong = json!({ "old_code": codes[old], "new_code": codes[new] });
        forum
            .call(Route::ConfirmContact, wrong)
            .await
            .fails(400, "otp_incorrect");
        assert_ne!(app.confirm("forum", codes[old].clone()).await.status, 200);
    }
    let confirmed = app.post(Route::ConfirmContact, codes.clone()).await.ok();
    assert_eq!(confirmed, forum.call(Route::Me, json!({})).await.ok());
    app.post(Route::ConfirmContact, codes)
        .await
        .fails(400, "otp_incorrect");

    assert_ne!(app.confirm("forum", stockpiled).await.status, 200);
    assert_eq!(recovery_code(&app, "forum@example.com").await, None);
    assert!(forum.key_works().await);
    app.confirm(
        "forum",
        recovery_code(&app, "new@example.org").await.unwrap(),
    )
    .await
    .ok();
}

#[tokio::test]
async fn the_codes_last_an_hour_and_a_recovery_cancels_them() {
    let (app, forum, _) = TestApp::trio().await;
    let late = start(&forum).await;
    app.advance(HOUR);
    app.post(Route::ConfirmContact, late)
        .await
        .fails(400, "otp_incorrect");

    let mut codes = start(&forum).await;
    let recovery = recovery_code(&app, "forum@example.com").await.unwrap();
    codes["api_key"] = app.confirm("forum", recovery).await.ok()["api_key"].take();
    app.post(Route::ConfirmContact, codes)
        .await
        .fails(400, "otp_incorrect");
}

#[tokio::test]
async fn a_stolen_key_meets_the_mail_limits_and_cannot_keep_the_owner_from_recovering() {
    let (app, forum, _) = TestApp::trio().await;
    for (n, status) in [200, 200, 429].into_iter().enumerate() {
        let sent = forum
            .call(
                Route::ChangeContact,
                json!({ "contact_email": format!("thief{n}@example.org") }),
            )
            .await;
        assert_eq!(sent.status, status);
    }
    assert_eq!(app.mail().len(), 5);
    app.confirm(
        "forum",
        recovery_code(&app, "forum@example.com").await.unwrap(),
    )
    .await
    .ok();
}
