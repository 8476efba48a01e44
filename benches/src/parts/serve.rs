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
/// More than the token route can spend in one load.
const ASSERTIONS: usize = 30_000;
const ACTIVE: &str = "\"active\":true";
const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let peer = Glewlwyd::start(folder).await?;
    let server = Server::new(folder).await?;
    let mut agents = Vec::new();
    for _ in &peer.tokens {
        agents.push(server.agent().await?);
    }
    let issuer = format!("{}/oauth/{PLATFORM}", server.served.url);
    let our_tokens = || {
        Ok(agents
            .iter()
            .map(|agent| format!("token={}\n", agent["passport_token"].text()))
            .collect())
    };
    let their_tokens = || {
        Ok(peer
            .tokens
            .iter()
            .map(|token| format!("token={token}&token_type_hint=access_token\n"))
            .collect())
    };
    let our_grants = || assertions(&agents, &issuer);
    let their_grants = || {
        Ok(format!(
            "grant_type=refresh_token&refresh_token={}\n",
            peer.refresh_token
        ))
    };
    let bearer = |secret: &str| format!("Authorization: Bearer {secret}");
    let sides: [(String, String, &str, Bodies<'_>); 4] = [
        (
            format!("{issuer}/introspect"),
            bearer(&server.api_key),
            ACTIVE,
            &our_tokens,
        ),
        (
            peer.url_of("introspect"),
            bearer(&peer.tokens[0]),
            ACTIVE,
            &their_tokens,
        ),
        (
            format!("{issuer}/token"),
            FORM.into(),
            "access_token",
            &our_grants,
        ),
        (
            peer.url_of("token"),
            FORM.into(),
            "access_token",
            &their_grants,
        ),
    ];
    let bodies = &folder.join("bodies");
    let mut rates = [const { Vec::new() }; 4];
    for _ in 0..ROUNDS {
        for ((url, header, wanted, make_bodies), rounds) in sides.iter().zip(&mut rates) {
            // Each gets the number of connections that suits it best.
            let mut best = 0.0_f64;
            for connections in [2, 16] {
                std::fs::write(bodies, make_bodies()?)?;
                best = best.max(
                    Load {
                        url,
                        header,
                        bodies,
                        wanted,
                    }
                    .rate(connections)
                    .await?,
                );
            }
            rounds.push(best);
        }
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

/// Makes the request bodies for one load, a line each.
type Bodies<'a> = &'a dyn Fn() -> Result<String>;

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
