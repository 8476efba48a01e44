//! The `/dev` routes and the console, which only the local server has.

use moltid_tests::*;

#[tokio::test]
async fn a_test_agent_is_a_real_passport_in_just_that_state() {
    let app = TestApp::new().await;
    let forum = Platform {
        app: app.clone(),
        id: "forum".into(),
        key: app
            .dev("platform", json!({ "name": "Forum" }))
            .await
            .created()["api_key"]
            .text(),
    };
    app.dev("platform", json!({ "name": "forum" }))
        .await
        .fails(409, "name_taken");
    let token =
        async |wanted: Value| app.dev("agent", wanted).await.created()["passport_token"].text();
    for score in [json!(1), json!(1.01), json!(1.1), json!(42.37), json!(100)] {
        has!(forum.gate(&token(json!({ "trust_score": score })).await).await, { "trust_score": score });
    }
    let linked = token(json!({ "age_days": 9, "telegram": "@Owner" })).await;
    has!(forum.gate(&linked).await, { "age_days": 9, "trust_score": 6.01, "linked_accounts": { "telegram": "owner" } });
    assert_eq!(
        forum
            .verdict(&token(json!({ "flagged": true })).await)
            .await,
        "passport_flagged"
    );
    let made = app.dev("agent", json!({})).await.created();
    let identity: moltid_client::Identity = made.to_string().parse().unwrap();
    assert_eq!(
        moltid_client::TokenSource::new(app.client(), identity)
            .enrol()
            .await
            .unwrap()
            .trust_score
            .points(),
        1.02
    );
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn a_state_that_no_passport_can_have_is_refused() {
    let app = TestApp::new().await;
    for (name, value) in [
        ("trust_score", json!(0.5)),
        ("trust_score", json!(101)),
        ("trust_score", json!(2.345)),
        ("age_days", json!(4e9)),
        ("flaged", json!(true)),
    ] {
        app.dev("agent", json!({ name: value })).await.invalid(name);
    }
    app.dev("agent", json!({ "trust_score": 2, "telegram": "owner" }))
        .await
        .invalid("trust_score");
}

#[tokio::test]
async fn the_clock_moves_forward_only() {
    let app = TestApp::new().await;
    has!(app.dev("clock", json!({ "advance_seconds": "90" })).await.ok(), { "now": "2127-01-15T08:01:30Z" });
    for seconds in [json!(-1), json!(1e12), json!(1e300), json!(null)] {
        app.dev("clock", json!({ "advance_seconds": seconds }))
            .await
            .invalid("advance_seconds");
    }
}

#[tokio::test]
async fn other_hosts_and_other_sites_pages_find_nothing() {
    let app = TestApp::new().await;
    let foreign = [
        ("host", "example.com"),
        ("host", "127.0.0.1.example.com"),
        ("origin", "https://example.com"),
        ("origin", "null"),
        ("origin", "http://127.0.0.1:1"),
        ("sec-fetch-site", "same-site"),
    ];
    for header in foreign {
        app.send("GET", "/dev/mail", &[header], "")
            .await
            .fails(404, "not_found");
        app.send("POST", "/dev/agent", &[header], "{}")
            .await
            .fails(404, "not_found");
    }
    for header in [
        ("host", "localhost:1"),
        ("host", "[::1]:1"),
        ("origin", &app.url),
    ] {
        has!(app.send("GET", "/dev/mail", &[header], "").await.ok(), { "messages": [] });
    }
}

#[tokio::test]
async fn the_console_lists_what_exists_and_the_path_of_a_404_without_a_key_in_it() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.rate(&agent, -1).await;
    has!(app.get("/dev/lists").await.ok(), {
        "platforms": [{ "platform_id": "forum", "name": "forum", "status": "active" }],
        "passports": [{ "passport_id": agent.id, "trust_score": 1.01, "flagged": true, "active": true }],
        "more_platforms": false,
        "more_passports": false,
    });
    for _ in 0..100 {
        app.dev("agent", json!({})).await.created();
    }
    let lists = app.get("/dev/lists").await.ok();
    has!(lists, { "more_passports": true });
    assert_eq!(lists["passports"].as_array().unwrap().len(), 100);

    app.get("/v1/agent/sovle").await.fails(404, "not_found");
    app.get("/assets/moltid/index.js").await;
    app.get(&format!("/v1/platform/{}", forum.key))
        .await
        .fails(404, "not_found");
    let requests = app.get("/dev/console").await.ok()["requests"].take();
    let with_key = requests[0]["path"].text();
    assert!(
        with_key.starts_with("/v1/platform/") && !with_key.contains(&forum.key),
        "{with_key}"
    );
    has!(requests[1], { "status": 404, "path": "/v1/agent/sovle" });
    has!(requests[2], { "status": 201, "path": null });
}

#[tokio::test]
async fn another_site_may_link_to_the_console_and_no_more() {
    let app = TestApp::new().await;
    let foreign = [("sec-fetch-site", "cross-site")];
    let page = app.send("GET", "/dev", &foreign, "").await;
    assert_eq!(
        (page.status, page.header("content-type")),
        (200, "text/html; charset=utf-8")
    );
    app.send("GET", "/dev/lists", &foreign, "")
        .await
        .fails(404, "not_found");
    app.send("GET", "/dev", &[("host", "example.com")], "")
        .await
        .fails(404, "not_found");
}
