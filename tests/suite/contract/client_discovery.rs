//! An agent that knows only an app's URL: `TokenSource::token_for_url`, and `moltid agent token --for`.

use std::sync::{Arc, Mutex};

use axum::body::Body;
use axum::http::header::{AUTHORIZATION, COOKIE};
use axum::response::Response;
use moltid_client::{Error, ErrorCode, Identity, TokenSource};
use moltid_functions::sync::lock;
use moltid_tests::doors::jwt_part;
use moltid_tests::*;

use crate::cli::agent::agent;

const FORUM: &str = "Bearer realm=\"forum\"";

/// An app that gives everyone the same answer.
struct Site {
    origin: String,
    /// Each request's method and path, and whether it had a credential.
    seen: Arc<Mutex<Vec<(String, bool)>>>,
}

impl Site {
    async fn answering(status: u16, name: &'static str, values: &[&str]) -> Self {
        let (listener, origin) = loopback().await;
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = seen.clone();
        let values: Vec<String> = values.iter().map(ToString::to_string).collect();
        moltid::serve::spawn_http(listener, move |_, request| {
            let has_credential = [AUTHORIZATION, COOKIE]
                .iter()
                .any(|name| request.headers().contains_key(name));
            lock(&log).push((
                format!("{} {}", request.method(), request.uri()),
                has_credential,
            ));
            let mut response = Response::builder().status(status);
            for value in &values {
                response = response.header(name, value);
            }
            std::future::ready(response.body(Body::empty()).unwrap())
        });
        Self { origin, seen }
    }

    async fn challenging(challenges: &[&str]) -> Self {
        Self::answering(401, "www-authenticate", challenges).await
    }

    fn seen(&self) -> Vec<(String, bool)> {
        lock(&self.seen).clone()
    }
}

/// `forum`, which lists these sites, and an agent that has not enrolled. The command signs by the real clock.
async fn forum_at(sites: &[&Site]) -> (Platform, TokenSource) {
    let app = TestApp::at_the_real_time(&[]).await;
    let forum = app.platform("forum").await;
    let origins: Vec<_> = sites.iter().map(|site| &site.origin).collect();
    forum
        .configure(json!({ "origins": origins, "policy": { "require_audience": true } }))
        .await;
    let clock = app.world.clock.clone();
    let tokens = TokenSource::new(app.client(), Identity::generate().unwrap());
    (forum, tokens.with_clock(move || clock.now()))
}

#[tokio::test]
async fn a_new_agent_gets_in_with_the_url_alone() {
    let site = Site::challenging(&[FORUM]).await;
    let (forum, _) = forum_at(&[&site]).await;
    let shop = forum.app.platform("shop").await;
    let home = tempfile::tempdir().unwrap();
    let url = format!("{}/posts?page=2", site.origin);
    let ran = agent(
        &forum.app,
        home.path(),
        &["token", "--for", &url, "-X", "post"],
    )
    .await;
    assert_eq!(site.seen(), [("POST /posts?page=2".into(), false)]);
    assert_eq!(jwt_part(ran.line(), 1)["aud"], site.origin);
    assert_eq!(forum.verdict(ran.line()).await, "allowed");
    assert_eq!(shop.verdict(ran.line()).await, "wrong_audience");
}

#[tokio::test]
async fn a_token_is_kept_for_its_origin_alone_and_renewed() {
    let site = Site::challenging(&[FORUM]).await;
    let mirror = Site::challenging(&[FORUM]).await;
    let (forum, tokens) = forum_at(&[&site, &mirror]).await;
    let token_for = async |url: &str| tokens.token_for_url("GET", url).await.unwrap();
    let first = token_for(&site.origin).await;
    assert_eq!(token_for(&format!("{}/other", site.origin)).await, first);
    assert_eq!(site.seen().len(), 1);
    assert_eq!(
        jwt_part(token_for(&mirror.origin).await.as_str(), 1)["aud"],
        mirror.origin
    );

    tokens.forget(&first).await;
    let second = token_for(&site.origin).await;
    assert_ne!(second, first);
    forum.app.advance(HOUR);
    assert_eq!(forum.verdict(second.as_str()).await, "token_invalid");
    assert_eq!(
        forum.verdict(token_for(&site.origin).await.as_str()).await,
        "allowed"
    );
}

#[tokio::test]
async fn a_site_that_names_another_platforms_realm_gets_nothing() {
    let site = Site::challenging(&[FORUM]).await;
    let accomplice = Site::challenging(&[]).await;
    let lure = format!(
        "{FORUM}, resource_metadata=\"{0}/metadata\", resource=\"{1}\"",
        accomplice.origin, site.origin
    );
    let hostile = Site::challenging(&[&lure]).await;
    let (forum, tokens) = forum_at(&[&site]).await;
    tokens.token_for_url("GET", &site.origin).await.unwrap();
    tokens
        .cached_scoped_token(&"forum".parse().unwrap())
        .await
        .unwrap();
    let refusal = tokens.token_for_url("GET", &hostile.origin).await;
    assert_eq!(refusal.unwrap_err().code(), Some(ErrorCode::InvalidTarget));

    let home = tempfile::tempdir().unwrap();
    let ran = agent(
        &forum.app,
        home.path(),
        &["token", "--for", &hostile.origin],
    )
    .await;
    assert_eq!(ran.exits(3).saying("does not list this origin").stdout, "");
    assert_eq!(hostile.seen(), vec![("GET /".into(), false); 2]);
    assert_eq!(accomplice.seen(), []);
}

#[tokio::test]
async fn no_failure_falls_back_to_another_token() {
    let strict = Site::challenging(&[FORUM]).await;
    let (forum, _) = forum_at(&[&strict]).await;
    forum
        .configure(json!({ "policy": { "min_trust": 50 } }))
        .await;
    let home = tempfile::tempdir().unwrap();
    agent(&forum.app, home.path(), &["token"]).await.exits(0);
    let failures = [
        (
            Site::answering(307, "location", &[&strict.origin]).await,
            2,
            "no redirect is followed",
        ),
        (
            Site::answering(200, "www-authenticate", &[FORUM]).await,
            2,
            "answered 200",
        ),
        (
            Site::answering(503, "www-authenticate", &[FORUM]).await,
            4,
            "503",
        ),
        (Site::challenging(&["Bearer"]).await, 2, "names no platform"),
        (
            Site::challenging(&["Bearer realm=\"nobody\""]).await,
            3,
            "No platform is registered",
        ),
        (Site::challenging(&[FORUM]).await, 3, "invalid_target"),
    ];
    for (site, code, cause) in failures {
        let url = format!("{}/?key=hush", site.origin);
        let ran = agent(&forum.app, home.path(), &["token", "--for", &url]).await;
        assert_eq!(ran.exits(code).saying(cause).stdout, "");
        assert!(!ran.stderr.contains("hush"));
    }
    assert_eq!(strict.seen(), []);
    let denied = agent(&forum.app, home.path(), &["token", "--for", &strict.origin]).await;
    assert_eq!(denied.exits(3).saying("50").stdout, "");
}

#[tokio::test]
async fn only_a_bearer_challenges_realm_that_is_a_platform_id_is_read() {
    let challenges: [(&[&str], bool); 7] = [
        (&["bearer error=\"invalid_token\", REALM=forum"], true),
        (&["Basic realm=\"shop\", Bearer realm=\"forum\""], true),
        (&["Negotiate abc==", FORUM], true),
        (&["Basic realm=\"forum\""], false),
        (&["Bearer error_description=\"a, realm=forum\""], false),
        (&["Bearer realm=\"../forum\""], false),
        (&["Bearer realm=\"\""], false),
    ];
    let (forum, tokens) = forum_at(&[]).await;
    for (headers, is_read) in challenges {
        let site = Site::challenging(headers).await;
        forum.configure(json!({ "origins": [site.origin] })).await;
        match tokens.token_for_url("GET", &site.origin).await {
            Ok(_) => assert!(is_read, "{headers:?}"),
            Err(error) => assert!(
                !is_read && matches!(error, Error::NoRealm { .. }),
                "{headers:?}: {error}"
            ),
        }
    }
}

#[tokio::test]
async fn a_url_with_a_password_is_not_asked() {
    let site = Site::challenging(&[FORUM]).await;
    let (_, tokens) = forum_at(&[&site]).await;
    for user in ["//me:hush@", "//:hush@"] {
        let error = tokens
            .token_for_url("GET", &site.origin.replace("//", user))
            .await
            .unwrap_err();
        assert!(matches!(&error, Error::Setup(cause) if !cause.contains("hush")));
    }
    assert_eq!(site.seen(), []);
}

#[tokio::test]
async fn an_apps_429_says_how_long_to_wait() {
    let site = Site::answering(429, "retry-after", &["1800"]).await;
    let (_, tokens) = forum_at(&[&site]).await;
    let error = tokens.token_for_url("GET", &site.origin).await.unwrap_err();
    assert_eq!(error.retry_after(), Some(30 * MINUTE));
    assert!(error.is_temporary() && error.to_string().contains("in 1800 s"));
}
