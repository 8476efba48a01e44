//! nginx with the config that `proxy-config` prints, against the same nginx asking a route that does nothing; and
//! over TLS, against the same nginx with a new connection for each check.

use std::path::Path;

use anyhow::Result;
use moltid_tests::{Route, Text};

use crate::nginx::{APP_SAYS, Nginx, Site};
use crate::report::{Report, Target};
use crate::server::{PLATFORM, Server};
use crate::tls;
use crate::wrk::Load;

const ROUNDS: usize = 5;

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let server = Server::new(folder).await?;
    let (tls_url, root) = tls::in_front_of(&server.served.url, folder).await?;
    let plain = Site {
        service_url: &server.served.url,
        root: None,
        api_key: &server.api_key,
    };
    let over_tls = Site {
        service_url: &tls_url.replace("127.0.0.1", "localhost"),
        root: Some(&root),
        ..plain
    };
    let gate = Route::ForwardAuth.path_for(PLATFORM);
    // That route always answers GET with a body, after which nginx would close the connection.
    let ask_health = [
        (gate.as_str(), Route::Health.path()),
        (
            "proxy_pass_request_body off;",
            "proxy_method HEAD; proxy_pass_request_body off;",
        ),
    ];
    let sides = [
        Nginx::start(&plain, &[], folder).await?,
        Nginx::start(&plain, &ask_health, folder).await?,
        Nginx::start(&over_tls, &[], folder).await?,
        Nginx::start(&over_tls, &[("keepalive 32;", "")], folder).await?,
    ];
    let header = &format!(
        "Authorization: Bearer {}",
        server.agent().await?["passport_token"].text()
    );
    let bodies = &folder.join("bodies");
    std::fs::write(bodies, "\n")?;
    let mut micros = [(); 4].map(|()| Vec::new());
    let mut rates = [(); 4].map(|()| Vec::new());
    for _ in 0..ROUNDS {
        for (side, Nginx { url, .. }) in sides.iter().enumerate() {
            let load = Load {
                url,
                header,
                bodies,
                wanted: APP_SAYS,
                seconds: 2,
                counted_by: Some(&server),
            };
            micros[side].push(1e6 / load.rate(1).await?);
            rates[side].push(load.rate(16).await?);
        }
    }
    let names = [
        "Forward auth",
        "A route that does nothing",
        "Forward auth over TLS",
        "The same, with a new connection for each check",
    ];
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
    report.ratio(
        "nginx: rate over TLS with connections kept / without",
        &rates[2],
        &rates[3],
        Target::AtLeast(3.0),
    );
    Ok(())
}
