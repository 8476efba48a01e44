//! Each function's peak resident memory over TLS, after its live event, 200 repeats of it, and the largest body that is read.

use std::path::Path;
use std::process::Stdio;

use anyhow::{Result, ensure};
use moltid_tests::binaries::{checkout, isolated};
use moltid_tests::lambda::Function;
use moltid_tests::{Route, Value};

use crate::process::{door, output, peak_mib, release};
use crate::report::{Group, Report, Target};
use crate::server::Server;
use crate::tls;

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let server = Server::new(folder).await?;
    let (tls_url, root) = tls::in_front_of(&server.served.aws_url, folder).await?;
    let live = folder.join("live");
    let mut make_events = isolated(&release("moltid")?);
    make_events
        .args(["events", "--url", &server.served.url, "--to"])
        .arg(&live);
    output(make_events.current_dir(checkout())).await?;
    let of_route = |route: &Route| (route.binary(), route.status(), route.spec().is_door());
    let mut figures = Vec::new();
    for (binary, status, is_door) in
        Route::ALL
            .iter()
            .map(of_route)
            .chain([("site-not-found", 404, false)])
    {
        let mut command = isolated(&if is_door {
            door(binary)
        } else {
            release(binary)
        }?);
        command.env("AWS_CA_BUNDLE", &root).stdout(Stdio::null());
        command.envs([
            ("MOLTID_MAIL_FROM", "a@example.com"),
            ("MOLTID_TELEGRAM_BOT_NAME", "MoltIDBot"),
        ]);
        let mut function = Function::start(&mut command, &tls_url).await;
        let mut event: Value =
            serde_json::from_slice(&std::fs::read(live.join(format!("{binary}.json")))?)?;
        let first = function.invoke(&event).await;
        ensure!(
            first.status == status,
            "{binary} refused its event: {}",
            first.text
        );
        for _ in 0..200 {
            function.invoke(&event).await;
        }
        event["body"] = format!("{{\"a\":[{}0]}}", "0,".repeat(32_000)).into();
        function.invoke(&event).await;
        figures.push((binary.to_owned(), peak_mib(&function)?));
    }
    figures.sort_by(|(_, one), (_, other)| other.total_cmp(one));
    figures.truncate(5);
    report.figure(
        "memory: the largest function, MiB",
        figures[0].1,
        Target::AtMost(12.0),
    );
    report.groups.push(Group {
        title: "Peak resident memory of the largest functions, MiB",
        figures,
    });
    Ok(())
}
