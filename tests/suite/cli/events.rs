//! `moltid platform events` and `moltid owner events`

use std::ops::Range;
use std::process::Stdio;

use moltid_tests::binaries::{Served, moltid, run};
use moltid_tests::proxy::Fault;
use moltid_tests::*;
use tokio::io::{AsyncBufReadExt, BufReader, Lines};
use tokio::process::{Child, ChildStderr, ChildStdout, Command};

use super::owners::owner;
use super::platform::with_key;

/// Makes one `settings.changed` for each number.
pub async fn change_settings(platform: &Platform, numbers: Range<u32>) {
    for number in numbers {
        let settings = json!({ "origins": [format!("https://site{number}.example")] });
        platform.call(Route::Configure, settings).await.ok();
        platform.app.advance(SECOND);
    }
}

fn events(url: &str, key: &str, arguments: &[&str]) -> Command {
    let mut command = moltid(&[&["platform", "events", "--url", url], arguments].concat());
    command.env("MOLTID_API_KEY", key);
    command
}

struct Follower {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
    notes: Lines<BufReader<ChildStderr>>,
}

impl Follower {
    fn start(url: &str, key: &str) -> Self {
        let arguments = ["--follow", "--json", "--interval", "1"];
        let mut child = events(url, key, &arguments).spawn().unwrap();
        Self {
            lines: BufReader::new(child.stdout.take().unwrap()).lines(),
            notes: BufReader::new(child.stderr.take().unwrap()).lines(),
            child,
        }
    }

    async fn event(&mut self) -> Value {
        serde_json::from_str(&self.lines.next_line().await.unwrap().unwrap()).unwrap()
    }

    async fn note(&mut self) -> String {
        self.notes.next_line().await.unwrap().unwrap()
    }
}

#[tokio::test]
async fn events_are_lines_that_can_be_filtered_and_resumed() {
    let (app, forum, agent) = TestApp::trio().await;
    with_key(&forum, &["events"], "")
        .await
        .exits(0)
        .saying("No events");
    forum.rate(&agent, 1).await;
    change_settings(&forum, 0..1).await;
    app.platform("shop").await.flag(&agent, "Spam").await;
    app.run_workers().await;

    let all = with_key(&forum, &["events"], "").await;
    all.exits(0)
        .saying(r#"changed origins from [] to ["https://site0.example"]"#);
    assert_eq!(all.stdout.lines().count(), 2);
    let flags = with_key(
        &forum,
        &["events", "--type", "passport.flagged,key.created"],
        "",
    )
    .await;
    assert_eq!(
        flags.line(),
        format!(
            "2127-01-15T08:00:01Z  passport.flagged      {} was flagged by shop",
            agent.id
        )
    );

    let cursor = all.stderr.trim_end().rsplit(' ').next().unwrap();
    change_settings(&forum, 1..2).await;
    let stored = forum.events("").await;
    let later = with_key(&forum, &["events", "--json", "--cursor", cursor], "")
        .await
        .json();
    has!(later, { "events": stored[2..] });
    let newest = with_key(&forum, &["events", "--json", "--new"], "")
        .await
        .json();
    assert_eq!(
        newest,
        json!({ "events": [], "next_cursor": later["next_cursor"] })
    );
}

#[tokio::test]
async fn a_cursor_file_gives_each_event_once_and_is_not_moved_past_a_failed_write() {
    let (app, forum, _) = TestApp::trio().await;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cursor");
    let arguments = ["--json", "--cursor-file", path.to_str().unwrap()];
    let command = || events(&app.url, &forum.key, &arguments);
    change_settings(&forum, 0..102).await;
    let stored = forum.events("").await;

    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    run(command().stdout(Stdio::from(writer))).await.exits(0);
    assert!(!path.exists());
    has!(run(&mut command()).await.json(), { "events": stored });
    has!(run(&mut command()).await.json(), { "events": [] });
}

#[tokio::test]
async fn bad_options_are_named_and_another_file_is_not_overwritten() {
    let (_, forum, _) = TestApp::trio().await;
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "my notes").unwrap();
    for (option, value, words) in [
        (
            "--type",
            "passport.flaged",
            "must be one of passport.flagged",
        ),
        ("--type", "webhook.test", "is in no feed"),
        ("--cursor", "12", "next_cursor"),
        (
            "--cursor-file",
            file.path().to_str().unwrap(),
            "holds something else",
        ),
    ] {
        with_key(&forum, &["events", option, value], "")
            .await
            .exits(2)
            .saying(words);
    }
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "my notes");
}

#[tokio::test]
async fn an_owner_sees_its_agents_by_name_and_not_its_visitors() {
    let (app, forum, visitor) = TestApp::trio().await;
    let acme = app.platform("acme").await;
    let scout = acme.member().await;
    acme.rate(&visitor, 1).await;
    forum.flag(&visitor, "Spam").await;
    forum.flag(&scout, "Spam").await;
    app.run_workers().await;
    with_key(&acme, &["events"], "").await.saying(&visitor.id);
    let shown = owner(&acme, &["events"]).await;
    shown
        .exits(0)
        .saying(&format!("{} (scout) joined", scout.id))
        .saying(&format!("{} (scout) was flagged by forum", scout.id));
    assert!(!shown.stdout.contains(&visitor.id));
}

#[tokio::test]
async fn an_owner_sees_an_agent_that_is_past_the_first_page_of_its_fleet() {
    let (app, forum, _) = TestApp::trio().await;
    let acme = app.platform("acme").await;
    let code = acme.join_code().await;
    let mut fleet = Vec::new();
    for _ in 0..101 {
        let agent = app.agent().await;
        let unnamed = agent.statement(Route::Join, json!({ "join_code": code }), None);
        app.post(Route::Join, unnamed).await.ok();
        fleet.push(agent);
    }
    let last = fleet.iter().max_by_key(|agent| &agent.id).unwrap();
    forum.flag(last, "Spam").await;
    app.run_workers().await;
    let flags = owner(&acme, &["events", "--type", "passport.flagged"]).await;
    assert!(flags.line().contains(&last.id));
}

#[tokio::test]
async fn follow_outlasts_a_503_and_ends_at_ctrl_c_with_its_cursor() {
    let (app, forum, _) = TestApp::trio().await;
    change_settings(&forum, 0..1).await;
    app.run_workers().await;
    let failing = app.another().await;
    let mut follower = Follower::start(&failing.url, &forum.key);
    let first = follower.event().await;
    failing.proxy.fail("Query", Fault::FailBefore);
    assert!(follower.note().await.contains("trying again"));
    change_settings(&forum, 1..2).await;
    let mut request = json!({});
    app.run_workers().await;
    let stored = forum.read_feed(&mut request).await;
    failing.proxy.clear_faults();
    assert_eq!(stored, [first, follower.event().await]);

    let interrupt = format!("kill -INT {}", follower.child.id().unwrap());
    Command::new("sh")
        .args(["-c", &interrupt])
        .status()
        .await
        .unwrap();
    assert!(follower.child.wait().await.unwrap().success());
    assert_eq!(follower.lines.next_line().await.unwrap(), None);
    let last_note = json!({ "next_cursor": request["cursor"] }).to_string();
    while follower.note().await != last_note {}
}

#[tokio::test]
async fn follow_outlasts_a_lost_server_and_ends_when_its_reader_goes() {
    let folder = tempfile::tempdir().unwrap();
    let mut served = Served::start(folder.path()).await;
    let made = Served::post(&served.url, "/dev/platform", json!({ "name": "forum" })).await;
    let mut follower = Follower::start(&served.url, &made.unwrap()["api_key"].text());
    served.kill().await;
    for _ in 0..2 {
        assert!(follower.note().await.contains("trying again"));
    }
    drop(follower.lines);
    assert!(follower.child.wait().await.unwrap().success());
}

#[tokio::test]
async fn follow_ends_at_a_refusal() {
    let (app, forum, _) = TestApp::trio().await;
    let gate = json!({ "name": "proxy", "role": "gate" });
    let key = forum.call(Route::CreateKey, gate).await.created()["api_key"].text();
    run(&mut events(&app.url, &key, &["--follow"]))
        .await
        .exits(3)
        .saying("key_not_allowed");
}
