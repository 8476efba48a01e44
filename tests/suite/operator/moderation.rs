//! `moltid admin`: appeals, blocks, contacts and the overview.

use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::operator::admin::{admin, change, show};
use crate::routes::platform::change_contact::{self, recovery_code};
use crate::routes::platform::directory::listing;

/// `forum` has a listing, a block, a handover, and a flag with an answered appeal. All their text has `secret` in it.
async fn with_every_row() -> (TestApp, Platform, Agent) {
    let (app, forum, agent) = TestApp::trio().await;
    forum
        .configure(
            json!({ "listing": { "description": "secret listing", "url": listing()["url"] } }),
        )
        .await;
    forum.set_blocked(&[&agent.id], true).await.ok();
    change_contact::start(&forum).await;
    let flag = json!({ "passport_id": agent.id, "rating": -1, "public_reason": "secret public", "reason": "secret private" });
    forum.call(Route::Attest, flag).await.created();
    agent.appeal(&forum, "secret appeal").await.created();
    let answer = json!({ "passport_id": agent.id, "uphold": true, "answer": "secret answer" });
    forum.call(Route::AnswerAppeal, answer).await.ok();
    (app, forum, agent)
}

#[tokio::test]
async fn show_appeals_audit_and_export_give_each_sides_words() {
    let (app, _, agent) = with_every_row().await;
    let commands: [&[&str]; 4] = [
        &["appeals"],
        &["passport", "show", &agent.id],
        &["export", "passport", &agent.id],
        &["export", "platform", "forum"],
    ];
    for command in commands {
        let ran = admin(&app, command).await;
        ran.exits(0)
            .saying("secret public")
            .saying("secret private")
            .saying("secret appeal")
            .saying("secret answer");
    }
    admin(&app, &["audit", "passport", &agent.id])
        .await
        .saying("\"secret private\"; in public: \"secret public\"");
    let of_platform = show(&app, &["export", "platform", "forum"]).await;
    has!(of_platform["profile"], { "handover_to": "new@example.org" });
    has!(of_platform["profile"]["listing"], { "description": "secret listing" });
    has!(of_platform["blocks"][0], { "passport_id": agent.id, "platform": "forum" });
    assert_eq!(
        show(&app, &["export", "passport", &agent.id]).await["blocks"],
        of_platform["blocks"]
    );
}

#[tokio::test]
async fn erase_removes_the_words_and_leaves_the_flag_and_the_block() {
    let (app, _, agent) = with_every_row().await;
    change(&app, &["erase", "passport", &agent.id])
        .await
        .exits(0);
    let stored = json!(app.table.rows().await).to_string();
    // The listing, and its copy in the platform's history.
    assert_eq!(
        ["secret", "secret listing"].map(|words| stored.matches(words).count()),
        [2, 2]
    );

    let (app, forum, agent) = with_every_row().await;
    change(&app, &["erase", "platform", "forum"]).await.exits(0);
    let stored = json!(app.table.rows().await).to_string();
    assert!(
        !stored.contains("secret") && !stored.contains("@example"),
        "{stored}"
    );
    has!(agent.flags().await[0], { "counted": true, "appeal": { "status": "upheld" } });
    assert_eq!(forum.verdict(&agent.token).await, "passport_blocked");
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn check_finds_and_mends_each_new_kind_of_row() {
    let (app, forum, _) = with_every_row().await;
    let other = app.agent().await;
    forum.rate(&other, -1).await;
    other.appeal(&forum, "Fixed").await.created();
    change(&app, &["platform", "suspend", "forum"])
        .await
        .exits(0);
    for row in app.table.rows().await {
        let key = format!("{} {}", row["pk"]["S"].text(), row["sk"]["S"].text());
        if ["DIRECTORY", "APPEAL#", "BLOCKS", "SUSPENDED"]
            .iter()
            .any(|kind| key.contains(kind))
            && !key.starts_with("TRAIL")
        {
            app.table.delete(&row).await;
        }
    }
    let found = admin(&app, &["check"]).await;
    found
        .exits(1)
        .saying("counts 0 blocks, but has 1")
        .saying("directory")
        .saying(&other.id)
        .saying("suspension");
    change(&app, &["check", "--repair"])
        .await
        .exits(0)
        .saying("4 differences");
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn the_overview_says_what_waits_and_scans_nothing() {
    let app = TestApp::with(&[("PLATFORM_APPROVAL", "manual")]).await;
    let forum = app.platform("forum").await;
    let shop = app.platform("shop").await;
    change(&app, &["platform", "approve", "forum"])
        .await
        .exits(0);
    forum.rate(&app.agent().await, -1).await;
    app.advance(8 * DAY);
    for _ in 0..2 {
        let agent = app.agent().await;
        shop.rate(&agent, 1).await;
        forum.rate(&agent, -1).await;
        agent.appeal(&forum, "Fixed").await.created();
    }
    let upheld = json!({ "passport_id": forum.appellants().await[0], "uphold": true });
    forum.call(Route::AnswerAppeal, upheld).await.ok();

    app.proxy.fail("Scan", Fault::FailBefore);
    let overview = show(&app, &["overview"]).await;
    has!(overview, {
        "platforms": { "active": 1, "pending": 1, "suspended": 0 },
        "most_flags": [{ "platform_id": "forum", "status": "active", "count": 2 }],
        "most_positive_ratings": [{ "platform_id": "shop", "status": "pending", "count": 2 }],
    });
    has!(overview["waiting"][0], { "platform_id": "shop" });
    has!(overview["appeals"], { "queued": 1, "with_platforms": 1 });
    has!(show(&app, &["overview", "--days", "9"]).await["most_flags"][0], { "count": 3 });
    admin(&app, &["overview"])
        .await
        .exits(0)
        .saying("Appeals: 1 in your queue");
    assert_eq!(
        show(&app, &["appeals", "--all"])
            .await
            .as_array()
            .unwrap()
            .len(),
        2
    );
}

#[tokio::test]
async fn each_ruling_is_mailed_once_and_a_failed_mail_stops_none() {
    let app = TestApp::with(&[("PLATFORM_APPROVAL", "manual")]).await;
    app.platform("forum").await;
    app.platform("shop").await;
    for (ruling, id) in [
        ("approve", "forum"),
        ("approve", "forum"),
        ("reject", "shop"),
        ("suspend", "forum"),
    ] {
        change(&app, &["platform", ruling, id]).await.exits(0);
    }
    let mails: Vec<_> = app.mail()[2..]
        .iter()
        .map(|mail| format!("{} {}", mail.to, mail.subject))
        .collect();
    let expected = [
        ("forum", "approved"),
        ("shop", "rejected"),
        ("forum", "suspended"),
    ];
    assert_eq!(
        mails,
        expected.map(|(id, word)| format!("{id}@example.com Your MoltID platform is {word}"))
    );

    app.proxy.fail("SendEmail", Fault::FailBefore);
    change(&app, &["platform", "reinstate", "forum"])
        .await
        .exits(0)
        .saying("could not be mailed")
        .saying("is active");
    change(&app, &["platform", "reject", "forum"])
        .await
        .saying("Suspend this one instead");
}

#[tokio::test]
async fn a_suspended_platforms_mailbox_can_only_register_a_pending_one() {
    let (app, forum, _) = TestApp::trio().await;
    let status_of_new = async |name: &str| {
        app.ask_for_code(name, "Forum+again@example.com").await.ok();
        let key = app.confirm(name, app.last_code()).await.ok()["api_key"].text();
        forum.with_key(&key).call(Route::Me, json!({})).await.ok()["status"].text()
    };
    change(&app, &["platform", "suspend", "forum"])
        .await
        .exits(0);
    assert_eq!(status_of_new("second").await, "pending");
    admin(&app, &["platform", "show", "second"])
        .await
        .saying("Other platforms of that mailbox")
        .saying("suspended");
    change(&app, &["platform", "reinstate", "forum"])
        .await
        .exits(0);
    assert_eq!(status_of_new("third").await, "active");
}

#[tokio::test]
async fn set_contact_moves_recovery_to_the_new_mailbox() {
    let (app, _, _) = TestApp::trio().await;
    let stockpiled = recovery_code(&app, "forum@example.com").await.unwrap();
    change(
        &app,
        &["platform", "set-contact", "forum", "new@example.org"],
    )
    .await
    .exits(0);
    assert_ne!(app.confirm("forum", stockpiled).await.status, 200);
    app.confirm(
        "forum",
        recovery_code(&app, "new@example.org").await.unwrap(),
    )
    .await
    .ok();
}

#[tokio::test]
async fn audit_takes_since_and_limit() {
    let (app, forum, agent) = TestApp::trio().await;
    for rating in [1, 0, -1] {
        forum.rate(&agent, rating).await;
        app.advance(DAY);
    }
    let days = async |options: &[&str]| {
        let entries = show(&app, &[&["audit", "passport", &agent.id], options].concat()).await;
        Vec::from_iter(
            entries
                .as_array()
                .unwrap()
                .iter()
                .map(|entry| entry["at"].text()[8..10].to_owned()),
        )
    };
    assert_eq!(days(&[]).await, ["15", "16", "17"]);
    assert_eq!(days(&["--since", "2127-01-16"]).await, ["16", "17"]);
    assert_eq!(days(&["--since", "36h"]).await, ["17"]);
    assert_eq!(days(&["--limit", "2"]).await, ["16", "17"]);
    admin(&app, &["audit", "keys", "--since", "soon"])
        .await
        .exits(2)
        .saying("2027-01-15");
}

#[tokio::test]
async fn a_flagger_cannot_push_its_flag_out_of_the_overview() {
    let (app, forum, agent) = TestApp::trio().await;
    for number in 0..22 {
        let rating = if number < 4 { 0 } else { -1 };
        let fields =
            json!({ "passport_id": agent.id, "rating": rating, "reason": number.to_string() });
        forum.call(Route::Attest, fields).await.created();
    }
    has!(show(&app, &["overview"]).await["most_flags"][0], { "platform_id": "forum", "count": 16 });
}
