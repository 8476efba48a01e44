//! `moltid admin`: finding a ring of fake platforms, and undoing it.

use moltid_tests::binaries::{Ran, moltid, run_with_input};
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::operator::admin::{admin, change, show};

async fn piped(app: &TestApp, input: &str, arguments: &[&str]) -> Ran {
    let mut command = moltid(&[&["admin", "--endpoint", &app.url], arguments].concat());
    run_with_input(&mut command, input.as_bytes()).await
}

/// The rows whose partition key has one of `names` in it.
async fn rows_of(app: &TestApp, names: &[&str]) -> Vec<Value> {
    let mut rows = app.table.rows().await;
    rows.retain(|row| {
        names
            .iter()
            .any(|name| row["pk"]["S"].text().contains(name))
    });
    rows
}

#[tokio::test]
async fn the_runbook_undoes_a_ring_of_10_among_50_busier_platforms_in_five_commands() {
    let app = TestApp::with(&[("MAILS_PER_SOURCE_HOUR", "100")]).await;
    let mut honest = Vec::new();
    for n in 0..50 {
        honest.push(
            app.platform_at(&format!("honest{n}"), &format!("gate@site{n}.example"))
                .await,
        );
    }
    app.advance(30 * DAY);
    // Each of these gains more +1s than the ring's agent does.
    let mut regulars = Vec::new();
    for _ in 0..12 {
        regulars.push(app.agent().await);
    }
    for (n, platform) in honest.iter().enumerate() {
        for offset in 0..3 {
            platform.rate(&regulars[(n * 3 + offset) % 12], 1).await;
        }
    }
    let [cheat, rival, spammer] = [app.agent().await, app.agent().await, app.agent().await];
    honest[0].rate(&cheat, 1).await;
    honest[1].rate(&rival, 1).await;
    honest[2].rate(&spammer, -1).await;
    let gate = async || {
        [
            honest[3].gate(&cheat.token).await,
            honest[3].gate(&rival.token).await,
        ]
    };
    let gate_before = gate().await;
    for n in 0..10 {
        let address = format!("fake{n}@{}ring.example", ["", "mail."][n % 2]);
        let fake = app.platform_at(&format!("fake{n}"), &address).await;
        fake.rate(&cheat, 1).await;
        fake.rate(&rival, -1).await;
    }
    let mut bystanders = vec!["honest", &spammer.id];
    bystanders.extend(regulars.iter().map(|agent| agent.id.as_str()));
    let bystanders_before = rows_of(&app, &bystanders).await;
    let mails_before = app.mail().len();
    app.proxy.fail("Scan", Fault::FailBefore);

    let overview = show(&app, &["overview"]).await;
    assert!(
        !overview["most_positive_ratings"]
            .to_string()
            .contains("fake")
    );
    has!(overview["most_flagged"][0], { "passport_id": rival.id, "platforms": 10, "new_platforms": 10 });
    let rising = overview["fastest_rising"].as_array().unwrap();
    let suspect = rising.iter().find(|row| row["new_platforms"] != 0).unwrap();
    has!(suspect, { "passport_id": cheat.id, "platforms": 11, "new_platforms": 10, "trust_score": 56.01 });

    let shown = admin(&app, &["passport", "show", &cheat.id]).await;
    shown.exits(0).saying("site0.example");
    assert_eq!(shown.stdout.matches("ring.example").count(), 10);

    let list = [
        "platform",
        "list",
        "--rated",
        &cheat.id,
        "--mail-domain",
        "ring.example",
    ];
    let ring = admin(&app, &list).await.exits(0).stdout.clone();
    let tried = piped(&app, &ring, &["platform", "suspend", "--dry-run"]).await;
    tried
        .exits(0)
        .saying("56.01 to 6.01")
        .saying("10 to 0")
        .saying("would change 2 passports");
    assert_eq!(gate().await[1]["denial_code"], "passport_flagged");

    piped(&app, &ring, &["platform", "suspend", "--reason", "a ring"])
        .await
        .exits(0);

    change(&app, &["domains", "ban", "ring.example"])
        .await
        .exits(0);

    assert_eq!(gate().await, gate_before);
    let overview = show(&app, &["overview"]).await;
    has!(overview["platforms"], { "active": 50, "suspended": 10 });
    assert_eq!(overview["most_flagged"].as_array().unwrap().len(), 1);
    has!(overview["most_flagged"][0], { "passport_id": spammer.id });
    let mailed = app.mail().split_off(mails_before);
    assert_eq!(mailed.len(), 10);
    assert!(mailed.iter().all(|mail| mail.to.ends_with("ring.example")));

    let comeback = app.platform_at("comeback", "new@other.ring.example").await;
    has!(comeback.rate(&rival, -1).await, { "counted": false });
    assert_eq!(gate().await, gate_before);
    app.proxy.clear_faults();
    assert_eq!(rows_of(&app, &bystanders).await, bystanders_before);
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn the_overview_counts_a_platform_once_and_only_for_a_new_rating_that_stands() {
    let (app, forum, refreshed) = TestApp::trio().await;
    forum.rate(&refreshed, 1).await;
    app.advance(8 * DAY);
    let note = json!({ "passport_id": refreshed.id, "rating": 1, "metadata": { "posts": 2 } });
    forum.call(Route::Attest, note).await.created();
    let [wavered, withdrawn, cleared] = [app.agent().await, app.agent().await, app.agent().await];
    for rating in [1, 0, 1, -1, 1] {
        forum.rate(&wavered, rating).await;
        app.advance(SECOND);
    }
    for rating in [1, 0] {
        forum.rate(&withdrawn, rating).await;
        app.advance(SECOND);
    }
    forum.rate(&cleared, -1).await;
    change(&app, &["passport", "clear-flags", &cleared.id])
        .await
        .exits(0);
    let rising = json!({ "passport_id": wavered.id, "platforms": 1, "new_platforms": 0, "trust_score": 6.01, "abuse_flags": 0 });
    has!(show(&app, &["overview"]).await, { "fastest_rising": [rising], "most_flagged": [] });
    admin(&app, &["overview"])
        .await
        .saying("Fastest-rising passports")
        .saying(&wavered.id);
}

#[tokio::test]
async fn a_dry_run_writes_nothing_and_foretells_what_the_ruling_does() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    forum.rate(&agent, 1).await;
    shop.rate(&agent, -1).await;
    shop.rate(&app.agent().await, 0).await;
    let standing = async || {
        let report = show(&app, &["passport", "show", &agent.id]).await;
        json!({ "trust_score": report["trust_score"], "abuse_flags": report["abuse_flags"] })
    };
    for ruling in ["suspend", "reinstate"] {
        let rows = app.table.rows().await;
        let before = standing().await;
        let command = [
            "platform", ruling, "shop", "forum", "shop", "--reason", "a ring",
        ];
        let foretold = show(&app, &[&command[..], &["--dry-run"]].concat()).await;
        assert_eq!(app.table.rows().await, rows);

        assert_eq!(show(&app, &command).await.as_array().unwrap().len(), 2);
        let expected =
            json!({ "passport_id": agent.id, "before": before, "after": standing().await });
        has!(foretold, { "platforms": ["forum", "shop"], "passports": [expected] });
    }
}

#[tokio::test]
async fn a_ruling_on_many_changes_nothing_if_one_id_is_wrong() {
    let (app, _, _) = TestApp::trio().await;
    let rows = app.table.rows().await;
    change(&app, &["platform", "suspend", "forum", "typo"])
        .await
        .exits(3)
        .saying("typo");
    let suspend = ["platform", "suspend", "-", "--reason", "a ring"];
    piped(&app, "forum\nno_id\n", &suspend)
        .await
        .exits(2)
        .saying("line 2");
    piped(&app, "", &suspend)
        .await
        .exits(2)
        .saying("no platform id");
    admin(&app, &["platform", "suspend", "forum"])
        .await
        .exits(2)
        .saying("--reason");
    assert_eq!(app.table.rows().await, rows);
}

#[tokio::test]
async fn one_id_gives_an_object_and_a_pipe_gives_a_list() {
    let (app, _, _) = TestApp::trio().await;
    let suspended = show(&app, &["platform", "suspend", "forum", "--reason", "spam"]).await;
    has!(suspended, { "platform_id": "forum", "status": "suspended", "changed": true });
    let listed = admin(&app, &["platform", "list", "--json"]).await.stdout;
    let reinstated = piped(
        &app,
        &listed,
        &["platform", "reinstate", "--reason", "a slip", "--json"],
    )
    .await;
    has!(reinstated.exits(0).json()[0], { "platform_id": "forum", "status": "active", "changed": true });
}
