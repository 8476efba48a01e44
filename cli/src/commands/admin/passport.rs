//! `moltid admin passport`

use moltid_functions::service::Service;
use moltid_functions::service::operator::owners::{self, MembershipReport};
use moltid_functions::service::operator::passports::{self, PassportReport};
use moltid_functions::service::operator::ratings;
use moltid_functions::service::operator::search::raters::{self, RaterReport};
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::trust::Rating;
use moltid_shared::wire::key_changes::GuardianKind;

use super::appeals::describe_words;
use super::owner::describe_lost;
use super::reason::ReasonFlag;
use crate::commands::prelude::*;
use crate::terminal::output::{UNTRUSTED_TEXT_WARNING, table};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Explain the score line by line, and say who rated and flagged it
    Show { passport_id: PassportId },
    /// Have every gate deny it, at once
    Deactivate(Change),
    /// Undo a deactivation
    Activate {
        #[command(flatten)]
        change: Change,
        /// First kill every token and link code from before, in case one has leaked
        #[arg(long)]
        revoke_tokens: bool,
    },
    /// The last resort for a lost or stolen key: replace it, and remove the guardian
    SetKey {
        #[command(flatten)]
        change: Change,
        /// The new public key, as `moltid agent recover --no-wait` prints it
        #[arg(allow_hyphen_values = true)]
        key: String,
    },
    /// Take it out of its owner's account, which also ends that owner's pause
    Release(Change),
    /// Turn every -1 rating of it into 0
    ClearFlags {
        #[command(flatten)]
        change: Change,
        /// Only this platform's flag, which grants the appeal against it
        #[arg(long, value_name = "ID")]
        platform: Option<PlatformId>,
    },
}

#[derive(clap::Args)]
pub struct Change {
    pub passport_id: PassportId,
    #[command(flatten)]
    pub(super) why: ReasonFlag,
}

pub async fn run(command: Command, service: &Service) -> Result<Output> {
    match command {
        Command::Show { passport_id } => {
            let report = passports::report(service, &passport_id).await?;
            let raters = raters::describe(service, &report.ratings).await?;
            let mut data = serde_json::to_value(&report)?;
            data["raters"] = serde_json::to_value(&raters)?;
            Output::new(&data, describe(&report, &raters))
        }
        Command::Deactivate(change) => set_active(service, change, false).await,
        Command::Activate {
            change,
            revoke_tokens,
        } => {
            if revoke_tokens {
                passports::revoke_tokens(service, &change.passport_id, &change.why.reason).await?;
                note("Every token and link code from before is dead.");
            }
            set_active(service, change, true).await
        }
        Command::SetKey { change, key } => {
            let key = key
                .parse()
                .map_err(|cause| Usage(format!("the key {cause}")))?;
            let id = change.passport_id;
            passports::set_key(service, &id, &key, &change.why.reason).await?;
            let line = format!(
                "{id} now has the key {key} and no guardian. Its old key and tokens are dead. \
                 Tell its owner to run `moltid agent token`: the new key can sign nothing until it has solved a challenge."
            );
            Output::new(&json!({ "passport_id": id, "public_key": key }), [line])
        }
        Command::Release(Change { passport_id, why }) => {
            let account = owners::release(service, &passport_id, &why.reason).await?;
            let line = match &account {
                Some(account) => format!("{passport_id} no longer belongs to {account}."),
                None => format!("{passport_id} belongs to no account."),
            };
            let data = json!({ "passport_id": passport_id, "released_from": account });
            Output::new(&data, [line])
        }
        Command::ClearFlags {
            change: Change { passport_id, why },
            platform,
        } => {
            let cleared =
                ratings::clear_flags(service, &passport_id, platform.as_ref(), &why.reason).await?;
            let mut lines: Vec<_> = cleared
                .iter()
                .map(|platform| format!("Cleared the flag from {platform}."))
                .collect();
            if lines.is_empty() {
                lines.push(platform.map_or("It has no flags.".to_owned(), |platform| {
                    format!("It has no flag from {platform}.")
                }));
            }
            Output::new(
                &json!({ "passport_id": passport_id, "cleared": cleared }),
                lines,
            )
        }
    }
}

async fn set_active(
    service: &Service,
    Change { passport_id, why }: Change,
    active: bool,
) -> Result<Output> {
    let changed = passports::set_active(service, &passport_id, active, &why.reason).await?;
    let tense = if changed { "is now" } else { "was already" };
    let data = json!({ "passport_id": passport_id, "active": active, "changed": changed });
    Output::new(
        &data,
        [format!("{passport_id} {tense} {}.", status(active))],
    )
}

fn status(active: bool) -> &'static str {
    if active { "active" } else { "deactivated" }
}

fn describe(report: &PassportReport, raters: &[RaterReport]) -> Vec<String> {
    let flags = report
        .ratings
        .iter()
        .filter(|given| given.counted && given.rating == Rating::Flag);
    let flaggers: Vec<_> = flags.map(|given| given.platform.as_str()).collect();
    let mut lines = vec![
        format!("Passport {}", report.passport_id),
        format!(
            "{}; made {}, {} days ago",
            status(report.active),
            report.created_at.0,
            report.age_days
        ),
        if flaggers.is_empty() {
            "Not flagged".into()
        } else {
            format!("Flagged by {}", flaggers.join(", "))
        },
        describe_key(report),
    ];
    lines.extend(report.membership.iter().map(describe_membership));
    lines.extend(report.lost_owners.iter().map(describe_lost));
    lines.push(String::new());
    lines.extend(score_table(report));
    lines.push(String::new());
    let heading = [
        "platform",
        "rating",
        "counted",
        "registered",
        "mail domain",
        "proven domain",
    ];
    lines.extend(table(heading, raters.iter().map(rater_row)));
    if report
        .ratings
        .iter()
        .any(|given| given.rating == Rating::Flag)
    {
        lines.extend([String::new(), UNTRUSTED_TEXT_WARNING.to_owned()]);
    }
    for given in report
        .ratings
        .iter()
        .filter(|given| given.rating == Rating::Flag)
    {
        lines.extend([String::new(), format!("The flag from {}:", given.platform)]);
        lines.extend(describe_words(&given.texts));
    }
    lines
}

fn rater_row(rater: &RaterReport) -> [String; 6] {
    let counted = if rater.counted { "yes" } else { "no" };
    let registered = rater.registered_at.map(|at| at.0.to_string());
    let proven = rater.proven_domain.as_ref().map(ToString::to_string);
    [
        rater.platform_id.to_string(),
        i64::from(rater.rating).to_string(),
        counted.into(),
        registered.unwrap_or_default(),
        rater.mail_domain.clone().unwrap_or("(erased)".into()),
        proven.unwrap_or_default(),
    ]
}

fn describe_membership(member: &MembershipReport) -> String {
    let name = match (&member.name, &member.domain) {
        (Some(name), Some(domain)) => format!("as {name}@{domain}"),
        (None, Some(domain)) => format!("of {domain}"),
        (Some(name), None) => format!("as {name}, with no proven domain"),
        (None, None) => "with no proven domain".to_owned(),
    };
    let paused = match (member.paused, member.all_paused) {
        (true, _) => "; paused",
        (false, true) => "; paused with the whole account",
        (false, false) => "",
    };
    format!(
        "Belongs to the account {}, {name}, since {}{paused}",
        member.account, member.joined_at.0
    )
}

fn describe_key(report: &PassportReport) -> String {
    let key = match report.key_changed_at {
        _ if report.locked => "Locked by its guardian".to_owned(),
        Some(at) => format!("Key {}, since {}", report.public_key, at.0),
        None => format!("Key {}, its first", report.public_key),
    };
    let guardian = match report.guardian {
        Some(GuardianKind::Key) => "guarded by a recovery key",
        Some(_) => "guarded by its Telegram account",
        None => "no guardian",
    };
    format!("{key}; {guardian}")
}

fn score_table(report: &PassportReport) -> Vec<String> {
    let points = &report.trust_breakdown;
    let link = report
        .telegram
        .as_ref()
        .map_or("no linked account".into(), |handle| {
            format!("Telegram @{handle}")
        });
    let sources = [
        (points.base, "every passport".to_owned()),
        (
            points.challenges,
            format!(
                "{} credited solves, of {}",
                report.credited_solves, report.challenge_count
            ),
        ),
        (
            points.heartbeats,
            format!("{} credited heartbeats", report.credited_heartbeats),
        ),
        (
            points.attestations,
            format!("{} positive ratings", report.positive_ratings),
        ),
        (points.linked_accounts, link),
        (report.trust_score, "in all, with the cap of 100".to_owned()),
    ];
    table(
        ["points", "from"],
        sources.map(|(points, from)| [format!("{:6.2}", points.points()), from]),
    )
}
