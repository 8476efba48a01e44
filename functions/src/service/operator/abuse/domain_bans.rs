//! The operator's bans of domains. Registration, a change of contact and `prove` each read them.

use std::ops::ControlFlow;

use moltid_shared::owner::Domain;
use moltid_shared::time::DateTime;
use moltid_shared::wire::Reason;
use serde::Serialize;

use crate::domain::owners::ban::{DomainBan, is_public_mail, is_public_suffix};
use crate::service::audit::{self, Actor, Subject};
use crate::service::owners::proofs::ProofKeys;
use crate::service::prelude::*;

#[derive(Debug, Serialize)]
pub struct BanReport {
    pub domain: Domain,
    pub banned_at: DateTime,
    pub reason: Reason,
}

#[derive(Debug, Serialize)]
pub struct BanOutcome {
    pub changed: bool,
    /// The accounts whose proof of the domain has ended.
    pub ended_proofs: Vec<PlatformId>,
}

/// Refuses a domain that strangers share. With `force`, a public mail provider passes.
pub fn check_bannable(domain: &Domain, force: bool) -> Result<()> {
    let message = if is_public_suffix(domain) {
        format!("{domain} is a public suffix. Ban a name under it, such as example.{domain}.")
    } else if is_public_mail(domain) && !force {
        format!(
            "{domain} is a public mail provider, so a ban would hold up every new platform with a mailbox there. \
             Give --force to ban it all the same."
        )
    } else {
        return Ok(());
    };
    Err(ErrorCode::InvalidRequest.saying(message).into())
}

/// The proofs end even if the domain was banned already, which is how a stopped ban is finished.
pub async fn ban(service: &Service, domain: &Domain, reason: &Reason) -> Result<BanOutcome> {
    let attempt = || async {
        let stored = service
            .table
            .read(row_keys::domain_ban(domain.as_str()))
            .await?;
        if stored.row.is_some() {
            return Ok::<_, Error>(Change::none(false));
        }
        let ban = DomainBan {
            banned_at: service.now(),
            reason: reason.clone(),
        };
        let event = Event::DomainBanned {
            domain: domain.clone(),
        };
        let entry = audit::entry(
            service,
            Subject::BannedDomains,
            Actor::Operator(reason),
            event,
        )?;
        Ok(Change::new(vec![stored.save(&ban)?, entry], true))
    };
    let changed = service.table.transact(attempt).await?;
    let listed = service
        .table
        .read(row_keys::domain_accounts(domain))
        .await?;
    let mut ended_proofs = Vec::new();
    for account in listed.row.unwrap_or_default().accounts {
        if end_proof(service, &account, domain, reason).await? {
            ended_proofs.push(account);
        }
    }
    Ok(BanOutcome {
        changed,
        ended_proofs,
    })
}

/// Says whether the account had a proof of `domain`.
async fn end_proof(
    service: &Service,
    account: &PlatformId,
    domain: &Domain,
    reason: &Reason,
) -> Result<bool> {
    let attempt = || async {
        let rows = service.table.read(ProofKeys::of(account)).await?;
        if rows.domain() != Some(domain) {
            return Ok(Change::none(false));
        }
        let writes = rows.end(service, account, Actor::Operator(reason), |domain| {
            Event::ProofRemoved { domain }
        })?;
        Ok(Change::new(writes, true).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// Says whether the domain was banned.
pub async fn unban(service: &Service, domain: &Domain, reason: &Reason) -> Result<bool> {
    let attempt = || async {
        let stored = service
            .table
            .read(row_keys::domain_ban(domain.as_str()))
            .await?;
        if stored.row.is_none() {
            return Ok(Change::none(false));
        }
        let event = Event::DomainUnbanned {
            domain: domain.clone(),
        };
        let entry = audit::entry(
            service,
            Subject::BannedDomains,
            Actor::Operator(reason),
            event,
        )?;
        Ok(Change::new(vec![stored.delete(), entry], true))
    };
    service.table.transact(attempt).await
}

/// By name.
pub async fn each_ban(
    service: &Service,
    mut visit: impl FnMut(BanReport) -> ControlFlow<()>,
) -> Result<()> {
    let mut bans = service.table.stream::<DomainBan>(row_keys::domain_bans());
    while let Some((key, ban)) = bans.next().await? {
        let report = BanReport {
            domain: row_keys::id_in(&key.sk)?,
            banned_at: DateTime(ban.banned_at),
            reason: ban.reason,
        };
        if visit(report).is_break() {
            break;
        }
    }
    Ok(())
}
