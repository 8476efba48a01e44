//! What users have stored must open in every later release. Never edit a fixture: add a folder for a new format.

use moltid_tests::binaries::{Served, checkout, moltid, run};
use moltid_tests::*;

/// Serves a copy of the fixture, and checks the answers that its release gave.
async fn open(name: &str) -> (Served, tempfile::TempDir) {
    let fixture = checkout().join("tests/fixtures").join(name);
    let folder = tempfile::tempdir().unwrap();
    for name in ["table.sqlite", "signing-secret", "identity.json"] {
        std::fs::copy(fixture.join(name), folder.path().join(name)).unwrap();
    }
    let served = Served::start(folder.path()).await;
    let expected: Vec<Value> =
        serde_json::from_slice(&std::fs::read(fixture.join("answers.json")).unwrap()).unwrap();
    for case in expected {
        let answer = Served::post(&served.url, &case["path"].text(), case["request"].clone())
            .await
            .unwrap();
        assert_keeps(&answer, &case["answer"]);
    }
    (served, folder)
}

/// A later release may add a field to an object, at any depth, and may change nothing else.
fn assert_keeps(answer: &Value, released: &Value) {
    match (answer, released) {
        (Value::Object(_), Value::Object(fields)) => {
            for (name, value) in fields {
                assert_keeps(&answer[name], value);
            }
        }
        (Value::Array(items), Value::Array(old_items)) if items.len() == old_items.len() => {
            for (item, old_item) in items.iter().zip(old_items) {
                assert_keeps(item, old_item);
            }
        }
        _ => assert_eq!(answer, released),
    }
}

#[tokio::test]
async fn a_data_folder_and_an_identity_file_of_format_3_open_whole() {
    let (served, folder) = open("format-3").await;
    let mut status = moltid(&["agent", "status", "--json", "--url", &served.url]);
    let status = run(status.env("MOLTID_IDENTITY", folder.path().join("identity.json"))).await;
    let status = status.json();
    has!(status, { "valid": true, "guardian": "key" });
    let admin = async |arguments: &[&str]| {
        run(moltid(&["admin", "--endpoint", &served.url]).args(arguments)).await
    };
    admin(&["check"]).await.exits(0).saying("2 passports");
    let audit = admin(&["audit", "passport", &status["passport_id"].text()]).await;
    audit.saying("guardian_changed").saying("none to 1");
}

#[tokio::test]
async fn a_data_folder_and_an_identity_file_of_format_2_open_whole() {
    let (served, folder) = open("format-2").await;
    let mut status = moltid(&["agent", "status", "--json", "--url", &served.url]);
    let status = run(status.env("MOLTID_IDENTITY", folder.path().join("identity.json"))).await;
    has!(status.json(), { "valid": true, "guardian": "key", "trust_score": 6.03 });
    let admin =
        async |command| run(&mut moltid(&["admin", "--endpoint", &served.url, command])).await;
    admin("check").await.exits(0).saying("2 passports");
    admin("overview").await.saying("2 active");
}

#[tokio::test]
async fn a_data_folder_and_an_identity_file_of_format_1_open_whole() {
    let (served, folder) = open("format-1").await;
    let cli = async |arguments: &[&str]| {
        run(moltid(arguments)
            .env("MOLTID_URL", &served.url)
            .env("MOLTID_IDENTITY", folder.path().join("identity.json")))
        .await
    };
    has!(cli(&["agent", "status", "--json"]).await.json(), { "trust_score": 11.12, "linked_accounts": { "telegram": "my_owner" } });
    cli(&["admin", "--endpoint", &served.url, "check"])
        .await
        .exits(0)
        .saying("2 passports");
    cli(&["admin", "--endpoint", &served.url, "platform", "list"])
        .await
        .saying("Café Forum")
        .saying("suspended");
    cli(&[
        "admin",
        "--endpoint",
        &served.url,
        "audit",
        "platform",
        "spam",
    ])
    .await
    .saying("sells ratings");
    cli(&["admin", "--endpoint", &served.url, "audit", "keys"])
        .await
        .saying("to format 3");
}

#[tokio::test]
async fn attributes_of_a_later_release_are_ignored_and_kept() {
    let (app, forum, mut agent) = TestApp::trio().await;
    forum.rate(&agent, -1).await;
    agent.link(7).await;
    let rows: Vec<_> = app
        .table
        .rows()
        .await
        .into_iter()
        .map(|mut row| {
            row["later"] = json!({ "S": "kept" });
            row
        })
        .collect();
    app.table.restore(&rows).await;
    agent.solve().await;
    agent.call(Route::Heartbeat).await.ok();
    agent.link(7).await;
    has!(forum.rate(&agent, 1).await, { "trust_score": 11.12 });
    forum.call(Route::RotateKey, json!({})).await.ok();
    assert_eq!(
        app.table
            .rows()
            .await
            .iter()
            .filter(|row| row["later"]["S"] == "kept")
            .count(),
        rows.len()
    );
}

#[tokio::test]
async fn a_table_of_a_later_format_or_a_damaged_row_fails_closed() {
    let (app, forum, agent) = TestApp::trio().await;
    let whole = app.table.rows().await;
    for (pk, sk, name, value) in [
        ("SIGNINGKEYS", "RING", "format", json!({ "N": "4" })),
        (
            &format!("PASSPORT#{}", agent.id),
            "PROFILE",
            "flags",
            json!({ "S": "many" }),
        ),
    ] {
        app.table.restore(&whole).await;
        app.table.edit(pk, sk, |row| row[name] = value).await;
        forum
            .on(&app.another().await)
            .ask(&agent.token, json!({}))
            .await
            .fails(503, "unavailable");
    }
}

/// Adds a feature that no release has to a row.
async fn from_the_future(app: &TestApp, pk: &str) {
    let features = json!({ "L": [{ "S": "policy.min_karma" }] });
    app.table
        .edit(pk, "PROFILE", |row| row["features"] = features)
        .await;
    app.advance(5 * SECOND);
}

#[tokio::test]
async fn a_platform_that_needs_a_later_feature_fails_closed_alone() {
    let (app, forum, agent) = TestApp::with_site().await;
    let shop = app.platform("shop").await;
    let listing = json!({ "description": "A forum", "url": "https://forum.example" });
    forum.configure(json!({ "listing": listing })).await;
    from_the_future(&app, "PLATFORM#forum").await;
    let before = app.table.rows().await;

    forum
        .ask(&agent.token, json!({}))
        .await
        .fails(503, "unavailable");
    forum
        .forward_token(&agent.token)
        .await
        .fails(503, "unavailable");
    assert_eq!(forum.introspect(&agent.token).await.status, 503);
    let assertion = agent.assertion(&forum, json!({}));
    assert_eq!(forum.redeem(&assertion, json!({})).await.status, 503);
    forum
        .call(Route::Configure, json!({ "policy": {} }))
        .await
        .fails(503, "unavailable");
    assert_eq!(app.table.rows().await, before);

    let trusting = json!({ "trusted_platforms": ["forum"] });
    assert_eq!(
        shop.verdict_with(&agent.token, trusting.clone()).await,
        "allowed"
    );
    shop.configure(json!({ "policy": trusting })).await;
    has!(shop.call(Route::Directory, json!({})).await.ok()["platforms"][0], { "platform_id": "forum" });
}

#[tokio::test]
async fn a_passport_that_needs_a_later_feature_fails_closed_alone() {
    let (app, forum, agent) = TestApp::trio().await;
    let other = app.agent().await;
    from_the_future(&app, &format!("PASSPORT#{}", agent.id)).await;
    forum
        .ask(&agent.token, json!({}))
        .await
        .fails(503, "unavailable");
    assert_eq!(forum.verdict(&other.token).await, "allowed");
}

#[tokio::test]
async fn a_table_in_format_2_holds_all_that_this_release_stores() {
    let (app, forum, agent) = TestApp::with_site().await;
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["format"] = json!({ "N": "2" })
        })
        .await;
    app.advance(MINUTE);
    let policy = json!({
        "min_trust": 1, "min_age_days": 0, "min_positive_ratings": 0, "require_linked": [], "trusted_platforms": [],
        "require_audience": true, "require_signature": true,
    });
    forum.configure(json!({ "policy": policy })).await;
    forum.named_key("proxy", "gate").await;
    agent.rotated().await.recovery_key().await;
    forum
        .call(Route::Block, json!({ "passport_ids": [agent.id] }))
        .await
        .ok();
    assert!(
        app.table
            .rows()
            .await
            .iter()
            .all(|row| row["features"].is_null())
    );
    has!(app.table.row("SIGNINGKEYS", "RING").await, { "format": { "N": "2" } });
}

#[tokio::test]
async fn an_origin_that_no_client_can_reach_does_not_make_its_row_unreadable() {
    let (app, forum, _) = TestApp::trio().await;
    let stored = json!({ "L": [{ "S": "http://forum.123" }, { "S": "https://forum.example" }] });
    app.table
        .edit("PLATFORM#forum", "PROFILE", |row| row["origins"] = stored)
        .await;
    has!(forum.call(Route::Me, json!({})).await.ok(), { "origins": ["https://forum.example"] });
}

#[tokio::test]
async fn a_platform_that_needs_a_later_feature_does_not_stop_an_upgrade() {
    let (app, _, _) = TestApp::trio().await;
    from_the_future(&app, "PLATFORM#forum").await;

    let reason = "A new release".parse().unwrap();
    let upgraded = moltid_functions::service::operator::upgrade::upgrade(app.service(), &reason);
    assert_eq!(upgraded.await.unwrap(), 3);
}
