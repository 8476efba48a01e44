//! Round trips and capacity units are counts, so they are asserted here, and `docs/internals/performance.md` is checked against them.

use moltid_tests::cost::{measure, size};
use moltid_tests::*;

#[tokio::test]
async fn each_route_costs_what_the_docs_say() {
    let (app, forum, agent) = TestApp::trio().await;
    let leaver = app.agent().await;
    let revoked = app.agent().await;
    let answer = agent.answer().await;
    let cases = [
        (
            Route::RequestOtp,
            json!({ "name": "shop", "contact_email": "shop@example.com" }),
        ),
        (Route::VerifyOtp, json!({ "platform_id": "shop" })),
        (Route::Verify, json!({ "passport_token": agent.token })),
        (Route::Lookup, json!({ "passport_id": agent.id })),
        (
            Route::Attest,
            json!({ "passport_id": agent.id, "rating": 1, "metadata": { "posts": 12 } }),
        ),
        (Route::Attestations, json!({})),
        (
            Route::Revoke,
            json!({ "passport_token": revoked.token, "reason": "leaked" }),
        ),
        (
            Route::Challenge,
            json!({ "public_key": agent.public_key, "passport_id": agent.id }),
        ),
        (Route::Solve, answer),
        (Route::VerifyToken, json!({ "passport_token": agent.token })),
        (Route::Heartbeat, json!({ "passport_token": agent.token })),
        (
            Route::ScopeToken,
            json!({ "passport_token": agent.token, "audience": "forum" }),
        ),
        (
            Route::RevokeTokens,
            json!({ "passport_token": leaver.token }),
        ),
        (
            Route::TelegramConnect,
            json!({ "passport_token": agent.token, "telegram_handle": "owner_7" }),
        ),
        (
            Route::TelegramVerify,
            json!({ "passport_token": agent.token }),
        ),
        (Route::TelegramWebhook, json!({})),
        (Route::RotateKey, json!({})),
        (Route::Jwks, json!({})),
        (Route::RsaJwks, json!({})),
    ];
    let mut costs = Vec::new();
    for (route, mut fields) in cases {
        match route {
            Route::VerifyOtp => fields["otp"] = app.last_code().into(),
            Route::TelegramWebhook => fields = update(7, &agent.connect(7).await),
            Route::Verify | Route::Lookup | Route::Attestations | Route::Revoke => {
                drop(forum.call(route, json!({ "limit": 0 })).await)
            }
            _ => {}
        }
        // Each of these reads the table's format, which a warm function knows, and changes nothing.
        match route {
            Route::Attest | Route::RotateKey => {
                drop(forum.call(route, json!({ "grace_seconds": -1 })).await)
            }
            Route::TelegramWebhook => drop(app.tell_bot(7, "/agents").await),
            _ => {}
        }
        // A forgery with a real kid fills the route's cache of keys, and changes nothing.
        let forged = json!({ "passport_token": agent.token.clone() + "A", "audience": "forum", "telegram_handle": "owner" });
        if fields["passport_token"].is_string() {
            forum
                .call(
                    route,
                    if route == Route::Verify {
                        json!({ "passport_token": forged["passport_token"] })
                    } else {
                        forged
                    },
                )
                .await;
        }
        costs.push((route, measure(&app, forum.call(route, fields)).await));
    }
    assert_documented(costs);
}

#[tokio::test]
async fn the_gate_is_one_read_even_when_cold_and_ratings_do_not_add_to_it() {
    let (app, forum, agent) = TestApp::trio().await;
    let gate = async |token: &str, options: Value| measure(&app, forum.ask(token, options)).await;
    assert_eq!(
        [
            gate(&agent.token, json!({})).await,
            gate(&agent.token, json!({})).await
        ],
        [[1, 4, 0], [1, 2, 0]]
    );
    let mut names = Vec::new();
    for n in 0..20 {
        let key = app
            .dev("platform", json!({ "name": format!("site{n}") }))
            .await
            .created()["api_key"]
            .text();
        let rating = json!({ "passport_id": agent.id, "rating": 1, "metadata": { "notes": "x".repeat(8_000) } });
        names.push(
            forum
                .with_key(&key)
                .call(Route::Attest, rating)
                .await
                .created()["platform"]
                .take(),
        );
    }
    agent.link(7).await;
    assert_eq!(gate(&agent.token, json!({})).await, [1, 2, 0]);
    let scoped = agent.scoped("forum").await;
    let trusted = json!({ "trusted_platforms": names });
    assert_eq!(
        [
            gate(&scoped, trusted.clone()).await,
            gate(&scoped, trusted).await
        ],
        [[1, 44, 0], [1, 24, 0]]
    );
    assert!(
        size(
            &app.table
                .row(&format!("PASSPORT#{}", agent.id), "PROFILE")
                .await
        ) < 512
    );
}

#[tokio::test]
async fn a_signer_that_checks_its_key_takes_three_round_trips_to_solve() {
    let (app, _, agent) = TestApp::trio().await;
    app.advance(HOUR);
    let answer = agent.answer().await;
    assert_eq!(measure(&app, app.post(Route::Solve, answer)).await[0], 3);
}

#[tokio::test]
async fn each_warm_door_and_change_of_key_costs_what_the_docs_say() {
    let (app, forum, agent) = TestApp::with_site().await;
    let issue = async || {
        forum
            .redeem(&agent.assertion(&forum, json!({})), json!({}))
            .await
    };
    forum.every_door(&agent).await;
    let other = app.agent().await;
    other.rotated().await.recovery_key().await;
    let new = agent.with_new_key();
    let costs = [
        (
            Route::ForwardAuth,
            measure(&app, forum.forward_token(&agent.token)).await,
        ),
        (
            Route::OAuthIntrospect,
            measure(&app, forum.introspect(&agent.token)).await,
        ),
        (Route::OAuthToken, measure(&app, issue()).await),
        (
            Route::Guardian,
            measure(
                &app,
                app.post(
                    Route::Guardian,
                    agent.guardian_request(&app.unenrolled_agent()),
                ),
            )
            .await,
        ),
        (
            Route::RotateAgentKey,
            measure(&app, agent.rotate_to(&new)).await,
        ),
    ];
    assert_documented(costs);
}

#[tokio::test]
async fn each_route_of_moderation_costs_what_the_docs_say() {
    let (app, forum, _) = TestApp::trio().await;
    let listing = json!({ "description": "Fair rules", "url": "https://forum.example" });
    forum.configure(json!({ "listing": listing })).await;
    let mut costs = Vec::new();
    // The first round warms each function, and sends the day's notice of appeals.
    for _ in 0..2 {
        costs.clear();
        let agent = app.agent().await;
        forum.flag(&agent, "Posted adverts").await;
        forum.gate(&agent.token).await;
        app.run_workers().await;
        let cases = [
            (Route::Activity, json!({})),
            (Route::Preview, json!({ "limit": 1 })),
            (Route::Visitors, json!({ "limit": 1 })),
            (
                Route::Appeal,
                json!({ "passport_token": agent.token, "platform_id": "forum", "text": "Fixed" }),
            ),
            (Route::OwnFlags, json!({ "passport_token": agent.token })),
            (Route::Flags, json!({ "passport_id": agent.id })),
            (Route::Appeals, json!({})),
            (
                Route::AnswerAppeal,
                json!({ "passport_id": agent.id, "uphold": false }),
            ),
            (Route::Block, json!({ "passport_ids": [agent.id] })),
            (Route::Blocks, json!({})),
            (Route::Directory, json!({})),
            (Route::Events, json!({ "limit": 1 })),
            (Route::Webhook, json!({})),
        ];
        for (route, fields) in cases {
            costs.push((route, measure(&app, forum.call(route, fields)).await));
        }
    }
    assert_documented(costs);
}

#[tokio::test]
async fn each_route_of_settings_and_discovery_costs_what_the_docs_say() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let mut costs = Vec::new();
    // The first platform warms each function.
    for platform in [shop, forum] {
        costs.clear();
        let new_address = format!("{}@example.org", platform.id);
        let cases = [
            (Route::Me, json!({})),
            (Route::Configure, json!({ "policy": { "min_trust": 1 } })),
            (Route::CreateKey, json!({ "name": "proxy", "role": "gate" })),
            (Route::DeleteKey, json!({ "name": "proxy" })),
            (
                Route::ChangeContact,
                json!({ "contact_email": new_address }),
            ),
        ];
        for (route, fields) in cases {
            costs.push((route, measure(&app, platform.call(route, fields)).await));
        }
        let old_code = app.code_to(&format!("{}@example.com", platform.id));
        let codes = json!({ "old_code": old_code, "new_code": app.code_to(&new_address) });
        let route = Route::ConfirmContact;
        costs.push((route, measure(&app, platform.call(route, codes)).await));
        for (route, id) in [
            (Route::OAuthMetadata, &platform.id),
            (Route::AgentJwks, &agent.id),
        ] {
            costs.push((route, measure(&app, app.get(&route.path_for(id))).await));
        }
    }
    assert_documented(costs);
}

#[tokio::test]
async fn each_route_for_owners_costs_what_the_docs_say() {
    let app = TestApp::new().await;
    let mut costs = Vec::new();
    // The first account warms each function.
    for (name, domain) in [("acme", "example.com"), ("globex", "example.org")] {
        costs.clear();
        let account = app.platform(name).await;
        app.publish(domain, &[account.record_for(domain).await])
            .await;
        costs.push((Route::Prove, measure(&app, account.prove(domain)).await));
        let route = Route::NewJoinCode;
        costs.push((route, measure(&app, account.call(route, json!({}))).await));
        let (agent, code) = (app.agent().await, account.join_code().await);
        costs.push((Route::Join, measure(&app, agent.join(&code)).await));
        let route = Route::OwnedAgents;
        costs.push((route, measure(&app, account.call(route, json!({}))).await));
        let pause = account.update_agent(&agent, json!({ "paused": true }));
        costs.push((Route::UpdateAgents, measure(&app, pause).await));
    }
    assert_documented(costs);
}

fn assert_documented(costs: impl IntoIterator<Item = (Route, [usize; 3])>) {
    let docs = binaries::committed("docs/internals/performance.md");
    let row = |(route, [trips, reads, writes]): (Route, [usize; 3])| {
        let dollars = reads as f64 * 0.125 + writes as f64 * 0.625;
        format!(
            "| `{}` | {trips} | {reads} | {writes} | ${dollars:.3} |",
            route.path()
        )
    };
    let missing: Vec<_> = costs
        .into_iter()
        .map(row)
        .filter(|row| !docs.contains(row))
        .collect();
    assert!(
        missing.is_empty(),
        "docs/internals/performance.md lacks:\n{}",
        missing.join("\n")
    );
}
