//! Registering a platform: a code is mailed, and then traded for an API key.

use std::net::IpAddr;

use moltid_shared::address::Address;
use moltid_shared::ids::PlatformName;
use moltid_shared::secrets::{ApiKey, Otp};

use super::mail_limits::MailLimits;
use super::{banned_domains, suspensions};
use crate::domain::registration::{Guess, Registration};
use crate::random;
use crate::service::audit::{self, Actor};
use crate::service::prelude::*;

/// Claims the name, and gives the code to mail. The mail is counted here, before it is sent.
pub async fn open(
    service: &Service,
    name: &PlatformName,
    address: &Address,
    source: Option<IpAddr>,
) -> Result<Otp> {
    let id = name.id();
    let platform_key = row_keys::platform(&id);
    let request_key = row_keys::registration(&id);
    let limits = MailLimits::new(&service.settings, &[address], source);
    let attempt = || async {
        let wanted = (&platform_key, &request_key, limits.keys());
        let (profile, request, counters) = service.table.read(wanted).await?;
        let now = service.now();
        let is_held = request
            .row
            .as_ref()
            .is_some_and(|open| open.holds_name_against(address, now));
        if profile.row.is_some() || is_held {
            return Err(ErrorCode::NameTaken.into());
        }
        let code = Otp::for_registration(random::bytes()?);
        let registration = Registration::new(name.clone(), address.clone(), &code, now);
        let mut writes = limits.count(counters, now)?;
        writes.push(profile.unchanged());
        writes.push(
            request
                .save(&registration)?
                .needed_until(registration.expires_at),
        );
        Ok(Change::new(writes, code))
    };
    service.table.transact(attempt).await
}

/// Creates the platform. A wrong guess is stored before it is answered, so parallel guesses share the limit of three.
pub async fn confirm(service: &Service, id: &PlatformId, code: &Otp) -> Result<ApiKey> {
    let attempt = || async {
        let request = service.table.read(&row_keys::registration(id)).await?;
        let mut registration = request.row.clone().ok_or(ErrorCode::OtpNotFound)?;
        let now = service.now();
        if let Guess::Wrong(error) = registration.guess(code, now)? {
            return Ok(Change::new(vec![request.save(&registration)?], Err(error)));
        }
        let key = random::api_key(id)?;
        let approved = !service.settings.manual_approval
            && !suspensions::mailbox_has_suspension(service, &registration.address).await?
            && !banned_domains::is_banned(service, &registration.address).await?;
        let platform = Platform::new(registration.name, registration.address, &key, approved, now);
        Ok::<_, Error>(Change::new(
            create_platform(service, id, &platform, &request)?,
            Ok::<_, ApiError>(key),
        ))
    };
    Ok(service.table.transact(attempt).await??)
}

/// The writes that make a platform and close the request for its name.
pub(crate) fn create_platform(
    service: &Service,
    id: &PlatformId,
    platform: &Platform,
    request: &Versioned<Registration>,
) -> Result<Vec<Write>> {
    Ok(vec![
        row_keys::platform(id)
            .create(platform)?
            .listed(row_keys::PLATFORM_LIST, id.as_str()),
        request.delete(),
        audit::entry(service, id, Actor::Mailbox(id), Event::Registered)?,
    ])
}
