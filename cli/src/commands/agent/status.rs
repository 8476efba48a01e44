//! `moltid agent status`

use anyhow::Result;
use moltid_client::wire::Is;
use moltid_client::wire::agent::{InvalidToken, TokenStatus, ValidToken};
use moltid_client::wire::gate::DenialCode;
use moltid_client::wire::key_changes::{GuardianKind, TokenReport};
use moltid_client::{Error, ErrorCode, PassportId, TokenSource, Trust};
use moltid_shared::gate::Denial;

use super::{flags, token};
use crate::commands::score;
use crate::terminal::output::Output;

pub async fn show(tokens: &TokenSource) -> Result<Output> {
    let report = standing(tokens).await?;
    let mut data = serde_json::to_value(&report)?;
    let mut lines = explain(&tokens.identity().passport_id(), &report);
    // A deployment of release 0.1.0 has no flags to list, and names no route for appeals.
    if report.appeal.is_some() {
        let page = flags::page(tokens, None).await?;
        data["flags"] = serde_json::to_value(&page.flags)?;
        lines.extend(flags::describe_all(&page.flags, true));
        lines.extend(
            page.next_cursor
                .map(|_| "`moltid agent flags` lists the rest.".to_owned()),
        );
    }
    Ok(Output::new(&data, lines)?.succeeds_if(matches!(report.status, TokenStatus::Valid(_))))
}

async fn standing(tokens: &TokenSource) -> Result<TokenReport, Error> {
    match token::status(tokens, tokens.client()).await {
        // A deactivated agent gets no token to ask with.
        Err(error) if error.code() == Some(ErrorCode::PassportInactive) => {
            let (denial_code, denial_reason) = Denial::PassportInactive.explain();
            let invalid = InvalidToken {
                valid: Is,
                denial_code,
                denial_reason,
                support_contact: None,
            };
            Ok(TokenReport::builder()
                .status(TokenStatus::Invalid(invalid))
                .build())
        }
        status => status,
    }
}

fn explain(id: &PassportId, report: &TokenReport) -> Vec<String> {
    let standing = match &report.status {
        TokenStatus::Valid(valid) => [in_good_standing(valid), key_and_guardian(report)].concat(),
        TokenStatus::Invalid(invalid) => denied(invalid),
    };
    [vec![format!("Passport {id}")], standing].concat()
}

fn in_good_standing(valid: &ValidToken) -> Vec<String> {
    let mut lines = vec![format!(
        "In good standing, {} days old, with a trust score of {}:",
        valid.age_days, valid.trust_score
    )];
    lines.extend(score::breakdown(&valid.trust_breakdown));
    let handle = valid
        .linked_accounts
        .as_ref()
        .and_then(|accounts| accounts.telegram.as_ref());
    lines.extend(handle.map(|handle| format!("Vouched for by @{handle} on Telegram.")));
    lines.push("A platform may still ask for a higher score, more days, ratings or a link.".into());
    if valid.trust_score < Trust::CAP {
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
            "The operator has deactivated this passport, and only they can undo that."
        }
        _ => "A new token may help: moltid agent token --fresh",
    };
    let mut lines = vec![format!("Denied: {}.", invalid.denial_reason), remedy.into()];
    lines.extend(
        invalid
            .support_contact
            .iter()
            .map(|contact| format!("To appeal: {contact}")),
    );
    lines
}

fn key_and_guardian(report: &TokenReport) -> Vec<String> {
    let mut lines = Vec::from_iter(
        report
            .key_changed_at
            .map(|at| format!("Its key last changed at {}.", at.0)),
    );
    match report.guardian {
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
