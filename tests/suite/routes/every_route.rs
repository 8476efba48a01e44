//! Rules that all routes share: the order of checks, bodies, credentials and logging.

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_functions::sync::lock;
use moltid_shared::api::BodyFormat;
use moltid_tests::*;

use crate::rule;

const WITH_A_KEY: [Route; 6] = [
    Route::Verify,
    Route::Lookup,
    Route::Attest,
    Route::Attestations,
    Route::Revoke,
    Route::RotateKey,
];

fn with_a_body() -> impl Iterator<Item = &'static str> {
    Route::ALL
        .iter()
        .filter(|&&route| matches!(route.spec().body, BodyFormat::Json | BodyFormat::StrictJson))
        .map(|route| route.path())
}

#[tokio::test]
async fn checks_run_in_the_order_route_method_size_json_key_fields() {
    let (app, forum, _) = TestApp::trio().await;
    let path = Route::Attest.path();
    let huge = "{".repeat(65_537);
    app.send("PUT", "/v1/platform/nothing", &[], huge.clone())
        .await
        .fails(404, "not_found");
    assert_eq!(
        app.send("PUT", path, &[], huge.clone())
            .await
            .fails(405, "method_not_allowed")
            .header("allow"),
        "POST"
    );
    app.send("POST", path, &[], huge.clone())
        .await
        .fails(413, "body_too_large");
    app.send("POST", path, &[], &huge[1..])
        .await
        .invalid("body");
    forum
        .with_key("pk_live_forum_wrong")
        .call(Route::Attest, json!({}))
        .await
        .fails(401, "invalid_api_key");
    forum
        .call(Route::Attest, json!({}))
        .await
        .invalid("passport_id");
}

#[tokio::test]
async fn no_route_takes_a_body_that_is_not_one_small_object() {
    let app = TestApp::new().await;
    let deep = |levels: usize| {
        format!(
            "{{\"deep\":{}{}}}",
            "[".repeat(levels - 1),
            "]".repeat(levels - 1)
        )
    };
    for path in with_a_body() {
        for body in [
            &b""[..],
            b"[]",
            b"null",
            b"{} {}",
            b"{\"a\":\"\xff\"}",
            b"name=forum",
        ] {
            app.send("POST", path, &[], body).await.invalid("body");
        }
        app.send("POST", path, &[], r#"{"twice":1,"tw\u0069ce":1}"#)
            .await
            .invalid("twice");
        app.send("POST", path, &[], deep(33)).await.invalid("deep");
        app.send("POST", path, &[], deep(30_000))
            .await
            .fails(400, "invalid_request");
        let deepest = app.send("POST", path, &[], deep(32)).await;
        assert!(
            matches!(deepest.code(), "invalid_request" | "invalid_api_key")
                && !deepest.text.contains("deep")
        );
        app.send("POST", path, &[], vec![b' '; 1 << 20])
            .await
            .fails(413, "body_too_large");
    }
    assert!(app.table.rows().await.is_empty());
}

#[tokio::test]
async fn a_body_as_people_save_it_gives_the_same_answer() {
    let (app, forum, agent) = TestApp::trio().await;
    let clean = forum
        .ask(&agent.token, json!({ "min_trust": 1, "min_age_days": 0 }))
        .await
        .ok();
    let typed = json!({
        "api_key": format!(" {}\r\n", forum.key), "passport_token": format!(" bearer {} ", agent.token),
        "min_trust": "+1.0", "min_age_days": 0.0, "require_linked": null,
    });
    let windows = format!("\u{feff}{typed:#}\n").replace('\n', "\r\n");
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (body, kind) in [
        (windows.into_bytes(), "application/x-www-form-urlencoded"),
        (utf16, "text/plain"),
    ] {
        assert_eq!(
            app.send(
                "POST",
                Route::Verify.path(),
                &[("content-type", kind)],
                body
            )
            .await
            .ok(),
            clean
        );
    }
    has!(forum.call(Route::Attest, json!({ "passport_id": format!(" {} ", agent.id.to_uppercase()), "rating": "+1", "extra": 1 })).await.created(), { "rating": 1 });
}

#[tokio::test]
async fn a_key_may_come_in_the_header_but_not_differ_from_the_bodys() {
    let (app, forum, _) = TestApp::trio().await;
    let bearer = format!("Bearer {}", forum.key);
    let send = async |body: Value| {
        app.send(
            "POST",
            Route::Attestations.path(),
            &[("authorization", &bearer)],
            body.to_string(),
        )
        .await
    };
    send(json!({})).await.ok();
    send(json!({ "api_key": forum.key })).await.ok();
    send(json!({ "api_key": "pk_live_forum_other" }))
        .await
        .invalid("api_key");
}

#[tokio::test]
async fn every_platform_route_refuses_a_bad_key_and_a_suspended_platform() {
    let (app, forum, agent) = TestApp::trio().await;
    let fields = |route| match route {
        Route::Verify | Route::Revoke => json!({ "passport_token": agent.token }),
        Route::Attest => json!({ "passport_id": agent.id, "rating": 1 }),
        _ => json!({ "passport_id": agent.id }),
    };
    assert!(forum.key_works().await);
    for route in WITH_A_KEY {
        app.post(route, fields(route))
            .await
            .fails(401, "invalid_api_key");
        for key in [
            "",
            "junk",
            &forum.key[..forum.key.len() - 1],
            &forum.key.replace("forum", "other"),
        ] {
            forum
                .with_key(key)
                .call(route, fields(route))
                .await
                .fails(401, "invalid_api_key");
        }
    }
    rule(&forum, StatusChange::Suspend).await;
    for route in WITH_A_KEY {
        forum
            .call(route, fields(route))
            .await
            .fails(403, "platform_suspended");
    }
    rule(&forum, StatusChange::Reinstate).await;
    assert!(forum.key_works().await);
}

#[tokio::test]
async fn each_request_logs_one_line_with_none_of_its_own_text() {
    let (app, forum, agent) = TestApp::trio().await;
    lock(&app.world.log).clear();
    let denied = forum.ask(&agent.token, json!({ "min_trust": 50 })).await;
    app.get(&format!("/{}", forum.key))
        .await
        .fails(404, "not_found");
    let lines: Vec<Value> = lock(&app.world.log)
        .iter()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    has!(lines[0], { "request_id": denied.header("x-request-id"), "route": "/v1/platform/verify", "status": 200, "denial_code": "trust_too_low" });
    has!(lines[1], { "route": "unknown", "status": 404, "error_code": "not_found" });
    assert!(lines.len() == 2 && lines[0]["duration_ms"].is_number());
}

#[tokio::test]
async fn a_compressed_body_and_a_path_that_is_nearly_right_are_named() {
    let app = TestApp::new().await;
    let gate = Route::Verify.path();
    app.send("POST", gate, &[], &b"\x1f\x8b\x08\0"[..])
        .await
        .invalid("compressed");
    app.send(
        "POST",
        gate,
        &[("content-encoding", "br")],
        &b"\x0b\x01\x80"[..],
    )
    .await
    .invalid("compressed");
    for path in [
        "/v1/v1/platform/verify",
        "/v1/platform/verify/",
        "//v1/platform//verify",
        "/platform/verify",
    ] {
        app.send("POST", path, &[], "{}")
            .await
            .fails(404, "not_found")
            .naming(&format!("Did you mean {gate}?"));
    }
    app.get("/v1/health")
        .await
        .fails(404, "not_found")
        .naming("Did you mean /health?");
}

#[tokio::test]
async fn pasted_text_is_read_whatever_the_keyboard_and_the_quotes() {
    let app = TestApp::new().await;
    app.ask_for_code("shop", "s@example.com").await.ok();
    let arabic: String = app
        .last_code()
        .bytes()
        .map(|digit| char::from_u32(0x660 + u32::from(digit - b'0')).unwrap())
        .collect();
    let key = app.confirm("ｓｈｏｐ", arabic).await.ok()["api_key"].text();
    let agent = app.agent().await;
    let body = json!({ "api_key": format!("“{key}”"), "passport_token": format!("\u{202d}'{}'\u{202c}", agent.token), "min_trust": "１" });
    has!(app.post(Route::Verify, body).await.ok(), { "allowed": true });
}

#[tokio::test]
async fn no_route_touches_a_table_of_a_later_format() {
    let (app, forum, agent) = TestApp::trio().await;
    let answer = agent.answer().await;
    let code = agent.connect(7).await;
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["format"] = json!({ "N": "99" })
        })
        .await;
    app.advance(MINUTE);
    let before = app.table.rows().await;
    let calls = [
        (
            Route::RequestOtp,
            json!({ "name": "shop", "contact_email": "shop@example.com" }),
        ),
        (
            Route::VerifyOtp,
            json!({ "platform_id": "shop", "otp": "123456" }),
        ),
        (Route::Verify, json!({ "passport_token": agent.token })),
        (Route::Lookup, json!({ "passport_id": agent.id })),
        (
            Route::Attest,
            json!({ "passport_id": agent.id, "rating": 1 }),
        ),
        (Route::Attestations, json!({})),
        (Route::Revoke, json!({ "passport_token": agent.token })),
        (Route::RotateKey, json!({})),
        (
            Route::Challenge,
            json!({ "public_key": agent.public_key, "passport_id": agent.id }),
        ),
        (Route::Solve, answer),
        (Route::Heartbeat, json!({ "passport_token": agent.token })),
        (Route::TelegramWebhook, update(7, &code)),
    ];
    for (route, fields) in calls {
        forum.call(route, fields).await.fails(503, "unavailable");
    }
    assert!(
        moltid_functions::service::operator::platforms::each_platform(app.service(), |_| {
            std::ops::ControlFlow::Continue(())
        })
        .await
        .is_err()
            && moltid_functions::service::operator::check::recount(
                app.service(),
                None,
                Default::default(),
                |_| {}
            )
            .await
            .is_err()
    );
    assert_eq!(app.table.rows().await, before);
}

/// The committed sample events are well formed, and their keys, tokens and secrets are made up.
#[tokio::test]
async fn every_route_that_declares_a_credential_refuses_a_forged_one() {
    let app = TestApp::new().await;
    app.platform("myplatform").await;
    app.signing_key().await;
    let before = app.table.rows().await;
    for route in Route::ALL
        .iter()
        .filter(|route| route.spec().access != moltid_shared::api::Access::Anyone)
    {
        let event: Value = serde_json::from_str(&binaries::committed(&format!(
            "events/{}.json",
            route.binary()
        )))
        .unwrap();
        let headers = event["headers"].as_object().unwrap().iter();
        let headers: Vec<_> = headers
            .map(|(name, value)| (name.as_str(), value.as_str().unwrap()))
            .collect();
        let method = event["requestContext"]["http"]["method"].text();
        let reply = app
            .send(
                &method,
                &event["rawPath"].text(),
                &headers,
                event["body"].as_str().unwrap_or_default(),
            )
            .await;
        assert!(
            reply.status == 401 || reply.code() == "invalid_api_key",
            "{route:?}: {}",
            reply.text
        );
    }
    assert_eq!(app.table.rows().await, before);
}
