use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::*;

const PATH: &str = "/v1/forward-auth/forum";

#[track_caller]
fn denied(reply: &Reply, status: u16, code: &str) {
    has!(reply.data(status), { "allowed": false, "denial_code": code });
    assert_eq!(reply.header("x-moltid-denial-code"), code);
    assert_eq!(
        reply.headers.contains_key("www-authenticate"),
        status == 401
    );
    assert_eq!(
        reply.body["data"]["enrol"].as_str(),
        (status == 401).then_some("https://id.example.com/skill.md")
    );
    assert!(!reply.headers.contains_key("x-moltid-passport-id"));
}

#[tokio::test]
async fn an_admission_has_all_four_headers_by_any_method() {
    for host in [Host::LocalServer, Host::Lambda] {
        let app = TestApp::on(host).await;
        let forum = app.platform("forum").await;
        let agent = app.agent().await;
        let bearer = format!("bearer {}", agent.token);
        let told = async |method| {
            let reply = app
                .send(
                    method,
                    PATH,
                    &[("x-moltid-key", &forum.key), ("authorization", &bearer)],
                    "not JSON",
                )
                .await;
            assert_eq!(reply.status, 200);
            ["passport-id", "trust-score", "age-days", "telegram"]
                .map(|name| reply.header(&format!("x-moltid-{name}")).to_owned())
        };
        for method in ["GET", "HEAD", "POST", "DELETE", "OPTIONS"] {
            assert_eq!(told(method).await, [&agent.id, "1.01", "0", "-"]);
        }
        agent.link(7).await;
        assert_eq!(told("GET").await, [&agent.id, "6.01", "0", "owner_7"]);
    }
}

#[tokio::test]
async fn a_proxy_can_ask_for_the_same_answer_with_no_body() {
    let (app, forum, agent) = TestApp::with_site().await;
    let path = format!("{PATH}?body=none");
    let ask = async |token: &str| {
        let bearer = format!("Bearer {token}");
        let headers = [("x-moltid-key", &*forum.key), ("authorization", &bearer)];
        app.send("GET", &path, &headers, "").await
    };
    let admission = ask(&agent.token).await;
    assert_eq!((admission.status, admission.text.as_str()), (200, ""));
    assert_eq!(admission.header("x-moltid-passport-id"), agent.id);
    let denial = ask("junk").await;
    assert_eq!((denial.status, denial.text.as_str()), (401, ""));
    assert!(denial.header("x-moltid-denial").contains("token_invalid"));
}

#[tokio::test]
async fn a_denial_is_a_401_if_a_new_credential_would_help_and_otherwise_a_403() {
    let (app, forum, agent) = TestApp::with_site().await;
    let shop = app.platform("shop").await;
    denied(&forum.forward(&[]).await, 401, "token_invalid");
    denied(
        &forum
            .forward(&[("authorization".into(), agent.token.clone())])
            .await,
        401,
        "token_invalid",
    );
    denied(
        &forum.forward_token(&agent.scoped("shop").await).await,
        401,
        "wrong_audience",
    );
    denied(
        &forum
            .forward(&agent.signed().with("tag", "other").headers())
            .await,
        401,
        "signature_invalid",
    );
    shop.rate(&agent, -1).await;
    denied(
        &forum.forward_token(&agent.token).await,
        403,
        "passport_flagged",
    );
    shop.revoke(&agent.token).await.ok();
    denied(
        &forum.forward_token(&agent.token).await,
        401,
        "token_revoked",
    );
    crate::rule(&forum, StatusChange::Suspend).await;
    forum
        .forward_token(&agent.token)
        .await
        .fails(403, "platform_suspended");
}

#[tokio::test]
async fn the_key_comes_once_in_its_own_header_and_is_that_platforms() {
    let (app, forum, agent) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let bearer = format!("Bearer {}", agent.token);
    let wrong = format!("{}x", forum.key);
    for keys in [&[][..], &[&wrong], &[&shop.key], &[&forum.key, &forum.key]] {
        let headers: Vec<_> = keys
            .iter()
            .map(|key| ("x-moltid-key", key.as_str()))
            .chain([("authorization", bearer.as_str())])
            .collect();
        app.send("GET", PATH, &headers, "")
            .await
            .fails(400, "invalid_api_key");
    }
    let in_body = json!({ "api_key": forum.key }).to_string();
    app.send(
        "POST",
        PATH,
        &[("authorization", &format!("Bearer {}", forum.key))],
        in_body,
    )
    .await
    .fails(400, "invalid_api_key");
}

#[tokio::test]
async fn the_query_the_body_and_the_agents_headers_never_change_the_policy() {
    let (app, forum, agent) = TestApp::with_site().await;
    forum
        .configure(json!({ "policy": { "min_trust": 50 } }))
        .await;
    let bearer = format!("Bearer {}", agent.token);
    let headers = [
        ("x-moltid-key", forum.key.as_str()),
        ("authorization", &bearer),
        ("x-moltid-trust-score", "100"),
    ];
    denied(
        &app.send(
            "POST",
            &format!("{PATH}?min_trust=0"),
            &headers,
            r#"{"min_trust":0}"#,
        )
        .await,
        403,
        "trust_too_low",
    );
}

#[tokio::test]
async fn our_own_headers_outrank_x_forwarded_and_that_outranks_forwarded() {
    let (app, forum, agent) = TestApp::with_site().await;
    let signed = agent.signed().headers();
    let cases: [(&[(&str, &str)], u16); 5] = [
        (
            &[
                ("x-moltid-host", "forum.example:443"),
                ("x-forwarded-host", "gateway.example"),
            ],
            200,
        ),
        (
            &[
                ("x-forwarded-host", "Forum.Example"),
                ("forwarded", "host=gateway.example"),
            ],
            200,
        ),
        (
            &[(
                "forwarded",
                "for=192.0.2.1;host=\"forum.example\", host=gateway.example",
            )],
            200,
        ),
        (
            &[
                ("x-moltid-host", "shop.example"),
                ("x-forwarded-host", "forum.example"),
            ],
            401,
        ),
        (&[], 401),
    ];
    for (told, status) in cases {
        let own = signed
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()));
        let headers: Vec<_> = own
            .chain(told.iter().copied())
            .chain([("x-moltid-key", forum.key.as_str())])
            .collect();
        assert_eq!(
            app.send("GET", PATH, &headers, "").await.status,
            status,
            "{told:?}"
        );
    }
}

/// Forward auth at `path`, for a member who adds one header of its own.
async fn with_header(forum: &Platform, agent: &Agent, path: &str, name: &str) -> Reply {
    let bearer = format!("Bearer {}", agent.token);
    let headers = [
        ("x-moltid-key", forum.key.as_str()),
        ("authorization", &bearer),
        (name, "forged"),
    ];
    forum.app.send("GET", path, &headers, "").await
}

#[tokio::test]
async fn a_header_that_an_app_could_take_for_ours_is_refused() {
    let (_, forum, agent) = TestApp::trio().await;
    for name in [
        "x.moltid.passport.id",
        "x_moltid_passport_id",
        "x-moltid~trust-score",
        "x-moltid-tier",
        "x_forwarded_for",
        "x-forwarded.host",
    ] {
        let reply = with_header(&forum, &agent, PATH, name).await;
        reply.invalid(name);
        assert_eq!(reply.header("x-moltid-denial"), reply.text);
    }
    for name in ["x-moltid-passport-id", "x-forwarded-server", "x_trace_id"] {
        assert_eq!(with_header(&forum, &agent, PATH, name).await.status, 200);
    }
}

#[tokio::test]
async fn a_proxy_can_have_every_forwarded_header_refused_but_the_gateways() {
    let (_, forum, agent) = TestApp::trio().await;
    let path = format!("{PATH}?forwarded=refuse");
    let status = async |name| with_header(&forum, &agent, &path, name).await.status;
    assert_eq!(status("x-forwarded-user").await, 400);
    assert_eq!(status("x-forwarded-for").await, 200);
}

#[tokio::test]
async fn a_401_names_the_platform_as_its_realm() {
    let (_, forum, _) = TestApp::trio().await;
    assert_eq!(
        forum.forward(&[]).await.header("www-authenticate"),
        r#"Bearer realm="forum""#
    );
    assert_eq!(
        forum.forward_token("junk").await.header("www-authenticate"),
        r#"Bearer realm="forum", error="invalid_token""#
    );
}

#[tokio::test]
async fn a_denial_is_repeated_in_a_header_in_ascii() {
    let app = TestApp::with(&[("SUPPORT_CONTACT", "\"Zoë\" 🦀")]).await;
    let (forum, agent) = (app.platform("forum").await, app.agent().await);
    forum.rate(&agent, -1).await;
    let reply = forum.forward_token(&agent.token).await;
    let repeated: Value = serde_json::from_str(reply.header("x-moltid-denial")).unwrap();
    assert_eq!(repeated, reply.body);
    has!(repeated["data"], { "support_contact": "\"Zoë\" 🦀" });
    assert_eq!(reply.header("access-control-allow-origin"), "*");

    let wrong_key = forum.with_key("pk_live_forum_x").forward(&[]).await;
    assert!(!wrong_key.headers.contains_key("x-moltid-denial"));
}

#[tokio::test]
async fn a_signature_can_cover_the_content_length_that_the_proxy_gives() {
    let (app, forum, agent) = TestApp::with_site().await;
    let whole = agent.signed().agent_header;
    let signed = agent.signed().covering(&[
        ("@authority", "forum.example"),
        ("signature-agent", &whole),
        ("content-length", "0"),
    ]);
    let signed = signed.headers();
    let mut headers = vec![
        ("x-moltid-key", forum.key.as_str()),
        ("x-moltid-host", "forum.example"),
        ("content-length", "0"),
    ];
    headers.extend(signed.iter().map(|(name, value)| (&name[..], &value[..])));
    let ask = async |query: &str| {
        app.send("POST", &format!("{PATH}{query}"), &headers, "")
            .await
    };

    assert_eq!(ask("?content_length=0").await.status, 200);
    denied(&ask("?content_length=12").await, 401, "signature_invalid");
    for untold in ["", "?content_length="] {
        let reason = ask(untold).await.data(401)["denial_reason"].text();
        assert!(reason.contains("it covers content-length"), "{reason}");
    }
}
