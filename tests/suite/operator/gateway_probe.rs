//! `admin doctor` on a stack, behind gateways that rewrite headers.

use axum::http::HeaderMap;
use axum::response::IntoResponse;
use moltid_functions::http::probe;
use moltid_tests::binaries::{moltid, run};
use moltid_tests::*;

type Rewrite = fn(&mut HeaderMap);

/// The URL of a gateway in front of `app`.
async fn gateway(app: &TestApp, inbound: Rewrite, outbound: Rewrite) -> String {
    let (listener, url) = loopback().await;
    let service = app.url.clone();
    moltid::serve::spawn_http(listener, move |_, request| {
        let (mut head, _) = request.into_parts();
        let url = format!("{service}{}", head.uri);
        async move {
            head.headers.remove("host");
            head.headers.remove("content-length");
            inbound(&mut head.headers);
            let client = moltid_client::http_client(&url).unwrap();
            let request = client.request(head.method, &url).headers(head.headers);
            let response = request.send().await.unwrap();
            let (status, mut headers) = (response.status(), response.headers().clone());
            outbound(&mut headers);
            (status, headers, response.bytes().await.unwrap()).into_response()
        }
    });
    url
}

/// The endpoint of a CloudFormation whose one stack has these parameters, and the first release's outputs.
pub async fn cloudformation(url: &str, parameters: &[(&str, &str)]) -> String {
    let members = |kind: &str, pairs: &[(&str, &str)]| {
        let member = |(key, value): &(&str, &str)| {
            format!(
                "<member><{kind}Key>{key}</{kind}Key><{kind}Value>{value}</{kind}Value></member>"
            )
        };
        let members: String = pairs.iter().map(member).collect();
        format!("<{kind}s>{members}</{kind}s>")
    };
    let outputs = [
        ("ApiUrl", url),
        ("TableName", "table"),
        ("SigningSecretArn", "signing"),
        ("WebhookSecretArn", "webhook"),
    ];
    let stack = format!(
        "<DescribeStacksResponse><DescribeStacksResult><Stacks><member>{}{}</member></Stacks>\
         </DescribeStacksResult></DescribeStacksResponse>",
        members("Output", &outputs),
        members("Parameter", parameters),
    );
    let (listener, endpoint) = loopback().await;
    moltid::serve::spawn_http(listener, move |_, _| {
        std::future::ready(stack.clone().into_response())
    });
    endpoint
}

/// The checks, by name, of a stack with these parameters. Its checks on AWS fail, as only CloudFormation is there.
async fn doctor(url: &str, parameters: &[(&str, &str)]) -> Value {
    let endpoint = cloudformation(url, parameters).await;
    let mut command = moltid(&["admin", "--stack", "moltid", "doctor", "--json"]);
    command.envs([
        ("AWS_ENDPOINT_URL", &*endpoint),
        ("AWS_REGION", "us-east-1"),
    ]);
    let checks = run(&mut command).await.json();
    let by_name = |check: &Value| (check["check"].text(), check.clone());
    checks.as_array().unwrap().iter().map(by_name).collect()
}

fn rename(headers: &mut HeaderMap, old: &str, new: &'static str) {
    if let Some(value) = headers.remove(old) {
        headers.insert(new, value);
    }
}

fn set(headers: &mut HeaderMap, name: &'static str, value: &str) {
    headers.insert(name, value.parse().unwrap());
}

#[tokio::test]
async fn the_rewriting_that_api_gateway_is_said_to_do_is_reported_and_passes() {
    let app = TestApp::new().await;
    let inbound: Rewrite = |headers| {
        headers.remove("x-forwarded-host");
        set(headers, "forwarded", "for=192.0.2.1");
        set(headers, "x-forwarded-for", "192.0.2.1");
    };
    let outbound: Rewrite = |headers| {
        rename(
            headers,
            "www-authenticate",
            "x-amzn-remapped-www-authenticate",
        )
    };
    let checks = doctor(&gateway(&app, inbound, outbound).await, &[]).await;
    has!(checks["request headers"], {
        "status": "ok",
        "detail": "the gateway drops or renames x-forwarded-host; changes forwarded, which proxy-config's configs allow for",
    });
    has!(checks["response headers"], {
        "status": "ok",
        "detail": "the gateway drops or renames www-authenticate, which proxy-config's configs allow for",
    });
}

#[tokio::test]
async fn a_header_that_forward_auth_needs_is_named_when_it_is_lost() {
    let app = TestApp::new().await;
    let keep: Rewrite = |_| {};
    let inbound: [(Rewrite, &str, &str); 4] = [
        (
            |headers| drop(headers.remove("authorization")),
            "failed",
            "renames authorization",
        ),
        (
            |headers| set(headers, "x-moltid-uri", "/a/b/c"),
            "failed",
            "changes x-moltid-uri",
        ),
        (
            |headers| set(headers, "x-forwarded-server", "edge"),
            "failed",
            "adds x-forwarded-server",
        ),
        (
            |headers| drop(headers.remove("x_moltid_passport_id")),
            "due",
            "renames x_moltid_passport_id",
        ),
    ];
    let outbound: [(Rewrite, &str, &str); 2] = [
        (
            |headers| drop(headers.remove("x-moltid-passport-id")),
            "failed",
            "renames x-moltid-passport-id",
        ),
        (
            |headers| drop(headers.remove(probe::REPORT_HEADER)),
            "failed",
            "no report",
        ),
    ];
    let inbound = inbound.map(|(rewrite, status, words)| (rewrite, keep, "request", status, words));
    let outbound =
        outbound.map(|(rewrite, status, words)| (keep, rewrite, "response", status, words));
    for (inbound, outbound, side, status, words) in inbound.into_iter().chain(outbound) {
        let checks = doctor(&gateway(&app, inbound, outbound).await, &[]).await;
        let check = &checks[format!("{side} headers")];
        assert_eq!(check["status"], status, "{check}");
        assert!(check["detail"].text().contains(words), "{check}");
    }
}

#[tokio::test]
async fn a_probe_is_refused_reads_nothing_and_repeats_no_value() {
    let (app, forum, _) = TestApp::trio().await;
    let path = Route::ForwardAuth.path_for("forum");
    let send = async |key| {
        let headers = [("x-moltid-key", key), ("authorization", "Bearer private")];
        app.send("GET", &path, &headers, "").await
    };
    app.proxy.take_calls();
    let probed = send(probe::KEY).await;
    assert_eq!(app.proxy.take_calls().len(), 0);
    assert!(probed.headers.contains_key(probe::REPORT_HEADER));
    assert!(!format!("{:?}{}", probed.headers, probed.text).contains("private"));
    probed.fails(400, "invalid_api_key");
    for key in [forum.key.as_str(), "pk_live_another"] {
        assert!(!send(key).await.headers.contains_key(probe::REPORT_HEADER));
    }
}

#[tokio::test]
async fn a_domain_without_a_public_url_is_two_issuers() {
    let app = TestApp::new().await;
    let issuer = async |domain, public_url| {
        let parameters = [("DomainName", domain), ("PublicUrl", public_url)];
        doctor(&app.url, &parameters).await["issuer"].take()
    };
    has!(issuer("id.example.com", "").await, {
        "status": "due",
        "fix": "deploy again with PublicUrl=https://id.example.com",
    });
    has!(issuer("id.example.com", "https://id.example.com").await, { "status": "ok" });
    has!(issuer("", "").await, { "status": "ok" });
}
