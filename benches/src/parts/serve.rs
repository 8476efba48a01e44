//! Introspection and the token route on `moltid serve`, against Glewlwyd's.

use std::path::Path;

use anyhow::{Context, Result};
use ed25519_dalek::SigningKey;
use moltid_functions::clock::Clock;
use moltid_tests::doors::{form, jws, token_request};
use moltid_tests::{Text, Value, json};

use crate::parts::glewlwyd::Glewlwyd;
use crate::report::{Report, Target};
use crate::server::{PLATFORM, Server};
use crate::wrk::Load;

const ROUNDS: usize = 5;
/// As many as Glewlwyd has tokens.
const AGENTS: usize = 1_000;
/// More than the token route can spend in one load.
const ASSERTIONS: usize = 100_000;
/// Long enough for several runs of the local server's workers.
const SECONDS: u32 = 10;

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let peer = Glewlwyd::start(folder).await?;
    let ours = Issuer::new(Server::new(folder).await?).await?;
    let line = |token: &String| format!("token={token}&token_type_hint=access_token\n");
    let their_tokens: String = peer.tokens.iter().map(line).collect();
    let their_grant = format!(
        "grant_type=refresh_token&refresh_token={}\n",
        peer.refresh_token
    );
    let mut rates = [const { Vec::new() }; 4];
    for _ in 0..ROUNDS {
        rates[0].push(ours.introspections_a_second(folder).await?);
        let url = peer.url_of("introspect");
        rates[1]
            .push(introspection_rate(&url, &peer.tokens[0], &their_tokens, None, folder).await?);
    }
    // These come last. Glewlwyd stores each token that it issues, and introspects more slowly the more it has.
    for _ in 0..ROUNDS {
        rates[2].push(ours.tokens_a_second(folder).await?);
        let grant = || Ok(their_grant.clone());
        rates[3].push(token_rate(&peer.url_of("token"), grant, None, folder).await?);
    }
    let names = [
        "MoltID introspection",
        "Glewlwyd introspection",
        "MoltID token route",
        "Glewlwyd token route",
    ];
    report.medians("Requests a second, on a local server", names, &rates);
    report.ratio(
        "introspection: moltid serve / Glewlwyd",
        &rates[0],
        &rates[1],
        Target::AtLeast(2.0),
    );
    report.ratio(
        "token route: moltid serve / Glewlwyd",
        &rates[2],
        &rates[3],
        Target::AtLeast(2.0),
    );
    Ok(())
}

/// A platform's OAuth issuer on a local server, with its agents.
pub struct Issuer {
    server: Server,
    /// Release 0.1.1 has none.
    has_workers: bool,
    url: String,
    agents: Vec<Value>,
}

impl Issuer {
    pub async fn new(server: Server) -> Result<Self> {
        let mut agents = Vec::new();
        for _ in 0..AGENTS {
            agents.push(server.agent().await?);
        }
        Ok(Self {
            url: format!("{}/oauth/{PLATFORM}", server.served.url),
            server,
            has_workers: true,
            agents,
        })
    }

    pub fn without_workers(self) -> Self {
        Self {
            has_workers: false,
            ..self
        }
    }

    fn counted_by(&self) -> Option<&Server> {
        self.has_workers.then_some(&self.server)
    }

    pub async fn introspections_a_second(&self, folder: &Path) -> Result<f64> {
        let line = |agent: &Value| format!("token={}\n", agent["passport_token"].text());
        let tokens: String = self.agents.iter().map(line).collect();
        let url = format!("{}/introspect", self.url);
        introspection_rate(
            &url,
            &self.server.api_key,
            &tokens,
            self.counted_by(),
            folder,
        )
        .await
    }

    pub async fn tokens_a_second(&self, folder: &Path) -> Result<f64> {
        let url = format!("{}/token", self.url);
        let grants = || assertions(&self.agents, &self.url);
        token_rate(&url, grants, self.counted_by(), folder).await
    }
}

async fn introspection_rate(
    url: &str,
    secret: &str,
    tokens: &str,
    counted_by: Option<&Server>,
    folder: &Path,
) -> Result<f64> {
    let load = Load {
        url,
        header: &format!("Authorization: Bearer {secret}"),
        bodies: &folder.join("bodies"),
        wanted: "\"active\":true",
        seconds: SECONDS,
        counted_by,
    };
    best_rate(load, || Ok(tokens.into())).await
}

async fn token_rate(
    url: &str,
    grants: impl Fn() -> Result<String>,
    counted_by: Option<&Server>,
    folder: &Path,
) -> Result<f64> {
    let load = Load {
        url,
        header: "Content-Type: application/x-www-form-urlencoded",
        bodies: &folder.join("bodies"),
        wanted: "access_token",
        seconds: SECONDS,
        counted_by,
    };
    best_rate(load, grants).await
}

/// Each server gets the number of connections that suits it best. `make_bodies` gives a request on each line.
async fn best_rate(load: Load<'_>, make_bodies: impl Fn() -> Result<String>) -> Result<f64> {
    let mut best = 0.0_f64;
    for connections in [2, 16] {
        std::fs::write(load.bodies, make_bodies()?)?;
        best = best.max(load.rate(connections).await?);
    }
    Ok(best)
}

fn assertions(agents: &[Value], issuer: &str) -> Result<String> {
    let expiry = Clock::default().now().seconds() + 300;
    let mut lines = String::new();
    for agent in agents {
        let seed = hex::decode(agent["private_key"].text())?;
        let key = SigningKey::from_bytes(seed.first_chunk().context("a short seed")?);
        let id = &agent["passport_id"];
        for _ in 0..ASSERTIONS / agents.len() {
            let jti = fastrand::u128(..).to_string();
            let claims = json!({ "iss": id, "sub": id, "aud": issuer, "exp": expiry, "jti": jti });
            lines += &form(&token_request(
                &jws(&key, json!({ "alg": "EdDSA" }), &claims),
                json!({}),
            ));
            lines.push('\n');
        }
    }
    Ok(lines)
}
