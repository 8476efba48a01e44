//! Proving a domain, and the daily check of its record.

use moltid_functions::service::operator::{erasure, owners};
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::audit_reason;

const DOMAIN: &str = "example.com";

fn mails_to(app: &TestApp, account: &Platform) -> usize {
    let address = format!("{}@example.com", account.id);
    let about_the_domain =
        |mail: &&moltid::serve::Mail| mail.to == address && !mail.subject.ends_with("code");
    app.mail().iter().filter(about_the_domain).count()
}

async fn check_after(app: &TestApp, days: u32) {
    app.advance(DAY * days);
    app.check_proofs().await.unwrap();
}

#[tokio::test]
async fn a_record_belongs_to_one_account_and_domain_and_stays_the_same() {
    let app = TestApp::new().await;
    let (acme, rival) = (app.platform("acme").await, app.platform("rival").await);
    let record = acme.record_for(DOMAIN).await;
    assert_eq!(acme.record_for("https://Example.COM./about").await, record);
    assert_ne!(acme.record_for("example.org").await, record);

    app.publish(DOMAIN, &["other\u{1b}[2J".into(), record.clone()])
        .await;
    app.publish("example.org", &[record]).await;
    let pending = rival.prove(DOMAIN).await.ok();
    has!(pending, { "status": "pending", "owner": null });
    assert_eq!(pending["found"].as_array().unwrap().len(), 2);
    assert!(!pending["found"][0].text().contains('\u{1b}'));
    has!(acme.prove("example.org").await.ok(), { "status": "pending" });

    let owner = json!({ "id": "domain:example.com", "name": DOMAIN, "age_days": 0 });
    has!(acme.prove(DOMAIN).await.ok(), { "status": "proven", "owner": owner });
    app.advance(3 * DAY);
    has!(acme.prove(DOMAIN).await.ok()["owner"], { "age_days": 3 });
}

#[tokio::test]
async fn a_bad_domain_or_a_lesser_key_changes_nothing() {
    let app = TestApp::new().await;
    let acme = app.platform("acme").await;
    let moderator = acme.named_key("mod", "moderate").await;
    let before = app.table.rows().await;
    for domain in [
        "",
        "com",
        "a.example.com",
        "me.github.io",
        "127.0.0.1",
        "a b.com",
        "https://a.com/, https://b.com/",
        "-x.com",
    ] {
        acme.prove(domain).await.invalid("domain");
    }
    assert_eq!(moderator.prove(DOMAIN).await.status, 403);
    assert_eq!(app.table.rows().await, before);
}

#[tokio::test]
async fn calls_and_moves_are_limited() {
    let app = TestApp::new().await;
    let acme = app.owner("acme", DOMAIN).await;
    app.publish("example.org", &[acme.record_for("example.org").await])
        .await;
    has!(acme.prove("example.org").await.ok(), { "status": "proven" });
    acme.call(Route::Prove, json!({ "remove": true }))
        .await
        .ok();
    acme.prove(DOMAIN).await.fails(429, "rate_limited");

    app.advance(90 * DAY);
    for _ in 0..20 {
        has!(acme.prove(DOMAIN).await.ok(), { "status": "proven" });
    }
    acme.prove(DOMAIN).await.fails(429, "rate_limited");
}

#[tokio::test]
async fn a_new_proof_mails_the_others_and_ends_those_whose_record_is_gone() {
    let app = TestApp::new().await;
    let seller = app.owner("seller", DOMAIN).await;
    app.advance(SECOND);
    let buyer = app.owner("buyer", DOMAIN).await;
    assert_eq!((mails_to(&app, &seller), mails_to(&app, &buyer)), (2, 0));
    assert_eq!(seller.shown_owner().await, Value::Null);
    has!(buyer.shown_owner().await, { "name": DOMAIN });
}

#[tokio::test]
async fn an_account_is_told_when_anothers_repeated_call_ends_its_proof() {
    let app = TestApp::new().await;
    let (first, second) = (app.platform("first").await, app.platform("second").await);
    let records = [
        first.record_for(DOMAIN).await,
        second.record_for(DOMAIN).await,
    ];
    app.publish(DOMAIN, &records).await;
    first.prove(DOMAIN).await.ok();
    second.prove(DOMAIN).await.ok();
    app.advance(SECOND);
    app.publish(DOMAIN, &records[..1]).await;
    first.prove(DOMAIN).await.ok();
    assert_eq!(
        (second.shown_owner().await, mails_to(&app, &second)),
        (Value::Null, 1)
    );
}

#[tokio::test]
async fn erasing_an_account_takes_its_proof_its_domain_and_its_agents_names() {
    let app = TestApp::new().await;
    let acme = app.owner("acme", DOMAIN).await;
    acme.member().await;
    let id = acme.id.parse().unwrap();
    erasure::erase_platform(app.service(), &id, &audit_reason(), Default::default())
        .await
        .unwrap();
    app.advance(90 * DAY);
    let report = owners::account(app.service(), &id).await.unwrap();
    has!(json!(report), { "domain": null, "last_domain": null, "lost_owners": [], "agents": 1 });
    has!(acme.agents().await[0], { "name": null });
}

#[tokio::test]
async fn a_missing_record_warns_once_and_lapses_at_a_check_seven_days_later() {
    let app = TestApp::new().await;
    let acme = app.owner("acme", DOMAIN).await;
    let record = acme.record_for(DOMAIN).await;
    app.publish(DOMAIN, &[]).await;
    check_after(&app, 1).await;
    check_after(&app, 6).await;
    assert_eq!(mails_to(&app, &acme), 1);
    app.advance(30 * DAY);
    has!(acme.shown_owner().await, { "age_days": 37 });

    check_after(&app, 0).await;
    assert_eq!(
        (acme.shown_owner().await, mails_to(&app, &acme)),
        (Value::Null, 2)
    );
    app.publish(DOMAIN, &[record]).await;
    has!(acme.prove(DOMAIN).await.ok()["owner"], { "age_days": 0 });
}

#[tokio::test]
async fn a_record_that_returns_ends_the_countdown() {
    let app = TestApp::new().await;
    let acme = app.owner("acme", DOMAIN).await;
    let record = acme.record_for(DOMAIN).await;
    for values in [vec![], vec![record], vec![]] {
        app.publish(DOMAIN, &values).await;
        check_after(&app, 6).await;
    }
    has!(acme.shown_owner().await, { "age_days": 18 });
}

#[tokio::test]
async fn a_warning_that_was_not_sent_is_tried_at_the_next_check() {
    let app = TestApp::new().await;
    let acme = app.owner("acme", DOMAIN).await;
    app.publish(DOMAIN, &[]).await;
    app.proxy.fail("SendEmail", Fault::FailBefore);
    check_after(&app, 1).await;
    app.proxy.clear_faults();
    check_after(&app, 1).await;
    assert_eq!(mails_to(&app, &acme), 1);
}

#[tokio::test]
async fn an_outage_at_any_call_proves_wholly_or_not_at_all() {
    let app = TestApp::new().await;
    let acme = app.platform("acme").await;
    app.publish(DOMAIN, &[acme.record_for(DOMAIN).await]).await;
    let before = app.table.rows().await;
    for fault in [Fault::FailBefore, Fault::FailAfter] {
        for first in 0..6 {
            app.table.restore(&before).await;
            let faulty = acme.on(&app.another().await);
            faulty
                .app
                .proxy
                .plan(move |call, _| (call >= first).then_some(fault));
            let reply = faulty.prove(DOMAIN).await;
            let is_proven = acme.shown_owner().await.is_object();
            assert!(reply.status == 503 || is_proven, "{}", reply.text);
            app.assert_counts_match_rows().await;
            has!(acme.prove(DOMAIN).await.ok(), { "status": "proven" });
        }
    }
}
