//! `moltid admin domains`

use std::ops::ControlFlow;

use moltid_functions::service::Service;
use moltid_functions::service::operator::abuse::domain_bans::{self, BanReport};
use moltid_functions::service::operator::search::platform_filter::{self, PlatformFilter};
use moltid_shared::owner::Domain;
use moltid_shared::wire::Reason;

use crate::commands::admin::reason::ReasonFlag;
use crate::commands::prelude::*;
use crate::terminal::streaming::List;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Make new platforms with a mailbox there, or at a subdomain, wait for approval, and end and refuse proofs of it
    Ban {
        /// Such as example.com
        domain: Domain,
        /// Ban it even if it is a public mail provider, such as gmail.com
        #[arg(long)]
        force: bool,
        #[command(flatten)]
        why: ReasonFlag,
    },
    /// Undo a ban. Platforms that wait still need approval, and proofs must be made again
    Unban {
        /// As `domains list` shows it
        domain: Domain,
        #[command(flatten)]
        why: ReasonFlag,
    },
    /// Every banned domain
    List,
}

pub async fn run(command: Command, service: &Service, as_json: bool) -> Result<Output> {
    match command {
        Command::Ban { domain, force, why } => {
            domain_bans::check_bannable(&domain, force)?;
            ban(service, &domain, &why.reason).await
        }
        Command::Unban { domain, why } => {
            let changed = domain_bans::unban(service, &domain, &why.reason).await?;
            let line = if changed {
                format!("The ban of {domain} has ended.")
            } else {
                format!(
                    "{domain} has no ban of its own. `domains list` shows any of a parent domain."
                )
            };
            Output::new(&json!({ "domain": domain, "changed": changed }), [line])
        }
        Command::List => {
            let mut list = List::table(as_json, ["domain", "banned", "reason"], row);
            domain_bans::each_ban(service, |ban| list.push(ban)).await?;
            list.finish()
        }
    }
}

async fn ban(service: &Service, domain: &Domain, reason: &Reason) -> Result<Output> {
    let outcome = domain_bans::ban(service, domain, reason).await?;
    let active = count_active_platforms(service, domain).await?;
    let tense = if outcome.changed {
        "is now"
    } else {
        "was already"
    };
    let mut lines = vec![format!("{domain} {tense} banned, with its subdomains.")];
    for account in &outcome.ended_proofs {
        lines.push(format!("The proof of it by {account} has ended."));
    }
    if active > 0 {
        lines.push(format!(
            "{active} platforms with a mailbox there are still active: `platform list --mail-domain {domain} --status active`."
        ));
    }
    let data = json!({
        "domain": domain,
        "changed": outcome.changed,
        "ended_proofs": outcome.ended_proofs,
        "active_platforms": active,
    });
    Output::new(&data, lines)
}

async fn count_active_platforms(service: &Service, domain: &Domain) -> Result<u64> {
    let filter = PlatformFilter {
        status: Some("active".to_owned()),
        mail_domain: Some(domain.clone()),
        ..PlatformFilter::default()
    };
    let mut active = 0;
    let count = |_| {
        active += 1;
        ControlFlow::Continue(())
    };
    platform_filter::each_match(service, &filter, count).await?;
    Ok(active)
}

fn row(ban: &BanReport) -> [String; 3] {
    [
        ban.domain.to_string(),
        ban.banned_at.0.to_string(),
        ban.reason.to_string(),
    ]
}
