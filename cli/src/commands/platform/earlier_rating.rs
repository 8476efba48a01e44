//! A rating replaces the last one whole, so `attest` reads that first and warns of what it drops.

use std::collections::BTreeMap;

use moltid_client::Rating;
use moltid_client::wire::Metadata;
use moltid_client::wire::flags::{Flag, FlagsRequest, RatingRequest};
use moltid_client::wire::paging::PlatformPage;
use moltid_client::wire::platform::AttestationsRequest;
use serde_json::value::RawValue;

use crate::commands::prelude::*;
use crate::terminal::output::quoted;
use crate::terminal::paging::PAGE_SIZE;

/// The warnings to print once `new` is stored. A failed read is one too, since it must not hold up a flag.
pub async fn warnings(client: &Client, key: &ApiKey, new: &RatingRequest) -> Vec<String> {
    let client = client.clone().with_attempts(1);
    compare(&client, key, new).await.unwrap_or_else(|_| {
        vec!["any earlier rating could not be read. If there was one, its metadata and public reason are replaced.".into()]
    })
}

async fn compare(client: &Client, key: &ApiKey, new: &RatingRequest) -> Result<Vec<String>> {
    let passport_id = &new.attest.passport_id;
    let request = AttestationsRequest {
        passport_id: Some(passport_id.clone()),
        limit: None,
        cursor: None,
    };
    let Some(earlier) = client.own_ratings(key, &request).await?.attestations.pop() else {
        return Ok(Vec::new());
    };
    let mut warnings = Vec::new();
    let kept = fields(new.attest.metadata.as_ref())?;
    let mut dropped = fields(earlier.metadata.as_ref())?;
    dropped.retain(|name, _| !kept.contains_key(name));
    if !dropped.is_empty() {
        warnings.push(format!(
            "this dropped the earlier rating's metadata {}. To keep it, give it with --metadata.",
            serde_json::to_string(&dropped)?
        ));
    }
    let is_flag = new.attest.rating == Rating::Flag;
    if earlier.rating != Rating::Flag || (is_flag && new.public_reason.is_some()) {
        return Ok(warnings);
    }
    match own_flag(client, key, passport_id).await? {
        Some(flag) => warnings.extend(flag.public_reason.map(|reason| {
            let advice = if is_flag {
                " To keep it, give it with --public-reason."
            } else {
                ""
            };
            format!(
                "this dropped the earlier flag's public reason {}.{advice}",
                quoted(reason.as_str())
            )
        })),
        // The service shows no reason while a flag does not count.
        None if is_flag => {
            warnings.push("if the earlier flag had a public reason, this dropped it.".into());
        }
        None => {}
    }
    Ok(warnings)
}

fn fields(metadata: Option<&Metadata>) -> serde_json::Result<BTreeMap<String, &RawValue>> {
    serde_json::from_str(metadata.map_or("{}", Metadata::as_str))
}

/// The caller's flag on the passport, if it counts.
async fn own_flag(client: &Client, key: &ApiKey, passport: &PassportId) -> Result<Option<Flag>> {
    let mut cursor = None;
    loop {
        let page = PlatformPage::builder()
            .limit(PAGE_SIZE)
            .maybe_cursor(cursor.clone());
        let request = FlagsRequest::builder()
            .passport_id(passport.clone())
            .page(page.build());
        let page = client
            .call_with_key::<operations::Flags>(key, &request.build())
            .await?;
        let own = page
            .flags
            .into_iter()
            .find(|flag| flag.platform_id == *key.platform());
        // No cursor is less than any, so this also ends at the last page.
        if own.is_some() || page.next_cursor <= cursor {
            return Ok(own);
        }
        cursor = page.next_cursor;
    }
}
