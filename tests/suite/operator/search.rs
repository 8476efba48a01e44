//! `moltid admin`: `find`, the conditions of `platform list`, and a passport's raters.

use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::operator::admin::{admin, change, show};

/// `old` has proven example.net and gave +1. Two days later, `young` flagged, and `idle` did nothing.
async fn with_raters() -> (TestApp, Agent) {
    let app = TestApp::new().await;
    let old = app.owner("old", "example.net").await;
    app.advance(2 * DAY);
    let young = app.platform_at("young", "a@Mail.Ring.example").await;
    app.platform_at("idle", "b@ring.example").await;
    let agent = app.agent().await;
    old.rate(&agent, 1).await;
    young.rate(&agent, -1).await;
    app.proxy.fail("Scan", Fault::FailBefore);
    (app, agent)
}

#[tokio::test]
async fn platform_list_keeps_those_that_meet_every_condition() {
    let (app, agent) = with_raters().await;
    let cases: [(&[&str], &[&str]); 10] = [
        (&["--registered-since", "1d"], &["idle", "young"]),
        (&["--registered-before", "1d"], &["old"]),
        (&["--mail-domain", "RING.example"], &["idle", "young"]),
        (&["--mail-domain", "ing.example"], &[]),
        (&["--proven-domain", "example.net"], &["old"]),
        (&["--rated", &agent.id], &["old", "young"]),
        (&["--rated", &agent.id, "--rating", "-1"], &["young"]),
        (
            &["--rated", &agent.id, "--mail-domain", "ring.example"],
            &["young"],
        ),
        (
            &[
                "--rated",
                &agent.id,
                "--rating",
                "-1",
                "--proven-domain",
                "example.net",
            ],
            &[],
        ),
        (&["--rated", &agent.id, "--status", "pending"], &[]),
    ];
    for (conditions, expected) in cases {
        let listed = show(&app, &[&["platform", "list"], conditions].concat()).await;
        let ids = listed
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row["platform_id"].text());
        assert_eq!(Vec::from_iter(ids), expected, "{conditions:?}");
    }
    admin(&app, &["platform", "list", "--rated", &"0".repeat(64)])
        .await
        .exits(3)
        .saying("passport_not_found");
    admin(&app, &["platform", "list", "--rating", "1"])
        .await
        .exits(2)
        .saying("--rated");
}

#[tokio::test]
async fn passport_show_says_who_its_raters_are_and_its_export_does_not() {
    let (app, agent) = with_raters().await;
    let raters = show(&app, &["passport", "show", &agent.id]).await["raters"].take();
    has!(raters[0], { "platform_id": "old", "registered_at": START.to_string(), "mail_domain": "example.com", "proven_domain": "example.net" });
    has!(raters[1], { "platform_id": "young", "rating": -1, "mail_domain": "mail.ring.example", "proven_domain": null });
    let exported = show(&app, &["export", "passport", &agent.id]).await;
    assert!(!exported.to_string().contains("ring.example"));
}

/// Each as `kind id matched`, sorted.
async fn find(app: &TestApp, text: &str) -> Vec<String> {
    let found = show(app, &["find", text]).await;
    let describe = |row: &Value| {
        ["kind", "id", "matched"]
            .map(|field| row[field].text())
            .join(" ")
    };
    let mut lines = Vec::from_iter(found.as_array().unwrap().iter().map(describe));
    lines.sort();
    lines
}

#[tokio::test]
async fn find_takes_the_start_of_an_id_a_handle_or_an_address() {
    let (app, _, linked) = TestApp::trio().await;
    app.platform_at("forum-two", "Forum+two@example.com").await;
    app.platform("shop").await;
    linked.link(7).await;
    let unconfirmed = app.agent().await;
    unconfirmed.connect(8).await;

    assert_eq!(
        find(&app, "For").await,
        ["platform forum id", "platform forum-two id"]
    );
    assert_eq!(
        find(&app, "FORUM@example.com").await,
        ["platform forum address", "platform forum-two address"]
    );
    for text in [&linked.id[..12].to_uppercase(), &linked.id] {
        assert_eq!(
            find(&app, text).await,
            [format!("passport {} id", linked.id)]
        );
    }
    for text in ["@Owner_7", "owner_7", "https://t.me/owner_7"] {
        assert_eq!(
            find(&app, text).await,
            [format!("passport {} telegram", linked.id)]
        );
    }
    assert_eq!(
        find(&app, "@owner_8").await,
        [format!("passport {} telegram", unconfirmed.id)]
    );
    admin(&app, &["find", "two words"]).await.exits(2);

    change(&app, &["erase", "passport", &linked.id])
        .await
        .exits(0)
        .saying("its Telegram link");
    admin(&app, &["find", "@owner_7"])
        .await
        .exits(1)
        .saying("No passport or platform");
}
