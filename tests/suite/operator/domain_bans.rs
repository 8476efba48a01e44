//! `moltid admin domains`

use moltid_tests::*;

use crate::operator::admin::{admin, change, show};
use crate::routes::platform::change_contact;

async fn ban(app: &TestApp, domain: &str) -> Value {
    show(app, &["domains", "ban", domain, "--reason", "a ring"]).await
}

#[tokio::test]
async fn a_ban_holds_up_new_platforms_at_the_domain_and_under_it_until_it_ends() {
    let app = TestApp::new().await;
    let earlier = app.platform_at("earlier", "a@bücher.de").await;
    has!(ban(&app, "https://BÜCHER.de/").await, { "domain": "xn--bcher-kva.de", "changed": true, "active_platforms": 1 });
    has!(ban(&app, "xn--bcher-kva.de").await, { "changed": false });
    assert_eq!(earlier.status().await, "active");
    for (name, address, status) in [
        ("same", "b@bücher.de", "pending"),
        ("under", "c@Mail.XN--BCHER-KVA.de", "pending"),
        ("lookalike", "d@my-bücher.de", "active"),
    ] {
        assert_eq!(app.platform_at(name, address).await.status().await, status);
    }
    let listed = json!([{ "domain": "xn--bcher-kva.de", "banned_at": START.to_string(), "reason": "a ring" }]);
    assert_eq!(show(&app, &["domains", "list"]).await, listed);

    app.advance(SECOND);
    change(&app, &["domains", "unban", "mail.bücher.de"])
        .await
        .saying("no ban of its own");
    change(&app, &["domains", "unban", "bücher.de"])
        .await
        .exits(0);
    assert_eq!(
        app.platform_at("later", "e@bücher.de").await.status().await,
        "active"
    );
    assert_eq!(show(&app, &["domains", "list"]).await, json!([]));
    let log = show(&app, &["audit", "domains"]).await;
    let actions = log
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry["action"].text());
    assert_eq!(
        Vec::from_iter(actions),
        ["domain_banned", "domain_unbanned"]
    );
}

#[tokio::test]
async fn no_platform_can_move_to_a_banned_domain_even_with_codes_from_before() {
    let (app, forum, _) = TestApp::trio().await;
    let codes = change_contact::start(&forum).await;
    ban(&app, "example.org").await;
    app.post(Route::ConfirmContact, codes)
        .await
        .invalid("contact_email");
    let mails = app.mail().len();
    let another = json!({ "contact_email": "other@mail.example.org" });
    forum
        .call(Route::ChangeContact, another)
        .await
        .invalid("contact_email");
    assert_eq!(app.mail().len(), mails);
}

#[tokio::test]
async fn a_ban_ends_the_domains_proofs_and_refuses_new_ones_and_blocks_still_follow() {
    let (app, forum, _) = TestApp::trio().await;
    let acme = app.owner("acme", "example.org").await;
    let other = app.owner("other", "example.net").await;
    let agent = acme.member().await;
    forum.set_owner_blocked("example.org", true).await.ok();
    app.advance(5 * SECOND);

    has!(ban(&app, "example.org").await, { "ended_proofs": ["acme"] });
    has!(other.gate(&agent.token).await, { "allowed": true, "owner": null });
    has!(other.shown_owner().await, { "name": "example.net" });
    assert_eq!(forum.verdict(&agent.token).await, "passport_blocked");
    acme.prove("example.org").await.invalid("domain");
    admin(&app, &["check"]).await.exits(0);

    change(&app, &["domains", "unban", "example.org"])
        .await
        .exits(0);
    has!(acme.prove("example.org").await.ok(), { "status": "proven" });
}

#[tokio::test]
async fn a_proof_that_races_a_ban_does_not_stand() {
    let app = TestApp::new().await;
    let acme = app.platform("acme").await;
    app.publish("example.org", &[acme.record_for("example.org").await])
        .await;
    let request = (
        Route::Prove,
        json!({ "api_key": acme.key, "domain": "example.org" }),
    );
    let (reply, _, _) = crate::interrupted(&app, request, ban(&app, "example.org")).await;
    reply.invalid("domain");
    assert_eq!(acme.shown_owner().await, Value::Null);
}

#[tokio::test]
async fn a_public_suffix_is_refused_and_a_public_mail_provider_needs_force() {
    let app = TestApp::new().await;
    change(&app, &["domains", "ban", "co.uk", "--force"])
        .await
        .exits(3)
        .saying("public suffix");
    change(&app, &["domains", "ban", "GMail.com"])
        .await
        .exits(3)
        .saying("--force");
    change(&app, &["domains", "ban", "me@example.com"])
        .await
        .exits(2);
    assert_eq!(show(&app, &["domains", "list"]).await, json!([]));
    change(&app, &["domains", "ban", "gmail.com", "--force"])
        .await
        .exits(0)
        .saying("is now banned");
}
