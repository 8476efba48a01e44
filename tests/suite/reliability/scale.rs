//! What lets the service scale: ratings that share no row, and operator commands that work in parallel.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::sync::Mutex;

use moltid_functions::service::operator::job::JobOptions;
use moltid_functions::service::operator::platforms::{self, StatusChange};
use moltid_functions::service::operator::{check, erasure, ratings};
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::{audit_reason, rule};

async fn rated_agents(forum: &Platform, count: usize) -> Vec<Agent> {
    let mut agents = Vec::new();
    for _ in 0..count {
        let agent = forum.app.agent().await;
        let rating = json!({ "passport_id": agent.id, "rating": 1, "metadata": { "name": "Private" }, "reason": "Private" });
        forum.call(Route::Attest, rating).await.created();
        agents.push(agent);
    }
    agents
}

#[tokio::test]
async fn no_row_is_in_every_rating_of_a_platform_and_a_sweep_raises_every_guard_that_they_check() {
    let (app, forum, _) = TestApp::trio().await;
    app.proxy.take_calls();
    rated_agents(&forum, 40).await;
    let is_rating = |call: &proxy::Call| {
        call.caller == "platform-attest" && call.operation == "TransactWriteItems"
    };
    let rows_of = |call: proxy::Call| -> BTreeSet<(String, String)> {
        let parts = call.request["TransactItems"].as_array().unwrap().iter();
        let keys = parts
            .flat_map(|part| part.as_object().unwrap().values())
            .map(|write| &write["Key"]);
        keys.map(|key| (key["pk"]["S"].text(), key["sk"]["S"].text()))
            .collect()
    };
    let ratings: Vec<_> = app
        .proxy
        .take_calls()
        .into_iter()
        .filter(is_rating)
        .map(rows_of)
        .collect();
    assert_eq!(ratings.len(), 40);
    assert_eq!(
        ratings.iter().cloned().reduce(|all, one| &all & &one),
        Some(BTreeSet::new())
    );

    rule(&forum, StatusChange::Suspend).await;
    for rows in ratings {
        let (pk, sk) = rows
            .iter()
            .find(|(pk, _)| pk.starts_with("GUARD#"))
            .unwrap();
        has!(app.table.row(pk, sk).await, { "rulings": { "N": "1" } });
    }
}

#[tokio::test]
async fn a_slow_sweep_does_not_lower_the_guards_of_a_later_ruling() {
    let (app, forum, _) = TestApp::trio().await;
    let id = forum.id.parse().unwrap();
    platforms::change_status(app.service(), &id, StatusChange::Suspend, &audit_reason())
        .await
        .unwrap();
    let slow = app.another().await;
    let (release, arrival) = slow.proxy.hold("UpdateItem");
    let overtake = async {
        arrival.await.unwrap();
        rule(&forum, StatusChange::Reinstate).await;
        drop(release);
    };
    let one_at_a_time = JobOptions {
        concurrency: NonZeroUsize::MIN,
        ..JobOptions::default()
    };
    tokio::join!(ratings::sweep(slow.service(), &id, one_at_a_time), overtake)
        .0
        .unwrap();
    let guards = app
        .table
        .rows()
        .await
        .into_iter()
        .filter(|row| row["sk"]["S"] == "RULINGS");
    assert_eq!(
        Vec::from_iter(guards.map(|guard| guard["rulings"]["N"].text())),
        ["2"; 96]
    );
}

#[tokio::test]
async fn check_mends_a_platform_that_a_restore_left_behind_its_guards() {
    for has_swept_a_rating in [false, true] {
        let (app, forum, agent) = TestApp::trio().await;
        if has_swept_a_rating {
            forum.rate(&agent, -1).await;
        }
        let before = app.table.row("PLATFORM#forum", "PROFILE").await;
        rule(&forum, StatusChange::Suspend).await;
        app.table
            .edit("PLATFORM#forum", "PROFILE", |row| *row = before)
            .await;
        let found = check::recount(app.service(), None, JobOptions::default(), |_| {})
            .await
            .unwrap();
        assert_eq!(
            found.platform_differences[0].what,
            "its guards refuse its ratings"
        );
        check::recount(
            app.service(),
            Some(&audit_reason()),
            JobOptions::default(),
            |_| {},
        )
        .await
        .unwrap();
        app.assert_counts_match_rows().await;
        has!(forum.rate(&agent, 1).await, { "trust_score": 6.01 });
    }
}

#[tokio::test]
async fn check_reads_again_only_the_passports_that_its_scan_does_not_clear_however_the_pages_fall()
{
    let (app, forum, _) = TestApp::trio().await;
    let agents = rated_agents(&forum, 6).await;
    let damaged = format!("PASSPORT#{}", agents[2].id);
    app.table
        .edit(&damaged, "PROFILE", |row| {
            row["positive"] = json!({ "N": "0" })
        })
        .await;
    for fault in [None, Some(Fault::OneItemPages)] {
        app.proxy.plan(move |_, _| fault);
        let mut differing = Vec::new();
        let note = |found: moltid_functions::service::operator::passport_check::Difference| {
            differing.push(found.passport_id.to_string())
        };
        let totals = check::recount(app.service(), None, JobOptions::default(), note)
            .await
            .unwrap();
        assert_eq!(
            (totals.passports, differing),
            (7, vec![agents[2].id.clone()])
        );
        let asked: String = app
            .proxy
            .take_calls()
            .iter()
            .filter(|call| call.operation != "Scan")
            .map(|call| call.request.to_string())
            .collect();
        let read_again: Vec<_> = agents
            .iter()
            .map(|agent| asked.contains(&format!("PASSPORT#{}", agent.id)))
            .collect();
        assert_eq!(read_again, [false, false, true, false, false, false]);
    }
}

#[tokio::test]
async fn a_sweep_passes_a_slow_call_only_if_its_concurrency_allows() {
    for (concurrency, changed_meanwhile) in [(1, 0), (2, 3)] {
        let (app, forum, _) = TestApp::trio().await;
        let agents = rated_agents(&forum, 4).await;
        let id = forum.id.parse().unwrap();
        platforms::change_status(app.service(), &id, StatusChange::Suspend, &audit_reason())
            .await
            .unwrap();
        let pace = JobOptions {
            concurrency: NonZeroUsize::new(concurrency).unwrap(),
            ..JobOptions::default()
        };
        let (release, arrival) = app.proxy.hold("TransactWriteItems");
        let changed = async || {
            let mut count = 0;
            for agent in &agents {
                count += usize::from(agent.status().await["trust_score"] == 1.01);
            }
            count
        };
        let watch = async {
            arrival.await.unwrap();
            while changed().await < changed_meanwhile {}
            assert_eq!(changed().await, changed_meanwhile);
            drop(release);
        };
        let (swept, ()) = tokio::join!(ratings::sweep(app.service(), &id, pace), watch);
        assert_eq!((swept.unwrap().changed, changed().await), (4, 4));
    }
}

#[tokio::test]
async fn an_erasure_reports_each_stage_and_does_not_undo_a_rating_that_it_meets() {
    let (app, forum, _) = TestApp::trio().await;
    let agents = rated_agents(&forum, 3).await;
    let reports = Mutex::new(Vec::new());
    let pace = JobOptions {
        concurrency: NonZeroUsize::MIN,
        on_progress: &|progress| reports.lock().unwrap().push(progress),
    };
    let (release, arrival) = app.proxy.hold("UpdateItem");
    let flag_meanwhile = async {
        arrival.await.unwrap();
        for agent in &agents {
            forum.flag(agent, "Private").await;
        }
        drop(release);
    };
    let (id, reason) = (forum.id.parse().unwrap(), audit_reason());
    tokio::join!(
        erasure::erase_platform(app.service(), &id, &reason, pace),
        flag_meanwhile
    )
    .0
    .unwrap();
    assert!(
        !json!(app.table.rows().await)
            .to_string()
            .contains("Private")
    );
    for agent in &agents {
        assert_eq!(forum.verdict(&agent.token).await, "passport_flagged");
    }
    app.assert_counts_match_rows().await;
    let reports = reports.into_inner().unwrap();
    assert_eq!(
        Vec::from_iter(reports.iter().map(|report| (report.what, report.seen))),
        [("ratings", 3), ("visitors", 0), ("audit entries", 7)]
    );
    assert_eq!(reports[2].share, Some(1.0));
}

#[tokio::test]
async fn an_erasure_waits_while_the_table_throttles_it() {
    let (app, forum, _) = TestApp::trio().await;
    rated_agents(&forum, 1).await;
    // More than the SDK's own three tries.
    let mut throttles = 0..7;
    app.proxy.plan(move |_, call| {
        (call.operation == "UpdateItem" && throttles.next().is_some()).then_some(Fault::Throttle)
    });
    let id = forum.id.parse().unwrap();
    erasure::erase_platform(app.service(), &id, &audit_reason(), JobOptions::default())
        .await
        .unwrap();
    let rows = json!(app.table.rows().await).to_string();
    assert!(!rows.contains("Private"));
}

#[tokio::test]
async fn an_erasure_that_meets_a_new_rating_also_waits_while_the_table_throttles_it() {
    let (app, forum, _) = TestApp::trio().await;
    let agents = rated_agents(&forum, 1).await;
    let (release, arrival) = app.proxy.hold("UpdateItem");
    let flag_and_throttle = async {
        arrival.await.unwrap();
        forum.flag(&agents[0], "Private").await;
        let mut throttles = 0..7;
        app.proxy.plan(move |_, call| {
            (call.operation == "UpdateItem" && throttles.next().is_some())
                .then_some(Fault::Throttle)
        });
        drop(release);
    };
    let (id, reason) = (forum.id.parse().unwrap(), audit_reason());
    let erase = erasure::erase_platform(app.service(), &id, &reason, JobOptions::default());
    tokio::join!(erase, flag_and_throttle).0.unwrap();
    let rows = json!(app.table.rows().await).to_string();
    assert!(!rows.contains("Private"));
}

#[tokio::test]
async fn a_rating_reads_again_after_a_throttled_item_but_waits_for_its_own_earlier_try() {
    let (read, write) = ("BatchGetItem", "TransactWriteItems");
    for (fault, expected) in [
        (Fault::PartThrottled, vec![read, write, read, write]),
        (Fault::InProgress, vec![read, write, write]),
    ] {
        let (app, forum, agent) = TestApp::trio().await;
        forum.rate(&agent, 0).await;
        app.proxy.take_calls();
        let mut faults = 0..1;
        app.proxy.plan(move |_, call| {
            (call.operation == write && faults.next().is_some()).then_some(fault)
        });
        forum.rate(&agent, 1).await;
        let calls = app.proxy.take_calls();
        let operations = Vec::from_iter(calls.iter().map(|call| call.operation.as_str()));
        assert_eq!(operations, expected, "{fault:?}");
        app.assert_counts_match_rows().await;
    }
}

#[tokio::test]
async fn a_rating_that_meets_a_conflict_checks_its_api_key_again() {
    let (app, forum, agent) = TestApp::trio().await;
    let slow = app.another().await;
    let thief = forum.on(&slow);
    thief.rate(&agent, 0).await;
    let mut conflicts = 0..1;
    slow.proxy.plan(move |_, call| {
        let is_rating = call.operation == "TransactWriteItems";
        (is_rating && conflicts.next().is_some()).then_some(Fault::Conflict)
    });
    let (release, arrival) = slow.proxy.hold_answer("BatchGetItem");
    let retire_the_key = async {
        arrival.await.unwrap();
        let at_once = json!({ "grace_seconds": 0 });
        forum.call(Route::RotateKey, at_once).await.ok();
        drop(release);
    };
    let flag = json!({ "passport_id": agent.id, "rating": -1 });
    let (flagged, ()) = tokio::join!(thief.call(Route::Attest, flag), retire_the_key);
    flagged.fails(401, "invalid_api_key");
    let other = app.platform("other").await;
    assert_eq!(other.verdict(&agent.token).await, "allowed");
}

#[tokio::test]
async fn a_token_that_a_door_has_seen_still_dies_with_its_key_and_its_time() {
    let (app, forum, agent) = TestApp::trio().await;
    let scoped = agent.scoped("forum").await;
    for token in [&scoped, &agent.token] {
        assert_eq!(forum.verdict(token).await, "allowed");
    }
    app.advance(15 * MINUTE);
    assert_eq!(forum.verdict(&scoped).await, "token_invalid");
    assert_eq!(forum.verdict(&agent.token).await, "allowed");
    let kid = app.signing_key().await.kid().to_owned();
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["keys"]["M"][&kid]["M"]["retired_at"] = json!({ "N": "1" })
        })
        .await;
    app.advance(MINUTE);
    assert_eq!(forum.verdict(&agent.token).await, "token_invalid");
}
