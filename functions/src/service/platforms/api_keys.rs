//! A platform makes, deletes and rotates its API keys.

use std::time::Duration;

use moltid_shared::roles::{KeyName, Role};
use moltid_shared::secrets::ApiKey;
use moltid_shared::wire::events::EventType;
use moltid_shared::wire::platform::{KeyRotation, NewKey};
use moltid_shared::wire::settings::RotatedKey;

use crate::domain::feed::drafts;
use crate::random;
use crate::service::access::{Caller, UncheckedKey, read_as_platform_live};
use crate::service::audit::{self, Actor, Trail};
use crate::service::events::outbox;
use crate::service::prelude::*;

pub async fn create(
    service: &Service,
    key: &UncheckedKey,
    name: &KeyName,
    role: Role,
) -> Result<ApiKey> {
    change_keys(
        service,
        key,
        Event::ApiKeyCreated {
            name: name.clone(),
            role,
        },
        |caller, platform| {
            let new_key = random::api_key(caller.id())?;
            platform.create_key(name, role, &new_key, service.now())?;
            Ok(new_key)
        },
    )
    .await
}

pub async fn delete(service: &Service, key: &UncheckedKey, name: &KeyName) -> Result<()> {
    change_keys(
        service,
        key,
        Event::ApiKeyDeleted { name: name.clone() },
        |_, platform| Ok(platform.delete_key(name)?),
    )
    .await
}

/// Rotates the API key that made this request.
pub async fn rotate(
    service: &Service,
    key: UncheckedKey,
    rotation: &KeyRotation,
) -> Result<RotatedKey> {
    let grace_seconds = rotation.request.grace_seconds;
    let event = Event::ApiKeyRotated {
        grace_seconds,
        retired_old_keys: rotation.retire_old_keys,
    };
    change_keys(service, &key.newest_only(), event, |caller, platform| {
        if rotation.retire_old_keys {
            platform.retire_old_keys();
        }
        let api_key = random::api_key(caller.id())?;
        let grace = Duration::from_secs(grace_seconds.into());
        platform.replace_key(&caller.key().name, &api_key, grace, service.now())?;
        let key = NewKey {
            platform_id: caller.id().clone(),
            api_key,
        };
        Ok(RotatedKey::builder().key(key).keys(platform.keys()).build())
    })
    .await
}

async fn change_keys<T>(
    service: &Service,
    key: &UncheckedKey,
    event: Event,
    edit: impl Fn(&Caller, &mut Platform) -> Result<T>,
) -> Result<T> {
    let id = key.claimed_platform();
    let trail_key = Trail::Platform(id).key(id);
    let attempt = || async {
        let (caller, profile, trail) = read_as_platform_live(service, key, &trail_key).await?;
        let mut platform = caller.platform().clone();
        let result = edit(&caller, &mut platform)?;
        let mut writes = audit::capped_entry(
            service,
            &trail,
            id,
            Actor::Platform(&caller, None),
            event.clone(),
        )?;
        let acting = &caller.key().name;
        let (kind, name) = match &event {
            Event::ApiKeyCreated { name, .. } => (EventType::KeyCreated, name),
            Event::ApiKeyDeleted { name } => (EventType::KeyDeleted, name),
            _ => (EventType::KeyRotated, acting),
        };
        let draft = drafts::of_api_key(kind, Some(acting), name, service.now());
        writes.extend(outbox::add_own(service, id, vec![draft])?);
        writes.push(profile.save(&platform)?);
        Ok::<_, Error>(Change::new(writes, result))
    };
    let result = service.table.transact(attempt).await?;
    service.platforms.forget(id);
    Ok(result)
}
