//! A real nginx on the config that `proxy-config` prints, in front of an app that does nothing.

use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use axum::response::IntoResponse;
use moltid::serve::spawn_http;
use moltid_tests::binaries::isolated;
use moltid_tests::loopback;
use tokio::net::TcpStream;
use tokio::process::{Child, Command};

use crate::process::{free_port, output, release};

pub const APP_SAYS: &str = "the app answered";

/// The platform that nginx asks the gate for.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub service_url: &'a str,
    /// The file of the service's root certificate.
    pub root: Option<&'a Path>,
    pub api_key: &'a str,
}

pub struct Nginx {
    pub url: String,
    _child: Child,
}

impl Nginx {
    /// Each of `edits` is some text of the config, and what replaces it.
    pub async fn start(site: &Site<'_>, edits: &[(&str, &str)], folder: &Path) -> Result<Self> {
        let (listener, app_url) = loopback().await;
        spawn_http(listener, |_, _| async { APP_SAYS.into_response() });
        let port = free_port()?;
        let mut print = isolated(&release("moltid")?);
        print
            .env("MOLTID_API_KEY", site.api_key)
            .env("MOLTID_URL", site.service_url)
            .args(["platform", "proxy-config", "nginx"])
            .args(["--upstream", &app_url, "--listen", &port.to_string()]);
        if let Some(root) = site.root {
            print.env("SSL_CERT_FILE", root).arg("--ca-file").arg(root);
        }
        let mut config = output(&mut print)
            .await?
            .replace("server localhost:", "server 127.0.0.1:")
            .replace(
                &format!("listen {port}"),
                &format!("listen 127.0.0.1:{port}"),
            )
            .replace(&format!("listen [::]:{port};"), "")
            // One process, so that no worker outlives it; and no rate limit, since one caller sends everything.
            .replace("worker_processes auto", "master_process off")
            .replace("limit_req zone", "# limit_req zone");
        for (old, new) in edits {
            ensure!(config.contains(old), "the config lacks {old}");
            config = config.replace(old, new);
        }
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
