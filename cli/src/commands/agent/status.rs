//! `moltid agent status`

use moltid_client::wire::denial::DenialCode;
use moltid_client::wire::key_changes::GuardianKind;
use moltid_client::wire::verify::{AgentFacts, InvalidToken, TokenStatus, ValidToken};
use moltid_client::{Error, ErrorCode, TokenSource, Trust};

use super::flags;
use super::token;
use crate::commands::prelude::*;
use crate::commands::{agent_name, score};

pub async fn show(tokens: &TokenSource) -> Result<Output> {
    let status = fetch(tokens).await?;
    let mut data = serde_json::to_value(&status)?;
    let mut lines = explain(&tokens.identity().passport_id(), &status);
    // A deployment of release 0.1.0 has no flags to list, and names no route for appeals.
    if matches!(&status, TokenStatus::Invalid(invalid) if invalid.help.appeal.is_some()) {
        let page = flags::page(tokens, None).await?;
        data["flags"] = serde_json::to_value(&page.flags)?;
        lines.extend(flags::describe_all(&page.flags, true));
        lines.extend(
            page.next_cursor
                .map(|_| "`moltid agent flags` lists the rest.".to_owned()),
        );
    }
    Ok(Output::new(&data, lines)?.succeeds_if(matches!(status, TokenStatus::Valid(_))))
}

async fn fetch(tokens: &TokenSource) -> Result<TokenStatus, Error> {
    match token::status(tokens, tokens.client()).await {
        // A deactivated agent gets no token to ask with.
        Err(error) if error.code() == Some(ErrorCode::PassportInactive) => {
            let invalid = InvalidToken::builder()
                .denial_code(DenialCode::PassportInactive)
                .denial_reason("Passport is inactive".into());
            Ok(TokenStatus::Invalid(invalid.build()))
        }
        status => status,
    }
}

fn explain(id: &PassportId, status: &TokenStatus) -> Vec<String> {
    let standing = match status {
        TokenStatus::Valid(valid) => {
            [in_good_standing(&valid.agent), key_and_guardian(valid)].concat()
        }
        TokenStatus::Invalid(invalid) => denied(invalid),
    };
    [vec![format!("Passport {id}")], standing].concat()
}

fn in_good_standing(agent: &AgentFacts) -> Vec<String> {
    let mut lines = vec![format!(
        "In good standing, {} days old, with a trust score of {}:",
        agent.age_days, agent.trust_score
    )];
    lines.extend(score::breakdown(&agent.trust_breakdown));
    let name = agent_name::with_owner(agent.name.as_ref(), agent.owner.as_ref());
    lines.extend(name.map(|name| format!("It has an owner, and gates see it as {name}.")));
    let handle = agent.telegram();
    lines.extend(handle.map(|handle| format!("Vouched for by @{handle} on Telegram.")));
    lines.push("A platform may still ask for a higher score, more days, ratings or a link.".into());
    if agent.trust_score < Trust::CAP {
        lines.push("To raise the score:".into());
        lines.extend(
            handle.is_none().then(|| {
                "  +5     have your owner vouch: moltid agent link-telegram HANDLE".into()
            }),
        );
        lines.push("  +5     for each platform that rates you +1".into());
        lines.push("  +0.1   an hour: moltid agent heartbeat --watch".into());
    }
    lines
}

fn denied(invalid: &InvalidToken) -> Vec<String> {
    let remedy = match invalid.denial_code {
        DenialCode::PassportFlagged => {
            "A platform has rated this passport -1, and no score outweighs that. That platform can lift the flag by \
             rating again, or the operator can clear it. Your points are kept."
        }
        DenialCode::PassportInactive => {
            "The operator has deactivated this passport, or its owner has paused it. Only they can undo that."
        }
        _ => "A new token may help: moltid agent token --fresh",
    };
    let mut lines = vec![format!("Denied: {}.", invalid.denial_reason), remedy.into()];
    lines.extend(
        invalid
            .help
            .support_contact
            .iter()
            .map(|contact| format!("To appeal: {contact}")),
    );
    lines
}

fn key_and_guardian(valid: &ValidToken) -> Vec<String> {
    let mut lines = Vec::from_iter(
        valid
            .agent
            .key_changed_at
            .map(|at| format!("Its key last changed at {}.", at.0)),
    );
    match valid.guardian {
        Some(GuardianKind::Key) => lines.push("Its guardian is a recovery key.".into()),
        Some(_) => lines.push("Its guardian is the linked Telegram account.".into()),
        None => lines.extend([
            "It has no guardian, so a lost key loses the passport and a thief can take it. Name one:".into(),
            "  moltid agent guardian key FILE          a recovery key, to keep offline".into(),
            "  moltid agent guardian telegram HANDLE   the linked Telegram account".into(),
        ]),
    }
    lines
}
