//! An account proves a domain by a TXT record, or removes its proof.

use futures_util::future::{join, join_all};
use moltid_shared::address::Address;
use moltid_shared::owner::Domain;
use moltid_shared::text::printable;
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::wire::events::{EventData, EventType};
use moltid_shared::wire::owners::{ProofState, ProofStatus};

use crate::aws::mail::{Mailer, is_sent};
use crate::dns::{self, NoAnswer};
use crate::domain::event::AuditTrail;
use crate::domain::feed::drafts::Draft;
use crate::domain::feed::outgoing::Source;
use crate::domain::owners::ban::DomainBan;
use crate::domain::owners::proof::{DomainAccounts, ProofHistory, check_registrable, record_name};
use crate::domain::owners::standing::{OwnerStanding, Proof};
use crate::random;
use crate::service::access::{UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Trail};
use crate::service::events::outbox;
use crate::service::prelude::*;
use crate::table::batch;

/// One transaction must be able to end all the others' proofs.
const MOST_ACCOUNTS_FOR_A_DOMAIN: usize = 16;
const VALUES_SHOWN: usize = 10;

batch! {
    /// An account's rows about its proof.
    ProofKeys -> ProofRows {
        standing: Key<OwnerStanding>,
        history: Key<ProofHistory>,
        trail: Key<AuditTrail>,
    }
}

impl ProofKeys {
    pub fn of(account: &PlatformId) -> Self {
        Self {
            standing: row_keys::owner_standing(account),
            history: row_keys::proof_history(account),
            trail: Trail::Proofs.key(account),
        }
    }
}

impl ProofRows {
    pub fn domain(&self) -> Option<&Domain> {
        Some(&self.standing.row.as_ref()?.proof.as_ref()?.domain)
    }

    /// Saves the history, and lists it for its next check.
    pub fn schedule(&self, history: &ProofHistory) -> Result<Write> {
        let due = row_keys::time_order(history.next_check());
        Ok(self
            .history
            .save(history)?
            .listed(row_keys::PROOF_LIST, &due))
    }

    /// The writes that end the account's proof, if it has one. `event` says how it ended.
    pub fn end(
        &self,
        service: &Service,
        account: &PlatformId,
        actor: Actor<'_>,
        event: fn(Domain) -> Event,
    ) -> Result<Vec<Write>> {
        let Some(domain) = self.domain() else {
            return Ok(Vec::new());
        };
        let mut standing = self.standing.row.clone().unwrap_or_default();
        standing.end_proof(service.now());
        let mut writes =
            audit::capped_entry(service, &self.trail, account, actor, event(domain.clone()))?;
        writes.push(self.standing.save(&standing)?);
        writes.push(
            self.history
                .save(&self.history.row.clone().unwrap_or_default())?
                .unlisted(),
        );
        Ok(writes)
    }

    /// As `end`, for a proof whose record is gone. The account is told.
    pub fn lapse(&self, service: &Service, account: &PlatformId) -> Result<Vec<Write>> {
        let mut writes = self.end(service, account, Actor::DnsCheck, |domain| {
            Event::ProofLapsed { domain }
        })?;
        let lapsed = |domain: &Domain| Draft {
            kind: EventType::OwnerLapsed,
            at: service.now(),
            data: EventData::builder().owner_id(domain.into()).build(),
        };
        let drafts = Vec::from_iter(self.domain().map(lapsed));
        writes.extend(outbox::add(
            service,
            Source::Operator,
            Some(account),
            drafts,
        )?);
        Ok(writes)
    }
}

/// What the domain's record holds. It leaves time for the writes and mails that follow.
pub(super) async fn look_up(service: &Service, domain: &Domain) -> Result<Vec<String>, NoAnswer> {
    dns::txt_values(
        service.settings.dns_server,
        &record_name(domain),
        service.table.attempt_timeout * 3,
    )
    .await
}

pub async fn remove(service: &Service, key: &UncheckedKey) -> Result<ProofState> {
    let account = key.claimed_platform();
    let attempt = || async {
        let (caller, _, rows) = read_as_platform_live(service, key, ProofKeys::of(account)).await?;
        let writes = rows.end(service, account, Actor::Platform(&caller, None), |domain| {
            Event::ProofRemoved { domain }
        })?;
        Ok::<_, Error>(Change::new(writes, ()))
    };
    service.table.transact(attempt).await?;
    Ok(ProofState::builder().status(ProofStatus::None).build())
}

pub async fn prove(
    service: &Service,
    mailer: &Mailer,
    key: &UncheckedKey,
    domain: &Domain,
) -> Result<ProofState> {
    let account = key.claimed_platform();
    let (history, standing) = count_call(service, key, domain).await?;
    let answer = ProofState::builder().record(history.record(account, domain));
    let asked_at = service.now();
    let values = match look_up(service, domain).await {
        Ok(values) if history.is_among(account, domain, &values) => values,
        found => {
            let pending = answer
                .status(ProofStatus::Pending)
                .message(explain(domain, &found));
            let found = found.ok().map(|values| shown(&values));
            return Ok(pending
                .maybe_found(found)
                .maybe_owner(standing.owner(asked_at))
                .build());
        }
    };

    let attempt = || record_proof(service, key, domain, (&values, asked_at));
    let (standing, notices) = service.table.transact(attempt).await?;
    let announced = notices
        .announced
        .iter()
        .map(|(other, address)| mailer.send_other_proof(address, other, domain, account));
    let ended = notices
        .ended
        .iter()
        .map(|(other, address)| mailer.send_proof_lapsed(address, other, domain));
    let (announced, ended) = join(join_all(announced), join_all(ended)).await;
    for outcome in announced.into_iter().chain(ended) {
        is_sent(outcome);
    }
    Ok(answer
        .status(ProofStatus::Proven)
        .maybe_owner(standing.owner(service.now()))
        .build())
}

/// Counts the call before DNS is asked, so that no one can use the service to flood a name server.
async fn count_call(
    service: &Service,
    key: &UncheckedKey,
    domain: &Domain,
) -> Result<(ProofHistory, OwnerStanding)> {
    let attempt = || async {
        let wanted = (
            ProofKeys::of(key.claimed_platform()),
            row_keys::domain_ban(domain.as_str()),
        );
        let (_, _, (rows, ban)) = read_as_platform_live(service, key, wanted).await?;
        check_registrable(domain).map_err(|cause| ApiError::field("domain", cause))?;
        refuse_if_banned(&ban)?;
        let mut history = rows.history.row.clone().unwrap_or_default();
        history.check_move(domain, service.now())?;
        history.count_call(service.now())?;
        if history.salt.is_empty() {
            history.salt = random::hex::<16>()?;
        }
        let write = rows.history.save(&history)?;
        Ok::<_, Error>(Change::new(
            vec![write],
            (history, rows.standing.row.unwrap_or_default()),
        ))
    };
    service.table.transact(attempt).await
}

fn refuse_if_banned(ban: &Versioned<DomainBan>) -> Result<(), ApiError> {
    match ban.row {
        Some(_) => Err(ApiError::field(
            "domain",
            "is banned by the operator, so it cannot be an owner",
        )),
        None => Ok(()),
    }
}

fn explain(domain: &Domain, found: &Result<Vec<String>, NoAnswer>) -> String {
    let name = record_name(domain);
    match found {
        Err(NoAnswer) => format!(
            "DNS gave no answer for {name}. Check the domain's name servers, and try again."
        ),
        Ok(values) if values.is_empty() => {
            format!("There is no TXT record at {name}. A new one can take some minutes to be seen.")
        }
        Ok(_) => format!("No TXT record at {name} has this account's value."),
    }
}

fn shown(values: &[String]) -> Vec<String> {
    let show = |value: &String| printable(&format!("{value:.200}"));
    values.iter().take(VALUES_SHOWN).map(show).collect()
}

/// The domain's other accounts that are to be mailed.
#[derive(Default)]
struct Notices {
    /// Of the new proof.
    announced: Vec<(PlatformId, Address)>,
    /// That their own has ended.
    ended: Vec<(PlatformId, Address)>,
}

/// `values` are what DNS held at `asked_at`.
async fn record_proof(
    service: &Service,
    key: &UncheckedKey,
    domain: &Domain,
    (values, asked_at): (&[String], Timestamp),
) -> Result<Change<(OwnerStanding, Notices)>> {
    let account = key.claimed_platform();
    let wanted = (
        ProofKeys::of(account),
        row_keys::domain_accounts(domain),
        row_keys::domain_ban(domain.as_str()),
    );
    let (caller, profile, (rows, listed, ban)) =
        read_as_platform_live(service, key, wanted).await?;
    refuse_if_banned(&ban)?;
    let now = service.now();
    let mut history = rows.history.row.clone().unwrap_or_default();
    history.record_proof(domain, now)?;
    let mut standing = rows.standing.row.clone().unwrap_or_default();
    let mut writes = Vec::new();
    let mut announces = false;
    if !standing.has_proven(domain) {
        standing.end_proof(now);
        standing.proof = Some(Proof {
            domain: domain.clone(),
            proven_at: now,
        });
        let event = Event::DomainProven {
            domain: domain.clone(),
        };
        writes = audit::capped_entry(
            service,
            &rows.trail,
            account,
            Actor::Platform(&caller, None),
            event,
        )?;
        // A suspension that lands first must stop this, as it may have found no standing to mark.
        writes.extend([rows.standing.save(&standing)?, profile.unchanged()]);
        // So must a ban, as it may have found no proof to end.
        writes.push(ban.unchanged());
        // Removing a proof and making it again must not fill the others' inboxes.
        announces = history.announced_at.is_none_or(|last| now >= last + DAY);
    }
    if announces {
        history.announced_at = Some(now);
    }
    writes.push(rows.schedule(&history)?);

    let mut others = listed.row.clone().unwrap_or_default().accounts;
    others.retain(|other| other != account);
    let keys = others
        .iter()
        .map(|other| (ProofKeys::of(other), row_keys::platform_summary(other)));
    let their_rows = service.table.read(Vec::from_iter(keys)).await?;
    let mut accounts = vec![account.clone()];
    let mut notices = Notices::default();
    for (other, (rows, summary)) in others.into_iter().zip(their_rows) {
        let Some(history) = rows
            .history
            .row
            .as_ref()
            .filter(|_| rows.domain() == Some(domain))
        else {
            continue;
        };
        let address = summary.row.and_then(|summary| summary.address);
        let recipient = address.map(|address| (other.clone(), address));
        if announces {
            notices.announced.extend(recipient.clone());
        }
        // Its record may have been published since `values` were read.
        if history.is_among(&other, domain, values) || history.found_at > asked_at {
            accounts.push(other);
        } else {
            notices.ended.extend(recipient);
            writes.extend(rows.lapse(service, &other)?);
        }
    }
    if accounts.len() > MOST_ACCOUNTS_FOR_A_DOMAIN {
        let cause = "is proven by 16 other accounts, which is the most. Delete the record of one, and try again";
        return Err(ApiError::field("domain", cause).into());
    }
    writes.push(listed.save(&DomainAccounts { accounts })?);
    Ok(Change::new(writes, (standing, notices)))
}
