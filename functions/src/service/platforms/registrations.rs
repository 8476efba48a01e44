//! Registering a platform: a code is mailed, and then traded for an API key.

use std::net::IpAddr;

use moltid_shared::address::Address;
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::{PlatformId, PlatformName};
use moltid_shared::platform::Platform;
use moltid_shared::registration::{Guess, Registration};
use moltid_shared::secrets::{ApiKey, Otp};

use super::mail_limits::MailLimits;
use super::suspensions;
use crate::error::{Error, Result};
use crate::random;
use crate::service::Service;
use crate::service::audit::{self, Actor, Event};
use crate::table::{Change, Slot, Write, keys};

/// Claims the name, and gives the code to mail. The mail is counted here, before it is sent.
pub async fn open(
    service: &Service,
    name: &PlatformName,
    address: &Address,
    source: Option<IpAddr>,
) -> Result<Otp> {
    let id = name.id();
    let platform_key = keys::platform(&id);
    let request_key = keys::registration(&id);
    let limits = MailLimits::new(&service.settings, &[address], source);
    let attempt = || async {
        let wanted = [limits.keys(), vec![platform_key.raw(), request_key.raw()]].concat();
        let mut rows = service.table.read(wanted).await?;
        let profile = rows.take(&platform_key)?;
        let request = rows.take(&request_key)?;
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
        let mut writes = limits.count(&mut rows, now)?;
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

/// Makes the platform. A wrong guess is stored before it is answered, so racing guesses get three answers between them.
pub async fn confirm(service: &Service, id: &PlatformId, code: &Otp) -> Result<ApiKey> {
    let attempt = || async {
        let request = service.table.get(&keys::registration(id)).await?;
        let mut registration = request.row.clone().ok_or(ErrorCode::OtpNotFound)?;
        let now = service.now();
        if let Guess::Wrong(error) = registration.guess(code, now)? {
            return Ok(Change::new(vec![request.save(&registration)?], Err(error)));
        }
        let key = random::api_key(id)?;
        let approved = !service.settings.manual_approval
            && !suspensions::any_at(service, &registration.address).await?;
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
    request: &Slot<Registration>,
) -> Result<Vec<Write>> {
    Ok(vec![
        keys::platform(id)
            .create(&platform.clone().into())?
            .listed(keys::PLATFORM_LIST, id.as_str()),
        request.delete(),
        audit::entry(service, id, Actor::Mailbox(id), Event::Registered)?,
    ])
}
