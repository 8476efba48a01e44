//! An agent joins its owner from the environment, or with `moltid agent join`.

use std::path::Path;

use moltid_tests::binaries::{Ran, moltid, run};
use moltid_tests::*;

use crate::cli::agent::agent;
use crate::cli::owners::{join_code, owner};

/// `moltid agent`, with a join code and a name in its environment.
pub async fn invited(
    app: &TestApp,
    home: &Path,
    (code, name): (&str, &str),
    arguments: &[&str],
) -> Ran {
    let mut command = moltid(&[&["agent", "--url", &app.url], arguments].concat());
    command
        .env("HOME", home)
        .env("MOLTID_JOIN_CODE", code)
        .env("MOLTID_AGENT_NAME", name);
    let ran = run(&mut command).await;
    assert!(!format!("{ran:?}").contains(code), "{ran:?}");
    ran
}

async fn account() -> (TestApp, Platform, String, tempfile::TempDir) {
    let app = TestApp::at_the_real_time(&[]).await;
    let acme = app.platform("acme").await;
    let code = join_code(&acme).await;
    (app, acme, code, tempfile::tempdir().unwrap())
}

async fn agents(account: &Platform) -> Value {
    owner(account, &["agents", "--json"]).await.json()
}

#[tokio::test]
async fn an_enrolled_agent_joins_once_and_goes_on_after_a_release() {
    let (app, acme, code, home) = account().await;
    let token = agent(&app, home.path(), &["token"]).await;
    let joined = invited(&app, home.path(), (&code, "scout"), &["token"]).await;
    assert_eq!(joined.line(), token.line());
    let listed = agents(&acme).await;
    has!(listed[0], { "name": "scout" });

    owner(&acme, &["release", &listed[0]["passport_id"].text()])
        .await
        .exits(0);
    invited(&app, home.path(), (&code, "scout"), &["token", "--fresh"])
        .await
        .exits(0);
    assert_eq!(agents(&acme).await, json!([]));
    let newer = join_code(&acme).await;
    invited(&app, home.path(), (&newer, "back"), &["token"])
        .await
        .exits(0);
    has!(agents(&acme).await[0], { "name": "back" });
}

#[tokio::test]
async fn a_bad_code_or_name_gives_no_token_and_loses_no_identity() {
    let (app, acme, code, home) = account().await;
    let id = agent(&app, home.path(), &["init"]).await;
    let wrong = format!("join_acme_{}", "a".repeat(32));
    for (invitation, exit, words) in [
        (("a secret", "scout"), 2, "MOLTID_JOIN_CODE must be"),
        ((code.as_str(), "Scout 1"), 2, "MOLTID_AGENT_NAME must be"),
        ((wrong.as_str(), "scout"), 3, "join_code_invalid"),
        // Now there is a token in the cache.
        ((wrong.as_str(), "scout"), 3, "unset MOLTID_JOIN_CODE"),
    ] {
        let ran = invited(&app, home.path(), invitation, &["token"]).await;
        assert_eq!(ran.exits(exit).saying(words).stdout, "");
    }
    invited(&app, home.path(), (&wrong, ""), &["revoke-tokens"])
        .await
        .exits(0);
    invited(&app, home.path(), (&code, ""), &["join", &code])
        .await
        .exits(2);
    invited(&app, home.path(), (&code, ""), &["token"])
        .await
        .exits(0);
    has!(agents(&acme).await[0], { "passport_id": id.line() });
}

#[tokio::test]
async fn a_guarded_passport_joins_with_its_recovery_key() {
    let (app, acme, code, home) = account().await;
    let file = home.path().join("recovery.pem");
    let file = file.to_str().unwrap();
    agent(&app, home.path(), &["token"]).await.exits(0);
    agent(&app, home.path(), &["guardian", "key", file])
        .await
        .exits(0);
    let scout =
        async |arguments: &[&str]| invited(&app, home.path(), (&code, "scout"), arguments).await;
    scout(&["token"])
        .await
        .exits(3)
        .saying("moltid agent join --recovery-key");
    scout(&["join", "--recovery-key", file]).await.exits(0);
    scout(&["token"]).await.exits(0);
    has!(agents(&acme).await[0], { "name": "scout", "guardian": "key" });
}
