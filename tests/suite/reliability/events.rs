//! Events under floods, faults and races: none is lost or doubled, and no one fills another's feed.

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_functions::workers::WorkerLateEvents;
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::{rule, set_active};

/// `count` agents that `forum` rates +1.
async fn members(forum: &Platform, count: usize) -> Vec<Agent> {
    let mut agents = Vec::new();
    for _ in 0..count {
        let agent = forum.app.agent().await;
        forum.rate(&agent, 1).await;
        agents.push(agent);
    }
    agents
}

#[tokio::test]
async fn past_100_an_hour_a_rogues_events_wait_and_others_do_not() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    let (rogue, shop) = (app.platform("rogue").await, app.platform("shop").await);
    let agents = members(&forum, 102).await;
    for agent in &agents {
        rogue.rate(agent, -1).await;
        app.advance(SECOND);
    }
    rogue.rate(&agents[101], 0).await;
    assert_eq!(forum.events("").await.len(), 100);
    shop.rate(&agents[0], -1).await;
    assert_eq!(forum.events("").await.len(), 101);

    app.advance(HOUR);
    let events = forum.events("").await;
    let gist = |event: &Value| (event["type"].text(), event["data"]["passport_id"].text());
    let mut late = Vec::from_iter(events[101..].iter().map(gist));
    late.sort();
    let expected = [("passport.flagged", 100), ("passport.unflagged", 101)];
    assert_eq!(
        late,
        expected.map(|(kind, n)| (kind.into(), agents[n].id.clone()))
    );

    rule(&rogue, StatusChange::Suspend).await;
    let by_operator = forum.events("").await.len() - events.len();
    assert_eq!(by_operator, 101, "the operator's acts have no limit");
}

#[tokio::test]
async fn past_100_an_hour_a_flag_that_is_turned_on_and_off_costs_its_watchers_nothing() {
    let (app, forum, agent) = TestApp::trio().await;
    let rogue = app.platform("rogue").await;
    forum.rate(&agent, 1).await;
    let toggle = async |times: i64| {
        for number in 0..times {
            rogue.rate(&agent, number % 2 - 1).await;
        }
        app.proxy.take_calls();
        app.run_workers().await;
        let calls = app.proxy.take_calls();
        calls
            .iter()
            .any(|call| call.request.to_string().contains("forum"))
    };
    assert!(toggle(100).await);
    assert!(!toggle(5).await);
    app.advance(HOUR);
    let events = forum.events("").await;
    assert_eq!(events.len(), 101);
    has!(events[100], { "type": "passport.flagged", "timestamp": "2127-01-15T08:00:00.104Z" });
}

#[tokio::test]
async fn every_page_of_watchers_is_told_once() {
    let (app, rogue, agent) = TestApp::trio().await;
    // Ids such as `w1` and `w10` sort next to each other.
    let names = Vec::from_iter((0..420).map(|number| format!("w{number}")));
    let visit = |name: &String| activity::visit(name, &agent.id, "allowed", START);
    let visits = Vec::from_iter(names[..300].iter().map(visit));
    app.deliver(&visits).await.unwrap();
    for (number, name) in names.iter().enumerate().skip(150) {
        let rating = if number < 410 { "1" } else { "0" };
        let row = json!({
            "pk": { "S": format!("PASSPORT#{}", agent.id) }, "sk": { "S": format!("RATING#{name}") },
            "rating": { "N": rating }, "counted": { "BOOL": true },
        });
        app.table.call("PutItem", json!({ "Item": row })).await;
    }
    rogue.rate(&agent, -1).await;
    app.run_workers().await;
    let rows = app.table.rows().await;
    let feed_of = |row: &Value| Some(row["pk"]["S"].text().strip_prefix("FEED#")?.to_owned());
    let mut watchers = names[..410].to_vec();
    watchers.sort();
    assert_eq!(Vec::from_iter(rows.iter().filter_map(feed_of)), watchers);
}

#[tokio::test]
async fn a_worker_that_stops_at_any_call_loses_and_doubles_nothing() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    let owner = app.platform("owner").await;
    let agent = owner.member().await;
    forum.rate(&agent, 1).await;
    let (endpoint, _) = forum.subscribe().await;
    let mut stops = 0;
    for (at, fault) in (0..).flat_map(|at| [(at, Fault::FailBefore), (at, Fault::FailAfter)]) {
        set_active(&agent, stops % 2 == 1).await;
        stops += 1;
        app.proxy
            .plan(move |number, _| (number >= at).then_some(fault));
        let mut has_failed = false;
        while !has_failed && !app.outbox().await.is_empty() {
            has_failed = !app.stream(&app.outbox().await).await.is_empty();
        }
        app.proxy.clear_faults();
        for account in [&forum, &owner] {
            assert_eq!(
                account.events("passport.").await.len(),
                stops,
                "{fault:?} at {at}"
            );
        }
        assert!(!endpoint.take().is_empty(), "{fault:?} at {at}");
        if !has_failed {
            break;
        }
    }
    assert!(stops > 20);
}

#[tokio::test]
async fn two_workers_that_add_to_one_feed_at_once_skip_no_reader() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.named_key("first", "gate").await;
    let first = app.outbox().await;
    let slow = app.another().await;
    let (release, arrival) = slow.proxy.hold("TransactWriteItems");
    let mut reader = json!({});
    let overtake = async {
        arrival.await.unwrap();
        agent.join(&forum.join_code().await).await.ok();
        let mut second = app.outbox().await;
        second.retain(|record| !first.contains(record));
        app.stream(&second).await;
        let read = forum.read_feed(&mut reader).await;
        drop(release);
        read
    };
    let (failed, mut read) = tokio::join!(slow.stream(&first), overtake);
    read.extend(forum.read_feed(&mut reader).await);
    let types = Vec::from_iter(read.iter().map(|event| event["type"].text()));
    assert_eq!(
        (failed, types),
        (vec![], vec!["agent.joined".into(), "key.created".into()])
    );
}

#[tokio::test]
async fn a_bad_record_holds_up_no_other() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    forum.named_key("damaged", "gate").await;
    let damaged = app.outbox().await[0]["dynamodb"]["SequenceNumber"].text();
    let damage = |row: &mut Value| row["step"] = json!({ "S": "from a later release" });
    app.table.edit(&damaged, "EVENT", damage).await;
    app.advance(SECOND);
    forum.named_key("whole", "gate").await;
    let other_row = json!({ "pk": { "S": "PLATFORM#forum" }, "sk": { "S": "PROFILE" } });
    let mut records = vec![json!(7), json!({ "dynamodb": { "Keys": other_row } })];
    records.extend(app.outbox().await);
    assert_eq!(app.stream(&records).await, [damaged]);
    let [event] = forum.read_feed(&mut json!({})).await.try_into().unwrap();
    has!(event["data"], { "name": "whole" });
}

#[tokio::test]
async fn the_scheduled_worker_sends_what_the_stream_has_left_for_5_minutes() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    forum.named_key("proxy", "gate").await;
    for (wait, taken) in [(5 * MINUTE - SECOND, 0), (SECOND, 1)] {
        app.advance(wait);
        let steps = app.run_worker::<WorkerLateEvents>(json!({})).await;
        assert_eq!(steps, json!({ "taken": taken, "failed": 0 }));
        assert_eq!(forum.read_feed(&mut json!({})).await.len(), taken);
    }
}
