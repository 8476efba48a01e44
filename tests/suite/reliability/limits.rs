//! A tier's rate limits: what counts, and that no race or fault lets a window admit more.

use std::time::Duration;

use futures_util::future::join_all;
use moltid_tests::doors::PAGE;
use moltid_tests::proxy::Fault;
use moltid_tests::*;

fn hourly(calls: u32) -> Value {
    json!({ "calls": calls, "seconds": 3_600 })
}

async fn set_tier(forum: &Platform, mut tier: Value) {
    tier["name"] = "all".into();
    forum.configure(json!({ "tiers": [tier] })).await;
}

/// How many of `calls` are allowed.
async fn admitted(forum: &Platform, agent: &Agent, calls: usize) -> usize {
    let mut allowed = 0;
    for _ in 0..calls {
        allowed += usize::from(forum.verdict(&agent.token).await == "allowed");
    }
    allowed
}

fn writes(app: &TestApp) -> usize {
    app.proxy
        .take_calls()
        .iter()
        .filter(|call| call.operation != "BatchGetItem")
        .count()
}

#[tokio::test]
async fn three_doors_share_one_count_and_the_other_two_neither_count_nor_deny() {
    let (app, forum, agent) = TestApp::with_site().await;
    set_tier(&forum, json!({ "limit": hourly(6) })).await;
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    has!(forum.gate(&agent.token).await, { "limited": true, "limit": { "remaining": 0, "reset_in": 3_590 } });
    let limited = "limit_reached";
    assert_eq!(
        forum.every_door(&agent).await,
        [
            limited, limited, limited, limited, limited, "allowed", "allowed"
        ]
    );
    has!(forum.call(Route::Lookup, json!({ "passport_id": agent.id })).await.ok(), { "limited": true, "limit": null });

    let denial = json!({ "denial_code": limited, "retry_in": 3_590, "tier": "all" });
    assert_has(&forum.gate(&agent.token).await, denial.clone());
    assert_has(&forum.introspect(&agent.token).await.body, denial);
    let refused = forum.forward_token(&agent.token).await;
    assert_eq!(refused.status, 429);
    assert_eq!(
        [
            &refused.headers["retry-after"],
            &refused.headers["x-moltid-denial-code"]
        ],
        ["3590", limited]
    );

    app.advance(3_590 * SECOND - MILLISECOND);
    has!(forum.gate(&agent.token).await, { "retry_in": 1 });
    app.advance(MILLISECOND);
    has!(forum.gate(&agent.token).await, { "limit": { "remaining": 5, "reset_in": 3_600 } });
}

#[tokio::test]
async fn with_counts_writes_a_read_is_free_and_a_call_with_no_method_is_not() {
    let (app, forum, agent) = TestApp::with_site().await;
    set_tier(&forum, json!({ "counts": "writes", "limit": hourly(1) })).await;
    assert_eq!(admitted(&forum, &agent, 2).await, 1);
    app.proxy.take_calls();
    for (method, verdict) in [
        ("GET", "allowed"),
        ("head", "allowed"),
        ("OPTIONS", "allowed"),
        ("POST", "limit_reached"),
        ("", "limit_reached"),
        ("GET, POST", "limit_reached"),
    ] {
        assert_eq!(
            forum
                .verdict_with(&agent.token, json!({ "method": method }))
                .await,
            verdict,
            "{method}"
        );
    }
    assert_eq!(app.proxy.take_calls().len(), 6, "each is one round trip");
    has!(forum.ask_signed(PAGE, &agent.signed().headers(), json!({})).await, { "limited": true, "limit": null });
    let upgrade = forum
        .ask_signed(PAGE, &agent.signed().headers(), json!({ "method": "POST" }))
        .await;
    has!(upgrade, { "denial_code": "limit_reached" });

    let bearer = format!("Bearer {}", agent.token);
    for (own_method, told, status) in [
        ("POST", Some(("x-moltid-method", "GET")), 200),
        ("POST", Some(("x-forwarded-method", "GET")), 200),
        ("GET", Some(("x-moltid-method", "POST")), 429),
        ("GET", None, 429),
    ] {
        let headers = Vec::from_iter(
            [
                ("x-moltid-key", forum.key.as_str()),
                ("authorization", &bearer),
            ]
            .into_iter()
            .chain(told),
        );
        let reply = app
            .send(
                own_method,
                &Route::ForwardAuth.path_for("forum"),
                &headers,
                "",
            )
            .await;
        assert_eq!(reply.status, status, "{own_method} {told:?}");
    }
}

#[tokio::test]
async fn a_denied_call_takes_nothing_from_the_limits_after_it() {
    let (app, forum, greedy) = TestApp::trio().await;
    set_tier(
        &forum,
        json!({ "limit": hourly(2), "shared_limit": hourly(3) }),
    )
    .await;
    assert_eq!(
        forum
            .verdict_with(&greedy.token, json!({ "min_trust": 50 }))
            .await,
        "trust_too_low"
    );
    assert_eq!(admitted(&forum, &greedy, 2).await, 2);
    assert_eq!(
        admitted(&forum.on(&app.another().await), &greedy, 3).await,
        0
    );
    has!(forum.gate(&app.agent().await.token).await["limit"], { "remaining": 0 });
    assert_eq!(admitted(&forum, &app.agent().await, 1).await, 0);
    let shop = app.platform("shop").await;
    set_tier(&shop, json!({ "limit": hourly(2) })).await;
    assert_eq!(admitted(&shop, &greedy, 3).await, 2);
}

#[tokio::test]
async fn a_flood_past_a_full_window_writes_nothing_until_calls_rises() {
    let (app, forum, agent) = TestApp::trio().await;
    let newcomer = app.agent().await;
    set_tier(
        &forum,
        json!({ "limit": hourly(9), "shared_limit": hourly(2) }),
    )
    .await;
    app.proxy.take_calls();
    assert_eq!(
        admitted(&forum, &agent, 5).await + admitted(&forum, &newcomer, 5).await,
        2
    );
    assert_eq!(writes(&app), 4);
    let cold = app.another().await;
    assert_eq!(admitted(&forum.on(&cold), &newcomer, 5).await, 0);
    assert_eq!(writes(&cold), 2);

    set_tier(
        &forum,
        json!({ "limit": hourly(9), "shared_limit": hourly(3) }),
    )
    .await;
    assert_eq!(admitted(&forum, &agent, 5).await, 1);
}

#[tokio::test]
async fn many_callers_on_two_instances_get_exactly_the_limit() {
    let (app, forum, _) = TestApp::trio().await;
    set_tier(&forum, json!({ "shared_limit": hourly(20) })).await;
    let agents = join_all((0..4).map(|_| app.agent())).await;
    let instances = [forum.on(&app.another().await), forum];
    let calls = (0..64).map(|n| instances[n % 2].verdict(&agents[n % 4].token));
    let verdicts = app.overlap(calls).await;
    let count = |wanted| verdicts.iter().filter(|verdict| *verdict == wanted).count();
    assert_eq!((count("allowed"), count("limit_reached")), (20, 44));
}

#[tokio::test]
async fn no_fault_lets_a_window_admit_more_than_its_limit() {
    let (app, forum, agent) = TestApp::trio().await;
    set_tier(
        &forum,
        json!({ "limit": hourly(3), "shared_limit": hourly(3) }),
    )
    .await;
    let before = app.table.rows().await;
    let faults = Fault::ALL
        .into_iter()
        .filter(|fault| fault.applies_to("UpdateItem"));
    for (fault, is_lasting) in faults.flat_map(|fault| [(fault, false), (fault, true)]) {
        for failing in [agent.id.clone(), "#shared".to_owned()] {
            let trial = format!("{fault:?} at {failing}, lasting: {is_lasting}");
            app.table.restore(&before).await;
            let timeout = if fault.hangs() {
                Duration::from_millis(60)
            } else {
                MINUTE
            };
            let faulty = app.another_with_timeout(timeout).await;
            let mut has_failed = false;
            faulty.proxy.plan(move |_, call| {
                let is_target = call.request["Key"].to_string().contains(&failing);
                let fails = is_target && (is_lasting || !has_failed);
                has_failed |= fails;
                fails.then_some(fault)
            });
            let reply = forum.on(&faulty).ask(&agent.token, json!({})).await;
            faulty.proxy.close().await;
            let first = usize::from(reply.body["data"]["allowed"] == true);
            assert!(
                !is_lasting || reply.status == 503,
                "{trial}: {}",
                reply.text
            );
            let total = first + admitted(&forum.on(&app.another().await), &agent, 4).await;
            // One fault can waste one call.
            let least = if is_lasting || fault.hangs() { 0 } else { 2 };
            assert!(
                (least..=3).contains(&total),
                "{trial}: {total} were admitted"
            );
        }
    }
}
