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
        assert_has(&answer, case["answer"].clone());
    }
    (served, folder)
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
        .saying("to format 2");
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
        ("SIGNINGKEYS", "RING", "format", json!({ "N": "3" })),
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
