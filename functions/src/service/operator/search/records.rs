//! Finds passports and platforms by the start of an id, a Telegram handle or a mail address.
//!
//! No index holds passports, so a search for one scans the table.

use std::ops::ControlFlow;
use std::str::FromStr;

use moltid_shared::address::Address;
use moltid_shared::telegram::Handle;
use moltid_shared::text::{Invalid, as_typed};
use serde::Serialize;

use crate::domain::link::LinkRequest;
use crate::domain::platform::PlatformSummary;
use crate::service::operator::job::{JobOptions, share_of};
use crate::service::prelude::*;
use crate::table::ScannedRow;

/// A shorter one would match much of the table.
const SHORTEST_PASSPORT_PREFIX: usize = 4;

/// Everything that the operator's text could be. `cafe` is a handle, and the start of both kinds of id.
#[derive(Clone, Debug)]
pub struct Query {
    /// The hash of a mail address.
    mailbox: Option<String>,
    platform_prefix: Option<PlatformId>,
    passport_prefix: Option<String>,
    handle: Option<Handle>,
}

impl FromStr for Query {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let typed = as_typed(text).to_ascii_lowercase();
        let is_hex = typed.bytes().all(|byte| byte.is_ascii_hexdigit());
        let fits_passport = is_hex && (SHORTEST_PASSPORT_PREFIX..=64).contains(&typed.len());
        let query = Self {
            mailbox: text.parse().ok().as_ref().map(Address::mailbox),
            platform_prefix: text.parse().ok(),
            passport_prefix: fits_passport.then_some(typed),
            handle: text.parse().ok(),
        };
        if query.mailbox.is_none() && query.platform_prefix.is_none() && query.handle.is_none() {
            return Err(Invalid(
                "must be the start of an id, a Telegram handle or a mail address".into(),
            ));
        }
        Ok(query)
    }
}

#[derive(Debug, Serialize)]
pub struct Found {
    /// `passport` or `platform`.
    pub kind: &'static str,
    pub id: String,
    /// `id`, `telegram` or `address`.
    pub matched: &'static str,
}

/// Platforms first, by id, and then passports, in no useful order.
pub async fn each_found(
    service: &Service,
    query: &Query,
    job: JobOptions<'_>,
    mut visit: impl FnMut(Found) -> ControlFlow<()>,
) -> Result<()> {
    if find_platforms(service, query, &mut visit).await?.is_break() {
        return Ok(());
    }
    let prefix = query.passport_prefix.as_deref();
    if let Some(id) = prefix.and_then(|prefix| prefix.parse::<PassportId>().ok()) {
        if service
            .table
            .read(row_keys::passport(&id))
            .await?
            .row
            .is_some()
        {
            let _ = visit(found_passport(&id, "id"));
        }
    } else if prefix.is_some() || query.handle.is_some() {
        scan_passports(service, query, job, visit).await?;
    }
    Ok(())
}

async fn find_platforms(
    service: &Service,
    query: &Query,
    mut visit: impl FnMut(Found) -> ControlFlow<()>,
) -> Result<ControlFlow<()>> {
    let (prefix, matched) = match (&query.mailbox, &query.platform_prefix) {
        (Some(_), _) => ("", "address"),
        (None, Some(prefix)) => (prefix.as_str(), "id"),
        (None, None) => return Ok(ControlFlow::Continue(())),
    };
    let mut platforms = service
        .table
        .listed::<PlatformSummary>(row_keys::PLATFORM_LIST, prefix);
    while let Some((key, platform)) = platforms.next().await? {
        let id: String = row_keys::id_in(&key.pk)?;
        if !id.starts_with(prefix) {
            break;
        }
        let mailbox = platform.address.as_ref().map(Address::mailbox);
        if query.mailbox.is_some() && mailbox != query.mailbox {
            continue;
        }
        let found = Found {
            kind: "platform",
            id,
            matched,
        };
        if visit(found).is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}

async fn scan_passports(
    service: &Service,
    query: &Query,
    job: JobOptions<'_>,
    mut visit: impl FnMut(Found) -> ControlFlow<()>,
) -> Result<()> {
    let total = service.table.approximate_rows().await.unwrap_or(0);
    let mut seen = 0;
    // A passport's rows come together, and two of them can match.
    let mut last_found = None;
    let mut scan = service.table.scan();
    while let Some(page) = scan.next_page().await? {
        seen += page.len() as u64;
        for row in page {
            if !row.key.pk.starts_with(row_keys::PASSPORT) {
                continue;
            }
            let id: PassportId = row_keys::id_in(&row.key.pk)?;
            if last_found.as_ref() != Some(&id)
                && let Some(matched) = match_row(query, &id, row)?
            {
                if visit(found_passport(&id, matched)).is_break() {
                    return Ok(());
                }
                last_found = Some(id);
            }
        }
        job.report("rows", seen, share_of(seen, total));
    }
    Ok(())
}

/// A request for a link holds a handle too, even one that was never confirmed.
fn match_row(query: &Query, id: &PassportId, row: ScannedRow) -> Result<Option<&'static str>> {
    let prefix = query.passport_prefix.as_deref();
    let has_prefix = prefix.is_some_and(|prefix| id.as_str().starts_with(prefix));
    let handle = match row.key.sk.as_str() {
        row_keys::PROFILE if has_prefix => return Ok(Some("id")),
        _ if query.handle.is_none() => return Ok(None),
        row_keys::PROFILE => row.read::<Passport>()?.telegram.map(|link| link.handle),
        row_keys::LINK_REQUEST => Some(row.read::<LinkRequest>()?.handle),
        _ => return Ok(None),
    };
    Ok((handle == query.handle).then_some("telegram"))
}

fn found_passport(id: &PassportId, matched: &'static str) -> Found {
    Found {
        kind: "passport",
        id: id.to_string(),
        matched,
    }
}
