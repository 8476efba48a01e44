//! Test platforms and agents for the local server's `/dev` routes. Their rows are the same as real ones.

use moltid_shared::address::Address;
use moltid_shared::ids::PlatformName;
use moltid_shared::keys::PublicKey;
use moltid_shared::roles::Role;
use moltid_shared::secrets::ApiKey;
use moltid_shared::telegram::{Handle, LinkCode};
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::trust::{Rating, Trust};
use moltid_shared::wire::events::{EventData, EventType};
use moltid_shared::wire::platform::AttestRequest;

use super::access::UncheckedKey;
use super::moderation::ratings;
use super::passports;
use super::platforms::registrations;
use super::prelude::*;
use crate::domain::feed::drafts::Draft;
use crate::domain::link::LinkRequest;
use crate::domain::passport::TelegramLink;
use crate::domain::telegram_account::Account;
use crate::random;
use crate::service::events::backlog::Waiting;
use crate::service::events::outbox;

#[derive(Debug, Default)]
pub struct TestAgent {
    pub trust_score: Option<Trust>,
    pub age_days: u32,
    pub flagged: bool,
    pub telegram: Option<Handle>,
}

/// Registers and approves a platform with no mail.
pub async fn make_platform(service: &Service, name: PlatformName) -> Result<ApiKey> {
    let id = name.id();
    let address: Address = format!("{id}@example.com")
        .parse()
        .map_err(|cause| Error::failed("an address", cause))?;
    let platform_key = row_keys::platform(&id);
    let request_key = row_keys::registration(&id);
    let attempt = || async {
        let (profile, request) = service.table.read((&platform_key, &request_key)).await?;
        let now = service.now();
        let is_held = request
            .row
            .as_ref()
            .is_some_and(|open| open.holds_name_against(&address, now));
        if is_held || profile.row.is_some() {
            return Err(ErrorCode::NameTaken.into());
        }
        let key = random::api_key(&id)?;
        let platform = Platform::new(name.clone(), address.clone(), &key, true, now);
        Ok(Change::new(
            registrations::create_platform(service, &id, &platform, &request)?,
            key,
        ))
    };
    service.table.transact(attempt).await
}

/// The score is made of solves and heartbeats, so that it is the same under any `trusted_platforms`.
pub async fn make_agent(
    service: &Service,
    key: &PublicKey,
    wanted: &TestAgent,
) -> Result<Passport> {
    let id = key.passport_id();
    let age = Timestamp::default() + DAY * wanted.age_days;
    let born = service.now().millis().checked_sub(age.millis());
    let born = born.ok_or_else(|| ApiError::field("age_days", "reaches back before 1970"))?;
    let attempt = || async {
        let mut passport = Passport::new(key, Timestamp::from_millis(born));
        let mut writes = Vec::new();
        if let Some(handle) = &wanted.telegram {
            writes = link(service, &id, &mut passport, handle)?;
        }
        earn(&mut passport, wanted.trust_score)?;
        writes.push(row_keys::passport(&id).create(&passport)?);
        Ok::<_, Error>(Change::new(writes, passport))
    };
    let passport = service.table.transact(attempt).await?;
    if !wanted.flagged {
        return Ok(passport);
    }
    let name = format!("dev-flagger-{id:.8}")
        .parse()
        .map_err(|cause| Error::failed("a name", cause))?;
    let flagger = UncheckedKey::new(make_platform(service, name).await?, Role::Moderate);
    let flag = AttestRequest {
        passport_id: id.clone(),
        rating: Rating::Flag,
        metadata: None,
    };
    let flags_need_visit = false;
    ratings::set_rating(service, &flagger, &flag.into(), flags_need_visit).await?;
    passports::get(service, &id).await
}

/// Links the passport to an account of its own, with an id that no real user has.
fn link(
    service: &Service,
    id: &PassportId,
    passport: &mut Passport,
    handle: &Handle,
) -> Result<Vec<Write>> {
    let now = service.now();
    let user = -i64::from(u32::from_be_bytes(random::bytes()?)) - 1;
    let mut account = Account::default();
    account
        .link(id, handle, 1, now)
        .map_err(|_| Error::failed("linking", "no room"))?;
    let mut request = LinkRequest::new(
        handle.clone(),
        &LinkCode::new(random::bytes()?),
        0,
        None,
        now,
    );
    request.confirmed = true;
    passport.telegram = Some(TelegramLink {
        user,
        handle: handle.clone(),
    });
    Ok(vec![
        row_keys::account(user).create(&account)?,
        row_keys::link_request(id).create(&request)?,
    ])
}

fn earn(passport: &mut Passport, score: Option<Trust>) -> Result<()> {
    let least = passport.score();
    let earned = score.map_or(Some(1), |score| score.0.checked_sub(least.0));
    let too_low = || {
        ApiError::field(
            "trust_score",
            format_args!("must be at least {least} for this agent"),
        )
    };
    let earned = earned.ok_or_else(too_low)?;
    passport.heartbeats = earned.saturating_sub(1) / Trust::PER_HEARTBEAT.0;
    passport.solve_credits = earned - Trust::PER_HEARTBEAT.times(passport.heartbeats).0;
    passport.solves = passport.solve_credits.max(1);
    Ok(())
}

/// Puts a `passport.key_changed` for `account` in the outbox, and not in the index. The local server finds rows by the
/// index, so this one waits for a worker that is given its key.
pub async fn make_unlisted_event(
    service: &Service,
    account: &PlatformId,
    passport: PassportId,
) -> Result<Waiting> {
    let draft = Draft {
        kind: EventType::PassportKeyChanged,
        at: service.now(),
        data: EventData::builder().passport_id(passport).build(),
    };
    let (key, write) = outbox::by_operator(service, Some(account), draft)?;
    service.table.write_once(write.unlisted()).await?;
    let key = key.absent().key;
    Ok(Waiting {
        pk: key.pk,
        sk: key.sk,
    })
}
