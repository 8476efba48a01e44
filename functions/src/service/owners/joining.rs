//! An account makes a join code, and an agent joins with it.

use std::time::Duration;

use moltid_shared::owner::{AgentName, JoinCode};
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::wire::Field;
use moltid_shared::wire::owners::{JoinCodeRequest, Joined, NewJoinCode};

use crate::domain::feed::outgoing::Source;
use crate::domain::owners::fleet::{Fleet, MOST_AGENTS, StoredJoinCode};
use crate::domain::owners::standing::{Membership, OwnerStanding};
use crate::domain::passport::Authority;
use crate::random;
use crate::service::access::{UncheckedKey, read_as_platform_live, standing_of};
use crate::service::audit::{self, Actor, Trail};
use crate::service::events::outbox;
use crate::service::passports::statements::Statement;
use crate::service::prelude::*;

const USUAL_LIFETIME_SECONDS: u32 = 604_800;
const USUAL_USES: u32 = 1_000;

pub async fn new_code(
    service: &Service,
    key: &UncheckedKey,
    request: &JoinCodeRequest,
) -> Result<NewJoinCode> {
    let account = key.claimed_platform();
    let lifetime = Duration::from_secs(request.expires_in.unwrap_or(USUAL_LIFETIME_SECONDS).into());
    let uses = request.uses.unwrap_or(USUAL_USES);
    let attempt = || async {
        let wanted = (row_keys::fleet(account), Trail::JoinCodes.key(account));
        let (caller, _, (stored, trail)) = read_as_platform_live(service, key, wanted).await?;
        let code = JoinCode::new(account, [random::bytes()?, random::bytes()?]);
        let now = service.now();
        let fleet = Fleet {
            join_code: Some(StoredJoinCode {
                hash: code.hashed(),
                made_at: now,
                expires_at: now + lifetime,
                uses_left: uses,
            }),
            ..stored.row.clone().unwrap_or_default()
        };
        let mut writes = audit::capped_entry(
            service,
            &trail,
            account,
            Actor::Platform(&caller, None),
            Event::JoinCodeCreated,
        )?;
        // Whoever has the last code must not be able to keep it alive by joining without pause.
        writes.push(match stored.row {
            Some(_) => stored.overwrite(&fleet, &[])?,
            None => stored.save(&fleet)?,
        });
        let answer = NewJoinCode::builder()
            .join_code(code)
            .expires_at(DateTime(now + lifetime))
            .uses(uses);
        Ok(Change::new(writes, answer.build()).with_short_backoff())
    };
    service.table.transact(attempt).await
}

pub async fn join(service: &Service, statement: &Statement) -> Result<Joined> {
    let id = statement.passport_id();
    let name = read_name(statement)?;
    let code = statement
        .claim()
        .as_str()
        .and_then(|text| text.parse::<JoinCode>().ok());
    let account_keys = |code: &JoinCode| {
        let account = code.account();
        (
            row_keys::fleet(account),
            row_keys::owner_standing(account),
            row_keys::platform_summary(account),
        )
    };
    let attempt = || async {
        let wanted = (code.as_ref().map(account_keys), Trail::Joins.key(id));
        let (mut passport, rows, (account_rows, trail)) =
            statement.read_passport(service, wanted).await?;
        statement.signer(&passport)?;
        let now = service.now();
        // All that joining needs, if the code is live.
        let invitation =
            code.as_ref()
                .zip(account_rows)
                .and_then(|(code, (stored, standing, summary))| {
                    summary.row.filter(|account| !account.suspended)?;
                    let mut fleet = stored.row.clone()?;
                    let live = fleet.live_code(code, now)?;
                    live.uses_left -= 1;
                    let made_at = live.made_at;
                    Some(Invitation {
                        account: code.account(),
                        made_at,
                        stored,
                        fleet,
                        standing: standing.row,
                    })
                });

        if let Some(member) = &passport.membership {
            if invitation.is_some_and(|invitation| *invitation.account != member.account) {
                return Err(ErrorCode::OwnerSet.into());
            }
            let standing = standing_of(service, Some(&passport)).await?;
            return Ok(Change::none(describe(service, member, standing.as_ref())));
        }
        let authorized = statement.authorize(service, &passport, &rows.used).await?;
        if authorized.by == Authority::WorkingKey && passport.guardian.is_some() {
            let message = "The passport has a guardian, so its working key cannot give it to an owner. Sign with the recovery key, or have the guardian step down first.";
            return Err(ErrorCode::GuardianSet.saying(message).into());
        }
        let invitation = invitation.ok_or(ErrorCode::JoinCodeInvalid)?;
        // Or a released agent, which still has the code in its configuration, would come straight back.
        if passport
            .released_at
            .is_some_and(|released_at| invitation.made_at <= released_at)
        {
            let message =
                "The passport has been released, so it needs a join_code that was made after that.";
            return Err(ErrorCode::JoinCodeInvalid.saying(message).into());
        }
        if invitation.fleet.agents >= MOST_AGENTS {
            return Err(ErrorCode::OwnerFull.into());
        }
        let account = invitation.account.clone();
        let member = Membership {
            account: account.clone(),
            joined_at: now,
            name: name.clone(),
            paused: false,
        };
        let answer = describe(service, &member, invitation.standing.as_ref());
        passport.join(member, now)?;

        let list = row_keys::agents_of(&account);
        let mut writes = audit::capped_entry(
            service,
            &trail,
            id,
            authorized.actor(),
            Event::Joined { account },
        )?;
        let source = Source::Agent(id.clone());
        let events = outbox::add_for_passport(service, source, &rows.passport, &mut passport)?;
        writes.extend(events);
        writes.push(authorized.spend);
        writes.push(
            rows.passport
                .save(&passport)?
                .listed(&list, &id.to_string()),
        );
        // A release lowers the count without changing the row's version.
        writes.push(
            invitation
                .stored
                .save(&invitation.fleet)?
                .incrementing("agents", 1),
        );
        Ok(Change::new(writes, answer).reread_on_conflict())
    };
    service.table.transact(attempt).await
}

/// A live join code, and its account's rows.
struct Invitation<'a> {
    account: &'a PlatformId,
    made_at: Timestamp,
    stored: Versioned<Fleet>,
    /// With one use of the code spent.
    fleet: Fleet,
    standing: Option<OwnerStanding>,
}

fn read_name(statement: &Statement) -> Result<Option<AgentName>, ApiError> {
    let claim = statement.other_claim("name");
    if claim.is_null() || claim == "" {
        return Ok(None);
    }
    AgentName::read(&claim.to_string())
        .map(Some)
        .map_err(|cause| ApiError::field("name", cause))
}

fn describe(service: &Service, member: &Membership, standing: Option<&OwnerStanding>) -> Joined {
    Joined::builder()
        .platform_id(member.account.clone())
        .maybe_name(member.name.clone())
        .maybe_owner(standing.and_then(|standing| standing.owner(service.now())))
        .build()
}
