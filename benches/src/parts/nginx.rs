//! nginx with the config that `proxy-config` prints, against the same nginx asking a route that does nothing.

use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use axum::response::IntoResponse;
use moltid::serve::spawn_http;
use moltid_tests::binaries::isolated;
use moltid_tests::{Route, Text, loopback};
use tokio::net::TcpStream;
use tokio::process::{Child, Command};

use crate::process::{free_port, output, release};
use crate::report::{Report, Target};
use crate::server::{PLATFORM, Server};
use crate::wrk::Load;

const ROUNDS: usize = 5;
const APP_SAYS: &str = "the app answered";

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let server = Server::new(folder).await?;
    let (listener, app_url) = loopback().await;
    spawn_http(listener, |_, _| async { APP_SAYS.into_response() });
    let gate = Route::ForwardAuth.path_for(PLATFORM);
    let sides = [
        Nginx::start(&server, &app_url, &gate, folder).await?,
        Nginx::start(&server, &app_url, Route::Health.path(), folder).await?,
    ];
    let header = &format!(
        "Authorization: Bearer {}",
        server.agent().await?["passport_token"].text()
    );
    let bodies = &folder.join("bodies");
    std::fs::write(bodies, "\n")?;
    let mut micros = [Vec::new(), Vec::new()];
    let mut rates = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (side, Nginx { url, .. }) in sides.iter().enumerate() {
            let load = Load {
                url,
                header,
                bodies,
                wanted: APP_SAYS,
            };
            micros[side].push(1e6 / load.rate(1).await?);
            rates[side].push(load.rate(16).await?);
        }
    }
    let names = ["Forward auth", "A route that does nothing"];
    report.medians("nginx: µs for each request, one at a time", names, &micros);
    report.medians("nginx: requests a second, 16 at a time", names, &rates);
    let added: Vec<_> = micros[0]
        .iter()
        .zip(&micros[1])
        .map(|(gated, idle)| gated - idle)
        .collect();
    report.rounds("nginx: µs that the gate adds", &added, Target::None);
    report.ratio(
        "nginx: rate with the gate / without",
        &rates[0],
        &rates[1],
        Target::None,
    );
    Ok(())
}

struct Nginx {
    url: String,
    _child: Child,
}

impl Nginx {
    /// It asks `path` of the service about each request.
    async fn start(server: &Server, app_url: &str, path: &str, folder: &Path) -> Result<Self> {
        let port = free_port()?;
        let mut print = isolated(&release("moltid")?);
        print
            .env("MOLTID_API_KEY", &server.api_key)
            .env("MOLTID_URL", &server.served.url);
        print.args([
            "platform",
            "proxy-config",
            "nginx",
            "--upstream",
            app_url,
            "--listen",
            &port.to_string(),
        ]);
        let config = output(&mut print)
            .await?
            .replace(&Route::ForwardAuth.path_for(PLATFORM), path)
            .replace(
                &format!("listen {port}"),
                &format!("listen 127.0.0.1:{port}"),
            )
            .replace(&format!("listen [::]:{port};"), "")
            // One process, so that no worker outlives it; and no rate limit, since one caller sends everything.
            .replace("worker_processes auto", "master_process off")
            .replace("limit_req zone", "# limit_req zone");
        let home = folder.join(port.to_string());
        std::fs::create_dir(&home)?;
        std::fs::write(home.join("nginx.conf"), config)?;
        let mut nginx = Command::new("nginx");
        nginx
            .arg("-p")
            .arg(&home)
            .args(["-c", "nginx.conf"])
            .stdout(Stdio::null());
        let child = nginx.kill_on_drop(true).spawn().context("install nginx")?;
        for _ in 0..100 {
            if TcpStream::connect(("127.0.0.1", port)).await.is_ok() {
                return Ok(Self {
                    url: format!("http://127.0.0.1:{port}/"),
                    _child: child,
                });
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        bail!("nginx did not start")
    }
}
