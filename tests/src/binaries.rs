//! Builds the workspace's binaries, and runs them as child processes.

use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::LazyLock;

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, Command};

use crate::Value;

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The text of a file in the checkout.
pub fn committed(path: &str) -> String {
    std::fs::read_to_string(checkout().join(path)).unwrap()
}

/// Cargo builds only a package's own binaries for its tests, so the others are built here, once.
pub fn built(name: &str) -> PathBuf {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        let mut cargo = std::process::Command::new(env!("CARGO"));
        cargo
            .args(["build", "--quiet", "--workspace", "--bins"])
            .args((!cfg!(debug_assertions)).then_some("--release"));
        // Some build scripts watch these, which Cargo sets for a test, and would run again.
        for (name, _) in std::env::vars().filter(|(name, _)| {
            name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
        }) {
            cargo.env_remove(name);
        }
        assert!(cargo.current_dir(checkout()).status().unwrap().success());
        std::env::current_exe()
            .unwrap()
            .ancestors()
            .nth(2)
            .unwrap()
            .into()
    });
    FOLDER.join(name)
}

/// With none of this machine's environment, so that it can find no real credentials and no real endpoint.
pub fn isolated(program: &Path) -> Command {
    let mut command = Command::new(program);
    command
        .env_clear()
        .kill_on_drop(true)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.envs([
        ("AWS_EC2_METADATA_DISABLED", "true"),
        ("AWS_ACCESS_KEY_ID", "local"),
        ("AWS_SECRET_ACCESS_KEY", "local"),
    ]);
    command.env("MOLTID_TELEGRAM_API", "http://127.0.0.1:9");
    command
}

pub fn moltid(arguments: &[&str]) -> Command {
    let mut command = isolated(&built("moltid"));
    command.args(arguments);
    command
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub async fn run(command: &mut Command) -> Ran {
    run_with_input(command, b"").await
}

pub async fn run_with_input(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // It may exit without reading.
    let _ = child.stdin.take().unwrap().write_all(input).await;
    let output = child.wait_with_output().await.unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.code, code, "{self:?}");
        self
    }

    #[track_caller]
    pub fn saying(&self, words: &str) -> &Self {
        assert!(
            self.stdout.contains(words) || self.stderr.contains(words),
            "{self:?} should say {words}"
        );
        self
    }

    #[track_caller]
    pub fn line(&self) -> &str {
        assert_eq!(self.exits(0).stdout.lines().count(), 1, "{self:?}");
        self.stdout.trim_end()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:?}"))
    }
}

/// A running `moltid serve`.
pub struct Served {
    pub child: Child,
    pub url: String,
    pub aws_url: String,
}

impl Served {
    pub async fn start(data: &Path) -> Self {
        Self::start_with(moltid(&[]).env("MOLTID_POW_DIFFICULTY", "6"), data).await
    }

    pub async fn start_with(moltid: &mut Command, data: &Path) -> Self {
        let command = moltid
            .args(["serve", "--port", "0", "--aws-port", "0", "--data"])
            .arg(data)
            .stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut next_url = async || {
            let line = lines.next_line().await.unwrap().unwrap();
            line.split(' ')
                .find(|word| word.starts_with("http://"))
                .unwrap()
                .to_owned()
        };
        let url = next_url().await;
        let aws_url = next_url().await;
        tokio::spawn(async move { while let Ok(Some(_)) = lines.next_line().await {} });
        Self {
            child,
            url,
            aws_url,
        }
    }

    /// `kill -9`
    pub async fn kill(&mut self) {
        self.child.kill().await.unwrap();
    }

    /// The `data` of a success, or `None` if the server has died.
    pub async fn post(url: &str, path: &str, body: Value) -> Option<Value> {
        let request = moltid_client::http_client(url)
            .unwrap()
            .post(format!("{url}{path}"))
            .body(body.to_string());
        let mut answer: Value =
            serde_json::from_slice(&request.send().await.ok()?.bytes().await.ok()?).unwrap();
        assert!(answer["error"].is_null(), "{path}: {answer}");
        Some(answer["data"].take())
    }
}
