//! The command's settings, keys, proxy configs, exports and signatures.

use moltid_client::Identity;
use moltid_tests::binaries::{Ran, moltid, run};
use moltid_tests::doors::{PAGE, SITE};
use moltid_tests::*;

const RELEASED_CONFIGS: [&str; 3] = [
    include_str!("../../e2e/proxies/released_configs/Caddyfile"),
    include_str!("../../e2e/proxies/released_configs/nginx.conf"),
    include_str!("../../e2e/proxies/released_configs/traefik.yml"),
];

pub async fn platform(forum: &Platform, arguments: &[&str]) -> Ran {
    run(moltid(&["platform", "--url", &forum.app.url])
        .args(arguments)
        .env("MOLTID_API_KEY", &forum.key))
    .await
}

#[tokio::test]
async fn a_platform_sets_itself_up_for_a_proxy() {
    let (_, forum, _) = TestApp::trio().await;
    platform(&forum, &["configure", "--policy", r#"{"minTrust": 2}"#])
        .await
        .exits(2)
        .saying("minTrust");
    platform(
        &forum,
        &[
            "configure",
            "--policy",
            r#"{"min_trust": 2}"#,
            "--origin",
            SITE,
        ],
    )
    .await
    .exits(0)
    .saying(SITE);
    has!(platform(&forum, &["me", "--json"]).await.json(), { "policy": { "min_trust": 2.0 }, "origins": [SITE] });
    let proxy = forum.with_key(
        platform(&forum, &["keys", "create", "proxy", "--role", "gate"])
            .await
            .line(),
    );
    platform(&forum, &["keys", "list"])
        .await
        .exits(0)
        .saying("proxy    gate");
    platform(&proxy, &["keys", "list"])
        .await
        .exits(3)
        .saying("admin");
    for kind in ["nginx", "caddy", "traefik"] {
        let printed = platform(
            &proxy,
            &[
                "proxy-config",
                kind,
                "--mcp-resource",
                "https://forum.example/mcp",
            ],
        )
        .await;
        printed
            .exits(0)
            .saying(&proxy.key)
            .saying("/v1/forward-auth/forum")
            .saying("oauth-protected-resource/mcp");
        assert_eq!(
            (
                printed.stdout.contains("@@") || printed.stdout.contains("\\t"),
                printed.stderr.as_str()
            ),
            (false, "")
        );
    }
    platform(&forum, &["proxy-config", "nginx"])
        .await
        .exits(0)
        .saying("warning: the config holds a key with the role admin");
    platform(
        &proxy,
        &[
            "proxy-config",
            "nginx",
            "--mcp-resource",
            "https://a.b/'; return 200",
        ],
    )
    .await
    .exits(2);
    platform(&forum, &["keys", "delete", "proxy"])
        .await
        .exits(0);
    platform(&proxy, &["me"])
        .await
        .exits(3)
        .saying("invalid_api_key");
}

#[tokio::test]
async fn a_bad_proxy_option_is_named_with_its_cause() {
    let (_, forum, _) = TestApp::trio().await;
    let cases = [
        ("nginx", "--resolver", "dns.example", "an IP address"),
        ("caddy", "--resolver", "127.0.0.53", "only for nginx"),
        ("nginx", "--public", "health", "starts with /"),
        ("nginx", "--public", "", "starts with /"),
        ("nginx", "--public", "GET /a /b", "one path"),
        ("nginx", "--public", "FETCH /a", "GET, HEAD"),
        ("nginx", "--public", "/a/*/b", "closing *"),
        ("nginx", "--public", "/a?b", "only letters"),
        ("nginx", "--public", "/a\";}", "only letters"),
        ("nginx", "--public", "/a%2Fb", "only letters"),
        ("nginx", "--public", "/a/../b", "never public"),
        ("nginx", "--public", "//a", "never public"),
        ("caddy", "--public-method", "GET,POST", "GET, HEAD"),
        ("caddy", "--upstream-ca-file", "ca.pem", "https --upstream"),
        ("caddy", "--internal-port", "9000", "only for traefik"),
        ("traefik", "--internal-port", "8080", "differ from --listen"),
    ];
    for (proxy, flag, value, cause) in cases {
        let ran = platform(&forum, &["proxy-config", proxy, flag, value]).await;
        ran.exits(2).saying(flag).saying(cause);
        assert_eq!(ran.stdout, "");
    }
}

#[tokio::test]
async fn traefiks_internal_port_is_never_the_one_that_agents_use() {
    let (_, forum, _) = TestApp::trio().await;
    let cases = [
        ("--listen", "8080", 28080),
        ("--listen", "28080", 18080),
        ("--listen", "65535", 25535),
        ("--internal-port", "9000", 9000),
    ];
    for (flag, value, port) in cases {
        platform(&forum, &["proxy-config", "traefik", flag, value])
            .await
            .exits(0)
            .saying(&format!("address: \"127.0.0.1:{port}\""));
    }
}

#[cfg(unix)]
#[tokio::test]
async fn a_saved_config_is_private_even_over_a_readable_file() {
    use std::os::unix::fs::PermissionsExt;
    let (_, forum, _) = TestApp::trio().await;
    let folder = tempfile::tempdir().unwrap();
    let (new, old) = (folder.path().join("new"), folder.path().join("old"));
    std::fs::write(&old, RELEASED_CONFIGS[0]).unwrap();
    std::fs::set_permissions(&old, PermissionsExt::from_mode(0o644)).unwrap();
    let printed = platform(&forum, &["proxy-config", "caddy", "--json"]).await;
    for file in [new, old] {
        let name = file.to_str().unwrap();
        let saved = platform(&forum, &["proxy-config", "caddy", "--save-to", name]).await;
        assert_eq!(saved.line(), format!("The config is in {name}."));
        assert_eq!(
            printed.json()["config"],
            std::fs::read_to_string(&file).unwrap()
        );
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[tokio::test]
async fn a_config_is_not_saved_over_a_key_or_a_folder() {
    let (_, forum, _) = TestApp::trio().await;
    let folder = tempfile::tempdir().unwrap();
    let key_file = folder.path().join("gate.key");
    std::fs::write(&key_file, &forum.key).unwrap();
    let cases = [
        (key_file.to_str().unwrap(), 2, "holds an API key"),
        (forum.key.as_str(), 2, "looks like a key"),
        (folder.path().to_str().unwrap(), 5, "not a regular file"),
    ];
    for (name, code, cause) in cases {
        let ran = platform(&forum, &["proxy-config", "nginx", "--save-to", name]).await;
        ran.exits(code).saying("--save-to").saying(cause);
        assert!(!ran.stderr.contains(&forum.key) && ran.stdout.is_empty());
    }
    assert_eq!(std::fs::read_to_string(key_file).unwrap(), forum.key);
}

#[tokio::test]
async fn a_config_is_not_saved_over_any_other_file() {
    let (_, forum, _) = TestApp::trio().await;
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("precious");
    let name = file.to_str().unwrap();
    let identity = Identity::generate().unwrap();
    let cases = [
        (identity.to_json().into_bytes(), "does not start with"),
        (identity.to_pem().into_bytes(), "does not start with"),
        (b"# MoltID\nPASSWORD=hush\n".to_vec(), "does not start with"),
        (b"\nPASSWORD=hush\n".to_vec(), "does not start with"),
        (vec![0x30, 0x82, 0xff], "not text"),
        (vec![b'a'; 100_000], "over 64 KiB"),
    ];
    for (content, cause) in cases {
        std::fs::write(&file, &content).unwrap();
        let ran = platform(&forum, &["proxy-config", "nginx", "--save-to", name]).await;
        ran.exits(2).saying("--save-to").saying(cause);
        assert_eq!(std::fs::read(&file).unwrap(), content);
    }
}

#[tokio::test]
async fn a_config_replaces_an_empty_file_or_a_config_of_any_release() {
    let (_, forum, _) = TestApp::trio().await;
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("config");
    let name = file.to_str().unwrap();
    let save = async |proxy| {
        let ran = platform(&forum, &["proxy-config", proxy, "--save-to", name]).await;
        ran.exits(0);
        assert!(std::fs::read_to_string(&file).unwrap().contains(&forum.key));
    };
    for content in RELEASED_CONFIGS.into_iter().chain([""]) {
        std::fs::write(&file, content).unwrap();
        save("nginx").await;
    }
    for proxy in ["caddy", "traefik", "nginx"] {
        save(proxy).await;
    }
}

#[tokio::test]
async fn only_nginx_warns_of_unlisted_headers_on_public_requests() {
    let (_, forum, _) = TestApp::trio().await;
    let cases = [
        ("nginx", "--public", "/health", true),
        ("nginx", "--public-method", "GET", true),
        ("nginx", "--listen", "8080", false),
        ("caddy", "--public", "/health", false),
        ("traefik", "--public", "/health", false),
    ];
    for (proxy, flag, value, warns) in cases {
        let ran = platform(&forum, &["proxy-config", proxy, flag, value]).await;
        let warned = ran.exits(0).stderr.contains("must trust no other");
        assert_eq!(warned, warns, "{proxy} {flag}");
    }
}

#[tokio::test]
async fn an_agent_exports_its_key_and_signs_a_request() {
    let app = TestApp::on_lambda(&[]).await;
    let forum = app.platform("forum").await;
    forum
        .call(Route::Configure, json!({ "origins": [SITE] }))
        .await
        .ok();
    let agent = app.agent().await;
    let command = async |arguments: &[&str]| {
        run(moltid(&["agent", "--url", &app.url])
            .args(arguments)
            .env("MOLTID_PRIVATE_KEY", hex::encode(agent.key.as_bytes())))
        .await
    };
    for format in ["pem", "jwk"] {
        let exported = command(&["export", "--format", format]).await;
        assert_eq!(
            exported
                .exits(0)
                .stdout
                .parse::<Identity>()
                .unwrap()
                .passport_id()
                .as_str(),
            agent.id
        );
    }
    let printed = command(&["sign", PAGE]).await;
    let headers = printed
        .exits(0)
        .stdout
        .lines()
        .map(|line| line.split_once(": ").unwrap());
    let headers: Vec<_> = headers
        .map(|(name, value)| (name.to_lowercase(), value.to_owned()))
        .collect();
    assert_eq!(
        forum.forward(&headers).await.header("x-moltid-passport-id"),
        agent.id
    );
    has!(forum.ask_signed("https://forum.example/admin", &headers, json!({})).await, { "denial_code": "signature_invalid" });
}
