//! An account lists, pauses, renames and releases its own agents.

use std::collections::BTreeSet;

use moltid_shared::roles::Role;
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::wire::events::ChangedSettings;
use moltid_shared::wire::owners::{
    OwnedAgent, OwnedAgents, OwnedAgentsRequest, UpdateAgentsRequest,
};

use crate::domain::feed::drafts;
use crate::domain::feed::outgoing::Source;
use crate::domain::owners::standing::{Membership, OwnerStanding};
use crate::service::access::{UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Trail};
use crate::service::events::outbox;
use crate::service::passports::working_keys::raising_epoch;
use crate::service::prelude::*;

/// One page of an account's agents.
pub async fn list(
    service: &Service,
    account: &PlatformId,
    request: &OwnedAgentsRequest,
) -> Result<OwnedAgents> {
    let now = service.now();
    if let Some(id) = &request.passport_id {
        let passport = service.table.read(row_keys::passport(id)).await?.row;
        let agent = passport.and_then(|passport| describe(account, id.clone(), &passport, now));
        return Ok(OwnedAgents::builder().agents(Vec::from_iter(agent)).build());
    }
    let size = request.page.size();
    // The first order that comes after the cursor's own.
    let from = request
        .page
        .cursor
        .as_ref()
        .map_or(String::new(), |cursor| format!("{cursor}0"));
    let mut members = service
        .table
        .listed::<Passport>(&row_keys::agents_of(account), &from)
        .in_pages_of(size + 1);
    let mut agents = Vec::new();
    let mut last = None;
    for _ in 0..size {
        let Some((key, passport)) = members.next().await? else {
            break;
        };
        let id: PassportId = row_keys::id_in(&key.pk)?;
        agents.extend(describe(account, id.clone(), &passport, now));
        last = Some(id);
    }
    let has_more = members.peek().await?.is_some();
    Ok(OwnedAgents::builder()
        .agents(agents)
        .maybe_next_cursor(last.filter(|_| has_more))
        .build())
}

/// `None` unless the passport is the account's. The index can still list one that has been released.
fn describe(
    account: &PlatformId,
    id: PassportId,
    passport: &Passport,
    now: Timestamp,
) -> Option<OwnedAgent> {
    let member = membership_in(account, passport)?;
    let agent = OwnedAgent::builder()
        .passport_id(id)
        .maybe_name(member.name.clone())
        .joined_at(DateTime(member.joined_at))
        .paused(member.paused)
        .trust_score(passport.score())
        .age_days(passport.age_days(now))
        .abuse_flags(passport.tally().abuse_flags())
        .maybe_key_changed_at(passport.key_changed_at.map(DateTime))
        .maybe_guardian(passport.guardian_kind());
    Some(agent.build())
}

fn membership_in<'a>(account: &PlatformId, passport: &'a Passport) -> Option<&'a Membership> {
    passport
        .membership
        .as_ref()
        .filter(|member| member.account == *account)
}

/// Gives how many changed.
pub async fn update(
    service: &Service,
    key: &UncheckedKey,
    request: &UpdateAgentsRequest,
) -> Result<u32> {
    let account = key.claimed_platform();
    let ids: BTreeSet<_> = request.passport_ids.iter().flatten().collect();
    let new_name = request.new_name()?;
    let attempt = || async {
        let passport_keys = Vec::from_iter(ids.iter().map(|id| row_keys::passport(id)));
        let wanted = (
            passport_keys,
            row_keys::owner_standing(account),
            Trail::Fleet.key(account),
        );
        let (caller, profile, (passports, standing, trail)) =
            read_as_platform_live(service, key, wanted).await?;
        if request.paused.or(request.all_paused) != Some(true) {
            caller.require(Role::Admin)?;
        }
        let log = |event| {
            audit::capped_entry(
                service,
                &trail,
                account,
                Actor::Platform(&caller, None),
                event,
            )
        };

        if let Some(all_paused) = request.all_paused {
            let stored = standing.row.clone().unwrap_or_default();
            if stored.all_paused == all_paused {
                return Ok(Change::none(0));
            }
            let mut writes = log(if all_paused {
                Event::AllPaused
            } else {
                Event::AllResumed
            })?;
            let settings = [!all_paused, all_paused]
                .map(|paused| ChangedSettings::builder().all_paused(paused).build());
            let changed = drafts::of_settings(&caller.key().name, settings, service.now());
            writes.extend(outbox::add_own(service, account, vec![changed])?);
            // A suspension that lands first must stop this, as it may have found no standing to mark.
            writes.extend([
                standing.save(&OwnerStanding {
                    all_paused,
                    ..stored
                })?,
                profile.unchanged(),
            ]);
            return Ok(Change::new(writes, 1).with_short_backoff());
        }

        let mut writes = Vec::new();
        let mut changed = Vec::new();
        let mut events = Vec::new();
        let source = Source::Account(account.clone());
        for (&id, stored) in ids.iter().zip(&passports) {
            let not_ours = || {
                ErrorCode::PassportNotFound.saying(format!(
                    "{id} is not one of this account's agents, so nothing was changed."
                ))
            };
            let before = stored.row.as_ref().ok_or_else(not_ours)?;
            let mut passport = before.clone();
            let old = membership_in(account, &passport)
                .ok_or_else(not_ours)?
                .clone();
            let new = Membership {
                paused: request.paused.unwrap_or(old.paused),
                name: new_name.clone().unwrap_or(old.name.clone()),
                ..old.clone()
            };
            if request.release {
                passport.release(standing.row.as_ref(), service.now());
            } else if new == old {
                continue;
            } else {
                if new.paused && !old.paused {
                    passport.revoke_tokens(service.now());
                }
                passport.set_membership(Some(new));
            }
            let change = (before, &mut passport);
            events.extend(drafts::of_passport(id, change, &source, service.now()));
            writes.push(save_as_owner(stored, &passport)?);
            changed.push(id.clone());
        }
        if changed.is_empty() {
            return Ok(Change::none(0));
        }
        let count = changed.len() as u32;
        writes.extend(outbox::add_own(service, account, events)?);
        if request.release {
            writes.extend(leave_fleet(account, &standing, count));
        }
        writes.extend(log(match (request.release, request.paused) {
            (true, _) => Event::AgentsReleased { passports: changed },
            (_, Some(true)) => Event::AgentsPaused { passports: changed },
            (_, Some(false)) => Event::AgentsResumed { passports: changed },
            (_, None) => Event::AgentsRenamed { passports: changed },
        })?);
        Ok::<_, Error>(Change::new(writes, count).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// Saves a change of membership, unless that has changed since the read. A thief who keeps writing the passport's row
/// cannot hold it off.
pub(crate) fn save_as_owner(stored: &Versioned<Passport>, new: &Passport) -> Result<Write> {
    let read_version = stored.row.as_ref().map_or(0, |old| old.membership_version);
    let write = stored.save_if(("membership_version", read_version), new, &[])?;
    let write = raising_epoch(write, stored, new);
    Ok(if new.membership.is_some() {
        write
    } else {
        write.unlisted()
    })
}

/// The account's part in a release. The agents keep the owners in `standing`, so that must not have changed.
pub(crate) fn leave_fleet(
    account: &PlatformId,
    standing: &Versioned<OwnerStanding>,
    agents: u32,
) -> [Write; 2] {
    let fleet = row_keys::fleet(account).absent();
    [
        fleet.add(vec![("agents", -i64::from(agents))]),
        standing.unchanged(),
    ]
}
