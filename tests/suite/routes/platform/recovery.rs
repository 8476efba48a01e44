//! Recovering a lost API key by mail, through `request-otp` and `verify-otp`.

use moltid_tests::proxy::Fault;
use moltid_tests::*;

async fn recover(app: &TestApp, name: &str, address: &str) -> Reply {
    app.post(
        Route::RequestOtp,
        json!({ "name": name, "contact_email": address, "recover": true }),
    )
    .await
}

#[tokio::test]
async fn the_answer_is_the_same_whatever_the_mailbox_and_mail_goes_to_the_address_as_registered() {
    let (app, ..) = TestApp::trio().await;
    let stranger = recover(&app, "forum", "fraud@example.com").await.ok();
    assert_eq!(app.mail().len(), 1);
    assert_eq!(
        recover(&app, "Forum", "forum+thief@example.com").await.ok(),
        stranger
    );
    assert_eq!(
        (app.mail()[1].to.as_str(), app.last_code().len()),
        ("forum@example.com", 24)
    );
    app.proxy.fail("SendEmail", Fault::FailBefore);
    assert_eq!(
        recover(&app, "forum", "forum@example.com").await.ok(),
        stranger
    );
    recover(&app, "nobody", "forum@example.com")
        .await
        .fails(404, "platform_not_found");
}

#[tokio::test]
async fn the_code_never_locks_works_once_and_retires_every_key() {
    let (app, first, _) = TestApp::trio().await;
    let second = first.with_key(
        &first
            .call(Route::RotateKey, json!({ "grace_seconds": 9999 }))
            .await
            .ok()["api_key"]
            .text(),
    );
    recover(&app, "forum", "forum@example.com").await.ok();
    let code = app.last_code();
    recover(&app, "forum", "forum@example.com").await.ok();
    for _ in 0..10 {
        app.confirm("forum", app.wrong_code())
            .await
            .fails(400, "otp_incorrect");
    }
    assert!(first.key_works().await && second.key_works().await);
    let third = first.with_key(&app.confirm("forum", code.as_str()).await.ok()["api_key"].text());
    app.advance(5 * SECOND);
    assert_eq!(
        [
            first.key_works().await,
            second.key_works().await,
            third.key_works().await
        ],
        [false, false, true]
    );
    app.confirm("forum", code).await.fails(400, "otp_incorrect");
    app.confirm("forum", app.last_code()).await.ok();
}

#[tokio::test]
async fn three_go_out_in_an_hour_outside_the_other_limits_and_each_lasts_70_minutes() {
    let app = TestApp::with(&[("MAILS_PER_HOUR", "1")]).await;
    app.platform("forum").await;
    for _ in 0..5 {
        recover(&app, "forum", "forum@example.com").await.ok();
    }
    assert_eq!(app.mail().len(), 4);
    app.advance(70 * MINUTE);
    app.confirm("forum", app.last_code())
        .await
        .fails(410, "otp_expired");
    recover(&app, "forum", "forum@example.com").await.ok();
    app.advance(70 * MINUTE - MILLISECOND);
    app.confirm("forum", app.last_code()).await.ok();
}

async fn register(app: &TestApp, name: &str, address: &str) {
    app.ask_for_code(name, address).await.ok();
    app.confirm(name, app.last_code()).await.ok();
}

#[tokio::test]
async fn an_address_shares_its_limit_and_its_codes_among_its_platforms_and_with_no_other_spelling()
{
    let app = TestApp::new().await;
    for (name, address) in [
        ("one", "all@example.com"),
        ("two", "all@example.com"),
        ("tag", "all+x@example.com"),
    ] {
        register(&app, name, address).await;
    }
    for name in ["one", "one", "one", "two", "two"] {
        recover(&app, name, "all@example.com").await.ok();
    }
    assert_eq!(app.mail().len(), 3 + 3);
    assert!(
        app.mail()[5]
            .text
            .contains("70 minutes, and works once for each platform")
    );
    let code = app.last_code();
    app.advance(59 * MINUTE);
    app.confirm("tag", code.as_str())
        .await
        .fails(400, "otp_incorrect");
    for name in ["two", "one"] {
        app.confirm(name, code.as_str()).await.ok();
        app.confirm(name, code.as_str())
            .await
            .fails(400, "otp_incorrect");
    }
    recover(&app, "tag", "all@example.com").await.ok();
    assert_eq!(app.mail()[6].to, "all+x@example.com");
}

#[tokio::test]
async fn an_erasure_kills_the_code_for_that_platform_alone() {
    let app = TestApp::new().await;
    register(&app, "one", "all@example.com").await;
    register(&app, "two", "all@example.com").await;
    recover(&app, "one", "all@example.com").await.ok();
    moltid_functions::service::operator::erasure::erase_platform(
        app.service(),
        &"one".parse().unwrap(),
        &crate::audit_reason(),
        Default::default(),
    )
    .await
    .unwrap();
    app.confirm("one", app.last_code())
        .await
        .fails(400, "otp_incorrect");
    app.confirm("two", app.last_code()).await.ok();
}

#[tokio::test]
async fn a_code_that_was_mailed_for_one_platform_before_an_upgrade_still_works() {
    let (app, ..) = TestApp::trio().await;
    let code = "1".repeat(24);
    let hash = moltid_shared::text::sha256_hex(&format!("forum:{code}"));
    let mail = json!({ "M": { "at": { "N": START.millis().to_string() }, "code": { "S": hash } } });
    let row = json!({ "pk": { "S": "PLATFORM#forum" }, "sk": { "S": "RECOVERY" }, "mails": { "L": [mail] }, "rev": { "S": "0" } });
    app.table.call("PutItem", json!({ "Item": row })).await;
    app.confirm("forum", code.as_str()).await.ok();
    app.confirm("forum", code).await.fails(400, "otp_incorrect");
}
