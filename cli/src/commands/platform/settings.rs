//! `moltid platform me`

use moltid_client::wire::Empty;
use moltid_client::wire::configure::PlatformSettings;
use moltid_client::wire::settings::KeyInfo;
use moltid_shared::origin::Origin;

use super::raw_settings::RawSettings;
use super::tiers;
use crate::commands::prelude::*;
use crate::terminal::output::{quoted, table};

pub async fn read(client: &Client, key: &ApiKey) -> Result<PlatformSettings> {
    Ok(client
        .call_with_key::<operations::Me>(key, &Empty::default())
        .await?)
}

pub async fn me(client: &Client, key: &ApiKey) -> Result<Output> {
    describe(&RawSettings::read(client, key).await?)
}

pub fn describe(raw: &RawSettings) -> Result<Output> {
    let settings = &raw.known;
    let origins: Vec<_> = settings.origins.iter().map(Origin::as_str).collect();
    let mut lines = vec![
        format!("Platform  {} ({})", settings.platform_id, settings.status),
        format!(
            "Contact   {}",
            settings.email_hint.as_deref().unwrap_or("(erased)")
        ),
        format!("Issuer    {}", settings.issuer),
        format!("Tokens    {}", settings.token_algorithm),
        format!("Policy    {}", serde_json::to_string(&raw.policy)?),
        format!("Tiers     {}", tiers::names(&raw.tiers)),
        format!(
            "Origins   {}",
            if origins.is_empty() {
                "none".to_owned()
            } else {
                origins.join(" ")
            }
        ),
        match settings.listing.listing() {
            Some(listing) => format!(
                "Listing   {} {}",
                quoted(listing.description.as_str()),
                listing.url
            ),
            None => "Listing   none".to_owned(),
        },
    ];
    lines.extend(
        settings
            .settings_version
            .map(|version| format!("Version   {version}")),
    );
    if let Some(owner) = &settings.owner {
        lines.push(format!(
            "Domain    {}, proven {} days ago",
            owner.name, owner.age_days
        ));
    }
    if settings.all_paused {
        lines.push("Agents    all paused".to_owned());
    }
    lines.push(format!("This key  {}", settings.role));
    if !raw.tiers.is_empty() {
        lines.push(String::new());
        lines.extend(tiers::describe(&raw.tiers));
    }
    if let Some(keys) = &settings.keys {
        lines.push(String::new());
        lines.extend(key_table(keys));
    }
    Output::new(&raw.json, lines)
}

pub fn key_table(keys: &[KeyInfo]) -> Vec<String> {
    let row = |key: &KeyInfo| {
        [
            key.name.to_string(),
            key.role.to_string(),
            key.created_at.0.to_string(),
        ]
    };
    table(["key", "role", "made"], keys.iter().map(row))
}
