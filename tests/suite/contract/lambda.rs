//! The built binaries, as processes behind a Runtime API.

use moltid_tests::binaries::{built, checkout, isolated, moltid, run};
use moltid_tests::lambda::event;
use moltid_tests::proxy::Fault;
use moltid_tests::template::TEMPLATE;
use moltid_tests::*;

#[tokio::test]
async fn the_binaries_register_solve_and_gate() {
    let app = TestApp::on_lambda(&[]).await;
    let forum = app.platform("forum").await;
    let agent = app.agent().await;
    has!(forum.gate(&agent.token).await, { "allowed": true, "passport_id": agent.id });
    forum.revoke(&agent.token).await.ok();
    assert_eq!(forum.verdict(&agent.token).await, "token_revoked");
    let line = app.functions().logged("token_revoked").await;
    has!(line, { "level": "INFO", "request_id": "gateway-id", "route": "/v1/platform/verify", "status": 200 });
    assert_eq!(
        dimensions("GateDecisions", &line),
        json!({ "Stack": "local", "Decision": "token_revoked" })
    );
}

/// The dimensions under which the template's filter counts `line` toward `metric`.
fn dimensions(metric: &str, line: &Value) -> Value {
    let filter = &TEMPLATE["Resources"][format!("{metric}Filter")]["Properties"];
    has!(filter, { "LogGroupName": "FunctionLogs", "FilterPattern": format!("{{ $.{metric} = 1 }}") });
    assert_eq!(line[metric], 1);
    let transformation = &filter["MetricTransformations"][0];
    has!(transformation, { "MetricNamespace": "MoltID", "MetricName": metric, "MetricValue": "1" });
    let selected = |dimension: &Value| {
        let field = dimension["Value"].text().replace("$.", "");
        (dimension["Key"].text(), line[field].clone())
    };
    transformation["Dimensions"]
        .as_array()
        .unwrap()
        .iter()
        .map(selected)
        .collect()
}

#[tokio::test]
async fn the_catch_all_and_odd_events_are_answered_in_the_envelope() {
    let app = TestApp::on_lambda(&[]).await;
    app.get("/no such/\u{7f}%").await.fails(404, "not_found");
    app.get("/dev/mail").await.fails(404, "not_found");
    app.get(Route::Verify.path())
        .await
        .fails(405, "method_not_allowed");
    app.functions()
        .invoke("site-health", &json!({ "source": "a timer" }))
        .await
        .fails(404, "not_found");
    let utf16: Vec<_> = "\u{feff}{\"passport_token\":\"\"}"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    has!(app.send("POST", Route::VerifyToken.path(), &[("host", "a b"), ("bad name", "\n")], utf16).await.ok(), { "valid": false });
    app.send("POST", Route::VerifyToken.path(), &[], vec![0xff; 4 << 20])
        .await
        .fails(413, "body_too_large");
}

#[tokio::test]
async fn a_function_that_starts_on_a_dead_store_answers_503_and_then_recovers() {
    let app = TestApp::on_lambda(&[]).await;
    let warm = app.another().await;
    let forum = warm.platform("forum").await.on(&app);
    let agent = warm.agent().await;
    let answer = agent.answer().await;
    app.proxy.plan(|_, _| Some(Fault::FailBefore));
    forum
        .ask(&agent.token, json!({}))
        .await
        .fails(503, "unavailable");
    app.post(Route::Solve, answer.clone())
        .await
        .fails(503, "unavailable");
    app.post(Route::TelegramWebhook, update(7, "/agents"))
        .await
        .fails(503, "unavailable");
    assert_eq!(
        app.functions().logged("warm_up_failed").await["warm_up_failed"],
        "BatchGetItem: InternalServerError"
    );
    app.proxy.clear_faults();
    assert_eq!(
        forum
            .verdict(&app.post(Route::Solve, answer).await.ok()["passport_token"].text())
            .await,
        "allowed"
    );
    app.tell_bot(7, "/agents").await;
}

#[tokio::test]
async fn a_failed_mail_is_a_metric() {
    let app = TestApp::on_lambda(&[]).await;
    app.proxy.fail("SendEmail", Fault::Throttle);
    app.ask_for_code("forum", "a@example.com")
        .await
        .fails(503, "unavailable");
    let line = app.functions().logged("MailFailures").await;
    has!(line, { "level": "ERROR", "error_code": "unavailable" });
    assert_eq!(
        dimensions("MailFailures", &line),
        json!({ "Stack": "local" })
    );
}

#[tokio::test]
async fn a_bad_or_missing_setting_stops_start_up_by_name() {
    for (name, value) in [
        ("MOLTID_POW_DIFFICULTY", "hard"),
        ("MOLTID_PLATFORM_APPROVAL", "auto"),
        ("MOLTID_MAIL_FROM", ""),
    ] {
        let mut function = isolated(&built("platform-request-otp"));
        function.envs([
            ("AWS_REGION", "us-east-1"),
            ("AWS_ENDPOINT_URL", "http://127.0.0.1:9"),
            (name, value),
        ]);
        run(&mut function)
            .await
            .exits(1)
            .saying(name)
            .saying(r#""level":"ERROR""#);
    }
}

/// Runs `moltid events`, and gives a way to read each binary's event.
async fn make_live(app: &TestApp) -> impl Fn(&str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    run(moltid(&["events", "--url", &app.url, "--to"])
        .arg(folder.path())
        .current_dir(checkout()))
    .await
    .exits(0);
    move |binary| {
        let file = std::fs::read(folder.path().join(format!("{binary}.json"))).unwrap();
        serde_json::from_slice(&file).unwrap()
    }
}

/// Each route's sample event, with credentials that `app` accepts.
pub async fn live_events(app: &TestApp) -> Vec<(Route, Value)> {
    let live = make_live(app).await;
    Route::ALL
        .iter()
        .map(|route| (*route, live(route.binary())))
        .collect()
}

#[tokio::test]
async fn the_live_events_of_the_feeds_workers_run_and_the_streams_row_waits_for_its_own() {
    let app = TestApp::on_lambda(&[]).await;
    let live = make_live(&app).await;
    app.another().await.run_workers().await;
    let keys = live("worker-events")["Records"][0]["dynamodb"]["Keys"].take();
    let [pk, sk] = ["pk", "sk"].map(|name| keys[name]["S"].text());
    assert!(app.table.row(&pk, &sk).await.is_object());

    let invoke = async |binary| app.functions().answer(binary, &live(binary)).await;
    has!(invoke("worker-events").await, { "batchItemFailures": [] });
    assert!(app.table.row(&pk, &sk).await.is_null());
    has!(invoke("worker-late-events").await, { "failed": 0 });
    has!(invoke("worker-webhooks").await, { "batchItemFailures": [] });
}

#[tokio::test]
async fn every_sample_event_succeeds_once_it_is_made_live() {
    let app = TestApp::on_lambda(&[]).await;
    for (route, live) in live_events(&app).await {
        let reply = app.functions().invoke(route.binary(), &live).await;
        assert_eq!(reply.status, route.status(), "{route:?}: {}", reply.text);
        assert!(!reply.text.contains("\"denial_code\":\""), "{}", reply.text);
    }
    app.functions()
        .invoke(
            "platform-verify",
            &event("POST", Route::Lookup.path(), &[], b"{}"),
        )
        .await
        .fails(404, "not_found");
}

#[tokio::test]
async fn the_log_level_chooses_lines_and_cannot_go_below_info() {
    let app = TestApp::on_lambda(&[("LOG_LEVEL", "warn")]).await;
    app.post(Route::VerifyToken, json!({ "passport_token": "" }))
        .await
        .ok();
    app.post(Route::VerifyToken, json!({}))
        .await
        .invalid("passport_token");
    has!(app.functions().logged("request_id").await, { "level": "WARN", "status": 400, "error_code": "invalid_request" });
    run(isolated(&built("site-health")).env("MOLTID_LOG_LEVEL", "trace"))
        .await
        .exits(1)
        .saying("info, warn or error");
}
