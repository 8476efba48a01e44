//! The activity worker's totals are exact, whatever happens to a batch.

use std::collections::BTreeMap;
use std::time::Duration;

use moltid_functions::workers::{self, WorkerActivity};
use moltid_shared::time::{DateTime, Timestamp};
use moltid_tests::activity::{passport, visit};
use moltid_tests::proxy::Fault;
use moltid_tests::*;

const HOURS: u32 = 3;
const RESULTS: [&str; 3] = ["allowed", "too_young", "passport_blocked"];

struct Visit {
    visitor: usize,
    result: &'static str,
    at: Timestamp,
}

/// Spread evenly over the hours, oldest first.
fn traffic(seed: u64, visits: u32, visitors: usize) -> Vec<Visit> {
    let mut random = fastrand::Rng::with_seed(seed);
    let visit = |n| Visit {
        visitor: random.usize(..visitors),
        result: RESULTS[random.usize(..RESULTS.len())],
        at: START + HOUR * HOURS / visits * n,
    };
    (0..visits).map(visit).collect()
}

fn lines(visits: &[Visit]) -> Vec<Value> {
    let line = |one: &Visit| visit("forum", &passport(one.visitor), one.result, one.at);
    visits.iter().map(line).collect()
}

async fn forum_at_the_last_hour() -> (TestApp, Platform) {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    app.advance(HOUR * HOURS - SECOND);
    (app, forum)
}

/// Compares the routes' answers with a plain count of `visits`.
async fn assert_exact(forum: &Platform, visits: &[Visit], trial: &str) {
    let add = |count: &mut Value| *count = (count.as_u64().unwrap_or(0) + 1).into();
    let hour = |n| json!({ "start": DateTime(START + HOUR * n), "allowed": 0, "denied": {}, "tiers": {}, "new_visitors": 0 });
    let mut hours = Vec::from_iter((0..HOURS).map(hour));
    let mut visitors = BTreeMap::new();
    for one in visits {
        let hour = &mut hours[(one.at.since(START).as_secs() / 3_600) as usize];
        let visitor = visitors.entry(one.visitor).or_insert_with(|| {
            add(&mut hour["new_visitors"]);
            json!({ "passport_id": passport(one.visitor), "first_seen": DateTime(one.at), "allowed": 0, "denied": 0, "blocked": false })
        });
        visitor["last_seen"] = json!(DateTime(one.at));
        visitor["last_result"] = one.result.into();
        if one.result == "allowed" {
            add(&mut hour["allowed"]);
            add(&mut visitor["allowed"]);
        } else {
            add(&mut hour["denied"][one.result]);
            add(&mut visitor["denied"]);
        }
    }
    assert_eq!(forum.hours(HOURS).await, json!(hours), "{trial}");
    for order in ["first_seen", "last_seen"] {
        let mut expected = Vec::from_iter(visitors.values().cloned());
        expected.sort_by_key(|visitor| std::cmp::Reverse(visitor[order].text()));
        assert_eq!(
            forum.visitors(json!({ "order": order })).await,
            expected,
            "{trial}"
        );
    }
    let rows = forum.app.table.rows().await;
    let kept = rows.iter().filter(|row| row["pk"]["S"] == "VISITORS#forum");
    assert_eq!(
        kept.count(),
        3 * visitors.len(),
        "{trial}: a place was left behind"
    );
}

#[tokio::test]
async fn batches_that_come_twice_and_out_of_order_count_once() {
    for seed in 0..2 {
        let (app, forum) = forum_at_the_last_hour().await;
        let visits = traffic(seed, 240, 40);
        let lines = lines(&visits);
        let mut batches = Vec::from_iter(lines.chunks(50).chain(lines.chunks(50)));
        fastrand::Rng::with_seed(seed).shuffle(&mut batches);
        for batch in batches {
            app.deliver(batch).await.unwrap();
        }
        assert_exact(&forum, &visits, &format!("seed {seed}")).await;
    }
}

#[tokio::test]
async fn batches_that_come_at_once_count_once() {
    let (app, forum) = forum_at_the_last_hour().await;
    let visits = traffic(7, 72, 12);
    let lines = lines(&visits);
    let batches = lines.chunks(6).chain(lines.chunks(6));
    for outcome in app.overlap(batches.map(|batch| app.deliver(batch))).await {
        outcome.unwrap();
    }
    assert_exact(&forum, &visits, "at once").await;
}

#[tokio::test]
async fn a_batch_whose_write_fails_is_finished_by_its_next_delivery() {
    let (app, forum) = forum_at_the_last_hour().await;
    // 17 visitors take two transactions. The first two have been seen already, but in a later hour.
    let at = |visitor, at| Visit {
        visitor,
        result: "allowed",
        at,
    };
    let mut visits = Vec::from_iter((0..17).map(|n| at(n, START + SECOND * n as u32)));
    let batch = lines(&visits);
    visits.extend([at(0, START + HOUR), at(1, START + 2 * HOUR)]);
    app.deliver(&lines(&visits[17..])).await.unwrap();
    let before = app.table.rows().await;
    for write in 0..2 {
        for fault in [
            Fault::Throttle,
            Fault::FailBefore,
            Fault::FailAfter,
            Fault::DropAfter,
            Fault::Conflict,
        ] {
            for is_lasting in [false, true] {
                let trial = format!("{fault:?} at write {write}, lasting: {is_lasting}");
                app.table.restore(&before).await;
                let faulty = app.another().await;
                let mut writes = 0;
                faulty.proxy.plan(move |_, call| {
                    let is_write = call.operation == "TransactWriteItems";
                    writes += usize::from(is_write);
                    (is_write && (writes == write + 1 || (is_lasting && writes > write)))
                        .then_some(fault)
                });
                // Only a lasting conflict waits for the deadline.
                let waits = is_lasting && fault == Fault::Conflict;
                let timeout = if waits {
                    Duration::from_millis(200)
                } else {
                    MINUTE
                };
                let first = faulty.deliver_with_timeout(&batch, timeout).await;
                faulty.proxy.close().await;
                assert_eq!(first.is_err(), is_lasting, "{trial}");
                if first.is_err() {
                    app.deliver(&batch).await.unwrap();
                }
                assert_exact(&forum, &visits, &trial).await;
            }
        }
    }
}

#[tokio::test]
async fn a_damaged_or_foreign_line_is_skipped_and_counted() {
    let (app, forum) = forum_at_the_last_hour().await;
    let visits = traffic(1, 3, 2);
    let saying = |message: &str| json!({ "id": "1", "timestamp": START, "message": message });
    let mut batch = vec![
        saying("START RequestId: 1"),
        saying(r#"{"route":"/v1/platform/verify","platform":"forum""#),
        saying(r#"{"route":"/v1/platform/attest","platform":"forum"}"#),
        saying(r#"{"route":"/v1/platform/verify","platform":7}"#),
        visit("forum", "no passport", "allowed", START),
        json!({ "id": "2", "timestamp": -1, "message": null }),
        json!(null),
    ];
    batch.extend(lines(&visits));
    assert_eq!(
        app.deliver(&batch).await.unwrap(),
        json!({ "lines": 10, "skipped_lines": 7 })
    );
    assert_exact(&forum, &visits, "among damaged lines").await;

    let not_gzip = json!({ "awslogs": { "data": "c2VjcmV0" } });
    let error = workers::run::<WorkerActivity>(&app.operator.parts.service, not_gzip).await;
    assert_eq!(
        error.unwrap_err().to_string(),
        "unpacking log lines: the batch is damaged"
    );
}

#[tokio::test]
async fn past_10_000_new_visitors_in_an_hour_the_rest_are_only_counted() {
    let (app, forum, _) = TestApp::trio().await;
    let come = async |visitors: std::ops::Range<usize>| {
        let now = app.service().now();
        let lines = visitors.map(|n| visit("forum", &passport(n), "allowed", now));
        app.deliver(&Vec::from_iter(lines)).await.unwrap();
    };
    come(0..1).await;
    let shard = format!("HOUR#{:09}#00", START.seconds() / 3_600);
    let nearly_full = |row: &mut Value| row["new_visitors"] = json!({ "N": "9990" });
    app.table.edit("ACTIVITY#forum", &shard, nearly_full).await;
    come(0..31).await;
    has!(forum.hours(1).await[0], { "allowed": 32, "new_visitors": 10_000, "unrecorded": 20 });
    assert_eq!(forum.visitors(json!({})).await.len(), 11);
    has!(forum.visitors(json!({ "passport_id": passport(0) })).await[0], { "allowed": 2 });
    app.advance(HOUR);
    come(30..31).await;
    has!(forum.hours(1).await[0], { "new_visitors": 1, "unrecorded": null });
}
