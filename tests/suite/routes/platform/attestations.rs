use moltid_tests::*;

#[tokio::test]
async fn a_platform_pages_through_its_own_ratings() {
    let (app, forum, agent) = TestApp::trio().await;
    app.platform("shop").await.rate(&agent, -1).await;
    let mut wanted = Vec::new();
    for n in 0..4 {
        let id = app.agent().await.id;
        forum
            .call(
                Route::Attest,
                json!({ "passport_id": id, "rating": 1, "metadata": { "n": n } }),
            )
            .await
            .created();
        wanted.push(
            json!({ "passport_id": id, "rating": 1, "metadata": { "n": n }, "updated_at": "2127-01-15T08:00:00Z" }),
        );
    }
    wanted.sort_by_key(|row| row["passport_id"].text());
    let page = async |fields: Value| forum.call(Route::Attestations, fields).await.ok();
    let first = page(json!({ "limit": 2 })).await;
    has!(first, { "attestations": wanted[..2] });
    assert_eq!(
        page(json!({ "limit": 2, "cursor": first["next_cursor"] })).await,
        json!({ "attestations": wanted[2..], "next_cursor": null })
    );
    has!(page(json!({})).await, { "attestations": wanted });
    has!(page(json!({ "passport_id": wanted[1]["passport_id"] })).await, { "attestations": [wanted[1]] });
    has!(page(json!({ "passport_id": agent.id })).await, { "attestations": [] });
}

#[tokio::test]
async fn metadata_comes_back_with_every_digit() {
    let (app, forum, agent) = TestApp::trio().await;
    let metadata = r#"{"id":123456789012345678901234567890,"":["é\u0000",1.50]}"#;
    let body = format!(
        r#"{{"api_key":"{}","passport_id":"{}","rating":0,"metadata":{metadata}}}"#,
        forum.key, agent.id
    );
    app.send("POST", Route::Attest.path(), &[], body)
        .await
        .created();
    assert!(
        forum
            .call(Route::Attestations, json!({}))
            .await
            .text
            .contains(metadata)
    );
}

#[tokio::test]
async fn a_bad_limit_or_cursor_is_named() {
    let (_, forum, _) = TestApp::trio().await;
    for (name, value) in [
        ("limit", json!(0)),
        ("limit", json!(101)),
        ("cursor", json!("PROFILE")),
        ("passport_id", json!(1)),
    ] {
        forum
            .call(Route::Attestations, json!({ name: value }))
            .await
            .invalid(name);
    }
}

#[tokio::test]
async fn a_platform_sees_its_own_public_reason_in_its_ratings_and_appeals() {
    let (_, forum, agent) = TestApp::trio().await;
    forum.flag(&agent, "Posted adverts").await;
    let appeal = json!({ "platform_id": "forum", "text": "Fixed" });
    agent.call_with(Route::Appeal, appeal).await.created();
    for (route, list) in [
        (Route::Attestations, "attestations"),
        (Route::Appeals, "appeals"),
    ] {
        has!(forum.call(route, json!({})).await.ok()[list][0], { "public_reason": "Posted adverts" });
    }
}
