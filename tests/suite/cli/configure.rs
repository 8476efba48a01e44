//! `moltid platform configure` changes what it is told to, and loses nothing else in silence.

use std::sync::{Arc, Mutex};

use axum::http::StatusCode;
use axum::response::IntoResponse;
use moltid_functions::sync::lock;
use moltid_tests::binaries::{Ran, moltid, run};
use moltid_tests::*;

use crate::cli::platform::with_key;

const A: &str = "https://a.example";
const B: &str = "https://b.example";
const C: &str = "https://c.example";

pub async fn configure(platform: &Platform, arguments: &[&str]) -> Ran {
    with_key(platform, &[&["configure"], arguments].concat(), "").await
}

pub async fn me(platform: &Platform) -> Value {
    platform.call(Route::Me, json!({})).await.ok()
}

async fn configured_forum() -> Platform {
    let forum = TestApp::new().await.platform("forum").await;
    forum
        .configure(
            json!({ "policy": { "min_age_days": 7, "require_audience": true }, "origins": [A, B] }),
        )
        .await;
    forum
}

/// Runs `configure` against a service whose `me` is `settings`. Gives the bodies that its `configure` was sent.
pub async fn against(settings: &Value, is_stale: bool, arguments: &[&str]) -> (Ran, Vec<Value>) {
    let (listener, url) = loopback().await;
    let sent = Arc::new(Mutex::new(Vec::new()));
    let state = (sent.clone(), json!({ "data": settings }).to_string());
    moltid::serve::spawn_http(listener, move |_, request| {
        let (sent, settings) = state.clone();
        async move {
            if request.uri().path() == Route::Me.path() {
                return settings.into_response();
            }
            let body = axum::body::to_bytes(request.into_body(), 1 << 16)
                .await
                .unwrap();
            lock(&sent).push(serde_json::from_slice(&body).unwrap());
            if !is_stale {
                return settings.into_response();
            }
            let error = json!({ "error": { "code": "settings_changed", "message": "Stale." } });
            (StatusCode::CONFLICT, error.to_string()).into_response()
        }
    });
    let mut command = moltid(&[&["platform", "--url", &url, "configure"], arguments].concat());
    let ran = run(command.env("MOLTID_API_KEY", "pk_live_forum_secret")).await;
    (ran, lock(&sent).clone())
}

#[tokio::test]
async fn one_option_or_origin_changes_and_the_rest_stay() {
    let forum = configured_forum().await;
    forum.app.platform("shop").await;
    let edits = [
        ["--set", "min_trust=5"],
        ["--set", "trusted-platforms=shop, forum"],
        ["--unset", "require_audience"],
        ["--add-origin", C],
        ["--add-origin", B],
        ["--remove-origin", A],
    ];
    assert_eq!(configure(&forum, &edits.concat()).await.exits(0).stderr, "");
    let settings = me(&forum).await;
    let policy =
        json!({ "min_trust": 5.0, "min_age_days": 7, "trusted_platforms": ["shop", "forum"] });
    assert_eq!(
        [&settings["policy"], &settings["origins"]],
        [&policy, &json!([B, C])]
    );
    configure(&forum, &["--remove-origin", A])
        .await
        .exits(0)
        .saying("was not one of the origins");
}

#[tokio::test]
async fn a_mistaken_edit_names_its_cause_and_changes_nothing() {
    let forum = configured_forum().await;
    let before = me(&forum).await;
    let mistakes: [(&[&str], i32, &str); 9] = [
        (&["--set", "min_trust"], 2, "like min_trust=5"),
        (&["--set", "trusted_platforms="], 2, "has no value"),
        (&["--set", "min_trust=101"], 2, "min_trust must"),
        (&["--set", "min_trsut=5"], 3, "min_trsut"),
        (&["--unset", "min_trsut"], 2, "not an option"),
        (
            &["--set", "min_trust=1", "--unset", "min_trust"],
            2,
            "both name",
        ),
        (&["--add-origin", A, "--remove-origin", A], 2, "both name"),
        (
            &["--set", "min_trust=1", "--policy", "{}"],
            2,
            "cannot be used",
        ),
        (&["--if-version", "1"], 2, "required"),
    ];
    for (arguments, code, words) in mistakes {
        configure(&forum, arguments).await.exits(code).saying(words);
    }
    assert_eq!(me(&forum).await, before);
}

#[tokio::test]
async fn a_whole_replacement_warns_of_what_it_drops() {
    let forum = configured_forum().await;
    let replacement = ["--policy", r#"{"min_age_days": 1}"#, "--origin", B];
    configure(&forum, &replacement)
        .await
        .exits(0)
        .saying(r#"dropped {"require_audience":true}."#)
        .saying(&format!("dropped {A}."));
    assert_eq!(configure(&forum, &replacement).await.exits(0).stderr, "");
}

#[tokio::test]
async fn a_change_made_between_the_read_and_the_write_is_kept() {
    let forum = configured_forum().await;
    let slow = forum.on(&forum.app.another().await);
    let (release, arrival) = slow.app.proxy.hold("TransactWriteItems");
    let (ran, ()) = tokio::join!(configure(&slow, &["--add-origin", C]), async {
        arrival.await.unwrap();
        forum.configure(json!({ "origins": [B] })).await;
        drop(release);
    });
    ran.exits(0);
    assert_eq!(me(&forum).await["origins"], json!([B, C]));
}

#[tokio::test]
async fn the_version_that_me_shows_is_good_for_one_change() {
    let forum = configured_forum().await;
    let version = me(&forum).await["settings_version"].to_string();
    with_key(&forum, &["me"], "")
        .await
        .saying(&format!("Version   {version}\n"));
    configure(
        &forum,
        &["--set", "min_age_days=1", "--if-version", &version],
    )
    .await
    .exits(0);
    configure(
        &forum,
        &["--set", "min_age_days=2", "--if-version", &version],
    )
    .await
    .exits(3)
    .saying("settings_changed");
    assert_eq!(me(&forum).await["policy"]["min_age_days"], 1);
}

#[tokio::test]
async fn a_newer_services_options_are_kept_and_shown() {
    let mut settings = me(&configured_forum().await).await;
    settings["policy"] = json!({ "max_rate": { "hour": 9 }, "require_linked": ["fax"], "tier": 2 });
    let (ran, sent) = against(
        &settings,
        false,
        &["--set", "min_trust=5", "--unset", "tier"],
    )
    .await;
    ran.exits(0).saying("max_rate");
    let policy = json!({ "max_rate": { "hour": 9 }, "require_linked": ["fax"], "min_trust": 5 });
    assert_eq!(
        sent,
        [json!({ "policy": policy, "if_version": settings["settings_version"] })]
    );
}

#[tokio::test]
async fn an_older_service_is_sent_no_version() {
    let mut settings = me(&configured_forum().await).await;
    settings.as_object_mut().unwrap().remove("settings_version");
    let (ran, sent) = against(&settings, false, &["--remove-origin", A]).await;
    assert_eq!((ran.code, sent), (0, vec![json!({ "origins": [B] })]));
    let (ran, sent) = against(&settings, false, &["--no-origins", "--if-version", "1"]).await;
    ran.exits(2).saying("too old");
    assert!(sent.is_empty());
}

#[tokio::test]
async fn endless_conflicts_end_in_an_error() {
    let settings = me(&configured_forum().await).await;
    let (ran, sent) = against(&settings, true, &["--set", "min_trust=5"]).await;
    ran.exits(3).saying("keeps changing");
    assert_eq!(sent.len(), 8);
}
