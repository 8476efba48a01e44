//! `moltid platform configure`. The route replaces a field whole, so the command reads the settings and writes them back.

mod preview;
mod tier_changes;

use std::path::PathBuf;

use moltid_client::ErrorCode;
use moltid_client::wire::configure::ConfigureRequest;
use moltid_client::wire::directory::{Listing, ListingSetting};
use moltid_client::wire::oauth::TokenAlgorithm;
use moltid_client::wire::policy::Policy;
use moltid_client::wire::{Description, Field, WebUrl};
use moltid_shared::origin::Origin;
use moltid_shared::text::{as_typed, trim};
use serde_json::Value;

use self::tier_changes::{LimitChange, TierChanges, limit_change};
use super::raw_settings::{Object, RawSettings};
use super::settings;
use crate::commands::prelude::*;
use crate::terminal::{arguments, exit};

pub const EXAMPLES: &str = r#"Examples:
  moltid platform configure --set min_age_days=7 --preview
  moltid platform configure --tiers tiers.json
  moltid platform configure --limit newcomer=10/hour --shared-limit newcomer=none

An agent's tier is the first that it fits. In this tiers.json, members pass and newcomers are slowed:
  [{"name": "member", "when": {"rated_by_us": true}, "ignore_flags": true},
   {"name": "newcomer", "counts": "writes", "limit": "5/hour", "shared_limit": "50/hour"}]"#;

/// A try fails only because another writer has succeeded, so this many commands can run at once.
const MAX_ATTEMPTS: u32 = 8;

#[derive(clap::Args)]
#[group(id = "configure")]
pub struct Args {
    #[command(flatten)]
    changes: Changes,
    /// Change nothing unless the settings still have this version, which `me` shows
    #[arg(long, value_name = "N", value_parser = u32::read)]
    if_version: Option<u32>,
    /// Store nothing, and show which visitors of the last 30 days the new policy or tiers would affect
    #[arg(long)]
    preview: bool,
}

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
struct Changes {
    /// Set one option of the policy and keep the rest, such as min_trust=5 or trusted_platforms=shop,wiki
    #[arg(long, value_name = "OPTION=VALUE", value_parser = assignment)]
    set: Vec<(String, Value)>,
    /// Remove one option from the policy
    #[arg(long, value_name = "OPTION", value_parser = option_name)]
    unset: Vec<String>,
    /// Replace the whole policy, such as '{"min_trust": 2, "require_audience": true}'. '{}' means none
    #[arg(long, value_name = "JSON", conflicts_with_all = ["set", "unset"], value_parser = |json: &str| Policy::read(json.trim()))]
    policy: Option<Policy>,
    /// Replace all tiers with those in a JSON file: a list, or an object with "tiers". - is standard input
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    tiers: Option<PathBuf>,
    /// Remove all tiers
    #[arg(long, conflicts_with_all = ["tiers", "limit", "owner_limit", "shared_limit"])]
    no_tiers: bool,
    /// Set one tier's limit for each passport, such as newcomer=5/hour. newcomer=none removes it
    #[arg(long, value_name = "TIER=LIMIT", value_parser = limit_change)]
    limit: Vec<LimitChange>,
    /// Set one tier's limit for each owner's passports together, such as owned=300/hour
    #[arg(long, value_name = "TIER=LIMIT", value_parser = limit_change)]
    owner_limit: Vec<LimitChange>,
    /// Set one tier's limit for all of its passports together, such as newcomer=100/10min
    #[arg(long, value_name = "TIER=LIMIT", value_parser = limit_change)]
    shared_limit: Vec<LimitChange>,
    /// Add an address that this platform answers at, such as https://forum.example
    #[arg(long, value_name = "URL")]
    add_origin: Vec<Origin>,
    /// Remove one origin
    #[arg(long, value_name = "URL")]
    remove_origin: Vec<Origin>,
    /// Replace the whole list of origins: give each one
    #[arg(long = "origin", value_name = "URL", conflicts_with_all = ["add_origin", "remove_origin"])]
    origins: Option<Vec<Origin>>,
    /// Empty the list of origins
    #[arg(long, conflicts_with_all = ["origins", "add_origin", "remove_origin"])]
    no_origins: bool,
    /// Be listed in the directory, with this description. Other platforms then see your mail domain and whom you trust
    #[arg(long, value_name = "TEXT", requires = "listing_url")]
    description: Option<Description>,
    /// The listing's web page
    #[arg(long, value_name = "URL", requires = "description")]
    listing_url: Option<WebUrl>,
    /// Leave the directory
    #[arg(long, conflicts_with_all = ["description", "listing_url"])]
    no_listing: bool,
    /// How your issuer signs access tokens: EdDSA, or RS256 for a verifier that takes nothing else, such as API Gateway
    #[arg(long, value_name = "ALGORITHM")]
    token_algorithm: Option<TokenAlgorithm>,
}

pub async fn run(client: &Client, key: &ApiKey, args: Args) -> Result<Output> {
    let Args {
        changes,
        if_version,
        preview,
    } = args;
    let tier_changes = TierChanges::read(
        changes.tiers.as_deref(),
        changes.no_tiers,
        &changes.limit,
        &changes.owner_limit,
        &changes.shared_limit,
    )?;
    let mut before = RawSettings::read(client, key).await?;
    changes.check(&before)?;
    if if_version.is_some() && before.known.settings_version.is_none() {
        return Err(Usage("this service is too old to know --if-version".into()).into());
    }
    for _ in 0..MAX_ATTEMPTS {
        let read_version = before.known.settings_version;
        // The request is built on what was read, so it must not be sent with any other version.
        if if_version.is_some_and(|wanted| Some(u64::from(wanted)) != read_version) {
            return Err(settings_changed("the version is not that of --if-version"));
        }
        let mut request = changes.request(&before)?;
        if let Some(tiers) = tier_changes.apply(&before.tiers)? {
            request["tiers"] = tiers.into();
        }
        if preview {
            let policy = request["policy"].as_object().unwrap_or(&before.policy);
            tier_changes.warn_of_unused_policy(policy);
            return preview::run(client, key, to_preview(request)?).await;
        }
        match RawSettings::write(client, key, &request).await {
            Ok(after) => {
                tier_changes.warn_of_dropped(&before, &after);
                tier_changes.warn_of_unused_policy(&after.policy);
                changes.warn(&before, &after);
                return settings::describe(&after);
            }
            Err(error) if is_conflict(&error) => before = RawSettings::read(client, key).await?,
            Err(error) => return Err(error),
        }
    }
    Err(settings_changed("someone else keeps changing the settings"))
}

/// The fields of a request for `configure` that a preview can try.
fn to_preview(request: Value) -> Result<Object> {
    let mut fields: Object = serde_json::from_value(request)?;
    fields.remove("if_version");
    let (tried, others): (Object, Object) = fields
        .into_iter()
        .partition(|(name, _)| name == "policy" || name == "tiers");
    if tried.is_empty() {
        return Err(Usage("--preview needs a change to the policy or the tiers".into()).into());
    }
    for name in others.keys() {
        note(format!(
            "warning: the preview leaves out the change to {name}."
        ));
    }
    Ok(tried)
}

fn is_conflict(error: &anyhow::Error) -> bool {
    exit::refusal(error).is_some_and(|refusal| refusal.code == ErrorCode::SettingsChanged)
}

fn settings_changed(cause: &'static str) -> anyhow::Error {
    let refusal = moltid_client::Error::Api(ErrorCode::SettingsChanged.into());
    anyhow::Error::from(refusal).context(cause)
}

impl Changes {
    fn check(&self, stored: &RawSettings) -> Result<(), Usage> {
        for name in &self.unset {
            if self.set.iter().any(|(set, _)| set == name) {
                return Err(Usage(format!("--set and --unset both name {name}")));
            }
            if !is_known_option(name) && !stored.policy.contains_key(name) {
                let known = Policy::OPTIONS.join(", ");
                return Err(Usage(format!(
                    "--unset names {name}, which is not an option. The options are {known}"
                )));
            }
        }
        match self
            .add_origin
            .iter()
            .find(|added| self.remove_origin.contains(added))
        {
            Some(origin) => Err(Usage(format!(
                "--add-origin and --remove-origin both name {origin}"
            ))),
            None => Ok(()),
        }
    }

    /// It has only the fields that change.
    fn request(&self, stored: &RawSettings) -> Result<Value> {
        let request = ConfigureRequest::builder()
            .maybe_policy(self.policy.clone())
            .maybe_origins(self.new_origins(&stored.known.origins))
            .maybe_listing(self.new_listing())
            .maybe_token_algorithm(self.token_algorithm)
            .maybe_if_version(stored.known.settings_version)
            .build();
        let mut request = serde_json::to_value(request)?;
        if !self.set.is_empty() || !self.unset.is_empty() {
            let mut policy = stored.policy.clone();
            policy.retain(|name, _| !self.unset.contains(name));
            policy.extend(self.set.clone());
            request["policy"] = policy.into();
        }
        Ok(request)
    }

    fn new_origins(&self, stored: &[Origin]) -> Option<Vec<Origin>> {
        if self.add_origin.is_empty() && self.remove_origin.is_empty() {
            return self.origins.clone().or(self.no_origins.then(Vec::new));
        }
        let mut origins = stored.to_vec();
        origins.retain(|origin| !self.remove_origin.contains(origin));
        for origin in &self.add_origin {
            if !origins.contains(origin) {
                origins.push(origin.clone());
            }
        }
        Some(origins)
    }

    fn new_listing(&self) -> Option<ListingSetting> {
        let listing = self.description.clone().zip(self.listing_url.clone());
        let listing = listing
            .map(|(description, url)| Listing::builder().description(description).url(url).build());
        (listing.is_some() || self.no_listing).then(|| listing.into())
    }

    /// Says what a whole replacement has dropped, in full so that it can be put back.
    fn warn(&self, before: &RawSettings, after: &RawSettings) {
        if self.policy.is_some() {
            let mut dropped: Object = before.policy.clone();
            dropped.retain(|name, _| !after.policy.contains_key(name));
            if !dropped.is_empty() {
                note(format!(
                    "warning: --policy replaced the whole policy, and dropped {}. --set changes one option.",
                    Value::from(dropped)
                ));
            }
        }
        let stored = &before.known.origins;
        if self.origins.is_some() || self.no_origins {
            let dropped: Vec<_> = stored
                .iter()
                .filter(|origin| !after.known.origins.contains(origin))
                .map(Origin::as_str)
                .collect();
            if !dropped.is_empty() {
                note(format!(
                    "warning: the whole list of origins was replaced, which dropped {}. --add-origin adds one.",
                    dropped.join(" and ")
                ));
            }
        }
        for origin in self
            .remove_origin
            .iter()
            .filter(|origin| !stored.contains(origin))
        {
            note(format!("warning: {origin} was not one of the origins."));
        }
    }
}

fn is_known_option(name: &str) -> bool {
    Policy::OPTIONS.contains(&name)
}

fn is_list_option(name: &str) -> bool {
    Policy::read(&json!({ name: [] }).to_string()).is_ok()
}

/// `min-trust` is how `verify` spells its flag, so that is taken too.
fn option_name(text: &str) -> Result<String> {
    let name = trim(text).to_ascii_lowercase().replace('-', "_");
    let is_word = name
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    anyhow::ensure!(
        is_word && !name.is_empty(),
        "it must name an option, such as min_trust"
    );
    Ok(name)
}

/// An option that this build does not know is left for the service to check.
fn assignment(text: &str) -> Result<(String, Value)> {
    let (name, value) = text
        .split_once('=')
        .context("it must be like min_trust=5")?;
    let name = option_name(name)?;
    let value = as_typed(value);
    anyhow::ensure!(
        !matches!(value.as_ref(), "" | "null"),
        "it has no value. --unset removes an option, and [] is an empty list"
    );
    let value = if is_list_option(&name) && !value.starts_with('[') {
        value.split(',').map(trim).collect()
    } else {
        serde_json::from_str(&value).unwrap_or_else(|_| value.into())
    };
    if is_known_option(&name) {
        Policy::read(&json!({ &name: value }).to_string())?;
    }
    Ok((name, value))
}
