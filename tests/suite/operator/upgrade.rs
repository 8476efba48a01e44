//! A deployed table stays in format 1 until the operator upgrades it.

use moltid_tests::binaries::{moltid, run};
use moltid_tests::doors::SITE;
use moltid_tests::*;

#[tokio::test]
async fn format_1_refuses_only_what_the_first_release_would_ignore() {
    let (app, forum, agent) = TestApp::with_site().await;
    let format = async || app.table.row("SIGNINGKEYS", "RING").await["format"]["N"].text();
    assert_eq!(format().await, "3");
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["format"] = json!({ "N": "1" })
        })
        .await;
    app.advance(MINUTE);
    let before = app.table.rows().await;
    let needing = [
        (Route::Configure, json!({ "policy": { "min_trust": 1 } })),
        (Route::CreateKey, json!({ "name": "proxy", "role": "gate" })),
    ];
    for (route, fields) in needing.clone() {
        forum.call(route, fields).await.fails(501, "upgrade_needed");
    }
    assert_eq!(app.table.rows().await, before);
    forum
        .configure(json!({ "policy": {}, "origins": [SITE, "https://other.example"] }))
        .await;
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    assert_eq!(format().await, "1");

    let admin = async |arguments: &[&str]| {
        run(moltid(&["admin", "--endpoint", &app.proxy.url])
            .args(arguments)
            .env("MOLTID_TABLE", &app.world.settings.table))
        .await
    };
    // Emulators differ in what they say of backups.
    app.proxy.stub(crate::operator::doctor::backups("ENABLED"));
    app.while_workers_run(admin(&["doctor"]))
        .await
        .exits(0)
        .saying("To fix format: moltid admin upgrade");
    admin(&["upgrade", "--reason", "doors"])
        .await
        .exits(0)
        .saying("now in format 3");
    admin(&["upgrade", "--reason", "doors"])
        .await
        .exits(0)
        .saying("already");
    for (route, fields) in needing {
        assert_eq!(forum.call(route, fields).await.code(), "ok");
    }
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
}
