//! A handover: the change of a platform's contact address, confirmed by a code mailed to each address.

use std::net::IpAddr;

use moltid_shared::address::Address;
use moltid_shared::secrets::Otp;
use moltid_shared::wire::configure::PlatformSettings;
use moltid_shared::wire::settings::ConfirmContactRequest;

use super::banned_domains::refuse_if_banned;
use super::mail_limits::MailLimits;
use crate::domain::handover::Handover;
use crate::domain::recovery::{PlatformRecovery, RECOVERY_CODE_LIFETIME};
use crate::random;
use crate::service::access::{UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Trail};
use crate::service::platforms;
use crate::service::prelude::*;

/// What to mail.
#[derive(Debug)]
pub struct Codes {
    pub platform: PlatformId,
    pub old_address: Address,
    pub old_code: Otp,
    pub new_code: Otp,
}

/// Starts a handover, in place of any earlier one. The two mails are counted here, before they are sent.
pub async fn open(
    service: &Service,
    key: &UncheckedKey,
    address: &Address,
    source: Option<IpAddr>,
) -> Result<Codes> {
    let recovery_key = row_keys::recovery(key.claimed_platform());
    let attempt = || async {
        let (caller, profile, versioned) =
            read_as_platform_live(service, key, &recovery_key).await?;
        let erased = || {
            ApiError::field(
                "contact_email",
                "can only be set by the operator, since the old one is erased",
            )
        };
        let old_address = caller.platform().address.clone().ok_or_else(erased)?;
        if old_address == *address {
            return Err(
                ApiError::field("contact_email", "is the platform's address already").into(),
            );
        }
        refuse_if_banned(service, address).await?;
        let now = service.now();
        let limits = MailLimits::new(&service.settings, &[&old_address, address], source);
        let mut writes = limits.count(service.table.read(limits.keys()).await?, now)?;
        let old_code = Otp::for_recovery(random::bytes()?);
        let new_code = Otp::for_recovery(random::bytes()?);
        let mut recovery = versioned.row.clone().unwrap_or_default();
        recovery.handover = Some(Handover::new(address.clone(), &old_code, &new_code, now));
        writes.push(
            versioned
                .save(&recovery)?
                .needed_until(now + RECOVERY_CODE_LIFETIME),
        );
        writes.push(profile.unchanged());
        Ok(Change::new(
            writes,
            Codes {
                platform: caller.id().clone(),
                old_address,
                old_code,
                new_code,
            },
        ))
    };
    service.table.transact(attempt).await
}

/// Finishes a handover. The platform's API keys keep working.
pub async fn confirm(
    service: &Service,
    key: &UncheckedKey,
    request: &ConfirmContactRequest,
    service_url: &str,
) -> Result<PlatformSettings> {
    let id = key.claimed_platform();
    let recovery_key = row_keys::recovery(id);
    let trail_key = Trail::Mailbox.key(id);
    let attempt = || async {
        let wanted = (&recovery_key, &trail_key);
        let (caller, profile, (versioned, trail)) =
            read_as_platform_live(service, key, wanted).await?;
        let handover = versioned
            .row
            .as_ref()
            .and_then(|recovery| recovery.handover.as_ref());
        let handover = handover
            .filter(|open| open.accepts(&request.old_code, &request.new_code, service.now()));
        let advice =
            "old_code and new_code are not the pair that was last mailed, or are over an hour old.";
        let handover = handover.ok_or_else(|| ErrorCode::OtpIncorrect.saying(advice))?;
        refuse_if_banned(service, &handover.address).await?;
        let mut platform = caller.platform().clone();
        platform.address = Some(handover.address.clone());
        let mut writes = audit::capped_entry(
            service,
            &trail,
            id,
            Actor::Platform(&caller, None),
            Event::ContactChanged,
        )?;
        let standing = service.table.read(row_keys::owner_standing(id)).await?;
        writes.push(profile.save(&platform)?);
        writes.push(cancel_codes(service, &versioned)?);
        Ok::<_, Error>(Change::new(
            writes,
            platforms::describe(service, &caller, (&platform, standing.row), service_url),
        ))
    };
    let settings = service.table.transact(attempt).await?;
    service.platforms.forget(id);
    Ok(settings)
}

/// For any change of address: ends the handover, and the codes that were mailed for this platform alone.
pub(crate) fn cancel_codes(
    service: &Service,
    versioned: &Versioned<PlatformRecovery>,
) -> Result<Write> {
    let mut recovery = versioned.row.clone().unwrap_or_default();
    recovery.cancel_codes();
    Ok(versioned
        .save(&recovery)?
        .needed_until(service.now() + RECOVERY_CODE_LIFETIME))
}
