//! `moltid platform verify` and `lookup`

use std::io::Read;

use moltid_client::wire::Field;
use moltid_client::wire::policy::{Policy, Provider};
use moltid_client::wire::verify::{AgentFacts, LookupRequest, Verdict, VerifyRequest};
use moltid_client::{PlatformId, Token};
use moltid_shared::text::{Invalid, decode, trim};

use crate::commands::prelude::*;
use crate::commands::{agent_name, score};

#[derive(Debug, clap::Args)]
pub struct PolicyFlags {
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

pub fn method(text: &str) -> Result<String> {
    let method = trim(text).to_ascii_uppercase();
    let is_word = method
        .bytes()
        .all(|byte| byte.is_ascii_uppercase() || byte == b'-');
    anyhow::ensure!(
        is_word && !method.is_empty(),
        "it must be a word such as GET or POST"
    );
    Ok(method)
}

impl From<PolicyFlags> for Policy {
    fn from(flags: PolicyFlags) -> Self {
        Self::builder()
            .maybe_min_trust(flags.min_trust)
            .maybe_min_age_days(flags.min_age_days)
            .maybe_min_positive_ratings(flags.min_positive_ratings)
            .maybe_require_linked(flags.require_linked)
            .maybe_trusted_platforms(flags.trusted_platforms)
            .build()
    }
}

pub async fn verify(
    client: &Client,
    key: &ApiKey,
    method: Option<String>,
    require_audience: bool,
    flags: PolicyFlags,
) -> Result<Output> {
    let mut policy = Policy::from(flags);
    policy.require_audience = require_audience;
    let request = VerifyRequest::builder()
        .passport_token(read_token()?)
        .maybe_method(method)
        .policy(policy);
    describe(&client.check(key, &request.build()).await?)
}

pub async fn lookup(
    client: &Client,
    key: &ApiKey,
    passport_id: PassportId,
    flags: PolicyFlags,
) -> Result<Output> {
    let request = LookupRequest::builder()
        .passport_id(passport_id)
        .policy(flags.into());
    describe(&client.check_passport(key, &request.build()).await?)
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

fn describe(verdict: &Verdict) -> Result<Output> {
    let (lines, warnings) = match verdict {
        Verdict::Allowed(admission) => {
            let agent = &admission.agent;
            let mut lines = vec![format!(
                "Allowed: {}, {} days old, trust score {}",
                agent.passport_id, agent.age_days, agent.trust_score
            )];
            lines.extend(score::breakdown(&agent.trust_breakdown));
            let name = agent_name::with_owner(agent.name.as_ref(), agent.owner.as_ref());
            lines.extend(name.map(|name| format!("Agent: {name}")));
            lines.extend(describe_tier(agent));
            (lines, &admission.warnings)
        }
        Verdict::Denied(denial) => (
            vec![format!("Denied: {}", denial.denial_reason)],
            &denial.warnings,
        ),
    };
    for warning in warnings {
        note(format!("warning: {warning}"));
    }
    Ok(Output::new(verdict, lines)?.succeeds_if(matches!(verdict, Verdict::Allowed(_))))
}

fn describe_tier(agent: &AgentFacts) -> Vec<String> {
    let mut lines = Vec::from_iter(agent.tier.iter().map(|tier| format!("Tier: {tier}")));
    if let Some(count) = agent.flags_ignored {
        lines.push(format!(
            "Other platforms' flags that the tier ignores: {count}"
        ));
    }
    match agent.limit {
        Some(left) => lines.push(format!(
            "Limit: {} left, and it starts again in {} s",
            left.remaining, left.reset_in
        )),
        None if agent.limited => lines.push("Limit: this call was not counted".to_owned()),
        None => {}
    }
    lines
}
