//! The options of `configure` that change tiers.

use std::path::Path;

use moltid_client::wire::Field;
use moltid_client::wire::policy::Policy;
use moltid_client::wire::tiers::{RateLimit, TierName};
use moltid_shared::text::as_typed;

use crate::commands::platform::raw_settings::{Object, RawSettings};
use crate::commands::platform::tiers::file::TiersFile;
use crate::commands::platform::tiers::{self, file, limit};
use crate::commands::prelude::*;

/// A tier, and its new limit or none.
pub type LimitChange = (TierName, Option<RateLimit>);

/// The options, with the file read. Standard input cannot be read again for a second try.
pub struct TierChanges {
    replacement: Option<TiersFile>,
    /// Each with the field that it sets.
    limits: Vec<(&'static str, LimitChange)>,
}

impl TierChanges {
    pub fn read(
        path: Option<&Path>,
        no_tiers: bool,
        own: &[LimitChange],
        per_owner: &[LimitChange],
        shared: &[LimitChange],
    ) -> Result<Self> {
        let none = no_tiers.then(|| TiersFile {
            tiers: Vec::new(),
            policy: None,
        });
        let from_file = path.map(file::read).transpose()?;
        let own = own.iter().map(|change| ("limit", change.clone()));
        let per_owner = per_owner
            .iter()
            .map(|change| ("owner_limit", change.clone()));
        let shared = shared.iter().map(|change| ("shared_limit", change.clone()));
        Ok(Self {
            replacement: from_file.or(none),
            limits: own.chain(per_owner).chain(shared).collect(),
        })
    }

    /// The whole new list, or `None` if no option changes it.
    pub fn apply(&self, stored: &[Object]) -> Result<Option<Vec<Object>>, Usage> {
        let mut list = match &self.replacement {
            Some(file) => file.tiers.clone(),
            None if self.limits.is_empty() => return Ok(None),
            None => stored.to_vec(),
        };
        for (field, (name, limit)) in &self.limits {
            let Some(tier) = list
                .iter_mut()
                .find(|tier| tiers::name(tier) == name.as_str())
            else {
                return Err(no_such_tier(name, &list));
            };
            match limit {
                Some(limit) => tier.insert((*field).into(), json!(limit)),
                None => tier.remove(*field),
            };
        }
        Ok(Some(list))
    }

    /// Says what a replacement has dropped, in full so that it can be put back.
    pub fn warn_of_dropped(&self, before: &RawSettings, after: &RawSettings) {
        let is_kept = |name| after.tiers.iter().any(|tier| tiers::name(tier) == name);
        let dropped = before
            .tiers
            .iter()
            .filter(|tier| !is_kept(tiers::name(tier)));
        let dropped = Vec::from_iter(dropped);
        if self.replacement.is_some() && !dropped.is_empty() {
            note(format!(
                "warning: the whole list of tiers was replaced, which dropped {}.",
                json!(dropped)
            ));
        }
    }

    /// A file's policy is left alone, which its author may not expect. `policy` is the one that applies.
    pub fn warn_of_unused_policy(&self, policy: &Object) {
        let Some(unused) = self
            .replacement
            .as_ref()
            .and_then(|file| file.policy.as_ref())
        else {
            return;
        };
        // As JSON, 5 differs from 5.0.
        let read = |json: &serde_json::Value| Policy::read(&json.to_string()).ok();
        let policy = json!(policy);
        let is_same =
            *unused == policy || (read(unused).is_some() && read(unused) == read(&policy));
        if !is_same {
            note(
                "warning: the file has another policy, which --tiers leaves out. --policy sets one.",
            );
        }
    }
}

fn no_such_tier(name: &TierName, list: &[Object]) -> Usage {
    Usage(match list {
        [] => format!("there is no tier {name}, nor any other. --tiers FILE sets them"),
        _ => format!(
            "there is no tier {name}. The tiers are {}",
            tiers::names(list)
        ),
    })
}

/// Reads `newcomer=5/hour` or `newcomer=none`.
pub fn limit_change(text: &str) -> Result<LimitChange> {
    let (name, value) = text
        .split_once('=')
        .context("it must be like newcomer=5/hour, or newcomer=none")?;
    let name = name
        .parse()
        .map_err(|cause| anyhow::anyhow!("the tier's name {cause}"))?;
    if as_typed(value).eq_ignore_ascii_case("none") {
        return Ok((name, None));
    }
    Ok((name, Some(limit::parse(value)?)))
}
