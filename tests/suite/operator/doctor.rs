//! `admin doctor` and `admin telegram setup`, against a mock of the Bot API.

use std::sync::{Arc, Mutex};

use axum::response::IntoResponse;
use moltid_functions::sync::lock;
use moltid_tests::binaries::{Ran, moltid, run};
use moltid_tests::*;

use super::admin::admin;

const TOKEN: &str = "12345:the-bots-token";

/// Its URL, and the parameters of the last `setWebhook`.
async fn bot_api(username: &'static str) -> (String, Arc<Mutex<Value>>) {
    let (listener, url) = loopback().await;
    let webhook = Arc::new(Mutex::new(json!({ "url": "" })));
    let kept = webhook.clone();
    moltid::serve::spawn_http(listener, move |_, request| {
        let kept = kept.clone();
        let (head, body) = request.into_parts();
        async move {
            let parameters =
                serde_json::from_slice(&axum::body::to_bytes(body, 9_999).await.unwrap()).unwrap();
            let result = match head.uri.path().strip_prefix(&format!("/bot{TOKEN}/")) {
                Some("getMe") => json!({ "username": username }),
                Some("getWebhookInfo") => {
                    json!({ "url": lock(&kept)["url"], "pending_update_count": 0 })
                }
                Some("setWebhook") => {
                    json!(std::mem::replace(&mut *lock(&kept), parameters).is_object())
                }
                _ => {
                    return json!({ "ok": false, "description": format!("Unauthorized: {}", head.uri) })
                        .to_string()
                        .into_response();
                }
            };
            json!({ "ok": true, "result": result })
                .to_string()
                .into_response()
        }
    });
    (url, webhook)
}

async fn with_bot(app: &TestApp, api: &str, token: &str, arguments: &[&str]) -> Ran {
    let mut command = moltid(&[&["admin", "--endpoint", &app.url], arguments].concat());
    command.envs([
        ("MOLTID_TELEGRAM_API", api),
        ("MOLTID_TELEGRAM_BOT_TOKEN", token),
    ]);
    let ran = app.while_workers_run(run(&mut command)).await;
    assert!(!format!("{ran:?}{}", json!(app.table.rows().await)).contains("bots-token"));
    ran
}

pub fn backups(status: &'static str) -> impl Fn(&str) -> Option<(u16, Value)> {
    let recovery = json!({ "ContinuousBackupsStatus": "ENABLED", "PointInTimeRecoveryDescription": { "PointInTimeRecoveryStatus": status } });
    move |call| {
        (call == "DescribeContinuousBackups")
            .then(|| (200, json!({ "ContinuousBackupsDescription": recovery })))
    }
}

const SETUP: [&str; 4] = ["telegram", "setup", "--reason", "launch"];

#[tokio::test]
async fn setup_sets_the_webhook_that_doctor_then_finds() {
    let app = TestApp::new().await;
    let (api, webhook) = bot_api("moltidbot").await;
    with_bot(&app, &api, TOKEN, &["doctor"])
        .await
        .exits(1)
        .saying("To fix bot: moltid admin telegram setup");
    with_bot(&app, &api, TOKEN, &SETUP).await.exits(0);
    let url = format!("{}/v1/telegram/webhook", app.url);
    assert_eq!(
        *lock(&webhook),
        json!({ "url": url, "secret_token": WEBHOOK_SECRET, "allowed_updates": ["message"] })
    );
    app.proxy.stub(backups("ENABLED"));
    let rsa_keys = &app.operator.parts.signer.rsa;
    rsa_keys.create_if_missing(app.service()).await.unwrap();
    let checks = with_bot(&app, &api, TOKEN, &["doctor", "--json"])
        .await
        .exits(0)
        .json();
    assert!(
        checks
            .as_array()
            .unwrap()
            .iter()
            .all(|check| check["status"] == "ok"),
        "{checks}"
    );
    admin(&app, &["audit", "telegram"])
        .await
        .saying("webhook_set")
        .saying("launch");
}

#[tokio::test]
async fn setup_changes_nothing_with_the_wrong_token_and_never_shows_it() {
    let app = TestApp::new().await;
    let (api, webhook) = bot_api("SomeOtherBot").await;
    with_bot(&app, &api, TOKEN, &SETUP)
        .await
        .exits(2)
        .saying("@SomeOtherBot's");
    with_bot(&app, &api, "9:wrong-bots-token", &SETUP)
        .await
        .exits(3)
        .saying("Unauthorized");
    with_bot(&app, &api, "9:/../bots-token", &SETUP)
        .await
        .exits(2)
        .saying("BotFather");
    with_bot(&app, &api, "", &SETUP)
        .await
        .exits(2)
        .saying("MOLTID_TELEGRAM_BOT_TOKEN");
    with_bot(&app, "http://127.0.0.1:9", TOKEN, &SETUP)
        .await
        .exits(4);
    assert_eq!(*lock(&webhook), json!({ "url": "" }));
}

#[tokio::test]
async fn doctor_says_how_to_fix_each_thing() {
    let (app, ..) = TestApp::trio().await;
    let ses = |verified: &'static str| {
        move |path: &str| match path.strip_prefix("/v2/email/")? {
            "account" => Some((
                200,
                json!({ "ProductionAccessEnabled": false, "SendingEnabled": true }),
            )),
            identity if identity == verified => {
                Some((200, json!({ "VerifiedForSendingStatus": true })))
            }
            _ => Some((404, json!({ "__type": "NotFoundException" }))),
        }
    };
    app.proxy.stub(backups("DISABLED"));
    app.while_workers_run(admin(&app, &["doctor"]))
        .await
        .exits(1)
        .saying("To fix backups: aws dynamodb update-continuous-backups");
    app.proxy.stub(ses("identities/example.com"));
    app.while_workers_run(admin(&app, &["doctor"]))
        .await
        .exits(1)
        .saying("example.com is verified")
        .saying("To fix sandbox");
    app.proxy.stub(ses("nothing"));
    let ttl = |on: bool| {
        app.table.call(
            "UpdateTimeToLive",
            json!({ "TimeToLiveSpecification": { "AttributeName": "ttl", "Enabled": on } }),
        )
    };
    ttl(false).await;
    app.table
        .edit("SIGNINGKEYS", "RING", |ring| {
            ring["current"] = json!({ "S": "another" })
        })
        .await;
    let ran = app.while_workers_run(admin(&app, &["doctor"])).await;
    ttl(true).await;
    ran.exits(1)
        .saying("create-email-identity")
        .saying("update-time-to-live")
        .saying("did not finish")
        .saying("keys rotate");
}
