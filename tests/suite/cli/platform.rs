//! `moltid platform`: registering, API keys, verifying and rating.

use moltid_tests::binaries::{Ran, moltid, run, run_with_input};
use moltid_tests::*;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

pub async fn with_key(platform: &Platform, arguments: &[&str], input: &str) -> Ran {
    let mut command = moltid(&[&["platform", "--url", &platform.app.url], arguments].concat());
    run_with_input(
        command.env("MOLTID_API_KEY", &platform.key),
        input.as_bytes(),
    )
    .await
}

#[tokio::test]
async fn register_asks_for_the_code_and_prints_only_the_key() {
    let (app, forum, _) = TestApp::trio().await;
    let mut asking = moltid(&[
        "platform",
        "register",
        "My Shop",
        "shop@example.com",
        "--url",
        &app.url,
    ])
    .stdin(std::process::Stdio::piped())
    .spawn()
    .unwrap();
    asking.stderr.as_mut().unwrap().read_u8().await.unwrap();
    asking
        .stdin
        .take()
        .unwrap()
        .write_all(format!("{}\r\n", app.last_code()).as_bytes())
        .await
        .unwrap();
    let key = String::from_utf8(asking.wait_with_output().await.unwrap().stdout).unwrap();
    assert!(key.starts_with("pk_live_my-shop_") && forum.with_key(&key).key_works().await);
}

#[tokio::test]
async fn a_key_file_is_filled_rotated_and_recovered_and_never_taken_from_another_platform() {
    let (app, forum, _) = TestApp::trio().await;
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("key");
    let platform = async |arguments: &[&str]| {
        run(
            moltid(&[&["platform", "--url", &app.url], arguments].concat())
                .arg("--key-file")
                .arg(&file),
        )
        .await
    };
    let mut keys = Vec::new();
    for verb in ["register", "rotate-key", "recover"] {
        let ran = if verb == "rotate-key" {
            platform(&[verb]).await
        } else {
            platform(&[verb, "shop", "shop@example.com"])
                .await
                .exits(0)
                .saying("--code");
            platform(&[verb, "shop", "shop@example.com", "--code", &app.last_code()]).await
        };
        assert!(!ran.line().contains("pk_live"));
        keys.push(forum.with_key(&std::fs::read_to_string(&file).unwrap()));
    }
    platform(&["register", "other", "other@example.com"])
        .await
        .exits(5)
        .saying("holds something else");
    platform(&["recover", "forum", "forum@example.com"])
        .await
        .exits(5);
    assert_eq!(
        [
            keys[0].key_works().await,
            keys[1].key_works().await,
            keys[2].key_works().await
        ],
        [false, false, true]
    );
    std::fs::write(&file, format!("\u{feff}{}\r\n", keys[2].key)).unwrap();
    platform(&["attestations"]).await.exits(0);
}

#[tokio::test]
async fn the_exit_code_tells_allowed_from_denied_from_refused() {
    let (app, forum, agent) = TestApp::trio().await;
    with_key(&forum, &["verify", "--min-trust", "1"], &agent.token)
        .await
        .exits(0)
        .saying("Allowed");
    with_key(
        &forum,
        &["verify", "--require-linked", "telegram"],
        &agent.token,
    )
    .await
    .exits(1)
    .saying("no linked telegram");
    app.platform("enemy").await.rate(&agent, -1).await;
    with_key(
        &forum,
        &["lookup", &agent.id, "--trusted-platforms", "a,enemy"],
        "",
    )
    .await
    .exits(1);
    has!(with_key(&forum, &["lookup", &agent.id, "--json", "--trusted-platforms"], "").await.exits(0).json(), { "allowed": true });
    with_key(&forum, &["revoke", "--reason", "leaked"], &agent.token)
        .await
        .exits(0);
    with_key(&forum, &["verify"], &agent.token)
        .await
        .exits(1)
        .saying("revoked");
    with_key(&forum, &["verify"], "")
        .await
        .exits(2)
        .saying("no token");
    with_key(&forum.with_key("pk_live_forum_wrong"), &["verify"], "t")
        .await
        .exits(3)
        .saying("invalid_api_key");
    with_key(&forum.with_key("oops"), &["verify"], "t")
        .await
        .exits(2)
        .saying("MOLTID_API_KEY");
}

#[tokio::test]
async fn ratings_are_listed_with_their_notes_escaped() {
    let (_, forum, agent) = TestApp::trio().await;
    with_key(
        &forum,
        &[
            "attest",
            &agent.id,
            "-1",
            "--metadata",
            "{\"why\": \"\u{9b}2J\u{202e}\"}",
        ],
        "",
    )
    .await
    .exits(0)
    .saying("flags 1");
    with_key(&forum, &["attest", &agent.id, "2"], "")
        .await
        .exits(2)
        .saying("-1, 0 or 1");
    let table = with_key(&forum, &["attestations"], "").await;
    let json = with_key(&forum, &["attestations", "--json"], "").await;
    assert!(table.saying(&agent.id).stdout.is_ascii() && json.stdout.is_ascii());
    has!(json.json()[0], { "rating": -1, "metadata": { "why": "\u{9b}2J\u{202e}" } });
}

#[tokio::test]
async fn a_strangers_text_cannot_pass_for_an_option_or_steer_the_terminal() {
    let (_, forum, _) = TestApp::trio().await;
    with_key(&forum, &["verify"], "--help").await.exits(1);
    for id in [
        "--help",
        "-h",
        "--url=http://127.0.0.1:9",
        "\u{1b}[2J\u{202e}",
    ] {
        assert!(
            with_key(&forum, &["lookup", id], "")
                .await
                .exits(2)
                .stderr
                .is_ascii()
        );
    }
    assert!(
        !with_key(
            &forum,
            &["attestations", "--url", "http://me:hunter2@127.0.0.1"],
            ""
        )
        .await
        .exits(2)
        .stderr
        .contains("hunter2")
    );
}

#[tokio::test]
async fn a_new_key_goes_through_a_link_and_is_never_lost_in_silence() {
    use std::os::unix::fs::PermissionsExt;
    let (app, forum, _) = TestApp::trio().await;
    let folder = tempfile::tempdir().unwrap();
    let real = folder.path().join("real");
    let link = folder.path().join("link");
    std::fs::write(&real, &forum.key).unwrap();
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink(&real, &link).unwrap();
    with_key(
        &forum,
        &["rotate-key", "--key-file", link.to_str().unwrap()],
        "",
    )
    .await
    .exits(0);
    let forum = forum.with_key(&std::fs::read_to_string(&real).unwrap());
    assert!(
        forum.key_works().await
            && link.is_symlink()
            && real.metadata().unwrap().permissions().mode() & 0o777 == 0o640
    );

    app.proxy
        .fail("TransactWriteItems", proxy::Fault::FailBefore);
    with_key(&forum, &["rotate-key"], "")
        .await
        .exits(4)
        .saying("platform recover");
    app.proxy.clear_faults();
    let (_, unread) = std::io::pipe()
        .map(|(reader, writer)| (drop(reader), writer))
        .unwrap();
    let mut rotate = moltid(&["platform", "rotate-key", "--url", &app.url]);
    run(rotate.env("MOLTID_API_KEY", &forum.key).stdout(unread))
        .await
        .exits(5)
        .saying("platform recover");
}

#[tokio::test]
async fn a_key_file_outranks_the_variable_and_warns_if_that_is_another_accounts() {
    let (app, forum, _) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("forum.key");
    moltid_client::private_file::replace(&file, &forum.key).unwrap();
    let arguments = ["me", "--json", "--key-file", file.to_str().unwrap()];

    let ran = with_key(&shop, &arguments, "").await;
    assert_eq!(ran.json()["platform_id"], "forum");
    ran.saying("warning: acting as forum").saying("for shop");
    assert_eq!(with_key(&forum, &arguments, "").await.stderr, "");
}
