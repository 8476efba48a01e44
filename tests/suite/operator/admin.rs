//! `moltid admin`: passports, platforms, repairs, erasure and signing keys.

use axum::http::StatusCode;
use axum::response::IntoResponse;
use moltid_tests::binaries::{Ran, moltid, run};
use moltid_tests::proxy::Fault;
use moltid_tests::*;

pub async fn admin(app: &TestApp, arguments: &[&str]) -> Ran {
    run(&mut moltid(
        &[&["admin", "--endpoint", &app.url], arguments].concat(),
    ))
    .await
}

pub async fn change(app: &TestApp, arguments: &[&str]) -> Ran {
    admin(app, &[arguments, &["--reason", "by the book"]].concat()).await
}

pub async fn show(app: &TestApp, arguments: &[&str]) -> Value {
    admin(app, &[arguments, &["--json"]].concat())
        .await
        .exits(0)
        .json()
}

#[tokio::test]
async fn bought_trust_and_spite_move_no_strict_gate_and_are_undone_to_the_hundredth() {
    let app = TestApp::with(&[("MAILS_PER_SOURCE_HOUR", "100")]).await;
    let forum = app.platform("forum").await;
    let friend = app.platform("friend").await;
    let cheat = app.agent().await;
    let honest = app.agent().await;
    friend.rate(&honest, 1).await;
    honest.call(Route::Heartbeat).await.ok();
    let both = async |options: Value| {
        [
            forum.ask(&cheat.token, options.clone()).await.ok(),
            forum.ask(&honest.token, options).await.ok(),
        ]
    };
    let strict = json!({ "trusted_platforms": ["friend"], "min_trust": 5 });
    let open_before = both(json!({})).await;
    let strict_before = both(strict.clone()).await;
    for n in 0..20 {
        let throwaway = app.platform(&format!("throwaway{n}")).await;
        throwaway.rate(&cheat, 1).await;
        throwaway.rate(&honest, -1).await;
    }
    let [bought, spited] = both(json!({})).await;
    assert_eq!(
        (&bought["trust_score"], &spited["denial_code"]),
        (&json!(100), &json!("passport_flagged"))
    );
    assert_eq!(both(strict).await, strict_before);
    for n in 0..20 {
        change(&app, &["platform", "suspend", &format!("throwaway{n}")])
            .await
            .exits(0)
            .saying("2 ratings seen, 2 changed");
    }
    assert_eq!(both(json!({})).await, open_before);
    assert_eq!(
        [
            &open_before[0]["trust_score"],
            &open_before[1]["trust_score"]
        ],
        [1.01, 6.11]
    );
    admin(&app, &["check"])
        .await
        .exits(0)
        .saying("2 passports checked, 0 differences");
}

#[tokio::test]
async fn a_passport_is_explained_deactivated_and_cleared_and_each_change_is_logged() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.rate(&agent, -1).await;
    app.platform("shop").await.rate(&agent, 1).await;
    admin(&app, &["passport", "show", &agent.id])
        .await
        .exits(0)
        .saying("Flagged by forum")
        .saying("5.00  1 positive ratings")
        .saying("6.01  in all");
    admin(&app, &["passport", "deactivate", &agent.id])
        .await
        .exits(2)
        .saying("--reason");
    admin(
        &app,
        &["passport", "deactivate", &agent.id, "--reason", " "],
    )
    .await
    .exits(2);
    for (verb, verdict) in [
        ("deactivate", "passport_inactive"),
        ("activate", "passport_flagged"),
        ("clear-flags", "allowed"),
    ] {
        change(&app, &["passport", verb, &agent.id]).await.exits(0);
        assert_eq!(forum.verdict(&agent.token).await, verdict);
    }
    has!(forum.call(Route::Attestations, json!({})).await.ok()["attestations"][0], { "rating": 0 });
    let log = show(&app, &["audit", "passport", &agent.id]).await;
    let by_operator = log
        .as_array()
        .unwrap()
        .iter()
        .filter(|entry| entry["actor"] == "operator" && entry["reason"] == "by the book");
    assert_eq!(
        by_operator
            .map(|entry| entry["action"].text())
            .collect::<std::collections::BTreeSet<_>>()
            .len(),
        3
    );
    for command in [
        ["passport", "show"],
        ["audit", "passport"],
        ["export", "passport"],
    ] {
        admin(&app, &[&command[..], &[&"0".repeat(64)]].concat())
            .await
            .exits(3)
            .saying("passport_not_found");
    }
    run(&mut moltid(&["admin", "check"]))
        .await
        .exits(2)
        .saying("--stack NAME or --endpoint URL");
}

#[tokio::test]
async fn platforms_are_listed_with_their_names_escaped_and_ruled_on() {
    let app = TestApp::with(&[("PLATFORM_APPROVAL", "manual")]).await;
    let forum = app.platform("forum").await;
    let agent = app.agent().await;
    app.dev(
        "platform",
        json!({ "name": "evil\u{1b}[2J\nforum  active" }),
    )
    .await
    .created();
    forum.rate(&agent, 1).await;
    let listed = admin(&app, &["platform", "list"]).await;
    assert_eq!(
        listed
            .saying(r"evil\u{1b}[2J\nforum")
            .stdout
            .lines()
            .count(),
        3
    );
    assert_eq!(
        show(&app, &["platform", "list", "--status", "pending"])
            .await
            .as_array()
            .unwrap()
            .len(),
        1
    );
    for (verb, status, score) in [
        ("suspend", "suspended", 1.01),
        ("reinstate", "pending", 1.01),
        ("approve", "active", 6.01),
        ("suspend", "suspended", 1.01),
        ("reinstate", "active", 6.01),
    ] {
        change(&app, &["platform", verb, "forum"]).await.exits(0);
        has!(show(&app, &["platform", "show", "forum"]).await, { "status": status, "ratings": { "positive": 1, "neutral": 0, "flags": 0 } });
        has!(agent.status().await, { "trust_score": score });
    }
    admin(&app, &["audit", "platform", "forum"])
        .await
        .exits(0)
        .saying("approved")
        .saying("none to 1");
}

#[tokio::test]
async fn a_sweep_that_stops_is_found_by_check_and_finished_by_running_it_again() {
    let (app, forum, _) = TestApp::trio().await;
    for _ in 0..4 {
        forum.rate(&app.agent().await, -1).await;
    }
    let mut writes = 0;
    app.proxy.plan(move |_, call| {
        writes += usize::from(call.operation == "TransactWriteItems");
        Some(if writes > 3 {
            Fault::FailBefore
        } else {
            Fault::OneItemPages
        })
    });
    change(&app, &["platform", "suspend", "forum"])
        .await
        .exits(4)
        .saying("run the command again");
    app.proxy.plan(|_, _| Some(Fault::OneItemPages));
    admin(&app, &["check"])
        .await
        .exits(1)
        .saying("2 differences")
        .saying("unfinished sweep");
    change(&app, &["platform", "suspend", "forum"])
        .await
        .exits(0)
        .saying("4 ratings seen, 2 changed");
    admin(&app, &["check"]).await.exits(0);
}

#[tokio::test]
async fn check_finds_wrong_counts_and_links_and_repair_mends_them() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.rate(&agent, 1).await;
    agent.link(7).await;
    let before = agent.status().await;
    let damage = |row: &mut Value| {
        (row["positive"], row["flags"]) = (json!({ "N": "4" }), json!({ "N": "1" }));
        row.as_object_mut().unwrap().remove("telegram");
    };
    app.table
        .edit(&format!("PASSPORT#{}", agent.id), "PROFILE", damage)
        .await;
    let damaged = app.table.rows().await;
    admin(&app, &["check"])
        .await
        .exits(1)
        .saying("counts 4 positive ratings and 1 flags, but its rows have 1 and 0")
        .saying("Telegram link");
    assert_eq!(app.table.rows().await, damaged);
    change(&app, &["check", "--repair"])
        .await
        .exits(0)
        .saying("(repaired)");
    assert_eq!(agent.status().await, before);
    admin(&app, &["check"]).await.exits(0);
}

#[tokio::test]
async fn erase_removes_what_export_shows_of_people_and_keeps_a_ban() {
    let (app, forum, agent) = TestApp::trio().await;
    agent.link(7).await;
    forum
        .call(Route::Attest, json!({ "passport_id": agent.id, "rating": -1, "metadata": { "note": "a private note" } }))
        .await
        .created();
    forum
        .call(
            Route::Revoke,
            json!({ "passport_token": agent.token, "reason": "a private reason" }),
        )
        .await
        .ok();
    crate::set_active(&agent, false).await;
    let before = app.table.rows().await;
    for (kind, id, own) in [
        ("passport", agent.id.as_str(), "owner_7"),
        ("platform", "forum", "forum@example.com"),
    ] {
        app.table.restore(&before).await;
        let exported = admin(&app, &["export", kind, id]).await.json().to_string();
        change(&app, &["erase", kind, id]).await.exits(0);
        let left = json!(app.table.rows().await).to_string();
        for private in [own, "a private note", "a private reason"] {
            assert!(
                exported.contains(private) && !left.contains(private),
                "{kind}: {private}"
            );
        }
        has!(show(&app, &["passport", "show", &agent.id]).await, { "active": false, "abuse_flags": 1 });
        assert_eq!(forum.verdict(&agent.token).await, "token_revoked");
        app.assert_counts_match_rows().await;
    }
}

#[tokio::test]
async fn a_rotation_loses_no_token_on_warm_instances_and_a_retirement_kills_its_keys_within_a_minute()
 {
    let (app, forum, mut agent) = TestApp::trio().await;
    let old = agent.token.clone();
    let old_kid = show(&app, &["keys", "list"]).await[0]["kid"].text();
    assert_eq!(forum.verdict(&old).await, "allowed");
    change(&app, &["keys", "retire", &old_kid])
        .await
        .exits(3)
        .saying("rotate` first");
    change(&app, &["keys", "rotate"]).await.exits(0);
    app.advance(2 * SECOND);
    agent.solve().await;
    assert_eq!(
        [forum.verdict(&old).await, forum.verdict(&agent.token).await],
        ["allowed"; 2]
    );
    assert_eq!(
        app.get(Route::Jwks.path()).await.body["keys"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    change(&app, &["keys", "retire", "unknown"])
        .await
        .exits(3)
        .saying("keys list");
    change(&app, &["keys", "retire", &old_kid]).await.exits(0);
    app.advance(MINUTE);
    assert_eq!(
        [forum.verdict(&old).await, forum.verdict(&agent.token).await],
        ["token_invalid", "allowed"]
    );
    assert!(!app.get(Route::Jwks.path()).await.text.contains(&old_kid));
    admin(&app, &["keys", "list"])
        .await
        .saying("retired")
        .saying("signing");
    admin(&app, &["audit", "keys"])
        .await
        .saying("key_rotated")
        .saying("key_retired");
}

#[tokio::test]
async fn a_stack_is_found_by_its_outputs_with_a_profiles_region() {
    let (app, ..) = TestApp::trio().await;
    let folder = tempfile::tempdir().unwrap();
    let (listener, endpoint) = loopback().await;
    let world = app.world.clone();
    let proxy = app.proxy.clone();
    moltid::serve::spawn_http(listener, move |_, request| {
        let table = world.settings.table.clone();
        let proxy = proxy.clone();
        let (head, body) = request.into_parts();
        async move {
            assert!(
                head.headers["authorization"]
                    .to_str()
                    .unwrap()
                    .contains("=operator/")
            );
            let body =
                String::from_utf8(axum::body::to_bytes(body, 9_999).await.unwrap().into()).unwrap();
            if let Some(target) = head.headers.get("x-amz-target") {
                let operation = target.to_str().unwrap().rsplit('.').next().unwrap();
                return proxy
                    .dynamodb(operation, serde_json::from_str(&body).unwrap())
                    .await
                    .to_string()
                    .into_response();
            }
            if !body.contains("StackName=moltid") {
                return (
                    StatusCode::BAD_REQUEST,
                    "<ErrorResponse><Error><Code>ValidationError</Code></Error></ErrorResponse>",
                )
                    .into_response();
            }
            let output = |key| {
                format!(
                    "<member><OutputKey>{key}</OutputKey><OutputValue>{table}</OutputValue></member>"
                )
            };
            let outputs = ["TableName", "SigningSecretArn", "WebhookSecretArn"]
                .map(output)
                .concat();
            let stacks = format!("<Stacks><member><Outputs>{outputs}</Outputs></member></Stacks>");
            format!(
                "<DescribeStacksResponse><DescribeStacksResult>{stacks}</DescribeStacksResult></DescribeStacksResponse>"
            )
            .into_response()
        }
    });
    let config = folder.path().join("config");
    std::fs::write(
        &config,
        "[profile prod]\nregion=eu-west-1\naws_access_key_id=operator\naws_secret_access_key=local\n",
    )
    .unwrap();
    let on_stack = async |name| {
        let mut command = moltid(&[
            "admin",
            "platform",
            "list",
            "--stack",
            name,
            "--profile",
            "prod",
        ]);
        run(command
            .env("AWS_CONFIG_FILE", &config)
            .env("AWS_ENDPOINT_URL", &endpoint))
        .await
    };
    on_stack("moltid")
        .await
        .exits(0)
        .saying("forum@example.com");
    on_stack("other")
        .await
        .exits(2)
        .saying("no stack named other in eu-west-1");
}

#[tokio::test]
async fn activate_can_kill_the_tokens_from_before() {
    let (app, forum, mut agent) = TestApp::trio().await;
    admin(
        &app,
        &["passport", "deactivate", &agent.id, "--reason", "leak"],
    )
    .await
    .exits(0);
    admin(
        &app,
        &[
            "passport",
            "activate",
            &agent.id,
            "--revoke-tokens",
            "--reason",
            "mended",
        ],
    )
    .await
    .exits(0);
    assert_eq!(forum.verdict(&agent.token).await, "token_revoked");
    agent.solve().await;
    assert_eq!(forum.verdict(&agent.token).await, "allowed");
}

#[tokio::test]
async fn no_key_is_retired_while_the_secret_cannot_be_read() {
    let (app, forum, agent) = TestApp::trio().await;
    let kid = app.signing_key().await.kid().to_owned();
    // As after a rotation that stopped: the secret's key signs, and the ring calls another current.
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["current"] = json!({ "S": "another" })
        })
        .await;
    app.proxy
        .fail("GetSecretValue", moltid_tests::proxy::Fault::FailBefore);
    admin(&app, &["keys", "retire", &kid, "--reason", "old"])
        .await
        .exits(4)
        .saying("nothing was retired");
    app.advance(MINUTE);
    assert_eq!(forum.verdict(&agent.token).await, "allowed");
}
