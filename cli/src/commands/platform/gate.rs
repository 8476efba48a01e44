//! `moltid platform verify` and `lookup`

use std::io::Read;

use anyhow::Result;
use moltid_client::wire::Field;
use moltid_client::wire::gate::{
    Decision, GateAnswer, GateOptions, LookupRequest, Provider, VerifyRequest,
};
use moltid_client::{ApiKey, Client, PassportId, PlatformId, Token};
use moltid_shared::text::{Invalid, decode, trim};

use crate::commands::score;
use crate::terminal::exit::Usage;
use crate::terminal::output::{Output, note};

#[derive(Debug, clap::Args)]
pub struct Gate {
    /// The lowest score that passes
    #[arg(long, value_name = "SCORE", value_parser = f64::read)]
    min_trust: Option<f64>,
    #[arg(long, value_name = "DAYS", value_parser = u32::read)]
    min_age_days: Option<u32>,
    #[arg(long, value_name = "COUNT", value_parser = u32::read)]
    min_positive_ratings: Option<u32>,
    /// Ask for a linked account: telegram
    #[arg(long, value_name = "PROVIDER", value_parser = provider)]
    require_linked: Option<Vec<Provider>>,
    /// Count only these platforms' ratings and your own; with no ids, only your own
    #[arg(long, value_name = "ID,ID", value_delimiter = ',', num_args = 0..=1)]
    trusted_platforms: Option<Vec<PlatformId>>,
}

fn provider(text: &str) -> Result<Provider, Invalid> {
    Provider::read(&serde_json::Value::from(text).to_string())
}

impl From<Gate> for GateOptions {
    fn from(
        Gate {
            min_trust,
            min_age_days,
            min_positive_ratings,
            require_linked,
            trusted_platforms,
        }: Gate,
    ) -> Self {
        Self {
            min_trust,
            min_age_days,
            min_positive_ratings,
            require_linked,
            trusted_platforms,
        }
    }
}

pub async fn verify(
    client: &Client,
    key: &ApiKey,
    require_audience: bool,
    gate: Gate,
) -> Result<Output> {
    let request = VerifyRequest {
        passport_token: read_token()?,
        require_audience,
        options: gate.into(),
    };
    decision(&client.verify_detailed(key, &request).await?)
}

pub async fn lookup(
    client: &Client,
    key: &ApiKey,
    passport_id: PassportId,
    gate: Gate,
) -> Result<Output> {
    let request = LookupRequest {
        passport_id,
        options: gate.into(),
    };
    decision(&client.lookup_detailed(key, &request).await?)
}

/// A token is a stranger's text. As an argument it could pass for an option, such as `--url`.
pub fn read_token() -> Result<Token> {
    let mut bytes = Vec::new();
    std::io::stdin().take(16 * 1_024).read_to_end(&mut bytes)?;
    let text = decode(&bytes).filter(|text| !trim(text).is_empty());
    Ok(text
        .ok_or(Usage("there is no token on standard input".into()))?
        .as_ref()
        .into())
}

fn decision(answer: &GateAnswer) -> Result<Output> {
    for warning in &answer.warnings {
        note(format!("warning: {warning}"));
    }
    let decision = &answer.decision;
    let lines = match decision {
        Decision::Allowed(agent) => {
            let line = format!(
                "Allowed: {}, {} days old, trust score {}",
                agent.passport_id, agent.age_days, agent.trust_score
            );
            [vec![line], score::breakdown(&agent.trust_breakdown)].concat()
        }
        Decision::Denied(refusal) => vec![format!("Denied: {}", refusal.denial_reason)],
    };
    Ok(Output::new(answer, lines)?.succeeds_if(matches!(decision, Decision::Allowed(_))))
}
