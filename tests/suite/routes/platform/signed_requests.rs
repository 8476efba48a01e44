//! HTTP message signatures, which `verify` and forward auth both accept.

use moltid_tests::doors::{PAGE, SITE, Signing, thumbprint};
use moltid_tests::*;

#[tokio::test]
async fn a_passports_key_set_has_its_working_key_while_it_is_active() {
    let (app, _, agent) = TestApp::trio().await;
    let path = Route::AgentJwks.path_for(&agent.id);
    let found = app.get(&path).await;
    has!(found.body["keys"][0], { "kty": "OKP", "crv": "Ed25519", "kid": thumbprint(&agent.key), "d": null });
    assert_eq!(found.header("cache-control"), "public, max-age=60");
    crate::set_active(&agent, false).await;
    has!(app.get(&path).await.body, { "keys": [] });
    for id in [app.unenrolled_agent().id.as_str(), "short"] {
        app.get(&Route::AgentJwks.path_for(id))
            .await
            .fails(404, "passport_not_found");
    }
}

#[tokio::test]
async fn each_allowed_form_is_admitted_at_both_doors() {
    let (app, forum, agent) = TestApp::with_site().await;
    let now = app.seconds();
    let whole = agent.signed().agent_header;
    let older = format!("\"https://id.example.com/agents/{}/jwks.json\"", agent.id);
    let derived = [
        ("@method", "GET"),
        ("@authority", "forum.example"),
        ("@scheme", "https"),
        ("@path", "/posts"),
        ("@query", "?page=2"),
    ];
    let forms = [
        agent.signed().with("alg", "ed25519").with("nonce", "n"),
        agent
            .signed()
            .covering(&[("@target-uri", PAGE), ("signature-agent", &whole)]),
        Signing {
            agent_header: older.clone(),
            ..agent.signed()
        }
        .covering(&[&derived[..], &[("signature-agent", &older)]].concat()),
        Signing {
            agent_header: format!("other=\"https://bot.example\", {whole}"),
            ..agent.signed()
        },
        agent
            .signed()
            .with("created", now + 60)
            .with("expires", now + 61),
        agent
            .signed()
            .with("created", now - 299)
            .with("expires", now + 9_999),
    ];
    for signing in forms {
        let headers = signing.headers();
        has!(forum.ask_signed(PAGE, &headers, json!({ "require_signature": true })).await, { "allowed": true, "passport_id": agent.id });
        assert_eq!(
            forum.forward(&headers).await.header("x-moltid-passport-id"),
            agent.id
        );
    }
}

#[tokio::test]
async fn each_fault_is_named_and_decides_whatever_token_came_with_it() {
    let (app, forum, agent) = TestApp::with_site().await;
    let now = app.seconds();
    let other = app.agent().await;
    let whole = agent.signed().agent_header;
    let replace = |at: usize, value: &str| {
        let mut headers = agent.signed().headers();
        headers[at].1 = value.into();
        headers
    };
    let faults = [
        (agent.signed().with("tag", "other").headers(), "tag"),
        (
            agent.signed().with("alg", "rsa-pss-sha512").headers(),
            "alg",
        ),
        (
            agent
                .signed()
                .with("keyid", thumbprint(&other.key))
                .headers(),
            "keyid",
        ),
        (
            agent.signed().with("expires", Value::Null).headers(),
            "expires",
        ),
        (agent.signed().with("expires", now).headers(), "expired"),
        (
            agent.signed().with("created", now - 300).headers(),
            "expired",
        ),
        (
            agent
                .signed()
                .with("created", now + 61)
                .with("expires", now + 99)
                .headers(),
            "ahead",
        ),
        (
            agent
                .signed()
                .covering(&[("signature-agent", &whole)])
                .headers(),
            "@authority",
        ),
        (
            agent
                .signed()
                .covering(&[("@authority", "forum.example")])
                .headers(),
            "no signature covers",
        ),
        (
            agent
                .signed()
                .covering(&[("@authority", "shop.example"), ("signature-agent", &whole)])
                .headers(),
            "does not match",
        ),
        (
            agent
                .signed()
                .covering(&[
                    ("@authority", "forum.example"),
                    ("signature-agent", &whole),
                    ("date", "x"),
                ])
                .headers(),
            "not given",
        ),
        (
            Signing {
                key: other.key.clone(),
                ..agent.signed()
            }
            .headers(),
            "does not match",
        ),
        (
            app.unenrolled_agent().signed().headers(),
            "no such passport",
        ),
        (
            replace(
                0,
                &format!("{whole}, second={}", &other.signed().agent_header[6..]),
            ),
            "two passports",
        ),
        (
            replace(0, &whole.replace('"', "!")),
            "Signature-Agent is not",
        ),
        (replace(1, "((("), "Signature-Input is not"),
        (replace(1, &"a".repeat(9_000)), "8 KiB"),
        (replace(2, "another=:AAAA:"), "no bytes"),
    ];
    for (mut headers, naming) in faults {
        let answer = forum
            .ask_signed(PAGE, &headers, json!({ "passport_token": agent.token }))
            .await;
        has!(answer, { "denial_code": "signature_invalid", "passport_id": null });
        assert!(
            answer["denial_reason"].text().contains(naming),
            "{answer} should say {naming}"
        );
        headers.push(("authorization".into(), format!("Bearer {}", agent.token)));
        assert_eq!(
            forum.forward(&headers).await.header("x-moltid-denial-code"),
            "signature_invalid"
        );
    }
}

#[tokio::test]
async fn a_signature_that_names_no_passport_is_ignored() {
    let (_, forum, agent) = TestApp::with_site().await;
    let mut headers = Signing {
        agent_header: "\"https://bot.example\"".into(),
        ..agent.signed()
    }
    .headers();
    has!(forum.ask_signed(PAGE, &headers, json!({})).await, { "denial_code": "signature_invalid" });
    headers.push(("authorization".into(), format!("Bearer {}", agent.token)));
    assert_eq!(forum.forward(&headers).await.status, 200);
}

#[tokio::test]
async fn a_request_to_another_site_is_the_wrong_audience_and_a_bad_shape_is_a_400() {
    let (app, forum, agent) = TestApp::with_site().await;
    let shop = app.platform("shop").await;
    has!(shop.ask_signed(PAGE, &agent.signed().headers(), json!({})).await, { "denial_code": "wrong_audience", "passport_id": agent.id });
    let many: Value = (0..101).map(|n| (n.to_string(), "")).collect();
    let shapes = [
        (
            json!({ "method": "GET", "url": "/posts", "headers": {} }),
            "url",
        ),
        (
            json!({ "method": "GET", "url": PAGE, "headers": [] }),
            "headers",
        ),
        (
            json!({ "method": "GET", "url": PAGE, "headers": many }),
            "at most 100",
        ),
        (json!({ "url": PAGE, "headers": {} }), "method"),
    ];
    for (request, naming) in shapes {
        forum
            .call(Route::Verify, json!({ "signed_request": request }))
            .await
            .invalid(naming);
    }
}

#[tokio::test]
async fn a_url_with_a_hash_is_denied_at_both_doors() {
    let (app, forum, agent) = TestApp::with_site().await;
    let signed = agent.signed().headers();
    let url = format!("{SITE}/files/a#/../secret");
    has!(forum.ask_signed(&url, &signed, json!({})).await, { "denial_code": "signature_invalid" });

    let mut headers = vec![
        ("x-moltid-key", forum.key.as_str()),
        ("x-moltid-host", "forum.example"),
        ("x-moltid-uri", "/files/a#/../secret"),
    ];
    headers.extend(signed.iter().map(|(name, value)| (&name[..], &value[..])));
    let reply = app
        .send("GET", "/v1/forward-auth/forum", &headers, "")
        .await;
    has!(reply.data(401), { "denial_code": "signature_invalid" });
}

#[tokio::test]
async fn a_no_break_space_is_part_of_the_path() {
    let (_, forum, agent) = TestApp::with_site().await;
    let whole = agent.signed().agent_header;
    let signed = agent
        .signed()
        .covering(&[("@target-uri", PAGE), ("signature-agent", &whole)]);
    let url = format!("{PAGE}\u{a0}");
    has!(forum.ask_signed(&url, &signed.headers(), json!({})).await, { "denial_code": "signature_invalid" });
}
