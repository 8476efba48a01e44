//! What the operator can see of an owner, and do about one.

use std::ops::ControlFlow;

use moltid_shared::owner::{AgentName, Domain};
use moltid_shared::time::DateTime;
use moltid_shared::wire::Reason;
use moltid_shared::wire::owners::{OwnedAgent, OwnedAgentsRequest};
use moltid_shared::wire::paging::PassportPage;
use serde::Serialize;

use crate::domain::feed::outgoing::Source;
use crate::domain::owners::fleet::Fleet;
use crate::domain::owners::standing::{LostOwner, Membership, OwnerStanding, still_following};
use crate::service::audit::{self, Actor};
use crate::service::events::outbox;
use crate::service::owners::agents::{self, leave_fleet, save_as_owner};
use crate::service::owners::proofs::ProofKeys;
use crate::service::prelude::*;

/// An account as an owner.
#[derive(Debug, Serialize)]
pub struct AccountReport {
    pub platform_id: PlatformId,
    /// The domain that it has proven. Gates do not show it while the account is suspended.
    pub domain: Option<Domain>,
    pub proven_at: Option<DateTime>,
    pub checked_at: Option<DateTime>,
    pub record_missing_since: Option<DateTime>,
    /// The latest domain that it proved, even if that proof has ended.
    pub last_domain: Option<Domain>,
    pub lost_owners: Vec<LostReport>,
    pub suspended: bool,
    pub all_paused: bool,
    pub agents: i64,
    pub join_code_expires_at: Option<DateTime>,
}

/// An owner whose blocks still follow.
#[derive(Debug, Serialize)]
pub struct LostReport {
    pub domain: Domain,
    pub lost_at: DateTime,
}

/// A passport's place in an account.
#[derive(Debug, Serialize)]
pub struct MembershipReport {
    pub account: PlatformId,
    pub domain: Option<Domain>,
    pub name: Option<AgentName>,
    pub joined_at: DateTime,
    pub paused: bool,
    pub all_paused: bool,
}

impl From<LostOwner> for LostReport {
    fn from(lost: LostOwner) -> Self {
        Self {
            domain: lost.domain,
            lost_at: DateTime(lost.at),
        }
    }
}

impl MembershipReport {
    pub(super) fn new(member: Membership, standing: OwnerStanding) -> Self {
        Self {
            account: member.account,
            domain: standing.proof.map(|proof| proof.domain),
            name: member.name,
            joined_at: DateTime(member.joined_at),
            paused: member.paused,
            all_paused: standing.all_paused,
        }
    }
}

/// `None` for an account that has never acted as an owner.
pub async fn account(service: &Service, id: &PlatformId) -> Result<Option<AccountReport>> {
    let (rows, fleet) = service
        .table
        .read((ProofKeys::of(id), row_keys::fleet(id)))
        .await?;
    if rows.standing.row.is_none() && fleet.row.is_none() {
        return Ok(None);
    }
    let standing = rows.standing.row.unwrap_or_default();
    let history = rows.history.row.unwrap_or_default();
    let fleet = fleet.row.unwrap_or_default();
    let proof = standing.proof;
    let lost = still_following(standing.lost, service.now());
    Ok(Some(AccountReport {
        platform_id: id.clone(),
        proven_at: proof.as_ref().map(|proof| DateTime(proof.proven_at)),
        checked_at: proof.as_ref().map(|_| DateTime(history.checked_at)),
        record_missing_since: proof.as_ref().and(history.missing_since).map(DateTime),
        domain: proof.map(|proof| proof.domain),
        last_domain: history.last_domain,
        lost_owners: Vec::from_iter(lost.into_iter().map(Into::into)),
        suspended: standing.suspended_at.is_some(),
        all_paused: standing.all_paused,
        agents: fleet.agents,
        join_code_expires_at: fleet.join_code.map(|code| DateTime(code.expires_at)),
    }))
}

/// The accounts whose proof of `domain` stands.
pub async fn accounts_of(service: &Service, domain: &Domain) -> Result<Vec<AccountReport>> {
    let listed = service
        .table
        .read(row_keys::domain_accounts(domain))
        .await?
        .row;
    let mut reports = Vec::new();
    for id in listed.unwrap_or_default().accounts {
        reports.extend(
            account(service, &id)
                .await?
                .filter(|report| report.domain.as_ref() == Some(domain)),
        );
    }
    Ok(reports)
}

pub async fn each_agent(
    service: &Service,
    account: &PlatformId,
    mut visit: impl FnMut(OwnedAgent) -> ControlFlow<()>,
) -> Result<()> {
    let mut cursor = None;
    loop {
        let request = OwnedAgentsRequest::builder()
            .page(PassportPage::after(cursor))
            .build();
        let page = agents::list(service, account, &request).await?;
        cursor = page.next_cursor;
        if page.agents.into_iter().try_for_each(&mut visit).is_break() || cursor.is_none() {
            return Ok(());
        }
    }
}

/// Takes a passport out of its account, as that account's own release would. Gives the account, if it had one.
pub async fn release(
    service: &Service,
    id: &PassportId,
    reason: &Reason,
) -> Result<Option<PlatformId>> {
    let attempt = || async {
        let stored = service.table.read(row_keys::passport(id)).await?;
        let mut passport = stored.row.clone().ok_or(ErrorCode::PassportNotFound)?;
        let Some(Membership { account, .. }) = passport.membership.clone() else {
            return Ok(Change::none(None));
        };
        let standing = service
            .table
            .read(row_keys::owner_standing(&account))
            .await?;
        passport.release(standing.row.as_ref(), service.now());
        let mut writes = Vec::from(leave_fleet(&account, &standing, 1));
        let events = outbox::add_for_passport(service, Source::Operator, &stored, &mut passport)?;
        writes.extend(events);
        writes.push(save_as_owner(&stored, &passport)?);
        writes.push(audit::entry(
            service,
            id,
            Actor::Operator(reason),
            Event::Released {
                from: account.clone(),
            },
        )?);
        Ok::<_, Error>(Change::new(writes, Some(account)).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// The write that copies an account's suspension, or its end, to the row that doors read.
pub(super) async fn mark_suspension(
    service: &Service,
    account: &PlatformId,
    is_suspended: bool,
) -> Result<Write> {
    let stored = service
        .table
        .read(row_keys::owner_standing(account))
        .await?;
    let Some(mut standing) = stored.row.clone() else {
        return Ok(stored.unchanged());
    };
    standing.suspended_at = standing
        .suspended_at
        .or(Some(service.now()))
        .filter(|_| is_suspended);
    Ok(stored.overwrite(&standing, &["suspended_at"])?)
}

pub(super) async fn erase_name(service: &Service, id: &PassportId) -> Result<()> {
    let attempt = || async {
        let stored = service.table.read(row_keys::passport(id)).await?;
        let mut passport = stored.row.clone().ok_or(ErrorCode::PassportNotFound)?;
        let Some(member) = passport
            .membership
            .clone()
            .filter(|member| member.name.is_some())
        else {
            return Ok(Change::none(()));
        };
        passport.set_membership(Some(Membership {
            name: None,
            ..member
        }));
        Ok::<_, Error>(
            Change::new(vec![save_as_owner(&stored, &passport)?], ()).retry_when_throttled(),
        )
    };
    service.table.transact(attempt).await
}

/// Ends the account's proof and its join code, and erases its agents' names. They stay its agents.
pub(super) async fn erase_account(
    service: &Service,
    id: &PlatformId,
    reason: &Reason,
) -> Result<()> {
    let attempt = || async {
        let (rows, stored) = service
            .table
            .read((ProofKeys::of(id), row_keys::fleet(id)))
            .await?;
        let mut writes = rows.end(service, id, Actor::Operator(reason), |domain| {
            Event::ProofRemoved { domain }
        })?;
        if let Some(fleet) = stored.row.clone() {
            writes.push(stored.overwrite(
                &Fleet {
                    join_code: None,
                    ..fleet
                },
                &[],
            )?);
        }
        Ok::<_, Error>(Change::new(writes, ()))
    };
    service.table.transact(attempt).await?;
    forget_last_domain(service, id).await?;
    let mut members = service
        .table
        .listed::<Passport>(&row_keys::agents_of(id), "");
    while let Some((key, passport)) = members.next().await? {
        if passport
            .membership
            .is_some_and(|member| member.account == *id && member.name.is_some())
        {
            erase_name(service, &row_keys::id_in(&key.pk)?).await?;
        }
    }
    Ok(())
}

async fn forget_last_domain(service: &Service, id: &PlatformId) -> Result<()> {
    let attempt = || async {
        let stored = service.table.read(row_keys::proof_history(id)).await?;
        let Some(mut history) = stored.row.clone() else {
            return Ok(Change::none(()));
        };
        history.last_domain = None;
        Ok::<_, Error>(Change::new(vec![stored.save(&history)?], ()))
    };
    service.table.transact(attempt).await
}
