//! A platform's own row and its settings.

pub mod api_keys;
mod banned_domains;
pub mod directory;
pub mod handovers;
pub(crate) mod mail_limits;
pub mod recovery;
pub mod registrations;
pub(crate) mod suspensions;

use std::collections::BTreeSet;

use moltid_shared::roles::Role;
use moltid_shared::wire::configure::{ConfigureRequest, PlatformSettings};
use moltid_shared::wire::oauth;

use super::access::{Caller, UncheckedKey, read_as_platform_live};
use super::audit::{self, Actor, Trail};
use super::events::outbox;
use super::owners;
use super::prelude::*;
use crate::domain::feed::drafts;
use crate::domain::owners::standing::OwnerStanding;

pub async fn get(service: &Service, id: &PlatformId) -> Result<Platform> {
    let versioned = service.table.read(&row_keys::platform(id)).await?;
    Ok(versioned.row.ok_or(ErrorCode::PlatformNotFound)?)
}

/// The caller's settings, read live. `service_url` is this deployment's.
pub async fn settings(
    service: &Service,
    key: &UncheckedKey,
    service_url: &str,
) -> Result<PlatformSettings> {
    let wanted = row_keys::owner_standing(key.claimed_platform());
    let (caller, _, standing) = read_as_platform_live(service, key, wanted).await?;
    Ok(describe(
        service,
        &caller,
        (caller.platform(), standing.row),
        service_url,
    ))
}

pub(crate) fn describe(
    service: &Service,
    caller: &Caller,
    (platform, standing): (&Platform, Option<OwnerStanding>),
    service_url: &str,
) -> PlatformSettings {
    let role = caller.key().role;
    let standing = standing.unwrap_or_default();
    PlatformSettings::builder()
        .platform_id(caller.id().clone())
        .maybe_name(platform.name.clone())
        .status(platform.status().to_owned())
        .maybe_email_hint(platform.address.as_ref().map(|address| address.hint()))
        .issuer(oauth::issuer(service_url, caller.id()))
        .policy(platform.policy.clone())
        .tiers(platform.tiers.clone())
        .origins(platform.origins.clone())
        .listing(platform.listing.clone().into())
        .token_algorithm(platform.token_algorithm)
        .settings_version(platform.settings_version)
        .maybe_owner(standing.owner(service.now()))
        .all_paused(standing.all_paused)
        .role(role)
        .maybe_keys((role == Role::Admin).then(|| platform.keys()))
        .build()
}

/// Replaces each setting that is given.
pub async fn configure(
    service: &Service,
    key: &UncheckedKey,
    request: &ConfigureRequest,
    service_url: &str,
) -> Result<PlatformSettings> {
    let id = key.claimed_platform();
    let trail_key = Trail::Settings.key(id);
    let trusted = request
        .policy
        .iter()
        .flat_map(|policy| &policy.trusted_platforms)
        .flatten();
    let trusted: BTreeSet<_> = trusted.filter(|trusted| *trusted != id).collect();
    let attempt = || async {
        let trusted_keys = Vec::from_iter(trusted.iter().map(|id| row_keys::platform_summary(id)));
        let (caller, profile, (trusted_rows, trail, standing)) = read_as_platform_live(
            service,
            key,
            (trusted_keys, &trail_key, row_keys::owner_standing(id)),
        )
        .await?;
        let version = caller.platform().settings_version;
        if request.if_version.is_some_and(|read| read != version) {
            return Err(ErrorCode::SettingsChanged.into());
        }
        for (trusted, stored) in trusted.iter().zip(trusted_rows) {
            if stored.row.is_none() {
                let cause = format!("names \"{trusted}\", which is not registered");
                return Err(ApiError::field("policy's trusted_platforms", cause).into());
            }
        }
        owners::check_tiers(request.tiers.iter().flatten())?;
        let mut platform = caller.platform().clone();
        let changed = apply(request, &mut platform);
        platform.settings_version += u64::from(!changed.is_empty());
        let settings = describe(service, &caller, (&platform, standing.row), service_url);
        if changed.is_empty() {
            return Ok(Change::none(settings));
        }
        let mut writes = audit::capped_entry(
            service,
            &trail,
            id,
            Actor::Platform(&caller, None),
            Event::Configured { settings: changed },
        )?;
        let before = drafts::settings_unlike(caller.platform(), &platform);
        let after = drafts::settings_unlike(&platform, caller.platform());
        let changed = drafts::of_settings(&caller.key().name, [before, after], service.now());
        writes.extend(outbox::add_own(service, id, vec![changed])?);
        writes.push(profile.save(&platform)?);
        if platform.listing != caller.platform().listing {
            writes.push(row_keys::directory_entry(id).put_or_remove(platform.listing.is_some())?);
        }
        Ok::<_, Error>(Change::new(writes, settings))
    };
    let settings = service.table.transact(attempt).await?;
    service.platforms.forget(id);
    Ok(settings)
}

/// Gives the names of the settings that changed.
fn apply(request: &ConfigureRequest, platform: &mut Platform) -> Vec<String> {
    fn replace<T: PartialEq>(stored: &mut T, given: Option<T>) -> bool {
        let changed = given.filter(|given| given != stored);
        changed.map(|given| *stored = given).is_some()
    }
    let request = request.clone();
    let listing = request.listing.map(|setting| setting.listing().cloned());
    let changes = [
        ("policy", replace(&mut platform.policy, request.policy)),
        ("tiers", replace(&mut platform.tiers, request.tiers)),
        ("origins", replace(&mut platform.origins, request.origins)),
        ("listing", replace(&mut platform.listing, listing)),
        (
            "token_algorithm",
            replace(&mut platform.token_algorithm, request.token_algorithm),
        ),
    ];
    let changed = changes.into_iter().filter(|(_, has_changed)| *has_changed);
    changed.map(|(name, _)| name.to_owned()).collect()
}
