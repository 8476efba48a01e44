//! Finds and runs the programs that `benches/run` has built, and reads their CPU time and memory.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use moltid_tests::lambda::Function;
use tokio::process::Command;

fn in_target(folder: &str, name: &str) -> Result<PathBuf> {
    let own = std::env::current_exe()?;
    let target = own
        .ancestors()
        .nth(3)
        .context("this is not in a target folder")?;
    Ok(target.join(folder).join(name))
}

pub fn release(name: &str) -> Result<PathBuf> {
    in_target("release", name)
}

/// Built from the source of the last release.
pub fn last_release(name: &str) -> Result<PathBuf> {
    in_target("last-release/release", name)
}

/// Built with the doors' profile.
pub fn door(name: &str) -> Result<PathBuf> {
    in_target("doors/release", name)
}

pub fn here(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// Runs `program`, and writes its peak resident memory to `figure`, in KiB.
pub fn under_gnu_time(program: &Path, figure: &Path) -> Command {
    let mut time = moltid_tests::binaries::isolated(Path::new("/usr/bin/time"));
    time.args(["--format", "%M", "--output"]);
    time.arg(figure).arg(program);
    time
}

pub async fn output(command: &mut Command) -> Result<String> {
    let ran = command.output().await;
    let ran = ran.with_context(|| format!("running {:?}", command.as_std().get_program()))?;
    ensure!(
        ran.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&ran.stderr)
    );
    Ok(String::from_utf8(ran.stdout)?)
}

pub fn free_port() -> Result<u16> {
    Ok(std::net::TcpListener::bind("127.0.0.1:0")?
        .local_addr()?
        .port())
}

fn in_proc(function: &Function, name: &str) -> Result<PathBuf> {
    Ok(format!(
        "/proc/{}/{name}",
        function.child.id().context("it has ended")?
    )
    .into())
}

/// User and system time of all its threads, as the scheduler counts it.
pub fn cpu_micros(function: &Function) -> Result<f64> {
    let on_cpu = |task: std::io::Result<std::fs::DirEntry>| -> Result<f64> {
        Ok(std::fs::read_to_string(task?.path().join("schedstat"))?
            .split(' ')
            .next()
            .unwrap_or_default()
            .parse::<f64>()?
            / 1e3)
    };
    in_proc(function, "task")?.read_dir()?.map(on_cpu).sum()
}

pub fn peak_mib(function: &Function) -> Result<f64> {
    let status = std::fs::read_to_string(in_proc(function, "status")?)?;
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .context("no VmHWM")?;
    Ok(peak.trim().trim_end_matches(" kB").parse::<f64>()? / 1_024.0)
}
