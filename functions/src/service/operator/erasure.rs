//! Erases handles, addresses, free text and visits. Ratings, flags and bans stay. An erasure that stops can be run again.

use moltid_shared::time::Timestamp;
use moltid_shared::wire::Reason;
use moltid_shared::wire::events::{EventType, FeedEvent};

use super::job::{JobOptions, PAGE_ROWS, share_at, share_of};
use super::owners;
use crate::domain::activity::{Hour, Visits};
use crate::domain::blocks::BlockRow;
use crate::domain::event::AuditEntry;
use crate::domain::feed::outgoing::Outgoing;
use crate::domain::markers::IndexEntry;
use crate::domain::platform::PlatformSummary;
use crate::domain::rating::PlatformRating;
use crate::service::activity::visitors;
use crate::service::audit::{self, Actor, Log, Subject};
use crate::service::moderation::ratings;
use crate::service::platforms::{self, handovers};
use crate::service::prelude::*;
use crate::service::{links, passports};
use crate::table::{Pages, RawKey, activity_keys, event_keys};

pub async fn erase_passport(
    service: &Service,
    id: &PassportId,
    reason: &Reason,
    job: JobOptions<'_>,
) -> Result<()> {
    passports::get(service, id).await?;
    let raters = ratings::of_passport(service, id).await?.into_iter();
    let copies = raters
        .map(|(platform, _)| row_keys::platform_rating(&platform, id))
        .collect();
    job.each(copies, |key| erase_rating(service, key)).await?;
    erase_from_each_platform(service, id, job).await?;
    owners::erase_name(service, id).await?;
    erase_reasons(service, &id.into(), job).await?;
    let attempt = || async {
        let profile = service.table.read(&row_keys::passport(id)).await?;
        let mut passport = profile.row.clone().ok_or(ErrorCode::PassportNotFound)?;
        let mut writes = vec![
            row_keys::link_request(id).remove(),
            audit::entry(service, id, Actor::Operator(reason), Event::Erased)?,
        ];
        if let Some(link) = passport.telegram.take() {
            if passport.is_guarded_by(link.user) {
                passport.set_guardian(None);
            }
            writes.push(links::release_slot(service, link.user, id).await?);
        }
        writes.push(links::save_unlinked(&profile, &passport)?);
        Ok(Change::new(writes, ()).with_short_backoff())
    };
    service.table.transact(attempt).await
}

/// The platform keeps its id, its keys and its status. With no address, it cannot recover a lost key.
pub async fn erase_platform(
    service: &Service,
    id: &PlatformId,
    reason: &Reason,
    job: JobOptions<'_>,
) -> Result<()> {
    platforms::get(service, id).await?;
    erase_ratings_by(service, id, job).await?;
    for blocks in [row_keys::blocks_by(id), row_keys::owner_blocks_by(id)] {
        erase_notes(service, blocks, job).await?;
    }
    owners::erase_account(service, id, reason).await?;
    erase_activity(service, id, job).await?;
    erase_history(service, id, job).await?;
    erase_reasons(service, &id.into(), job).await?;
    let attempt = || async {
        let profile = service.table.read(&row_keys::platform(id)).await?;
        let mut platform = profile.row.clone().ok_or(ErrorCode::PlatformNotFound)?;
        platform.name = None;
        platform.address = None;
        platform.listing = None;
        let recovery = service.table.read(&row_keys::recovery(id)).await?;
        let writes = vec![
            profile
                .overwrite(&platform, &["listing"])?
                .incrementing("settings_version", 1),
            row_keys::directory_entry(id).put_or_remove(false)?,
            event_keys::webhook(id).remove(),
            handovers::cancel_codes(service, &recovery)?,
            audit::entry(service, id, Actor::Operator(reason), Event::Erased)?,
        ];
        Ok(Change::new(writes, ()))
    };
    service.table.transact(attempt).await
}

/// Visits and blocks are stored with their platform alone, so this goes through every platform.
async fn erase_from_each_platform(
    service: &Service,
    passport: &PassportId,
    job: JobOptions<'_>,
) -> Result<()> {
    let mut platforms = service
        .table
        .listed::<PlatformSummary>(row_keys::PLATFORM_LIST, "");
    let mut seen = 0;
    while let Some((key, _)) = platforms.next().await? {
        let platform = row_keys::id_in(&key.pk)?;
        visitors::forget(service, &platform, passport).await?;
        erase_note(service, row_keys::block(&platform, passport)).await?;
        seen += 1;
        job.report("platforms", seen, None);
    }
    Ok(())
}

async fn erase_notes(service: &Service, blocks: RawKey, job: JobOptions<'_>) -> Result<()> {
    let mut pages = service.table.query(blocks).window(None, PAGE_ROWS);
    while let Some(mut page) = pages.next::<BlockRow>().await? {
        page.retain(|block| block.row.as_ref().is_some_and(|row| row.note.is_some()));
        job.each(page, |block| erase_note(service, block.key.into()))
            .await?;
    }
    Ok(())
}

async fn erase_note(service: &Service, key: Key<BlockRow>) -> Result<()> {
    let attempt = || async {
        let stored = service.table.read(&key).await?;
        let with_note = stored.row.as_ref().filter(|block| block.note.is_some());
        let write = with_note.map(|block| {
            stored.save(&BlockRow {
                note: None,
                ..*block
            })
        });
        Ok(Change::new(Vec::from_iter(write.transpose()?), ()).retry_when_throttled())
    };
    service.table.transact(attempt).await
}

async fn erase_activity(service: &Service, id: &PlatformId, job: JobOptions<'_>) -> Result<()> {
    let mut seen = 0;
    let mut pages = service
        .table
        .query(activity_keys::visitors(id))
        .window(None, PAGE_ROWS);
    while let Some(page) = pages.next::<Visits>().await? {
        let share = page.last().and_then(|last| share_at(&last.key.sk));
        seen += page.len() as u64;
        let forget = |visitor: Versioned<Visits>| async move {
            visitors::forget(service, id, &row_keys::id_in(&visitor.key.sk)?).await
        };
        job.each(page, forget).await?;
        job.report("visitors", seen, share);
    }
    let first_hour = activity_keys::hour(id, Hour(0));
    delete_rows(service, service.table.query_starting_at(&first_hour), job).await
}

/// The feed's `settings.changed` events hold the listing, and so do any that are on their way to it.
async fn erase_history(service: &Service, id: &PlatformId, job: JobOptions<'_>) -> Result<()> {
    let kinds = [event_keys::OUTBOX, event_keys::HELD];
    for list in kinds.into_iter().flat_map(event_keys::lists) {
        let mut rows = service.table.listed::<Outgoing>(&list, "");
        while let Some((key, outgoing)) = rows.next().await? {
            let is_history = |event: &FeedEvent| event.kind == EventType::SettingsChanged;
            if outgoing.account.as_ref() == Some(id) && outgoing.events.iter().any(is_history) {
                let remove = Key::<Outgoing>::from(key).remove();
                service.table.write_once(remove).await?;
            }
        }
    }
    delete_rows(service, service.table.query(event_keys::feed(id)), job).await
}

async fn delete_rows(service: &Service, rows: Pages, job: JobOptions<'_>) -> Result<()> {
    let mut pages = rows.window(None, PAGE_ROWS);
    while let Some(page) = pages.next::<IndexEntry>().await? {
        let remove = |row: Versioned<IndexEntry>| async move {
            let key = Key::<IndexEntry>::from(row.key);
            Ok(service.table.write_once(key.remove()).await?)
        };
        job.each(page, remove).await?;
    }
    Ok(())
}

async fn erase_ratings_by(service: &Service, id: &PlatformId, job: JobOptions<'_>) -> Result<()> {
    let erase = |versioned: Versioned<PlatformRating>| async move {
        let Some(write) = without_text(&versioned)? else {
            return Ok(());
        };
        let has_landed = service.table.write_once(write).await?;
        if has_landed {
            Ok(())
        } else {
            erase_rating(service, versioned.key.into()).await
        }
    };
    let mut seen = 0;
    let mut pages = service
        .table
        .query(row_keys::ratings_by(id))
        .window(None, PAGE_ROWS);
    while let Some(page) = pages.next::<PlatformRating>().await? {
        let share = page.last().and_then(|last| share_at(&last.key.sk));
        seen += page.len() as u64;
        job.each(page, erase).await?;
        job.report("ratings", seen, share);
    }
    Ok(())
}

async fn erase_rating(service: &Service, key: Key<PlatformRating>) -> Result<()> {
    let attempt = || async {
        let writes = Vec::from_iter(without_text(&service.table.read(&key).await?)?);
        Ok(Change::new(writes, ())
            .with_short_backoff()
            .retry_when_throttled())
    };
    service.table.transact(attempt).await
}

/// `None` if it has no text. The write depends on the version, or it could undo a change to an appeal's status.
fn without_text(versioned: &Versioned<PlatformRating>) -> Result<Option<Write>> {
    let Some(stored) = &versioned.row else {
        return Ok(None);
    };
    let mut erased = stored.clone();
    erased.erase_text();
    if erased == *stored {
        return Ok(None);
    }
    Ok(Some(versioned.save(&erased)?))
}

async fn erase_reasons(service: &Service, subject: &Subject, job: JobOptions<'_>) -> Result<()> {
    let total = audit::count(service, subject).await?;
    let mut seen = 0;
    let mut log = Log::new(service, subject, Timestamp::default());
    loop {
        let mut page = Vec::new();
        while page.len() < PAGE_ROWS
            && let Some(entry) = log.next().await?
        {
            page.push(entry);
        }
        if page.is_empty() {
            return Ok(());
        }
        seen += page.len() as u64;
        job.each(page, |(key, entry)| erase_reason(service, key, entry))
            .await?;
        job.report("audit entries", seen, share_of(seen, total));
    }
}

/// Nothing else edits an entry, so its version is not checked. One that was deleted meanwhile is not recreated.
async fn erase_reason(service: &Service, key: RawKey, entry: AuditEntry) -> Result<()> {
    let erased = AuditEntry {
        reason: None,
        public_reason: None,
        ..entry.clone()
    };
    if erased != entry {
        let versioned = Versioned {
            key,
            rev: None,
            row: Some(entry),
        };
        service
            .table
            .write_once(versioned.overwrite(&erased, &[])?)
            .await?;
    }
    Ok(())
}
