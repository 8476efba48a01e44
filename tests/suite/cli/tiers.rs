//! Tiers in the command: setting them, previewing a change, and where they show.

use moltid_tests::binaries::Ran;
use moltid_tests::*;

use crate::cli::configure::{against, configure, me};
use crate::cli::platform::with_key;

const MEMBERS_FIRST: &str = r#"[
    {"name": "member", "when": {"rated_by_us": true}, "ignore_flags": true},
    {"name": "newcomer", "counts": "writes", "limit": "2/hour", "shared_limit": {"calls": 1000, "seconds": 86400}}
]"#;

async fn send_tiers(platform: &Platform, file: &str, more: &[&str]) -> Ran {
    let arguments = [&["configure", "--tiers", "-"], more].concat();
    with_key(platform, &arguments, file).await
}

async fn forum_with_tiers() -> (TestApp, Platform, Agent) {
    let (app, forum, agent) = TestApp::trio().await;
    send_tiers(&forum, MEMBERS_FIRST, &[]).await.exits(0);
    (app, forum, agent)
}

#[tokio::test]
async fn saved_settings_bring_back_the_tiers_that_were_dropped() {
    let (_, forum, _) = forum_with_tiers().await;
    with_key(&forum, &["me"], "")
        .await
        .saying("member    rated_by_us  -           -              -       ignore_flags\n")
        .saying("newcomer  (anyone)     2 per hour  1,000 per day  writes\n");
    let saved = with_key(&forum, &["me", "--json"], "").await;
    configure(&forum, &["--no-tiers"])
        .await
        .saying("Tiers     none")
        .saying(r#"dropped [{"ignore_flags":true,"name":"member","#);
    let from_windows = format!("\u{feff}{}\r\n", saved.stdout);
    assert_eq!(
        send_tiers(&forum, &from_windows, &[]).await.exits(0).stderr,
        ""
    );
    assert_eq!(me(&forum).await["tiers"], saved.json()["tiers"]);

    send_tiers(&forum, r#"{"policy": {"min_trust": 5}, "tiers": []}"#, &[])
        .await
        .saying("the file has another policy");
    assert_eq!(me(&forum).await["policy"], json!({}));
}

#[tokio::test]
async fn a_mistake_names_its_cause_and_changes_nothing() {
    let (_, forum, _) = forum_with_tiers().await;
    let before = me(&forum).await;
    for (file, code, words) in [
        (" \n", 2, "it is empty"),
        ("// ours\n[]", 2, "no comments"),
        ("[\n{\"name\": \"a\"},]", 2, "line 2"),
        (r#"{"tiers": null}"#, 2, "must be a list of tiers"),
        (
            r#"[{"name": "a", "limit": "5/week"}]"#,
            2,
            "limit of tier 1",
        ),
        (
            r#"[{"name": "a", "when": {"min_trust": 5}, "when": {}}]"#,
            2,
            "when is given twice",
        ),
        (r#"[{"name": "a", "limt": "5/hour"}]"#, 3, "limt"),
    ] {
        send_tiers(&forum, file, &[])
            .await
            .exits(code)
            .saying(words);
    }
    for (arguments, words) in [
        (
            ["--limit", "guest=5/hour"],
            "The tiers are member, newcomer",
        ),
        (["--limit", "newcomer=0/hour"], "from 1 to 1,000,000"),
        (
            ["--no-origins", "--preview"],
            "needs a change to the policy",
        ),
    ] {
        configure(&forum, &arguments).await.exits(2).saying(words);
    }
    assert_eq!(me(&forum).await, before);
}

#[tokio::test]
async fn a_change_of_one_limit_keeps_a_newer_services_fields() {
    let (_, forum, _) = TestApp::trio().await;
    let mut settings = me(&forum).await;
    let hourly = json!({ "calls": 5, "seconds": 3600 });
    let mut tier =
        json!({ "name": "new", "when": { "fax": true }, "counts": "posts", "team_limit": hourly });
    settings["tiers"] = json!([tier]);
    settings["tiers"][0]["shared_limit"] = hourly;
    let edits = ["--limit", "new=100/10min", "--shared-limit", "new=none"];
    let (ran, sent) = against(&settings, false, &edits).await;
    ran.exits(0)
        .saying("team_limit=5 per hour")
        .saying("An agent that fits no tier is denied");
    tier["limit"] = json!({ "calls": 100, "seconds": 600 });
    assert_eq!(sent[0]["tiers"], json!([tier]));
}

#[tokio::test]
async fn a_preview_reads_every_page_and_stores_nothing() {
    let (app, forum, member) = TestApp::trio().await;
    forum.rate(&member, 1).await;
    let strangers = futures_util::future::join_all((0..10).map(|_| app.agent())).await;
    for agent in strangers.iter().chain([&member]) {
        forum.verdict(&agent.token).await;
    }
    app.dev("run-workers", json!({})).await.ok();

    // With this many trusted platforms, the service checks only nine visitors for each page.
    let trusted = Vec::from_iter((0..20).map(|number| format!("other-{number}")));
    for name in &trusted {
        app.dev("platform", json!({ "name": name })).await;
    }
    forum
        .configure(json!({ "policy": { "trusted_platforms": trusted } }))
        .await;
    let before = me(&forum).await;
    let members_only = r#"[{"name": "member", "when": {"rated_by_us": true}}]"#;
    send_tiers(&forum, members_only, &["--preview"])
        .await
        .exits(0)
        .saying("10 of your last 11 visitors would be shut out.\n1 would change tier.")
        .saying(&format!("{}  allowed  too_few_ratings", strangers[0].id))
        .saying(&format!("{}  allowed  tier member", member.id));
    let too_young = configure(&forum, &["--set", "min_age_days=7", "--preview", "--json"]).await;
    has!(too_young.json(), { "checked": 11 });
    has!(too_young.json()["changes"][10]["after"], { "denial_code": "too_young" });
    assert_eq!(me(&forum).await, before);
}

#[tokio::test]
async fn verify_shows_the_tier_and_its_limit_and_the_traffic_shows_the_tier() {
    let (app, forum, agent) = forum_with_tiers().await;
    let verify =
        async |method| with_key(&forum, &["verify", "--method", method], &agent.token).await;
    verify("POST")
        .await
        .saying("Tier: newcomer\nLimit: 1 left, and it starts again in 3600 s");
    verify("POST").await.saying("Limit: 0 left");
    verify("POST").await.exits(1).saying("3600 seconds");
    verify("get").await.exits(0).saying("not counted");
    with_key(&forum, &["lookup", &agent.id], "")
        .await
        .exits(0)
        .saying("Tier: newcomer");

    app.dev("run-workers", json!({})).await.ok();
    with_key(&forum, &["activity"], "")
        .await
        .saying("█ newcomer");
    with_key(&forum, &["visitors", "--csv"], "")
        .await
        .saying(",newcomer");
}
