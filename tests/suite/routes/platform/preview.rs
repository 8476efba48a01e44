//! `preview`

use std::collections::BTreeMap;

use moltid_tests::doors::PAGE;
use moltid_tests::*;

/// How many visitors were checked over all the pages, and the changes by passport.
async fn preview(forum: &Platform, mut request: Value) -> (u64, BTreeMap<String, Value>) {
    let (mut checked, mut changes) = (0, BTreeMap::new());
    loop {
        let page = forum.call(Route::Preview, request.clone()).await.ok();
        checked += page["checked"].as_u64().unwrap();
        for change in page["changes"].as_array().unwrap() {
            changes.insert(
                change["passport_id"].text(),
                json!([change["before"], change["after"]]),
            );
        }
        if page["next_cursor"].is_null() {
            return (checked, changes);
        }
        request["cursor"] = page["next_cursor"].clone();
    }
}

#[tokio::test]
async fn it_names_each_visitor_whose_result_or_tier_would_change_and_stores_nothing() {
    let (app, forum, member) = TestApp::with_site().await;
    let (newcomer, blocked) = (app.agent().await, app.agent().await);
    forum.rate(&member, 1).await;
    forum.set_blocked(&[&blocked.id], true).await.ok();
    let one_call = json!([{ "name": "all", "limit": { "calls": 1, "seconds": 3_600 } }]);
    forum.configure(json!({ "tiers": one_call })).await;
    for agent in [&member, &newcomer, &blocked] {
        forum.gate(&agent.token).await;
    }
    app.run_workers().await;
    let before = app.table.rows().await;

    assert_eq!(preview(&forum, json!({})).await, (3, BTreeMap::new()));
    let tiers = json!([{ "name": "member", "when": { "rated_by_us": true } }]);
    let now = json!({ "allowed": true, "tier": "all" });
    let expected = BTreeMap::from([
        (
            member.id,
            json!([now, { "allowed": true, "tier": "member" }]),
        ),
        (
            newcomer.id,
            json!([now, { "allowed": false, "denial_code": "too_few_ratings" }]),
        ),
    ]);
    assert_eq!(
        preview(&forum, json!({ "tiers": tiers, "limit": 1 })).await,
        (3, expected)
    );
    assert_eq!(app.table.rows().await, before);
}

#[tokio::test]
async fn it_decides_for_the_kind_of_credential_that_each_last_showed() {
    let (app, forum, unscoped) = TestApp::with_site().await;
    let [scoped, asserting, signing] = [app.agent().await, app.agent().await, app.agent().await];
    forum.gate(&unscoped.token).await;
    forum.gate(&scoped.scoped("forum").await).await;
    forum
        .redeem(&asserting.assertion(&forum, json!({})), json!({}))
        .await;
    forum.gate(&signing.token).await;
    forum
        .ask_signed(PAGE, &signing.signed().headers(), json!({}))
        .await;
    app.run_workers().await;
    for (option, code, shut_out) in [
        ("require_audience", "wrong_audience", vec![&unscoped]),
        (
            "require_signature",
            "signature_required",
            vec![&unscoped, &scoped, &asserting],
        ),
    ] {
        let change = json!([{ "allowed": true }, { "allowed": false, "denial_code": code }]);
        let expected = shut_out
            .iter()
            .map(|agent| (agent.id.clone(), change.clone()))
            .collect();
        assert_eq!(
            preview(&forum, json!({ "policy": { option: true } })).await,
            (4, expected)
        );
    }
}

#[tokio::test]
async fn a_long_list_of_trusted_platforms_makes_shorter_pages() {
    let (app, forum, _) = TestApp::trio().await;
    let visits =
        (0..25).map(|n| activity::visit("forum", &activity::passport(n), "allowed", START));
    app.deliver(&Vec::from_iter(visits)).await.unwrap();
    let request = json!({ "policy": { "trusted_platforms": Vec::from_iter((0..20).map(|n| format!("p{n}"))) } });
    has!(forum.call(Route::Preview, request.clone()).await.ok(), { "checked": 19 });
    assert_eq!(preview(&forum, request).await.0, 25);
}
