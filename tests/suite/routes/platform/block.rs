//! `block` and `blocks`.

use moltid_functions::service::operator::ratings;
use moltid_tests::cost::measure;
use moltid_tests::doors::SITE;
use moltid_tests::*;

use crate::set_active;

#[tokio::test]
async fn a_block_holds_at_every_door_of_one_platform_and_nowhere_else() {
    let (app, forum, agent) = TestApp::with_site().await;
    let shop = app.platform("shop").await;
    shop.configure(json!({ "origins": [SITE], "policy": { "trusted_platforms": ["forum"] } }))
        .await;
    let before = shop.gate(&agent.token).await;
    forum.every_door(&agent).await;
    has!(forum.set_blocked(&[&agent.id, &agent.id], true).await.ok(), { "changed": 1 });
    has!(forum.set_blocked(&[&agent.id], true).await.ok(), { "changed": 0 });
    app.advance(5 * SECOND);
    assert_eq!(forum.every_door(&agent).await, ["passport_blocked"; 7]);
    has!(forum.gate(&agent.token).await, { "denial_reason": "Passport is blocked on this platform", "standing": null });
    assert_eq!(shop.every_door(&agent).await, ["allowed"; 7]);
    assert_eq!(
        (shop.gate(&agent.token).await, agent.flags().await),
        (before, json!([]))
    );
    has!(agent.status().await, { "valid": true });

    has!(forum.set_blocked(&[&agent.id], false).await.ok(), { "changed": 1 });
    assert_eq!(forum.every_door(&agent).await, ["allowed"; 7]);
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn it_comes_after_inactive_and_before_flagged_and_clear_flags_leaves_it() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.set_blocked(&[&agent.id], true).await.ok();
    forum.rate(&agent, -1).await;
    assert_eq!(forum.verdict(&agent.token).await, "passport_blocked");
    ratings::clear_flags(
        app.service(),
        &agent.id.parse().unwrap(),
        None,
        &crate::audit_reason(),
    )
    .await
    .unwrap();
    assert_eq!(forum.verdict(&agent.token).await, "passport_blocked");
    set_active(&agent, false).await;
    assert_eq!(forum.verdict(&agent.token).await, "passport_inactive");
}

#[tokio::test]
async fn a_pending_platform_can_block_an_id_that_has_yet_to_enrol() {
    let app = TestApp::with(&[("PLATFORM_APPROVAL", "manual")]).await;
    let forum = app.platform("forum").await;
    let mut agent = app.unenrolled_agent();
    forum.set_blocked(&[&agent.id], true).await.ok();
    agent.solve().await;
    assert_eq!(forum.verdict(&agent.token).await, "passport_blocked");
}

#[tokio::test]
async fn only_a_platform_with_blocks_pays_a_read_for_them() {
    let (app, forum, agent) = TestApp::trio().await;
    let warm_gate = async || {
        forum.gate(&agent.token).await;
        measure(&app, forum.ask(&agent.token, json!({}))).await
    };
    assert_eq!(warm_gate().await, [1, 2, 0]);
    forum.start_blocking().await;
    assert_eq!(warm_gate().await, [1, 3, 0]);
}

#[tokio::test]
async fn a_bad_list_changes_nothing() {
    let (app, forum, agent) = TestApp::trio().await;
    let before = app.table.rows().await;
    for ids in [
        json!([]),
        json!([agent.id, "nobody"]),
        json!(vec![&agent.id; 51]),
        json!(agent.id),
        json!(null),
    ] {
        forum
            .call(Route::Block, json!({ "passport_ids": ids }))
            .await
            .invalid("passport_ids");
    }
    forum
        .call(
            Route::Block,
            json!({ "passport_ids": [agent.id], "block": false }),
        )
        .await
        .invalid("block");
    assert_eq!(app.table.rows().await, before);
}

#[tokio::test]
async fn a_full_list_refuses_more_and_format_1_takes_none() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.start_blocking().await;
    app.table
        .edit("PLATFORM#forum", "BLOCKS", |row| {
            row["blocks"] = json!({ "N": "100000" })
        })
        .await;
    forum
        .set_blocked(&[&agent.id], true)
        .await
        .invalid("100,000");

    app.table
        .edit("PLATFORM#forum", "BLOCKS", |row| {
            row["blocks"] = json!({ "N": "0" })
        })
        .await;
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["format"] = json!({ "N": "1" })
        })
        .await;
    app.advance(MINUTE);
    forum
        .set_blocked(&[&agent.id], true)
        .await
        .fails(501, "upgrade_needed");
}

#[tokio::test]
async fn blocks_come_in_pages() {
    let (_, forum, _) = TestApp::trio().await;
    let ids = ["a", "b", "c"].map(|digit| digit.repeat(64));
    forum
        .set_blocked(&[&ids[2], &ids[0], &ids[1]], true)
        .await
        .ok();
    let first = forum.call(Route::Blocks, json!({ "limit": 2 })).await.ok();
    let last = forum
        .call(Route::Blocks, json!({ "cursor": first["next_cursor"] }))
        .await
        .ok();
    has!(first, { "next_cursor": ids[1] });
    assert_eq!(
        last,
        json!({ "blocks": [{ "passport_id": ids[2], "blocked_at": START.to_string() }], "next_cursor": null })
    );
}

#[tokio::test]
async fn a_note_stays_with_its_block_until_another_replaces_it() {
    let (app, forum, agent) = TestApp::trio().await;
    let block = |more: Value| {
        let mut fields = more;
        fields["passport_ids"] = json!([agent.id]);
        forum.call(Route::Block, fields)
    };
    let listed = async |id: &str| {
        forum
            .call(Route::Blocks, json!({ "passport_id": id }))
            .await
            .ok()["blocks"]
            .take()
    };
    has!(block(json!({ "note": "A wave" })).await.ok(), { "changed": 1 });
    has!(block(json!({})).await.ok(), { "changed": 0 });
    let first = listed(&agent.id).await;
    has!(first[0], { "passport_id": agent.id, "note": "A wave" });
    app.advance(MINUTE);
    has!(block(json!({ "note": "é".repeat(200) })).await.ok(), { "changed": 0 });
    has!(listed(&agent.id).await[0], { "note": "é".repeat(200), "blocked_at": first[0]["blocked_at"] });
    assert_eq!(listed(&app.unenrolled_agent().id).await, json!([]));
    for (fields, naming) in [
        (
            json!({ "note": "x".repeat(201) }),
            "note must be at most 200",
        ),
        (
            json!({ "note": "Sorry", "blocked": false }),
            "an unblock takes none",
        ),
    ] {
        block(fields)
            .await
            .fails(400, "invalid_request")
            .naming(naming);
    }
    app.assert_counts_match_rows().await;
}
