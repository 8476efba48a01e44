//! `moltid agent rotate-key`, `guardian` and `recover`: three stories, and failures at each step.

use moltid_functions::sync::lock;
use std::path::PathBuf;

use moltid_client::Identity;
use moltid_tests::binaries::{Ran, moltid, run};
use moltid_tests::doors::SITE;
use moltid_tests::proxy::Fault;
use moltid_tests::*;
use tempfile::TempDir;
use tokio::io::{AsyncBufReadExt, AsyncRead, BufReader};
use tokio::process::Command;

/// An agent's machine. Its passport has a rating from `forum`.
struct Machine {
    app: TestApp,
    forum: Platform,
    home: TempDir,
    /// The key that it started with, as a thief would copy it.
    first: Agent,
}

impl Machine {
    async fn new() -> Self {
        // The command signs by the real clock.
        let app = TestApp::at_the_real_time(&[("SOLVE_CREDITS_PER_DAY", "1")]).await;
        let forum = app.platform("forum").await;
        forum.configure(json!({ "origins": [SITE] })).await;
        let first = app.agent().await;
        forum.rate(&first, 1).await;
        let machine = Self {
            app,
            forum,
            home: tempfile::tempdir().unwrap(),
            first,
        };
        let identity = Identity::from_seed(&machine.first.key.to_bytes());
        moltid_client::private_file::create(&machine.file("id.json"), &identity.to_json()).unwrap();
        machine
    }

    fn file(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    fn without_key(&self, arguments: &[&str]) -> Command {
        let mut command = moltid(&["agent", "--url", &self.app.url]);
        command.args(arguments).current_dir(self.home.path());
        command
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.without_key(arguments);
        command.env("MOLTID_IDENTITY", self.file("id.json"));
        command
    }

    async fn run(&self, arguments: &[&str]) -> Ran {
        run(&mut self.command(arguments)).await
    }

    async fn standing(&self) -> Value {
        let status = self.run(&["status", "--json"]).await.json();
        has!(status, { "valid": true, "passport_id": self.first.id });
        json!([status["trust_score"], status["trust_breakdown"]])
    }

    async fn assert_admitted(&self, command: &mut Command) {
        let admitted = self.forum.gate(run(command).await.line()).await;
        has!(admitted, { "allowed": true, "passport_id": self.first.id });
    }

    async fn assert_story_ends_well(&self, standing: Value) {
        assert_eq!(self.standing().await, standing);
        self.assert_admitted(&mut self.command(&["token"])).await;
        self.first.assert_shut_out(&self.forum).await;
        let ratings = self.forum.call(Route::Attestations, json!({})).await.ok();
        has!(ratings["attestations"][0], { "passport_id": self.first.id, "rating": 1 });
    }
}

async fn line_with(output: impl AsyncRead + Unpin, words: &str) -> String {
    let mut lines = BufReader::new(output).lines();
    loop {
        let line = lines.next_line().await.unwrap().unwrap();
        if line.contains(words) {
            return line;
        }
    }
}

#[tokio::test]
async fn a_key_that_has_yet_to_solve_can_name_a_guardian_or_rotate() {
    let commands: [&[&str]; 2] = [&["guardian", "key", "rec.pem"], &["rotate-key"]];
    for command in commands {
        let machine = Machine::new().await;
        let new = machine.first.with_new_key();
        machine.first.guard_with(7).await;
        machine.app.tell_bot(7, &new.recover_line()).await;
        let release = format!("/release {}", new.id);
        machine.app.tell_bot(7, &release).await;
        let identity =
            Identity::from_seed(&new.key.to_bytes()).with_passport_id(new.id.parse().unwrap());
        std::fs::write(machine.file("id.json"), identity.to_json()).unwrap();

        machine.run(command).await.exits(0);
        let token = &mut machine.command(&["token"]);
        machine.assert_admitted(token).await;
    }
}

#[tokio::test]
async fn a_refused_statement_does_not_enrol_its_signer() {
    let machine = Machine::new().await;
    let stranger = Identity::generate().unwrap();
    std::fs::write(machine.file("id.json"), stranger.to_json()).unwrap();
    let refused = machine.run(&["rotate-key"]).await;
    refused.exits(3).saying("no passport");
}

#[tokio::test]
async fn a_recovered_key_can_sign_at_once() {
    let endings: [&[&str]; 3] = [&[], &["--no-wait"], &["--recovery-key", "rec.pem"]];
    for ending in endings {
        let machine = Machine::new().await;
        let id = machine.first.id.as_str();
        if ending.contains(&"--recovery-key") {
            machine.run(&["guardian", "key", "rec.pem"]).await.exits(0);
        } else {
            machine.first.guard_with(7).await;
            let begun = machine.run(&["recover", id, "--no-wait"]).await;
            machine.app.tell_bot(7, begun.line()).await;
        }
        let finished = machine.run(&[&["recover", id], ending].concat()).await;
        finished.exits(0).saying("has a new key");

        // The JWKS lists a key only once its signatures count.
        let jwks = machine.app.get(&Route::AgentJwks.path_for(id)).await;
        let identity = Identity::load(&machine.file("id.json")).unwrap();
        assert_eq!(jwks.body["keys"][0]["x"], identity.to_jwk()["x"]);
    }
}

#[tokio::test]
async fn a_recovery_key_is_never_made_in_silence() {
    let machine = Machine::new().await;
    machine
        .run(&["guardian", "key", "rec.pem", "--existing"])
        .await
        .exits(5)
        .saying("there is no key at rec.pem");
    assert!(!machine.file("rec.pem").exists());

    let made = machine.run(&["guardian", "key", "rec.pem", "--json"]).await;
    has!(made.exits(0).saying("a new recovery key was made").json(), { "guardian": "key", "key_created": true });
    machine
        .run(&["guardian", "remove", "--recovery-key", "rec.pem"])
        .await
        .exits(0);

    machine
        .run(&["guardian", "key", "rec.pem", "--new"])
        .await
        .exits(5)
        .saying("is there already");
    let reused = machine
        .run(&["guardian", "key", "rec.pem", "--existing"])
        .await;
    assert_eq!(
        reused.exits(0).saying("that was already in rec.pem").stderr,
        ""
    );
}

/// util-linux's `script` gives the command a terminal.
#[cfg(target_os = "linux")]
#[tokio::test]
async fn a_terminal_asks_before_a_recovery_key_is_made() {
    use moltid_tests::binaries::{built, isolated, run_with_input};
    let machine = Machine::new().await;
    for (answer, exit_code, guardian) in [("\n", 5, Value::Null), ("y\n", 0, json!("key"))] {
        let mut terminal = isolated("/usr/bin/script".as_ref());
        terminal
            .args([
                "--quiet",
                "--return",
                "--command",
                "\"$MOLTID\" agent guardian key rec.pem",
                "/dev/null",
            ])
            .current_dir(machine.home.path())
            .env("MOLTID", built("moltid"))
            .env("MOLTID_URL", &machine.app.url)
            .env("MOLTID_IDENTITY", machine.file("id.json"));
        let ran = run_with_input(&mut terminal, answer.as_bytes()).await;
        ran.exits(exit_code)
            .saying("Make a new recovery key? [y/N]");
        assert_eq!(machine.file("rec.pem").exists(), exit_code == 0);
        assert_eq!(machine.first.status().await["guardian"], guardian);
    }
}

#[tokio::test]
async fn a_routine_rotation() {
    let machine = Machine::new().await;
    let standing = machine.standing().await;
    machine
        .run(&["status"])
        .await
        .saying("moltid agent guardian");
    machine
        .run(&["rotate-key"])
        .await
        .exits(0)
        .saying("old key is kept");
    machine.assert_story_ends_well(standing).await;
    let old = machine.file(&format!("id.json.{:.8}.old", machine.first.id));
    assert_eq!(
        Identity::load(&old).unwrap().public_key().to_string(),
        machine.first.public_key
    );

    let pem = machine.run(&["export"]).await.stdout;
    let mut from_variables = machine.without_key(&["token"]);
    from_variables.env("MOLTID_PRIVATE_KEY", &pem);
    run(&mut from_variables)
        .await
        .exits(3)
        .saying(&machine.first.id);
    machine
        .assert_admitted(from_variables.env("MOLTID_PASSPORT_ID", &machine.first.id))
        .await;
    let printed = machine.run(&["sign", doors::PAGE]).await.stdout;
    let headers = printed.lines().map(|line| line.split_once(": ").unwrap());
    let headers: Vec<_> = headers
        .map(|(name, value)| (name.into(), value.into()))
        .collect();
    assert_eq!(machine.forum.forward(&headers).await.status, 200);

    // Without its fourth field, the file looks damaged.
    let mut file: Value =
        serde_json::from_slice(&std::fs::read(machine.file("id.json")).unwrap()).unwrap();
    assert_eq!(
        file.as_object_mut().unwrap().remove("key_changed"),
        Some(true.into())
    );
    assert!(file.to_string().parse::<Identity>().is_err());
}

#[tokio::test]
async fn a_thief_steals_the_key_and_rotates_first() {
    let machine = Machine::new().await;
    machine
        .run(&["guardian", "key", "recovery.pem"])
        .await
        .exits(0)
        .saying("offline");
    machine.run(&["status"]).await.saying("recovery key");
    let standing = machine.standing().await;
    let thief = machine.first.rotated().await;
    thief
        .set_guardian(Value::Null)
        .await
        .fails(409, "guardian_set");
    machine
        .run(&["token"])
        .await
        .exits(3)
        .saying("moltid agent recover");

    // A refused rotation leaves its key on the disk, which the thief can read.
    machine.run(&["rotate-key"]).await.exits(3);
    let left = Identity::load(&machine.file("id.json.next"))
        .unwrap()
        .public_key();
    machine
        .run(&["recover", &thief.id, "--recovery-key", "recovery.pem"])
        .await
        .exits(0);
    machine.assert_story_ends_well(standing).await;
    assert_ne!(
        Identity::load(&machine.file("id.json"))
            .unwrap()
            .public_key(),
        left
    );
    thief.assert_shut_out(&machine.forum).await;
    machine
        .run(&["guardian", "remove"])
        .await
        .exits(3)
        .saying("--recovery-key");
    machine
        .run(&["guardian", "remove", "--recovery-key", "recovery.pem"])
        .await
        .exits(0);
}

#[tokio::test]
async fn a_disk_is_wiped_and_only_the_telegram_account_is_left() {
    let mut machine = Machine::new().await;
    machine.first.link(7).await;
    machine
        .run(&["guardian", "telegram", "@owner_8"])
        .await
        .exits(3);
    machine
        .run(&["guardian", "telegram", "@owner_7"])
        .await
        .exits(0);
    let standing = machine.standing().await;
    machine.home = tempfile::tempdir().unwrap();

    // Killed while it waits, it prints the same line when it is run again.
    let mut lines = Vec::new();
    for is_killed in [true, false] {
        let mut waiting = machine
            .command(&["recover", &machine.first.id])
            .spawn()
            .unwrap();
        lines.push(line_with(waiting.stderr.as_mut().unwrap(), "/recover ").await);
        if is_killed {
            waiting.kill().await.unwrap();
            machine
                .run(&["token"])
                .await
                .saying("to finish its recovery");
        } else {
            machine.app.tell_bot(7, &lines[0]).await;
            assert!(waiting.wait().await.unwrap().success());
        }
    }
    assert_eq!(lines[0], lines[1]);
    let row = machine
        .app
        .table
        .row(&format!("PASSPORT#{}", machine.first.id), "PROFILE")
        .await;
    has!(row, { "key_state": null });
    machine.assert_story_ends_well(standing).await;
}

#[tokio::test]
async fn a_key_that_is_not_in_our_own_file_needs_save_to() {
    let machine = Machine::new().await;
    let pem = machine.run(&["export"]).await.stdout;
    std::fs::write(machine.file("id.json"), &pem).unwrap();
    std::fs::write(machine.file("notes.txt"), "mine").unwrap();
    let before = machine.app.table.rows().await;
    machine
        .run(&["rotate-key"])
        .await
        .exits(2)
        .saying("--save-to");
    machine
        .run(&["rotate-key", "--save-to", "notes.txt"])
        .await
        .exits(2);
    let wallet = json!({ "private_key": pem, "mnemonic": "mine" });
    std::fs::write(machine.file("wallet.json"), wallet.to_string()).unwrap();
    machine
        .run(&["rotate-key", "--save-to", "wallet.json"])
        .await
        .exits(2);
    let unwritable = machine
        .run(&["rotate-key", "--save-to", "notes.txt/new.json"])
        .await;
    assert_ne!(unwritable.saying("nothing was changed").code, 0);
    run(machine
        .without_key(&["rotate-key"])
        .env("MOLTID_PRIVATE_KEY", &pem))
    .await
    .exits(2)
    .saying("--save-to");
    assert_eq!(machine.app.table.rows().await, before);

    machine
        .run(&["rotate-key", "--save-to", "new.json"])
        .await
        .exits(0);
    assert_eq!(
        std::fs::read_to_string(machine.file("id.json")).unwrap(),
        pem
    );
    assert_eq!(
        std::fs::read_to_string(machine.file("notes.txt")).unwrap(),
        "mine"
    );
    machine
        .assert_admitted(&mut machine.without_key(&["token", "--identity", "new.json"]))
        .await;
}

#[tokio::test]
async fn after_a_kill_or_a_lost_answer_the_next_command_finds_a_working_key() {
    let machine = Machine::new().await;
    let proxy = &machine.app.proxy;
    machine
        .run(&["guardian", "key", "recovery.pem"])
        .await
        .exits(0);
    let recover = [
        "recover",
        &machine.first.id,
        "--recovery-key",
        "recovery.pem",
    ];
    let key_on_disk = || {
        Identity::load(&machine.file("id.json"))
            .unwrap()
            .public_key()
    };
    for arguments in [&["rotate-key"][..], &recover] {
        for step in [
            "before the write",
            "after the write",
            "no answer",
            "before the replace",
            "after the replace",
        ] {
            let old_key = key_on_disk();
            let old_file = std::fs::read(machine.file("id.json")).unwrap();
            match step {
                "before the write" | "after the write" => {
                    let (held, arrival) = if step == "after the write" {
                        proxy.hold_answer("TransactWriteItems")
                    } else {
                        proxy.fail("TransactWriteItems", Fault::FailBefore);
                        proxy.hold("BatchGetItem")
                    };
                    let mut child = machine.command(arguments).spawn().unwrap();
                    arrival.await.unwrap();
                    child.kill().await.unwrap();
                    assert_eq!(key_on_disk(), old_key);
                    // The killed command's request runs on, and must end before the next command starts.
                    let answered = || lock(&machine.app.world.log).len();
                    let before = answered();
                    drop(held);
                    while answered() == before {
                        tokio::task::yield_now().await;
                    }
                }
                "no answer" => {
                    let mut has_written = false;
                    proxy.plan(move |_, call| {
                        has_written |= call.operation == "TransactWriteItems";
                        has_written.then_some(Fault::DropAfter)
                    });
                    machine.run(arguments).await.saying("nothing is lost");
                }
                // No signal can be timed between two file operations, so the files are put as a kill would leave them.
                _ => {
                    machine.run(arguments).await.exits(0);
                    std::fs::copy(machine.file("id.json"), machine.file("id.json.next")).unwrap();
                    if step == "before the replace" {
                        std::fs::write(machine.file("id.json"), old_file).unwrap();
                    }
                }
            }
            proxy.clear_faults();
            machine
                .assert_admitted(&mut machine.command(&["token"]))
                .await;
            if step != "before the write" {
                assert_ne!(key_on_disk(), old_key, "{arguments:?} {step}");
                assert!(
                    !machine.file("id.json.next").exists(),
                    "{arguments:?} {step}"
                );
            }
        }
    }
}

#[tokio::test]
async fn a_watching_heartbeat_picks_up_the_changed_file() {
    let machine = Machine::new().await;
    machine
        .run(&["rotate-key", "--save-to", "new.json"])
        .await
        .exits(0);
    let mut watching = machine.command(&["heartbeat", "--watch"]).spawn().unwrap();
    line_with(watching.stderr.as_mut().unwrap(), "trying again").await;
    std::fs::rename(machine.file("new.json"), machine.file("id.json")).unwrap();
    assert!(
        line_with(watching.stdout.as_mut().unwrap(), "Trust score")
            .await
            .starts_with("Credited")
    );
}
