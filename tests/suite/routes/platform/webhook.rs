//! `/v1/platform/webhook`, and the deliveries that follow from it.

use std::time::Duration;

use moltid_functions::domain::feed::targets::WebhookTargets;
use moltid_functions::service::operator::platforms::StatusChange;
use moltid_functions::workers::WorkerWebhooks;
use moltid_tests::events::{Endpoint, failures_in};
use moltid_tests::*;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use crate::rule;

async fn forum() -> Platform {
    TestApp::new().await.platform("forum").await
}

/// Makes one `settings.changed`, and runs the workers.
async fn change(forum: &Platform) {
    let days = forum.call(Route::Me, json!({})).await.ok()["settings_version"].take();
    let policy = json!({ "min_age_days": days.as_u64().unwrap() + 1 });
    let request = json!({ "policy": policy });
    forum.call(Route::Configure, request).await.ok();
    forum.app.run_workers().await;
}

async fn wait(app: &TestApp, span: Duration) {
    app.advance(span);
    app.run_workers().await;
}

#[tokio::test]
async fn a_delivery_is_the_feeds_event_signed_with_a_secret_that_the_table_lacks() {
    let forum = forum().await;
    assert_eq!(forum.webhook(json!({})).await, json!({ "status": "none" }));
    let (endpoint, secret) = forum.subscribe().await;
    change(&forum).await;
    let [delivery] = endpoint.take().try_into().unwrap();
    assert_eq!(forum.events("").await, [delivery.event()]);
    assert_eq!(delivery.event()["id"], delivery.header("webhook-id"));
    assert_eq!(
        delivery.header("webhook-timestamp"),
        START.seconds().to_string()
    );
    assert_eq!(delivery.header("content-type"), "application/json");
    assert!(delivery.is_signed_by(&secret));
    let last_delivery = json!({ "at": "2127-01-15T08:00:00Z", "status": 204 });
    assert_eq!(
        forum.webhook(json!({ "url": endpoint.url })).await,
        json!({ "status": "active", "url": endpoint.url, "last_delivery": last_delivery })
    );
    let rows = json!(forum.app.table.rows().await).to_string();
    assert!(!rows.contains(&secret["whsec_".len()..]));
}

#[tokio::test]
async fn a_pending_url_gets_only_its_test_until_that_succeeds() {
    let (forum, endpoint) = (forum().await, Endpoint::start().await);
    endpoint.answer_with(404);
    forum.webhook(json!({ "url": endpoint.url })).await;
    change(&forum).await;
    has!(forum.webhook(json!({})).await, { "status": "pending" });
    endpoint.answer_with(200);
    wait(&forum.app, MINUTE).await;
    has!(forum.webhook(json!({})).await, { "status": "active" });
    assert_eq!(endpoint.take_types(), ["webhook.test"; 2]);
    assert_eq!(forum.events("").await.len(), 1);
}

#[tokio::test]
async fn types_choose_what_is_sent_and_an_empty_list_means_all() {
    let forum = forum().await;
    let (endpoint, _) = forum.subscribe().await;
    let chosen = forum.webhook(json!({ "types": ["key.created"] })).await;
    has!(chosen, { "status": "active", "types": ["key.created"], "secret": null });
    forum.named_key("proxy", "gate").await;
    change(&forum).await;
    assert_eq!(endpoint.take_types(), ["key.created"]);
    has!(forum.webhook(json!({ "types": [] })).await, { "types": null });
    change(&forum).await;
    assert_eq!(endpoint.take_types(), ["settings.changed"]);
}

#[tokio::test]
async fn both_secrets_sign_for_a_day_after_a_rotation() {
    let forum = forum().await;
    let (endpoint, old) = forum.subscribe().await;
    let new = forum.webhook(json!({ "rotate_secret": true })).await["secret"].text();
    for (span, expected) in [(DAY - SECOND, [true, true]), (SECOND, [false, true])] {
        forum.app.advance(span);
        change(&forum).await;
        let [delivery] = endpoint.take().try_into().unwrap();
        assert_eq!([&old, &new].map(|by| delivery.is_signed_by(by)), expected);
    }
}

#[tokio::test]
async fn a_failure_is_tried_again_at_growing_gaps_and_disables_after_3_days() {
    let forum = forum().await;
    let (endpoint, _) = forum.subscribe().await;
    endpoint.answer_with(500);
    change(&forum).await;
    let id = endpoint.take()[0].header("webhook-id").to_owned();
    let gaps = [30, 90, 270, 810, 2_430, 7_290].into_iter();
    for (number, gap) in gaps.chain([21_600; 12]).enumerate() {
        has!(forum.webhook(json!({})).await, { "status": "active" });
        wait(&forum.app, SECOND * (gap - 1)).await;
        assert!(endpoint.take().is_empty(), "try {number} came early");
        wait(&forum.app, SECOND).await;
        let [again] = endpoint.take().try_into().unwrap();
        assert_eq!(again.header("webhook-id"), id);
    }
    has!(forum.webhook(json!({})).await, { "status": "disabled" });
    let mail = forum.app.mail().pop().unwrap();
    assert_eq!(mail.subject, "Your MoltID webhook is disabled");
    wait(&forum.app, DAY).await;
    assert!(endpoint.take().is_empty());
}

#[tokio::test]
async fn an_event_that_keeps_failing_is_given_up_while_others_succeed() {
    let forum = forum().await;
    let (endpoint, _) = forum.subscribe().await;
    endpoint.answer_with(500);
    change(&forum).await;
    forum.app.advance(20 * SECOND);
    endpoint.answer_with(200);
    change(&forum).await;
    endpoint.answer_with(500);
    wait(&forum.app, 4 * DAY).await;
    assert_eq!(endpoint.take().len(), 3);
    wait(&forum.app, DAY).await;
    assert!(endpoint.take().is_empty());
    has!(forum.webhook(json!({})).await, { "status": "active" });
}

#[tokio::test]
async fn a_410_disables_at_once_and_a_test_revives() {
    let forum = forum().await;
    let (endpoint, secret) = forum.subscribe().await;
    let mails = forum.app.mail().len();
    endpoint.answer_with(410);
    change(&forum).await;
    change(&forum).await;
    has!(forum.webhook(json!({})).await, { "status": "disabled" });
    assert_eq!(
        (endpoint.take().len(), forum.app.mail().len()),
        (1, mails + 1)
    );
    endpoint.answer_with(200);
    let revived = forum.webhook(json!({ "test": true })).await;
    has!(revived, { "status": "pending", "secret": null });
    forum.app.run_workers().await;
    change(&forum).await;
    let [test, event] = endpoint.take().try_into().unwrap();
    assert!(test.is_signed_by(&secret) && event.is_signed_by(&secret));
}

#[tokio::test]
async fn an_account_is_mailed_of_a_disabled_webhook_3_times_a_day() {
    let forum = forum().await;
    let (endpoint, _) = forum.subscribe().await;
    let mails = forum.app.mail().len();
    endpoint.answer_with(410);
    for (span, expected) in [(SECOND, 1), (SECOND, 2), (SECOND, 3), (SECOND, 3), (DAY, 4)] {
        forum.webhook(json!({ "test": true })).await;
        wait(&forum.app, span).await;
        assert_eq!(forum.app.mail().len() - mails, expected);
    }
}

#[tokio::test]
async fn a_failure_whose_retry_was_dropped_does_not_make_a_later_one_the_last() {
    let forum = forum().await;
    let (endpoint, _) = forum.subscribe().await;
    endpoint.answer_with(500);
    change(&forum).await;
    forum.webhook(json!({ "types": ["key.created"] })).await;
    wait(&forum.app, 4 * DAY).await;
    forum.named_key("proxy", "gate").await;
    forum.app.run_workers().await;
    assert_eq!(endpoint.take_types(), ["settings.changed", "key.created"]);
    has!(forum.webhook(json!({})).await, { "status": "active" });
}

#[tokio::test]
async fn what_was_queued_goes_to_no_new_url_and_to_no_suspended_account() {
    let forum = forum().await;
    let (old, old_secret) = forum.subscribe().await;
    old.answer_with(500);
    change(&forum).await;
    let (new, new_secret) = forum.subscribe().await;
    assert_ne!(old_secret, new_secret);
    wait(&forum.app, HOUR).await;
    assert_eq!((old.take().len(), new.take().len()), (1, 0));

    new.answer_with(500);
    change(&forum).await;
    rule(&forum, StatusChange::Suspend).await;
    wait(&forum.app, HOUR).await;
    assert_eq!(new.take().len(), 1);
}

#[tokio::test]
async fn an_account_gets_20_tests_an_hour_even_if_it_removes_its_webhook() {
    let (forum, endpoint) = (forum().await, Endpoint::start().await);
    for _ in 0..10 {
        forum.webhook(json!({ "url": endpoint.url })).await;
        forum.webhook(json!({ "test": true })).await;
        let removed = forum.webhook(json!({ "url": "" })).await;
        assert_eq!(removed, json!({ "status": "none" }));
    }
    let again = forum.call(Route::Webhook, json!({ "url": endpoint.url }));
    again.await.fails(429, "rate_limited");
    forum.app.advance(HOUR);
    forum.webhook(json!({ "url": endpoint.url })).await;
}

#[tokio::test]
async fn deliveries_past_the_hours_cap_wait_for_the_next_hour() {
    let forum = forum().await;
    let (endpoint, _) = forum.subscribe().await;
    let nearly_spent = |row: &mut Value| row["cost"] = json!({ "N": "3599" });
    let table = &forum.app.table;
    table.edit("DELIVERY#forum", "STATE", nearly_spent).await;
    change(&forum).await;
    change(&forum).await;
    wait(&forum.app, HOUR - SECOND).await;
    assert_eq!(endpoint.take().len(), 1);
    wait(&forum.app, SECOND).await;
    assert_eq!(endpoint.take().len(), 1);
}

#[tokio::test]
async fn a_faulty_request_names_its_field_and_changes_nothing() {
    let app = TestApp::with(&[("WEBHOOK_TARGETS", "public")]).await;
    let forum = app.platform("forum").await;
    let rows = app.table.rows().await;
    for (field, value) in [
        ("url", json!("http://forum.example/hook")),
        ("url", json!("https://user:pass@forum.example/hook")),
        ("url", json!("https://127.0.0.1/hook")),
        ("url", json!("https://localhost/hook")),
        ("url", json!("forum.example")),
        ("url", json!(7)),
        ("types", json!(["passport.sold"])),
        ("types", json!(["key.created"])),
        ("rotate_secret", json!(true)),
        ("test", json!(true)),
        ("secret", json!("mine")),
    ] {
        let reply = forum.call(Route::Webhook, json!({ field: value })).await;
        reply.invalid(field);
    }
    assert_eq!(app.table.rows().await, rows);
    let moderator = forum.named_key("desk", "moderate").await;
    let refused = moderator.call(Route::Webhook, json!({})).await;
    refused.fails(403, "key_not_allowed");
}

#[tokio::test]
async fn a_redirect_is_a_failure_and_is_not_followed() {
    let forum = forum().await;
    let (endpoint, _) = forum.subscribe().await;
    endpoint.answer_with(307);
    change(&forum).await;
    assert_eq!(endpoint.take().len(), 1);
    has!(forum.webhook(json!({})).await["last_delivery"], { "status": 307 });
}

/// Answers its one caller with `head`, and then with `filler` for as long as it listens.
async fn raw_endpoint(head: &'static str, filler: Option<&'static str>) -> String {
    let (listener, url) = loopback().await;
    tokio::spawn(async move {
        let (mut stream, _) = listener.accept().await?;
        let _ = stream.read(&mut [0; 4_096]).await?;
        stream.write_all(head.as_bytes()).await?;
        while let Some(filler) = filler {
            stream.write_all(filler.repeat(100).as_bytes()).await?;
        }
        std::io::Result::Ok(())
    });
    url
}

#[tokio::test]
async fn an_endpoint_that_hangs_resets_or_never_ends_costs_its_own_delivery_alone() {
    let app = TestApp::new().await;
    let (_never_accepts, hanging) = loopback().await;
    let healthy = Endpoint::start().await;
    let ok = "HTTP/1.1 200 OK\r\n";
    let cut_short = json!({ "error": "the connection ended with no valid answer" });
    let cases = [
        (
            "hanging",
            hanging,
            json!({ "error": "there was no answer within 15 seconds" }),
        ),
        ("closing", raw_endpoint("", None).await, cut_short.clone()),
        (
            "headers",
            raw_endpoint(ok, Some("a: b\r\n")).await,
            cut_short,
        ),
        (
            "body",
            raw_endpoint("HTTP/1.1 200 OK\r\n\r\n", Some("words ")).await,
            json!({ "status": 200 }),
        ),
        ("healthy", healthy.url.clone(), json!({ "status": 204 })),
    ];
    let mut records = vec![json!({ "messageId": "junk", "receiptHandle": "none", "body": "{" })];
    let mut accounts = Vec::new();
    for (name, url, _) in &cases {
        let account = app.platform(name).await;
        records.push(account.queued_test(url).await);
        accounts.push(account);
    }
    let mut settings = app.world.settings.clone();
    settings.webhook_timeout = 3 * SECOND;
    let answer = app.run_worker_with::<WorkerWebhooks>(settings, json!({ "Records": records }));
    assert_eq!(
        failures_in(&answer.await),
        ["junk", "closing", "hanging", "headers"]
    );
    for (account, (_, _, expected)) in accounts.iter().zip(cases) {
        assert_has(&account.webhook(json!({})).await["last_delivery"], expected);
    }
}

#[tokio::test]
async fn the_address_is_checked_again_when_it_is_connected_to() {
    let app = TestApp::new().await;
    let endpoint = Endpoint::start().await;
    let mut public = app.world.settings.clone();
    public.webhook_targets = WebhookTargets::Public;
    let refused = json!({ "error": "the address is not one that webhooks may be sent to" });
    app.world
        .dns
        .point("hook.example.com", [127, 0, 0, 1].into());
    for (name, host) in [("literal", "127.0.0.1"), ("named", "hook.example.com")] {
        let account = app.platform(name).await;
        let record = account.queued_test(&endpoint.url).await;
        let url = endpoint
            .url
            .replace("http://127.0.0.1", &format!("https://{host}"));
        let set_url = |row: &mut Value| row["endpoint"]["M"]["url"]["S"] = url.into();
        let pk = format!("ACCOUNT#{name}");
        app.table.edit(&pk, "WEBHOOK", set_url).await;
        let event = json!({ "Records": [record] });
        app.run_worker_with::<WorkerWebhooks>(public.clone(), event)
            .await;
        assert_has(
            &account.webhook(json!({})).await["last_delivery"],
            refused.clone(),
        );
    }
}

#[tokio::test]
async fn localhost_is_reached_by_its_name() {
    let (forum, endpoint) = (forum().await, Endpoint::start().await);
    let url = endpoint.url.replace("127.0.0.1", "localhost");
    forum.webhook(json!({ "url": url })).await;
    forum.app.run_workers().await;
    assert_eq!(endpoint.take_types(), ["webhook.test"]);
}
