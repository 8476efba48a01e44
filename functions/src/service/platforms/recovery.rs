//! Recovering a platform's lost API key, with a code that is mailed to its registered address.

use moltid_shared::address::Address;
use moltid_shared::secrets::{ApiKey, Otp};
use moltid_shared::wire::events::EventType;

use crate::domain::feed::drafts;
use crate::domain::feed::outgoing::Source;
use crate::domain::recovery::RECOVERY_CODE_LIFETIME;
use crate::random;
use crate::service::audit::{self, Actor, Trail};
use crate::service::events::outbox;
use crate::service::platforms;
use crate::service::prelude::*;
use crate::table::event_keys;

/// The code to mail and where to, if `claimed` is the registered mailbox and is within its hourly rate limit.
pub async fn open(
    service: &Service,
    id: &PlatformId,
    claimed: &Address,
) -> Result<Option<(Address, Otp)>> {
    let registered = platforms::get(service, id).await?.address;
    let Some(address) = registered.filter(|address| address.mailbox() == claimed.mailbox()) else {
        return Ok(None);
    };
    let attempt = || async {
        let versioned = service
            .table
            .read(&row_keys::recovery_codes(&address))
            .await?;
        let now = service.now();
        let code = Otp::for_recovery(random::bytes()?);
        let mut codes = versioned.row.clone().unwrap_or_default();
        if !codes.add(&address, &code, now) {
            return Ok(Change::none(None));
        }
        let write = versioned
            .save(&codes)?
            .needed_until(now + RECOVERY_CODE_LIFETIME);
        Ok(Change::new(vec![write], Some((address.clone(), code))))
    };
    service.table.transact(attempt).await
}

/// Gives a new key, and retires every other. The webhook goes too, since a thief may have set it.
pub async fn redeem(service: &Service, id: &PlatformId, code: &Otp) -> Result<ApiKey> {
    let platform_key = row_keys::platform(id);
    let recovery_key = row_keys::recovery(id);
    let trail_key = Trail::Mailbox.key(id);
    let attempt = || async {
        let wanted = (&platform_key, &recovery_key, &trail_key);
        let (profile, versioned, trail) = service.table.read(wanted).await?;
        let mut platform = profile.row.clone().ok_or(ErrorCode::OtpIncorrect)?;
        let address = platform.address.clone().ok_or(ErrorCode::OtpIncorrect)?;
        let codes = service
            .table
            .read(&row_keys::recovery_codes(&address))
            .await?
            .row
            .unwrap_or_default();
        let mut recovery = versioned.row.clone().unwrap_or_default();
        let now = service.now();
        recovery.redeem((id, &address), &codes, code, now)?;
        let key = random::api_key(id)?;
        let rotated = drafts::of_api_key(EventType::KeyRotated, None, &Default::default(), now);
        let mut events = vec![rotated];
        for named in platform.keys().iter().skip(1) {
            events.push(drafts::of_api_key(
                EventType::KeyDeleted,
                None,
                &named.name,
                now,
            ));
        }
        platform.retire_all_keys(&key);
        let mut writes = audit::capped_entry(
            service,
            &trail,
            id,
            Actor::Mailbox(id),
            Event::ApiKeyRecovered,
        )?;
        // The mailbox's owner must hear of this, even if a thief has used up the account's own limit.
        writes.extend(outbox::add(service, Source::Operator, Some(id), events)?);
        writes.push(profile.save(&platform)?);
        writes.push(event_keys::webhook(id).remove());
        writes.push(
            versioned
                .save(&recovery)?
                .needed_until(now + RECOVERY_CODE_LIFETIME),
        );
        Ok::<_, Error>(Change::new(writes, key))
    };
    let key = service.table.transact(attempt).await?;
    service.platforms.forget(id);
    Ok(key)
}
