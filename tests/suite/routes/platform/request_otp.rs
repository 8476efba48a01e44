use moltid_tests::proxy::Fault;
use moltid_tests::*;

#[tokio::test]
async fn the_id_is_the_slug_and_the_code_is_the_first_digits() {
    let app = TestApp::new().await;
    let long = "x".repeat(100);
    let names = [
        ("MyPlatform", "myplatform"),
        ("Café Bar", "cafe-bar"),
        ("Москва", "moskva"),
        ("123456 Club", "123456-club"),
        (&long, &long[..64]),
    ];
    for (n, (name, id)) in names.into_iter().enumerate() {
        let sent = app
            .ask_for_code(name, &format!("gate{n}@moltid.net"))
            .await
            .ok();
        assert_eq!(
            sent,
            json!({ "platform_id": id, "email_hint": "g***@moltid.net" })
        );
        assert_eq!(app.last_code().len(), 6);
        app.confirm(id, app.last_code()).await.ok();
    }
}

#[tokio::test]
async fn a_bad_name_or_address_is_named_and_nothing_happens() {
    let app = TestApp::new().await;
    for name in ["", " !? ", &"x".repeat(101)] {
        app.ask_for_code(name, "a@example.com")
            .await
            .invalid("name");
    }
    for address in [
        "nobody",
        "a@b",
        "é@example.com",
        "a@example.com\r\nBcc: b@example.com",
        "A <a@example.com>, B <b@example.com>",
        "a@example.com,b@example.com",
    ] {
        app.ask_for_code("forum", address)
            .await
            .invalid("contact_email");
    }
    assert!(app.mail().is_empty() && app.table.rows().await.is_empty());
}

#[tokio::test]
async fn line_breaks_and_markup_in_a_name_reach_neither_header_nor_body() {
    let app = TestApp::new().await;
    app.ask_for_code(
        "Evil\r\nBcc: x@y.z <a href=\"http://e.vil\">",
        "a@münchen.example",
    )
    .await
    .ok();
    let sent = app.proxy.take_calls().pop().unwrap().request;
    let message = &sent["Content"]["Simple"];
    assert_eq!(
        sent["Destination"],
        json!({ "ToAddresses": ["a@xn--mnchen-3ya.example"] })
    );
    assert_eq!(
        message["Subject"],
        json!({ "Data": "Your MoltID code", "Charset": "UTF-8" })
    );
    has!(message["Body"], { "Html": null });
    let text = message["Body"]["Text"]["Data"].text();
    assert!(
        text.starts_with("Your MoltID code is ")
            && !text.contains("evil")
            && !text.contains(['<', '\r']),
        "{text}"
    );
}

#[tokio::test]
async fn a_mailbox_gets_three_mails_in_any_hour_however_it_is_spelled() {
    let app = TestApp::new().await;
    let spellings = [
        "gate@example.com",
        "Gate@Example.com",
        "gate+two@example.com",
    ];
    for address in spellings {
        app.ask_for_code("forum", address).await.ok();
        app.advance(10 * MINUTE);
    }
    assert_eq!(
        app.mail().iter().map(|mail| &mail.to).collect::<Vec<_>>(),
        spellings
    );
    assert_eq!(
        app.ask_for_code("shop", "GATE+x@example.com")
            .await
            .fails(429, "rate_limited")
            .header("retry-after"),
        "1800"
    );
    app.advance(30 * MINUTE);
    app.ask_for_code("shop", "gate@example.com").await.ok();
    assert_eq!(
        app.ask_for_code("shop", "gate@example.com")
            .await
            .header("retry-after"),
        "600"
    );
}

#[tokio::test]
async fn a_failed_send_is_a_503_and_counts() {
    let app = TestApp::new().await;
    app.proxy.fail("SendEmail", Fault::FailAfter);
    for _ in 0..3 {
        app.ask_for_code("forum", "a@example.com")
            .await
            .fails(503, "unavailable");
    }
    app.ask_for_code("forum", "a@example.com")
        .await
        .fails(429, "rate_limited");
    assert_eq!(app.mail().len(), 3);
}

#[tokio::test]
async fn a_name_is_held_by_its_request_and_then_by_its_platform() {
    let app = TestApp::new().await;
    app.ask_for_code("forum", "a@example.com").await.ok();
    app.advance(10 * MINUTE - MILLISECOND);
    let before = app.table.rows().await;
    app.ask_for_code("FORUM", "b@example.com")
        .await
        .fails(409, "name_taken");
    assert_eq!((app.table.rows().await, app.mail().len()), (before, 1));
    app.advance(MILLISECOND);
    app.ask_for_code("forum", "b@example.com").await.ok();
    app.confirm("forum", app.last_code()).await.ok();
    app.ask_for_code("forum", "b@example.com")
        .await
        .fails(409, "name_taken");
}

#[tokio::test]
async fn a_source_and_the_whole_service_have_limits() {
    let app = TestApp::on_lambda(&[("MAILS_PER_SOURCE_HOUR", "2"), ("MAILS_PER_HOUR", "5")]).await;
    let sources = [
        "2001:db8::1",
        "2001:db8::2",
        "2001:db8::ffff:3",
        "2001:db8:0:1::1",
        "192.0.2.1",
        "::ffff:192.0.2.1",
        "192.0.2.1",
        "192.0.2.9",
    ];
    let mut statuses = Vec::new();
    for (n, source) in sources.into_iter().enumerate() {
        let body =
            json!({ "name": format!("site{n}"), "contact_email": format!("a{n}@example.com") })
                .to_string();
        let mut event = lambda::event(
            "POST",
            Route::RequestOtp.path(),
            &[("x-forwarded-for", &format!("198.51.100.{n}"))],
            body.as_bytes(),
        );
        event["requestContext"]["http"]["sourceIp"] = source.into();
        statuses.push(
            app.functions()
                .invoke("platform-request-otp", &event)
                .await
                .status,
        );
    }
    assert_eq!(statuses, [200, 200, 429, 200, 200, 200, 429, 429]);
}

#[test]
fn a_send_has_longer_than_one_try_at_the_table() {
    let aws = moltid_functions::aws::Aws::emulated("http://127.0.0.1:9", "local", SECOND).unwrap();
    let mailer = moltid_functions::aws::mail::Mailer::new(
        &aws,
        &moltid::serve::local_settings(&|_| None).unwrap(),
    );
    assert_eq!(mailer.unwrap().time_limit(), Some(4 * SECOND));
}

#[tokio::test]
async fn mail_to_an_unproven_address_is_the_same_whatever_the_caller_wrote() {
    let app = TestApp::new().await;
    let mut mails = Vec::new();
    for name in ["forum", "Your account is frozen so phone us"] {
        app.ask_for_code(name, "Your bank <target@example.com>")
            .await
            .ok();
        let mail = app.mail().pop().unwrap();
        mails.push((
            mail.to,
            mail.subject,
            mail.text.replace(&app.last_code(), ""),
        ));
    }
    assert_eq!(mails[0], mails[1]);
    assert_eq!(mails[0].0, "target@example.com");
}
