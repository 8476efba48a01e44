use moltid_tests::*;

const WEBHOOK: &str = Route::TelegramWebhook.path();
const HEADER: &str = "X-Telegram-Bot-Api-Secret-Token";
/// Ids take up to 52 bits.
const USER: i64 = (1 << 52) - 1;

#[tokio::test]
async fn the_webhook_needs_its_secret_and_is_closed_with_none_set() {
    let app = TestApp::new().await;
    let unset = TestApp::with(&[("TELEGRAM_WEBHOOK_SECRET", "")]).await;
    for (app, headers) in [
        (&app, &[][..]),
        (&app, &[(HEADER, "wrong")]),
        (&app, &[(HEADER, "")]),
        (&unset, &[]),
        (&unset, &[(HEADER, "")]),
    ] {
        app.send("POST", WEBHOOK, headers, "{}")
            .await
            .fails(401, "unauthorized");
    }
}

#[tokio::test]
async fn an_update_that_is_no_private_message_gets_an_empty_200() {
    let app = TestApp::new().await;
    let agent = app.agent().await;
    let mut group = update(7, &agent.connect(7).await);
    let edited = json!({ "update_id": 1, "edited_message": group["message"] });
    group["message"]["chat"]["type"] = "group".into();
    for body in [
        group.to_string(),
        edited.to_string(),
        "{".into(),
        String::new(),
        "[".repeat(70_000),
    ] {
        let reply = app
            .send("POST", WEBHOOK, &[(HEADER, WEBHOOK_SECRET)], body)
            .await;
        assert_eq!((reply.status, reply.body), (200, json!({})));
    }
    has!(agent.status().await, { "linked_accounts": null });
}

#[tokio::test]
async fn only_the_named_owners_own_words_make_a_link_and_the_rest_are_told_what_to_do() {
    let app = TestApp::new().await;
    let agent = app.agent().await;
    let code = agent.connect(USER).await;
    for (field, value, advice) in [
        ("forward_origin", json!({ "type": "user" }), "not forwarded"),
        ("sender_chat", json!({ "id": 1 }), "type yourself"),
        ("from", json!({ "id": USER }), "no username"),
        (
            "from",
            json!({ "id": 8, "username": "someone_else" }),
            "another username",
        ),
        ("from", json!(null), "type yourself"),
        ("text", json!(null), "Send me the code"),
        ("text", json!("<b>hello</b>"), "Send me the code"),
    ] {
        let mut update = update(USER, &code);
        update["message"][field] = value;
        let reply = app.post(Route::TelegramWebhook, update).await.body;
        assert!(
            reply["text"].text().contains(advice)
                && !reply["text"].text().contains("hello")
                && reply["parse_mode"].is_null(),
            "{reply}"
        );
        has!(agent.status().await, { "linked_accounts": null });
    }
    let reply = app
        .tell_bot(USER, &format!("/start@MoltIDBot {}", code.to_lowercase()))
        .await;
    assert!(reply.contains(&agent.id) && reply.contains("/unlink"));
    has!(agent.status().await, { "trust_score": 6.01 });
}

#[tokio::test]
async fn a_repeated_update_changes_nothing_even_much_later() {
    let app = TestApp::new().await;
    let agent = app.agent().await;
    let link = update(7, &agent.connect(7).await);
    let unlink = update(7, &format!("/unlink {}", &agent.id[..8]));
    for (update, score) in [(&link, 6.01), (&link, 6.01), (&unlink, 1.01), (&link, 1.01)] {
        app.post(Route::TelegramWebhook, update.clone()).await;
        has!(agent.status().await, { "trust_score": score });
    }
    agent
        .call(Route::TelegramVerify)
        .await
        .fails(404, "link_not_requested");
    assert!(agent.link(7).await);
    app.post(Route::TelegramWebhook, unlink).await;
    has!(agent.status().await, { "trust_score": 6.01 });
}

#[tokio::test]
async fn an_account_has_three_places_and_a_freed_one_is_kept_for_30_days() {
    let app = TestApp::new().await;
    let [a, b, c, mut d] = [
        app.agent().await,
        app.agent().await,
        app.agent().await,
        app.agent().await,
    ];
    assert_eq!(
        [
            a.link(7).await,
            b.link(7).await,
            c.link(7).await,
            d.link(7).await
        ],
        [true, true, true, false]
    );
    let listed = app.tell_bot(7, "/agents").await;
    assert_eq!(
        [&a, &b, &c, &d].map(|agent| listed.contains(&agent.id)),
        [true, true, true, false]
    );
    for (user, prefix) in [(7, &a.id[..7]), (8, &a.id[..8])] {
        app.tell_bot(user, &format!("/unlink {prefix}")).await;
        has!(a.status().await, { "trust_score": 6.01 });
    }
    app.tell_bot(7, &format!("/unlink {}", a.id.to_uppercase()))
        .await;
    assert_eq!(
        [b.link(8).await, d.link(7).await, a.link(7).await],
        [true, false, true]
    );
    for (wait, room) in [(30 * DAY - MILLISECOND, false), (MILLISECOND, true)] {
        app.advance(wait);
        d.solve().await;
        assert_eq!(d.link(7).await, room);
    }
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn a_code_dies_with_the_token_that_made_it() {
    let (app, forum, mut agent) = TestApp::trio().await;
    assert!(agent.link(7).await);
    let code = agent.connect(8).await;
    forum.revoke(&agent.token).await.ok();
    assert!(
        app.tell_bot(8, &code)
            .await
            .contains("unknown, used or expired")
    );
    agent.solve().await;
    agent
        .call(Route::TelegramVerify)
        .await
        .fails(410, "link_expired");
    has!(forum.gate(&agent.token).await, { "linked_accounts": { "telegram": "owner_7" } });
}

#[tokio::test]
async fn a_code_dies_with_the_key_that_signed_its_token() {
    let (app, _, agent) = TestApp::trio().await;
    let code = agent.connect(8).await;
    let kid = app.signing_key().await.kid().to_owned();
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["keys"]["M"][&kid]["M"]["retired_at"] = json!({ "N": "1" })
        })
        .await;
    app.advance(MINUTE);
    assert!(
        app.tell_bot(8, &code)
            .await
            .contains("unknown, used or expired")
    );
}

#[tokio::test]
async fn the_log_shows_when_a_link_replaced_another_and_the_bot_says_whom_it_sees() {
    let (app, _, agent) = TestApp::trio().await;
    assert!(agent.link(7).await && agent.link(8).await);
    assert_eq!(
        crate::audit(&app, &agent).await,
        [
            "telegram linked",
            "telegram linked replaced another account's link"
        ]
    );
    assert!(
        app.tell_bot(9, &agent.connect(7).await)
            .await
            .contains("I see yours as @owner_9")
    );
    for number in [json!("123456789"), json!(123_456_789), json!("+1 555 0100")] {
        agent
            .call_with(Route::TelegramConnect, json!({ "telegram_handle": number }))
            .await
            .invalid("is a number");
    }
}

#[tokio::test]
async fn linking_again_and_again_does_not_push_a_replacement_out_of_the_log() {
    let (app, _, agent) = TestApp::trio().await;
    for user in [7; 5].into_iter().chain([8; 25]) {
        assert!(agent.link(user).await);
    }
    let log = crate::audit(&app, &agent).await;
    assert_eq!(
        (log.len(), log[20].as_str()),
        (21, "telegram linked replaced another account's link")
    );
}

#[tokio::test]
async fn an_unlink_does_not_revive_a_newer_code_whose_token_was_revoked() {
    let (app, forum, mut agent) = TestApp::trio().await;
    assert!(agent.link(7).await);
    let code = agent.connect(8).await;
    forum.revoke(&agent.token).await.ok();
    agent.solve().await;
    app.tell_bot(7, &format!("/unlink {}", agent.id)).await;
    app.tell_bot(8, &code).await;
    agent
        .call(Route::TelegramVerify)
        .await
        .fails(410, "link_expired");
}
