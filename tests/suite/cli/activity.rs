//! `moltid platform activity` and `visitors`, `moltid admin stats`, and `moltid serve --sample`.

use std::process::Stdio;

use moltid_tests::binaries::{moltid, run};
use moltid_tests::*;
use tokio::io::{AsyncBufReadExt, BufReader};

use crate::cli::platform::with_key;
use crate::operator::admin::admin;

async fn run_workers(app: &TestApp) {
    app.dev("run-workers", json!({})).await.ok();
}

#[tokio::test]
async fn a_platform_sees_its_own_traffic_and_the_operator_everyones() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    with_key(&forum, &["activity"], "")
        .await
        .exits(0)
        .saying("No calls in the last 24 hours");
    for platform in [&forum, &forum, &forum, &shop] {
        platform.verdict(&agent.token).await;
    }
    forum.verdict("not-a-token").await;
    run_workers(&app).await;

    with_key(&forum, &["activity", "--hours", "2"], "")
        .await
        .exits(0)
        .saying("2127-01-15 08:00        3       1      1  █")
        .saying("3 allowed, 1 denied (25%). New visitors: 1.")
        .saying("token_invalid");
    let days = with_key(&forum, &["activity", "--days", "2", "--json"], "").await;
    has!(days.json()["hours"][0], { "start": "2127-01-14T00:00:00Z" });

    admin(&app, &["stats", "--days", "1"])
        .await
        .exits(0)
        .saying("4 allowed, 1 denied (20%). New visitors: 2.");
    let busiest = admin(&app, &["stats", "--json"]).await.json()["busiest"].take();
    has!(busiest[0], { "platform_id": "forum", "allowed": 3, "denied": 1 });
    has!(busiest[1], { "platform_id": "shop", "allowed": 1 });
}

#[tokio::test]
async fn a_wave_goes_from_visitors_to_block_as_csv_and_members_are_spared() {
    let (app, forum, regular) = TestApp::trio().await;
    forum.verdict(&regular.token).await;
    app.advance(2 * HOUR);
    let (stranger, member) = (app.agent().await, app.agent().await);
    forum.rate(&member, 1).await;
    for agent in [&regular, &stranger, &member] {
        forum.verdict(&agent.token).await;
    }
    run_workers(&app).await;

    let newcomers = [
        "visitors",
        "--order",
        "first_seen",
        "--since",
        "2127-01-15T09:00:00Z",
    ];
    let as_csv = [&newcomers[..], &["--exclude-members", "--csv"]].concat();
    let csv = with_key(&forum, &as_csv, "").await;
    csv.exits(0).saying("Left out 1 that you rate +1");
    let block = ["block", "--file", "-", "--note", "A \"wave\"\u{1b}[2J"];
    with_key(&forum, &block, &csv.stdout)
        .await
        .exits(0)
        .saying("Blocked 1;");

    with_key(&forum, &["blocks", &stranger.id], "")
        .await
        .saying(r#""A \"wave\"\u{1b}[2J""#);
    let unblocked = with_key(&forum, &["blocks", &member.id, "--json"], "").await;
    assert_eq!(unblocked.json(), json!([]));
    let listed = with_key(&forum, &["visitors", &stranger.id, "--json"], "").await;
    has!(listed.json()[0], { "passport_id": stranger.id, "allowed": 1, "blocked": true });
}

#[tokio::test]
async fn ratings_and_appeals_show_the_platforms_public_reason() {
    let (_, forum, agent) = TestApp::trio().await;
    forum.flag(&agent, "Posted adverts").await;
    agent.appeal(&forum, "It is fixed.").await.created();
    for list in ["attestations", "appeals"] {
        with_key(&forum, &[list], "")
            .await
            .exits(0)
            .saying("\"Posted adverts\"");
    }
}

#[tokio::test]
async fn a_gate_key_and_a_deployment_with_no_activity_get_advice() {
    let app = TestApp::with(&[("ACTIVITY", "off")]).await;
    let forum = app.platform("forum").await;
    with_key(&forum, &["activity"], "")
        .await
        .exits(3)
        .saying("parameter Activity");
    with_key(&forum.named_key("proxy", "gate").await, &["visitors"], "")
        .await
        .exits(3)
        .saying("role moderate")
        .saying("moltid platform keys create");
}

#[tokio::test]
async fn the_sample_has_a_week_that_ends_now_and_never_uses_a_data_folder() {
    let folder = tempfile::tempdir().unwrap();
    let sample = ["serve", "--sample", "--port", "0", "--aws-port", "0"];
    run(moltid(&sample).arg("--data").arg(folder.path()))
        .await
        .exits(2);
    let mut server = moltid(&sample)
        .current_dir(folder.path())
        .env("TMPDIR", folder.path())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines();
    let first_line = lines.next_line().await.unwrap().unwrap();
    assert!(first_line.starts_with("MoltID is ready at"), "{first_line}");
    let exports = loop {
        let line = lines.next_line().await.unwrap().unwrap();
        if let Some(exports) = line.trim().strip_prefix("export ") {
            break exports.to_owned();
        }
    };
    assert!(!folder.path().join(".moltid").exists());
    let list = async |arguments: &[&str]| {
        let variables = exports.split(' ').filter_map(|pair| pair.split_once('='));
        let mut command = moltid(&[&["platform", "--json"], arguments].concat());
        run(command.envs(variables)).await.exits(0).json()
    };

    let week = list(&["activity", "--hours", "167"]).await;
    let hours = week["hours"].as_array().unwrap();
    // A new hour may have begun since.
    let is_quiet = |hour: &Value| hour["allowed"] == 0 && hour["denied"] == json!({});
    assert!(!hours[..166].iter().any(is_quiet));
    for code in [
        "limit_reached",
        "passport_blocked",
        "passport_flagged",
        "token_invalid",
        "too_young",
        "trust_too_low",
    ] {
        assert!(
            hours.iter().any(|hour| hour["denied"][code].is_u64()),
            "{code}"
        );
    }
    for tier in ["member", "owned", "regular", "newcomer"] {
        assert!(
            hours.iter().any(|hour| hour["tiers"][tier].is_u64()),
            "{tier}"
        );
    }
    let wave = list(&["visitors", "--order", "first_seen", "--since", "8h"]).await;
    let wave = wave.as_array().unwrap();
    assert!(wave.len() >= 40 && wave.iter().any(|visitor| visitor["rating"] == 1));
    let feed = list(&["events"]).await["events"].take();
    let types = Vec::from_iter(
        feed.as_array()
            .unwrap()
            .iter()
            .map(|event| event["type"].text()),
    );
    assert_eq!(
        types,
        [
            "settings.changed",
            "key.created",
            "settings.changed",
            "appeal.opened",
            "passport.flagged"
        ]
    );
    assert!(
        list(&["blocks"]).await[0]["note"]
            .text()
            .starts_with("Sample")
    );
    assert!(
        list(&["appeals"]).await[0]["text"]
            .text()
            .starts_with("Sample")
    );
}
