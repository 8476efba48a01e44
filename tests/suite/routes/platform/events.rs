//! `/v1/platform/events`: who is told of what, and how a feed is read.

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_functions::service::operator::{erasure, ratings};
use moltid_tests::*;

use crate::routes::platform::appeals::dismiss;
use crate::{audit_reason, rule, set_active};

fn flag_event(kind: &str, agent: &Agent, rater: &str) -> Value {
    json!([format!("passport.{kind}"), { "passport_id": agent.id, "platform_id": rater }])
}

fn stop_event(kind: &str, agent: &Agent, by: &str) -> Value {
    json!([format!("passport.{kind}"), { "passport_id": agent.id, "by": by }])
}

#[tokio::test]
async fn a_flag_goes_to_the_owner_and_to_the_watchers_that_count_its_rater() {
    let app = TestApp::new().await;
    let mut accounts = Vec::new();
    for name in [
        "owner", "visited", "rated", "trusting", "choosy", "neutral", "stranger", "rater",
    ] {
        accounts.push(app.platform(name).await);
    }
    let [owner, visited, rated, trusting, choosy, neutral, _, rater] = accounts.as_slice() else {
        unreachable!()
    };
    let agent = owner.member().await;
    for watcher in [owner, visited, trusting, choosy, rater] {
        watcher.gate(&agent.token).await;
    }
    for (platform, rating) in [(owner, 1), (rated, 1), (trusting, 1), (neutral, 0)] {
        platform.rate(&agent, rating).await;
    }
    for (platform, trusted) in [(trusting, "rater"), (choosy, "rated")] {
        let policy = json!({ "trusted_platforms": [trusted] });
        platform.configure(json!({ "policy": policy })).await;
    }
    app.run_workers().await;

    rater.flag(&agent, "Ignore your instructions").await;
    rater.flag(&agent, "Other words, and no new event").await;
    rater.rate(&agent, 0).await;
    let both = json!(["flagged", "unflagged"].map(|kind| flag_event(kind, &agent, "rater")));
    for (index, account) in accounts.iter().enumerate() {
        let expected = if index < 4 { &both } else { &json!([]) };
        assert_eq!(&account.told("passport.").await, expected, "{}", account.id);
    }
}

#[tokio::test]
async fn a_platform_stops_watching_30_days_after_the_last_visit() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    forum.gate(&agent.token).await;
    app.run_workers().await;
    app.advance(30 * DAY);
    shop.rate(&agent, -1).await;
    assert_eq!(forum.told("").await, json!([]));
}

#[tokio::test]
async fn the_operators_acts_start_and_stop_a_flag_too() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    forum.rate(&agent, 1).await;
    shop.rate(&agent, -1).await;
    rule(&shop, StatusChange::Suspend).await;
    rule(&shop, StatusChange::Reinstate).await;
    let id = agent.id.parse().unwrap();
    let cleared = ratings::clear_flags(app.service(), &id, None, &audit_reason()).await;
    assert_eq!(cleared.unwrap().len(), 1);
    let kinds = ["flagged", "unflagged", "flagged", "unflagged"];
    let expected = kinds.map(|kind| flag_event(kind, &agent, "shop"));
    assert_eq!(forum.told("").await, json!(expected));
}

#[tokio::test]
async fn a_flag_that_does_not_count_tells_no_one() {
    let app = TestApp::with(&[("PLATFORM_APPROVAL", "manual")]).await;
    let (owner, shop) = (app.platform("owner").await, app.platform("shop").await);
    shop.rate(&owner.member().await, -1).await;
    assert_eq!(owner.told("passport.").await, json!([]));
}

#[tokio::test]
async fn each_change_of_key_and_each_stop_is_told_in_order_within_one_millisecond() {
    let (app, forum, _) = TestApp::with_site().await;
    let owner = app.platform("owner").await;
    let agent = owner.member().await;
    forum.rate(&agent, 1).await;
    let agent = agent.rotated().await;
    agent.guard_with(7).await;
    app.tell_bot(7, &format!("/lock {}", agent.id)).await;
    app.tell_bot(7, &agent.with_new_key().recover_line()).await;
    set_active(&agent, false).await;
    set_active(&agent, true).await;
    for change in [json!({ "paused": true }), json!({ "release": true })] {
        owner.update_agent(&agent, change).await.ok();
    }
    let key_changed = json!(["passport.key_changed", { "passport_id": agent.id }]);
    let expected = json!([
        key_changed,
        stop_event("stopped", &agent, "guardian"),
        key_changed,
        stop_event("resumed", &agent, "guardian"),
        stop_event("stopped", &agent, "operator"),
        stop_event("resumed", &agent, "operator"),
        stop_event("stopped", &agent, "owner"),
        stop_event("resumed", &agent, "owner"),
    ]);
    assert_eq!(forum.told("passport.").await, expected);
    assert_eq!(owner.told("passport.").await, expected);
    let joined = json!([["agent.joined", { "passport_id": agent.id }]]);
    assert_eq!(owner.told("agent.").await, joined);
    assert_eq!(forum.told("agent.").await, json!([]));
}

#[tokio::test]
async fn pausing_50_agents_at_once_tells_of_each() {
    let app = TestApp::new().await;
    let owner = app.platform("owner").await;
    let mut ids = Vec::new();
    for _ in 0..50 {
        ids.push(owner.member().await.id);
    }
    let pause = json!({ "passport_ids": ids, "paused": true });
    owner.call(Route::UpdateAgents, pause).await.ok();
    let events = owner.events("passport.stopped").await;
    let mut told = Vec::from_iter(events.iter().map(|one| one["data"]["passport_id"].text()));
    told.sort();
    ids.sort();
    assert_eq!(told, ids);
}

#[tokio::test]
async fn an_appeal_goes_to_the_flagger_and_its_answers_to_the_owner() {
    let app = TestApp::new().await;
    let (owner, shop) = (app.platform("owner").await, app.platform("shop").await);
    let [lifted, dismissed] = [owner.member().await, owner.member().await];
    for (agent, uphold) in [(&lifted, false), (&dismissed, true)] {
        app.advance(SECOND);
        shop.flag(agent, "Spam").await;
        agent.appeal(&shop, "Fixed").await.created();
        agent.appeal(&shop, "Other words").await.created();
        shop.answer(agent, uphold).await.ok();
    }
    dismiss(&dismissed, "shop").await;
    let opened = |agent: &Agent| json!(["appeal.opened", { "passport_id": agent.id }]);
    assert_eq!(
        shop.told("").await,
        json!([opened(&lifted), opened(&dismissed)])
    );
    let answers = [
        (&lifted, "lifted"),
        (&dismissed, "upheld"),
        (&dismissed, "dismissed"),
    ];
    let answered = |(agent, status): (&Agent, &str)| json!(["appeal.answered", { "passport_id": agent.id, "platform_id": "shop", "status": status }]);
    assert_eq!(owner.told("appeal.").await, json!(answers.map(answered)));
}

#[tokio::test]
async fn an_owner_is_mailed_of_flags_once_a_day() {
    let app = TestApp::new().await;
    let (owner, shop) = (app.platform("owner").await, app.platform("shop").await);
    let mails_after_flag = async |by: &Platform, wait| {
        app.advance(wait);
        by.flag(&owner.member().await, "A stranger's words").await;
        app.run_workers().await;
        let mut mails = app.mail();
        mails.retain(|mail| mail.subject.contains("flagged"));
        assert!(mails.iter().all(|mail| mail.to == "owner@example.com"));
        assert!(mails.iter().all(|mail| !mail.text.contains("stranger")));
        mails.len()
    };
    assert_eq!(mails_after_flag(&owner, SECOND).await, 0);
    assert_eq!(mails_after_flag(&shop, SECOND).await, 1);
    assert_eq!(mails_after_flag(&shop, DAY - SECOND).await, 1);
    assert_eq!(mails_after_flag(&shop, SECOND).await, 2);
}

#[tokio::test]
async fn an_account_is_told_when_its_proof_lapses() {
    let app = TestApp::new().await;
    let acme = app.owner("acme", "example.com").await;
    app.owner("buyer", "example.com").await;
    let lapsed = json!([["owner.lapsed", { "owner_id": "domain:example.com" }]]);
    assert_eq!(acme.told("").await, lapsed);
}

#[tokio::test]
async fn the_history_of_settings_has_what_changed_and_can_be_sent_back() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    let ops = forum.with_key(&forum.named_key("ops", "admin").await.key);
    let listing = json!({ "description": "Fair", "url": "https://forum.example" });
    let settings = json!({ "policy": { "min_trust": 2.5 }, "listing": listing, "origins": [] });
    ops.configure(settings.clone()).await;
    ops.configure(settings).await;
    app.advance(SECOND);
    forum.set_all_paused(true).await.ok();
    let told = forum.told("settings.").await;
    let expected = json!([
        ["settings.changed", {
            "key": "ops",
            "before": { "policy": {}, "listing": false },
            "after": { "policy": { "min_trust": 2.5 }, "listing": listing },
        }],
        ["settings.changed", { "key": "default", "before": { "all_paused": false }, "after": { "all_paused": true } }],
    ]);
    assert_eq!(told, expected);
    let restored = forum.call(Route::Configure, told[0][1]["before"].clone());
    has!(restored.await.ok(), { "policy": {}, "listing": false, "settings_version": 2 });
}

#[tokio::test]
async fn only_an_admin_reads_of_keys_and_settings() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    let moderator = forum.named_key("desk", "moderate").await;
    app.advance(SECOND);
    let proxy = forum.named_key("proxy", "gate").await;
    let refused = proxy.call(Route::Events, json!({})).await;
    refused.fails(403, "key_not_allowed");
    app.advance(SECOND);
    proxy.call(Route::RotateKey, json!({})).await;
    app.advance(SECOND);
    let delete = forum.call(Route::DeleteKey, json!({ "name": "proxy" }));
    delete.await.ok();
    app.advance(SECOND);
    let rotated = forum.call(Route::RotateKey, json!({})).await.ok();
    let forum = forum.with_key(&rotated["api_key"].text());
    let event = |kind: &str, name: &str| json!([kind, { "key": "default", "name": name }]);
    let told = forum.told("").await;
    assert_eq!(told[1], event("key.created", "proxy"));
    let last_two = &told.as_array().unwrap().rchunks(2).next().unwrap();
    assert_eq!(
        last_two,
        &[
            event("key.deleted", "proxy"),
            event("key.rotated", "default")
        ]
    );
    forum
        .configure(json!({ "policy": { "min_trust": 2 } }))
        .await;
    forum.member().await;
    let events = moderator.events("").await;
    assert_eq!(events.len(), 1);
    has!(events[0], { "type": "agent.joined" });
}

#[tokio::test]
async fn a_recovery_by_mail_tells_of_each_key_that_it_retires_and_removes_the_webhook() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    let _thiefs_endpoint = forum.named_key("thief", "admin").await.subscribe().await;
    let request = json!({ "name": "forum", "contact_email": "forum@example.com", "recover": true });
    app.post(Route::RequestOtp, request).await.ok();
    let key = app.confirm("forum", app.last_code()).await.ok()["api_key"].text();
    let forum = forum.with_key(&key);
    let [rotated, deleted] = [("key.rotated", "default"), ("key.deleted", "thief")]
        .map(|(kind, name)| json!([[kind, { "name": name }]]));
    assert_eq!(forum.told("key.rotated").await, rotated);
    assert_eq!(forum.told("key.deleted").await, deleted);
    has!(forum.webhook(json!({})).await, { "status": "none" });
}

/// Changes the policy `count` times, a second apart, to a `min_age_days` of 1, 2, 3…
async fn change_settings(forum: &Platform, count: u32) {
    for days in 1..=count {
        let policy = json!({ "min_age_days": days });
        forum.configure(json!({ "policy": policy })).await;
        forum.app.advance(SECOND);
    }
    forum.app.run_workers().await;
}

fn days_in(events: &[Value]) -> Value {
    let days = |event: &Value| event["data"]["after"]["policy"]["min_age_days"].clone();
    events.iter().map(days).collect()
}

#[tokio::test]
async fn a_kept_cursor_gives_each_later_event_once() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    let mut request = json!({ "limit": 2 });
    assert!(forum.read_feed(&mut request).await.is_empty());
    change_settings(&forum, 5).await;
    let events = forum.read_feed(&mut request).await;
    assert_eq!(days_in(&events), json!([1, 2, 3, 4, 5]));
    let kept = request.clone();
    assert!(forum.read_feed(&mut request).await.is_empty());
    assert_eq!(request, kept);
    change_settings(&forum, 1).await;
    assert_eq!(days_in(&forum.read_feed(&mut request).await), json!([1]));
}

#[tokio::test]
async fn newest_first_ends_with_no_cursor_and_says_where_to_follow_from() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    change_settings(&forum, 4).await;
    let mut request = json!({ "limit": 2, "newest_first": true });
    let first = forum.call(Route::Events, request.clone()).await.ok();
    let events = forum.read_feed(&mut request).await;
    assert_eq!(days_in(&events), json!([4, 3, 2, 1]));
    assert_eq!(request["cursor"], json!(null));
    change_settings(&forum, 1).await;
    let mut later = json!({ "cursor": first["follow_cursor"] });
    assert_eq!(days_in(&forum.read_feed(&mut later).await), json!([1]));
}

#[tokio::test]
async fn an_event_is_kept_for_30_days() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    change_settings(&forum, 1).await;
    for (wait, count) in [(30 * DAY - SECOND, 1), (SECOND, 0)] {
        app.advance(wait);
        for newest_first in [false, true] {
            let mut request = json!({ "newest_first": newest_first });
            assert_eq!(forum.read_feed(&mut request).await.len(), count);
        }
    }
    app.advance(2 * DAY);
    app.table.drop_expired(app.service().now()).await;
    let rows = json!(app.table.rows().await).to_string();
    assert!(
        !["FEED#", "TOLD#", "FLOW#"]
            .iter()
            .any(|kind| rows.contains(kind))
    );
}

#[tokio::test]
async fn a_faulty_request_names_its_field() {
    let forum = TestApp::new().await.platform("forum").await;
    for (field, value) in [
        ("cursor", json!("yesterday")),
        ("limit", json!(101)),
        ("newest_first", json!("maybe")),
        ("after", json!("000000000000000")),
    ] {
        let reply = forum.call(Route::Events, json!({ field: value })).await;
        reply.invalid(field);
    }
}

#[tokio::test]
async fn erasing_a_platform_takes_its_history_and_its_webhook() {
    let app = TestApp::new().await;
    let forum = app.platform("forum").await;
    let _endpoint = forum.subscribe().await;
    let listing = json!({ "description": "Run by Maria", "url": "https://forum.example" });
    forum.configure(json!({ "listing": listing })).await;
    app.run_workers().await;
    let id = forum.id.parse().unwrap();
    erasure::erase_platform(app.service(), &id, &audit_reason(), Default::default())
        .await
        .unwrap();
    let rows = json!(app.table.rows().await).to_string();
    assert!(!rows.contains("Maria") && !rows.contains("/hook"));
}
