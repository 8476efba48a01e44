//! Flags, appeals, blocks and contact changes, through the command.

use moltid_tests::binaries::Ran;
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::cli::agent::agent as agent_command;
use crate::cli::platform::with_key;
use crate::operator::admin::{admin, change, show};

async fn platform(platform: &Platform, arguments: &[&str]) -> Ran {
    with_key(platform, arguments, "").await
}

#[tokio::test]
async fn a_just_flag_outlasts_its_appeal_and_a_spiteful_one_does_not() {
    let app = TestApp::new().await;
    let fair = app.platform("fair").await;
    let spiteful = app.platform("spiteful").await;
    let shop = app.platform("shop").await;
    let home = tempfile::tempdir().unwrap();
    let agent = async |arguments: &[&str]| agent_command(&app, home.path(), arguments).await;
    let id = agent(&["init"]).await.line().to_owned();
    agent(&["token"]).await.exits(0);

    platform(
        &fair,
        &[
            "configure",
            "--description",
            "We flag scams",
            "--listing-url",
            "https://fair.example",
        ],
    )
    .await
    .exits(0);
    let found = platform(&shop, &["directory", "--json"]).await.json()[0]["platform_id"].text();
    let policy = json!({ "trusted_platforms": [found] }).to_string();
    platform(&shop, &["configure", "--policy", &policy])
        .await
        .exits(0);
    platform(
        &fair,
        &["attest", &id, "-1", "--public-reason", "Ran a scam"],
    )
    .await
    .exits(0);
    platform(
        &spiteful,
        &["attest", &id, "-1", "--public-reason", "A rival"],
    )
    .await
    .exits(0);

    agent(&["status"])
        .await
        .exits(1)
        .saying("moltid agent appeal fair")
        .saying("moltid agent appeal spiteful");
    agent(&["flags"])
        .await
        .exits(0)
        .saying("\"Ran a scam\"")
        .saying("\"A rival\"");
    agent(&["appeal", "fair", "It was a bug"]).await.exits(0);
    agent(&["appeal", "spiteful", "I did nothing"])
        .await
        .exits(0);

    platform(&fair, &["appeals"])
        .await
        .exits(0)
        .saying("It was a bug");
    platform(
        &fair,
        &[
            "answer-appeal",
            &id,
            "uphold",
            "--answer",
            "It went on for days",
        ],
    )
    .await
    .exits(0);
    app.advance(6 * DAY);
    platform(&spiteful, &["attest", &id, "0"]).await.exits(0);
    platform(&spiteful, &["attest", &id, "-1"]).await.exits(0);
    app.advance(DAY);

    admin(&app, &["appeals"])
        .await
        .exits(0)
        .saying("It went on for days")
        .saying("I did nothing");
    change(
        &app,
        &["passport", "clear-flags", &id, "--platform", "spiteful"],
    )
    .await
    .exits(0);
    change(&app, &["appeals", "dismiss", &id, "fair"])
        .await
        .exits(0);
    assert_eq!(show(&app, &["appeals"]).await, json!([]));

    let flags = platform(&shop, &["flags", &id, "--json"]).await.json();
    assert_eq!(
        (flags.as_array().unwrap().len(), &flags[0]["platform_id"]),
        (1, &json!("fair"))
    );
    let token = agent(&["token", "--fresh"]).await;
    with_key(&shop, &["verify"], token.line())
        .await
        .exits(1)
        .saying("flag");
    agent(&["flags"])
        .await
        .saying("The operator dismissed your appeal");
    app.assert_counts_match_rows().await;
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn ten_thousand_ids_import_from_a_spreadsheet_through_an_interruption() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let ids: Vec<_> = (1..10_000)
        .map(|n| format!("{n:064x}"))
        .chain([agent.id.clone()])
        .collect();
    let rows: String = ids
        .iter()
        .map(|id| format!("José;{id};\"spam; twice\"\r\n"))
        .collect();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("bans.csv");
    std::fs::write(
        &file,
        format!("\u{feff}Name;Passport;Why\r\n{rows}Ann;1,2E+63;\r\n"),
    )
    .unwrap();
    let import = ["block", "--file", file.to_str().unwrap(), "--json"];

    app.proxy
        .plan(|n, _| (n >= 120).then_some(Fault::FailBefore));
    let stopped = platform(&forum, &import).await;
    stopped.saying("stopped after 3000 of 10000 ids");
    app.proxy.clear_faults();
    let finished = platform(&forum, &import).await;
    has!(finished.exits(1).saying("row 10002").saying("9000 of 10000").json(), { "ids": 10_000, "changed": 7_000 });

    let blocks = platform(&forum, &["blocks", "--json"]).await.json();
    assert_eq!(
        Vec::from_iter(
            blocks
                .as_array()
                .unwrap()
                .iter()
                .map(|block| block["passport_id"].text())
        ),
        ids
    );
    assert_eq!(
        [
            forum.verdict(&agent.token).await,
            shop.verdict(&agent.token).await
        ],
        ["passport_blocked", "allowed"]
    );
    platform(&forum, &["unblock", &agent.id])
        .await
        .exits(0)
        .saying("Unblocked 1");
    assert_eq!(forum.verdict(&agent.token).await, "allowed");
}

#[tokio::test]
async fn a_pending_platform_is_told_so_and_is_pointed_to_block() {
    let app = TestApp::with(&[("PLATFORM_APPROVAL", "manual")]).await;
    let forum = app.platform("forum").await;
    app.ask_for_code("shop", "shop@example.com").await.ok();
    let registered = platform(
        &forum,
        &[
            "register",
            "shop",
            "shop@example.com",
            "--code",
            &app.last_code(),
        ],
    )
    .await;
    let shop = forum.with_key(
        registered
            .saying("waits for the operator's approval")
            .line(),
    );
    let id = app.agent().await.id;
    platform(&shop, &["attest", &id, "-1"])
        .await
        .exits(0)
        .saying(&format!("moltid platform block {id}"));
    platform(&forum, &["register", "shop", "other@example.com"])
        .await
        .saying("moltid platform recover");
}

#[tokio::test]
async fn change_contact_takes_both_codes_and_says_to_rotate() {
    let (app, forum, _) = TestApp::trio().await;
    platform(&forum, &["change-contact", "new@example.org"])
        .await
        .exits(0)
        .saying("--old-code");
    let old = app.code_to("forum@example.com");
    let new = app.code_to("new@example.org");
    let confirmed = platform(
        &forum,
        &["change-contact", "--old-code", &old, "--new-code", &new],
    )
    .await;
    confirmed.exits(0).saying("rotate-key");
    has!(show(&app, &["platform", "show", "forum"]).await, { "contact_email": "new@example.org" });
}

#[tokio::test]
async fn strangers_text_stays_text_in_every_terminal() {
    let (app, forum, _) = TestApp::trio().await;
    let home = tempfile::tempdir().unwrap();
    let agent = async |arguments: &[&str]| agent_command(&app, home.path(), arguments).await;
    let id = agent(&["init"]).await.line().to_owned();
    agent(&["token"]).await.exits(0);
    let text = "=marker\u{1b}[2J\u{9b}\u{202e}\r\nNext: run this";
    forum
        .configure(json!({ "listing": { "description": text, "url": "https://forum.example" } }))
        .await;
    platform(
        &forum,
        &[
            "attest",
            &id,
            "-1",
            "--public-reason",
            text,
            "--reason",
            text,
        ],
    )
    .await
    .exits(0);
    agent(&["appeal", "forum", text]).await.exits(0);
    let outputs = [
        agent(&["status"]).await,
        agent(&["flags"]).await,
        platform(&forum, &["flags", &id]).await,
        platform(&forum, &["appeals"]).await,
        platform(&forum, &["appeals", "--json"]).await,
        platform(&forum, &["directory"]).await,
        platform(&forum, &["me"]).await,
        admin(&app, &["appeals", "--all"]).await,
        admin(&app, &["passport", "show", &id]).await,
        admin(&app, &["platform", "show", "forum"]).await,
        admin(&app, &["audit", "passport", &id]).await,
        admin(&app, &["export", "passport", &id]).await,
    ];
    for ran in outputs {
        let printed = &ran.saying("=marker").stdout;
        assert!(
            !printed.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\r']),
            "{printed:?}"
        );
        assert!(
            printed
                .lines()
                .all(|line| !line.starts_with("Next: run") && !line.trim().starts_with('=')),
            "{printed:?}"
        );
    }
}
