//! `admin events`, `doctor`'s checks on the workers, and a platform's feed and webhook in `export` and `show`.

use moltid_tests::binaries::{moltid, run};
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use super::admin::{admin, show};
use super::gateway_probe::cloudformation;
use crate::cli::events::change_settings;

/// The checks, by name.
async fn doctor(app: &TestApp, stream_timeout: &str) -> Value {
    let arguments = ["doctor", "--json", "--stream-timeout", stream_timeout];
    let checks = admin(app, &arguments).await.json();
    let by_name = |check: &Value| (check["check"].text(), check.clone());
    checks.as_array().unwrap().iter().map(by_name).collect()
}

#[tokio::test]
async fn replay_sends_what_list_shows_to_feeds_watchers_and_webhooks() {
    let (app, forum, agent) = TestApp::trio().await;
    let (endpoint, _) = forum.subscribe().await;
    forum.rate(&agent, 1).await;
    change_settings(&forum, 0..40).await;
    app.platform("shop").await.flag(&agent, "Spam").await;
    let listed = show(&app, &["events", "list"]).await;
    let rows = listed.as_array().unwrap();
    assert_eq!(rows.len(), 41);
    assert!(rows.is_sorted_by_key(|row| row["since"].text()));
    has!(rows[0], { "account": "forum", "next_step": "account" });
    admin(&app, &["events", "list"])
        .await
        .saying("passport.flagged");

    assert_eq!(
        show(&app, &["events", "replay"]).await,
        json!({ "steps": 42, "failed": {} })
    );
    let events = Vec::from_iter(rows.iter().map(|row| row["events"][0].clone()));
    assert_eq!(forum.read_feed(&mut json!({})).await, events);
    assert_eq!(show(&app, &["events", "list"]).await, json!([]));
    has!(show(&app, &["events", "replay"]).await, { "steps": 0 });
    app.run_workers().await;
    assert_eq!(endpoint.take().len(), 41);
}

#[tokio::test]
async fn a_damaged_row_is_named_and_holds_up_no_other() {
    let (app, forum, _) = TestApp::trio().await;
    change_settings(&forum, 0..3).await;
    let row = show(&app, &["events", "list"]).await[0]["row"].text();
    let damage = |stored: &mut Value| stored["step"] = json!({ "S": "dance" });
    app.table.edit(&row, "EVENT", damage).await;
    admin(&app, &["events", "replay"])
        .await
        .exits(1)
        .saying(&format!("{row} failed"));
    assert_eq!(forum.read_feed(&mut json!({})).await.len(), 2);
    let left = show(&app, &["events", "list"]).await;
    assert_eq!(left.as_array().unwrap().len(), 1);
    assert!(left[0]["row"] == row && left[0]["error"].is_string());

    app.proxy.fail("Query", Fault::FailBefore);
    admin(&app, &["events", "replay"])
        .await
        .exits(4)
        .saying("run the command again");
}

#[tokio::test]
async fn a_stack_with_no_queue_is_told_to_deploy() {
    let endpoint = cloudformation("http://127.0.0.1:9", &[]).await;
    for command in ["list", "replay"] {
        let mut command = moltid(&[
            "admin",
            "--stack",
            "moltid",
            "--region",
            "us-east-1",
            "events",
            command,
        ]);
        run(command.env("AWS_ENDPOINT_URL", &endpoint))
            .await
            .exits(2)
            .saying("no output DeliveryQueueUrl");
    }
}

#[tokio::test]
async fn doctor_finds_each_stopped_worker_and_leaves_no_probe() {
    const WORKERS: [&str; 4] = ["event stream", "outbox", "held events", "proof checks"];
    let (app, forum, _) = TestApp::trio().await;
    let acme = app.owner("acme", "example.com").await;
    let scout = acme.member().await;
    for number in 0..101 {
        forum.rate(&scout, [-1, 0][number % 2]).await;
    }
    app.run_workers().await;
    change_settings(&forum, 0..1).await;
    let checks = doctor(&app, "1").await;
    let statuses = |checks: &Value| WORKERS.map(|name| checks[name]["status"].text());
    assert_eq!(statuses(&checks), ["failed", "ok", "ok", "ok"], "{checks}");
    assert_eq!(app.outbox().await.len(), 1);

    app.advance(2 * DAY);
    assert_eq!(statuses(&doctor(&app, "1").await), ["failed"; 4]);
    app.run_workers().await;
    let before = app.table.rows().await;
    let checks = app.while_workers_run(doctor(&app, "60")).await;
    assert_eq!(statuses(&checks), ["ok"; 4], "{checks}");
    assert_eq!(app.table.rows().await, before);
}

#[tokio::test]
async fn doctor_finds_a_missing_delivery_secret() {
    let app = TestApp::new().await;
    has!(doctor(&app, "1").await["delivery secret"], { "status": "ok" });
    let missing = json!({ "__type": "ResourceNotFoundException" });
    app.proxy
        .stub(move |call| (call == "GetSecretValue").then(|| (400, missing.clone())));
    has!(doctor(&app, "1").await["delivery secret"], { "status": "failed" });
}

#[tokio::test]
async fn export_has_the_feed_and_the_webhook_and_show_has_only_its_host() {
    let (app, forum, _) = TestApp::trio().await;
    admin(&app, &["platform", "show", "forum"])
        .await
        .saying("Its webhook: none.");
    let (_endpoint, secret) = forum.subscribe().await;
    change_settings(&forum, 0..2).await;
    let events = forum.events("").await;
    let exported = show(&app, &["export", "platform", "forum"]).await;
    has!(exported, { "events": events });
    assert_eq!(
        exported["profile"]["webhook"],
        forum.webhook(json!({})).await
    );
    let stored = app.table.row("ACCOUNT#forum", "WEBHOOK").await;
    let salt = stored["endpoint"]["M"]["salt"]["S"].as_str().unwrap();
    assert!(!exported.to_string().contains(salt) && !exported.to_string().contains(&secret));

    let shown = show(&app, &["platform", "show", "forum"]).await;
    assert_eq!(
        shown["webhook"],
        json!({ "status": "active", "host": "127.0.0.1" })
    );
}
