//! `moltid agent`: enrolling, status, Telegram and heartbeats.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use moltid_tests::binaries::{Ran, moltid, run};
use moltid_tests::proxy::Fault;
use moltid_tests::*;
use tokio::io::{AsyncBufReadExt, AsyncRead, BufReader};
use tokio::process::Command;

fn command(app: &TestApp, home: &Path, arguments: &[&str]) -> Command {
    let mut command = moltid(&[&["agent"], arguments].concat());
    command.env("HOME", home).env("MOLTID_URL", &app.url);
    command
}

pub async fn agent(app: &TestApp, home: &Path, arguments: &[&str]) -> Ran {
    run(&mut command(app, home, arguments)).await
}

async fn line_with(output: impl AsyncRead + Unpin, words: &str) -> String {
    let mut lines = BufReader::new(output).lines();
    loop {
        if let Some(line) =
            Some(lines.next_line().await.unwrap().unwrap()).filter(|line| line.contains(words))
        {
            return line;
        }
    }
}

#[tokio::test]
async fn on_a_new_machine_one_command_enrols_and_prints_only_the_token() {
    let (app, forum, _) = TestApp::trio().await;
    let home = tempfile::tempdir().unwrap();
    let token = async |more: &[&str]| agent(&app, home.path(), &[&["token"], more].concat()).await;
    agent(&app, home.path(), &["status"])
        .await
        .exits(5)
        .saying("`moltid agent token` makes one");
    let first = token(&[]).await;
    assert!(first.stderr.contains("name a guardian"));
    assert_eq!(forum.verdict(first.line()).await, "allowed");
    for file in home.path().join(".moltid").read_dir().unwrap() {
        assert_eq!(
            file.unwrap().metadata().unwrap().permissions().mode() & 0o777,
            0o600
        );
    }
    let again = token(&[]).await;
    assert_eq!((again.line(), again.stderr.as_str()), (first.line(), ""));
    assert_eq!(
        forum
            .verdict_with(
                token(&["--audience", "forum"]).await.line(),
                json!({ "require_audience": true })
            )
            .await,
        "allowed"
    );
    token(&["--audience", "nobody", "--json"])
        .await
        .exits(3)
        .saying(r#""code":"platform_not_found""#);
    forum.revoke(first.line()).await.ok();
    has!(forum.gate(token(&[]).await.line()).await, { "challenge_count": 2 });
    has!(forum.gate(token(&["--fresh"]).await.line()).await, { "challenge_count": 3 });
    let leaked = token(&[]).await;
    agent(&app, home.path(), &["revoke-tokens"]).await.exits(0);
    assert_eq!(
        [
            forum.verdict(leaked.line()).await,
            forum.verdict(token(&[]).await.line()).await
        ],
        ["token_revoked", "allowed"]
    );
}

#[tokio::test]
async fn commands_that_start_at_once_make_one_identity() {
    let app = TestApp::new().await;
    let home = tempfile::tempdir().unwrap();
    let all = futures_util::future::join_all(
        (0..12).map(|_| agent(&app, home.path(), &["init", "--json"])),
    )
    .await;
    assert_eq!(
        all.iter()
            .filter(|ran| ran.json()["created"] == true)
            .count(),
        1
    );
    assert!(
        all.iter()
            .all(|ran| ran.json()["passport_id"] == all[0].json()["passport_id"])
    );
    assert_eq!(home.path().join(".moltid").read_dir().unwrap().count(), 1);
}

#[tokio::test]
async fn an_identity_opens_as_people_save_it_and_a_damaged_one_is_left_alone() {
    let app = TestApp::new().await;
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("key");
    let identity = moltid_client::Identity::from_seed(&[1; 32]);
    let pem = "-----BEGIN PRIVATE KEY-----\nMC4CAQAwBQYDK2VwBCIEIAEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEB\n-----END PRIVATE KEY-----\n";
    let open = async |bytes: &[u8]| {
        std::fs::write(&path, bytes).unwrap();
        let ran = run(command(&app, home.path(), &["init"]).env("MOLTID_IDENTITY", &path)).await;
        assert_eq!(std::fs::read(&path).unwrap(), bytes);
        assert!(!ran.stderr.contains("01010101"));
        ran
    };
    for text in [&identity.to_json(), pem] {
        let windows = format!("\u{feff} {}", text.replace('\n', " \r\n"));
        for bytes in [
            text.into(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.into_bytes(),
        ] {
            assert_eq!(open(&bytes).await.line(), identity.passport_id().as_str());
        }
    }
    let json = identity.to_json();
    for (text, cause) in [
        ("", "empty"),
        (&json[..200], "JSON that is damaged or cut short"),
        (&json.replace("0101\"", "0102\""), "public_key"),
        (&json.replace("0101\"", "\""), "private_key"),
        (&pem.replace("K2Vw", "K2Vu"), "Ed25519"),
    ] {
        open(text.as_bytes()).await.exits(5).saying(cause);
    }
}

#[tokio::test]
async fn status_says_what_would_raise_the_score_and_why_an_agent_is_denied() {
    let (app, forum, _) = TestApp::trio().await;
    let home = tempfile::tempdir().unwrap();
    let me = Agent {
        id: agent(&app, home.path(), &["init"]).await.line().into(),
        ..app.unenrolled_agent()
    };
    agent(&app, home.path(), &["heartbeat"])
        .await
        .exits(0)
        .saying("Credited");
    agent(&app, home.path(), &["status"])
        .await
        .exits(0)
        .saying("trust score of 1.11")
        .saying("link-telegram");
    forum.rate(&me, -1).await;
    agent(&app, home.path(), &["status"])
        .await
        .exits(1)
        .saying("can lift the flag");
    crate::set_active(&me, false).await;
    app.advance(DAY);
    agent(&app, home.path(), &["status"])
        .await
        .exits(1)
        .saying("deactivated");
    agent(
        &app,
        home.path(),
        &["status", "--url", "http://127.0.0.1:9"],
    )
    .await
    .exits(4)
    .saying("could not connect");
    agent(&app, home.path(), &["status", "--url", "id.example.com"])
        .await
        .exits(2)
        .saying("https://");
}

#[tokio::test]
async fn link_telegram_waits_for_the_owner() {
    let app = TestApp::new().await;
    let home = tempfile::tempdir().unwrap();
    agent(&app, home.path(), &["init"]).await.exits(0);
    has!(agent(&app, home.path(), &["link-telegram", "@owner_7", "--no-wait", "--json"]).await.json(), { "expires_in": 900 });
    let mut waiting = command(&app, home.path(), &["link-telegram", "@owner_7"])
        .spawn()
        .unwrap();
    let link = line_with(waiting.stderr.as_mut().unwrap(), "?start=").await;
    app.tell_bot(7, link.rsplit('=').next().unwrap()).await;
    assert_eq!(
        line_with(waiting.stdout.as_mut().unwrap(), "Linked").await,
        "Linked to @owner_7."
    );
}

#[tokio::test]
async fn a_watching_heartbeat_outlives_an_outage_and_its_token() {
    let app = TestApp::new().await;
    let home = tempfile::tempdir().unwrap();
    agent(&app, home.path(), &["token"]).await.exits(0);
    app.advance(90 * DAY);
    app.proxy.plan(|_, _| Some(Fault::FailBefore));
    let mut watching = command(&app, home.path(), &["heartbeat", "--watch"])
        .spawn()
        .unwrap();
    line_with(watching.stderr.as_mut().unwrap(), "trying again").await;
    app.proxy.clear_faults();
    assert!(
        line_with(watching.stdout.as_mut().unwrap(), "Credited")
            .await
            .contains("1.12")
    );
}
