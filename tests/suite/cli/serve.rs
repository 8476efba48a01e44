//! `moltid serve` and `moltid demo`.

use moltid::serve::wave::Defence;
use moltid_tests::binaries::{Served, moltid, run};
use moltid_tests::*;

#[tokio::test]
async fn the_demo_tells_the_whole_story() {
    run(&mut moltid(&["demo"]))
        .await
        .exits(0)
        .saying("denied: Token has been revoked")
        .saying("Every answer was right.");
}

#[tokio::test]
async fn in_the_drill_members_first_refuses_no_member_and_admits_only_its_limits_of_spam() {
    let ran = run(&mut moltid(&["demo", "wave", "--percent", "2", "--json"])).await;
    let outcomes = ran.exits(0).json()["outcomes"].take();
    let admitted =
        |defence: usize, group: &str| outcomes[defence][group]["admitted"].as_u64().unwrap();
    let groups = ["members", "owned_newcomers", "fleet", "flags"];
    assert_eq!(
        [0, 1, 2].map(|defence| groups.map(|group| admitted(defence, group))),
        [[0, 100, 400, 100], [0, 0, 400, 100], [500, 100, 300, 10]]
    );
    let newcomers = |defence| admitted(defence, "new_keys") + admitted(defence, "other_newcomers");
    assert_eq!([0, 1, 2].map(newcomers), [2_100, 0, 50]);
}

#[test]
fn the_drills_preset_is_the_guides() {
    let guide = binaries::committed("docs/guides/trust.md");
    let first_block = guide
        .split("```")
        .nth(1)
        .unwrap()
        .trim_start_matches("json");
    let tiers: Value = serde_json::from_str(first_block).unwrap();
    assert_eq!(Defence::MembersFirst.settings(), json!({ "tiers": tiers }));
}

#[tokio::test]
async fn a_port_in_use_a_held_folder_and_a_bad_setting_get_plain_messages() {
    let folder = tempfile::tempdir().unwrap();
    let other = tempfile::tempdir().unwrap();
    let first = Served::start(folder.path()).await;
    let port = first.url.rsplit(':').next().unwrap();
    let serve = |port, aws_port, data: &tempfile::TempDir| {
        moltid(&[
            "serve",
            "--port",
            port,
            "--aws-port",
            aws_port,
            "--data",
            data.path().to_str().unwrap(),
        ])
    };
    run(&mut serve(port, "0", &other))
        .await
        .exits(5)
        .saying(&format!("port {port} is in use"))
        .saying("--port");
    run(&mut serve("0", port, &other))
        .await
        .exits(5)
        .saying("--aws-port");
    run(&mut serve("0", "0", &folder))
        .await
        .exits(5)
        .saying("another `moltid serve` is using");
    run(serve("0", "0", &other).env("MOLTID_TOKEN_TTL_SECONDS", "1d"))
        .await
        .exits(2)
        .saying("MOLTID_TOKEN_TTL_SECONDS");
    run(serve("0", "0", &other).args(["--containers", "0.0.0.0"]))
        .await
        .exits(2)
        .saying("--containers");
    std::fs::write(
        other.path().join("table.sqlite"),
        "not a database, and not to be lost",
    )
    .unwrap();
    run(&mut serve("0", "0", &other))
        .await
        .exits(5)
        .saying("table.sqlite cannot be opened");
    assert!(
        std::fs::read_to_string(other.path().join("table.sqlite"))
            .unwrap()
            .ends_with("lost")
    );
}

#[tokio::test]
async fn the_second_port_is_for_programs_on_this_machine() {
    let folder = tempfile::tempdir().unwrap();
    let served = Served::start(folder.path()).await;
    for (name, value, status) in [
        ("accept", "*/*", 200),
        ("origin", "https://example.com", 403),
        ("host", "example.com", 403),
        ("host", "host.docker.internal", 403),
    ] {
        let request = moltid_client::http_client(&served.aws_url)
            .unwrap()
            .post(&served.aws_url)
            .header(name, value);
        let request = request
            .header("x-amz-target", "secretsmanager.GetSecretValue")
            .body(r#"{"SecretId":"moltid-signing-seed"}"#);
        assert_eq!(
            request.send().await.unwrap().status(),
            status,
            "{name}: {value}"
        );
    }
    has!(run(&mut moltid(&["admin", "check", "--json", "--endpoint", &served.aws_url])).await.json(), { "passports": 0 });
}

#[tokio::test]
async fn help_has_examples_and_completions_have_the_commands() {
    run(&mut moltid(&["agent", "--help"]))
        .await
        .exits(0)
        .saying("Examples:");
    run(&mut moltid(&["completions", "zsh"]))
        .await
        .exits(0)
        .saying("link-telegram");
}

#[tokio::test]
async fn a_folder_from_the_future_is_warned_of() {
    use tokio::io::AsyncBufReadExt;
    let folder = tempfile::tempdir().unwrap();
    let mut first = Served::start(folder.path()).await;
    let then = Served::post(
        &first.url,
        "/dev/clock",
        json!({ "advance_seconds": 86_400 }),
    )
    .await
    .unwrap()["now"]
        .text();
    first.kill().await;
    let mut second = moltid(&["serve", "--port", "0", "--aws-port", "0", "--data"])
        .arg(folder.path())
        .spawn()
        .unwrap();
    let warning = tokio::io::BufReader::new(second.stderr.take().unwrap())
        .lines()
        .next_line()
        .await
        .unwrap()
        .unwrap();
    assert!(warning.contains(&then[..16]), "{warning}");
}

#[tokio::test]
async fn after_a_clean_stop_two_files_hold_everything_and_damage_to_either_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let copy = tempfile::tempdir().unwrap();
    let mut first = Served::start(folder.path()).await;
    let agent = Served::post(&first.url, "/dev/agent", json!({}))
        .await
        .unwrap();
    let pid = first.child.id().unwrap();
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill {pid}")])
            .status()
            .unwrap()
            .success()
    );
    assert!(first.child.wait().await.unwrap().success());
    let restore = || {
        for name in ["table.sqlite", "signing-secret"] {
            std::fs::copy(folder.path().join(name), copy.path().join(name)).unwrap();
        }
    };
    let secret = std::fs::read(folder.path().join("signing-secret")).unwrap();
    for (name, damaged) in [
        ("signing-secret", &secret[..63]),
        ("signing-secret", b""),
        ("table.sqlite", b""),
    ] {
        restore();
        std::fs::write(copy.path().join(name), damaged).unwrap();
        run(moltid(&["serve", "--port", "0", "--aws-port", "0", "--data"]).arg(copy.path()))
            .await
            .exits(5)
            .saying(name);
        assert_eq!(std::fs::read(copy.path().join(name)).unwrap(), damaged);
    }
    restore();
    let second = Served::start(copy.path()).await;
    has!(Served::post(&second.url, Route::VerifyToken.path(), agent).await.unwrap(), { "valid": true });
}

#[tokio::test]
async fn output_that_nobody_reads_does_not_stop_the_server() {
    use tokio::io::AsyncBufReadExt;
    let folder = tempfile::tempdir().unwrap();
    let mut child = moltid(&["serve", "--port", "0", "--aws-port", "0", "--data"])
        .arg(folder.path())
        .spawn()
        .unwrap();
    let mut lines = tokio::io::BufReader::new(child.stdout.take().unwrap()).lines();
    let first = lines.next_line().await.unwrap().unwrap();
    let client = moltid_client::Client::new(
        first
            .split(' ')
            .find(|word| word.starts_with("http"))
            .unwrap(),
    )
    .unwrap();
    // Their log lines are twice what a pipe holds.
    for _ in 0..1_500 {
        assert_eq!(client.health().await.unwrap().status, "ok");
    }
}

#[tokio::test]
async fn a_half_sent_request_is_dropped() {
    use tokio::io::{AsyncReadExt, AsyncWriteExt};
    let app = TestApp::new().await;
    tokio::time::pause();
    let halves = [
        ("POST /v1/agent/solve HTTP/1.1\r\nhost:", ""),
        (
            "POST /v1/agent/solve HTTP/1.1\r\ncontent-length: 9\r\n\r\n{",
            "HTTP/1.1 400",
        ),
    ];
    for (half, answer) in halves {
        let mut socket = tokio::net::TcpStream::connect(app.url.trim_start_matches("http://"))
            .await
            .unwrap();
        socket.write_all(half.as_bytes()).await.unwrap();
        let mut said = String::new();
        let _ = socket.read_to_string(&mut said).await;
        assert!(said.is_empty() || said.starts_with(answer), "{said}");
    }
}
