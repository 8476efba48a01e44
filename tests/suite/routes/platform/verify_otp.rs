use moltid_tests::*;

async fn asked() -> TestApp {
    let app = TestApp::new().await;
    app.ask_for_code("forum", "a@example.com").await.ok();
    app
}

#[tokio::test]
async fn a_code_gives_one_key_of_which_only_a_hash_is_kept() {
    let app = asked().await;
    let code = app.last_code();
    let reply = app.confirm(" Forum ", app.last_code()).await;
    let key = reply.ok()["api_key"].text();
    let tail = key.strip_prefix("pk_live_forum_").unwrap();
    assert!(tail.len() >= 32 && tail.chars().all(|c| c.is_ascii_alphanumeric()));
    assert_eq!(reply.header("cache-control"), "no-store");
    assert!(!json!(app.table.rows().await).to_string().contains(tail));
    app.confirm("forum", code).await.fails(404, "otp_not_found");
    app.confirm("never-asked", "123456")
        .await
        .fails(404, "otp_not_found");
}

#[tokio::test]
async fn three_wrong_codes_lock_until_a_new_request() {
    let app = asked().await;
    for _ in 0..3 {
        app.confirm("forum", app.wrong_code())
            .await
            .fails(400, "otp_incorrect");
    }
    app.confirm("forum", app.last_code())
        .await
        .fails(423, "otp_locked");
    app.ask_for_code("forum", "A+again@example.com").await.ok();
    app.confirm("forum", app.last_code()).await.ok();
}

#[tokio::test]
async fn a_new_request_replaces_the_code() {
    let app = asked().await;
    let old = app.last_code();
    app.ask_for_code("forum", "a@example.com").await.ok();
    assert_eq!(
        app.confirm("forum", old.as_str()).await.code(),
        if old == app.last_code() {
            "ok"
        } else {
            "otp_incorrect"
        }
    );
}

#[tokio::test]
async fn what_is_not_a_code_costs_no_attempt() {
    let app = asked().await;
    for otp in [
        json!("12345"),
        json!("1234567"),
        json!("abcdef"),
        json!(""),
        json!(-1),
        json!(1.5),
        json!(null),
        json!([]),
    ] {
        app.confirm("forum", otp).await.invalid("otp");
    }
    let code = app.last_code();
    app.confirm("forum", format!(" {} - {}\r\n", &code[..3], &code[3..]))
        .await
        .ok();
}

#[tokio::test]
async fn an_integer_is_padded_to_six_digits() {
    let app = asked().await;
    let hash = moltid_shared::text::sha256_hex("forum:000042");
    app.table
        .edit("PLATFORM#forum", "OTP", |row| {
            row["code"] = json!({ "S": hash })
        })
        .await;
    app.confirm("forum", 42).await.ok();
}

#[tokio::test]
async fn a_code_lasts_exactly_ten_minutes_and_its_row_a_day_more() {
    let app = asked().await;
    app.advance(10 * MINUTE - MILLISECOND);
    app.confirm("forum", app.wrong_code())
        .await
        .fails(400, "otp_incorrect");
    for (wait, status, code) in [
        (MILLISECOND, 410, "otp_expired"),
        (DAY - SECOND, 410, "otp_expired"),
        (SECOND, 404, "otp_not_found"),
    ] {
        app.advance(wait);
        app.table.drop_expired(app.service().now()).await;
        app.confirm("forum", app.last_code())
            .await
            .fails(status, code);
    }
}
