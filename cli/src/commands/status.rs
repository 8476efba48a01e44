//! Puts an agent's standing into words.

use moltid_client::PassportId;
use moltid_client::wire::agent::{InvalidToken, TokenStatus, ValidToken};
use moltid_client::wire::flags::{AppealStatus, OwnFlag};
use moltid_client::wire::gate::DenialCode;
use moltid_client::wire::key_changes::{GuardianKind, TokenReport};
use moltid_shared::trust::{Breakdown, Trust};

use crate::terminal::output::{UNTRUSTED_TEXT_WARNING, quoted};

pub fn breakdown(points: &Breakdown) -> Vec<String> {
    let parts = [
        ("base", points.base),
        ("challenges", points.challenges),
        ("heartbeats", points.heartbeats),
        ("positive ratings", points.attestations),
        ("linked accounts", points.linked_accounts),
    ];
    parts
        .map(|(source, points)| format!("  {:>7.2}  {source}", points.points()))
        .into()
}

pub fn explain(id: &PassportId, report: &TokenReport) -> Vec<String> {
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
    lines.extend(breakdown(&valid.trust_breakdown));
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

/// Each flag, with its next step.
pub fn flags(flags: &[OwnFlag], is_first: bool) -> Vec<String> {
    if flags.is_empty() {
        return vec!["No platform has flagged this passport.".into()];
    }
    let warning = is_first.then(|| UNTRUSTED_TEXT_WARNING.to_owned());
    warning
        .into_iter()
        .chain(flags.iter().flat_map(flag))
        .collect()
}

fn flag(own: &OwnFlag) -> Vec<String> {
    let platform = &own.flag.platform_id;
    let weight = if own.counted {
        ""
    } else {
        ". It does not count for now"
    };
    let mut lines = vec![format!(
        "Flagged by {platform} at {}{weight}.",
        own.flag.flagged_at.0
    )];
    lines.extend(
        own.flag
            .public_reason
            .iter()
            .map(|reason| format!("  Reason: {}", quoted(reason.as_str()))),
    );
    let answer = own
        .appeal
        .as_ref()
        .and_then(|appeal| appeal.answer.as_ref());
    lines.extend(answer.map(|answer| format!("  Answer: {}", quoted(answer.as_str()))));
    let next_step = match own.appeal.as_ref().map(|appeal| appeal.status) {
        _ if !own.counted => {
            "It denies nothing while that platform is suspended or waits for approval, so you need do nothing.".into()
        }
        None => format!("Next: moltid agent appeal {platform} 'why it should be lifted'"),
        Some(AppealStatus::Open) => {
            "Your appeal is open: wait for the platform. After 7 days the operator sees it too."
                .into()
        }
        Some(AppealStatus::Upheld) => {
            "The platform upheld its flag: wait for the operator, who has your appeal.".into()
        }
        Some(_) => {
            "The operator dismissed your appeal. Only the platform can lift this flag now.".into()
        }
    };
    lines.push(format!("  {next_step}"));
    lines
}
