//! Which events a change makes.

use std::time::Duration;

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::roles::KeyName;
use moltid_shared::time::Timestamp;
use moltid_shared::wire::events::{ChangedSettings, EventData, EventType};

use super::outgoing::Source;
use crate::domain::passport::Passport;
use crate::domain::platform::Platform;
use crate::domain::rating::PlatformRating;

/// An event that has no id yet.
#[derive(Debug)]
pub struct Draft {
    pub kind: EventType,
    pub at: Timestamp,
    pub data: EventData,
}

/// The time of a row's next event. It is after the last, even if this instance's clock is behind another's.
fn next_time(last: &mut Option<Timestamp>, now: Timestamp) -> Timestamp {
    let after_last = last.map(|last| last + Duration::from_millis(1));
    *last.insert(now.max(after_last.unwrap_or_default()))
}

/// What `source` has done to a passport. Their time is noted in `new`.
pub fn of_passport(
    id: &PassportId,
    (old, new): (&Passport, &mut Passport),
    source: &Source,
    now: Timestamp,
) -> Vec<Draft> {
    let data = EventData::builder().passport_id(id.clone()).build();
    let mut changes = Vec::new();
    if old.public_key != new.public_key {
        changes.push((EventType::PassportKeyChanged, data.clone()));
    }
    if old.membership.is_none() && new.membership.is_some() {
        changes.push((EventType::AgentJoined, data.clone()));
    }
    for (was_stopped, is_stopped) in stops(old).into_iter().zip(stops(new)) {
        let kind = match (was_stopped, is_stopped) {
            (false, true) => EventType::PassportStopped,
            (true, false) => EventType::PassportResumed,
            _ => continue,
        };
        let mut data = data.clone();
        data.by = Some(stopper(source).to_owned());
        changes.push((kind, data));
    }
    let draft = |(kind, data)| Draft {
        kind,
        at: next_time(&mut new.last_event_at, now),
        data,
    };
    changes.into_iter().map(draft).collect()
}

/// The operator's, the guardian's and the owner's.
fn stops(passport: &Passport) -> [bool; 3] {
    let member = passport.membership.as_ref();
    let is_paused = member.is_some_and(|member| member.paused);
    [!passport.active, passport.is_locked(), is_paused]
}

fn stopper(source: &Source) -> &'static str {
    match source {
        Source::Operator => "operator",
        Source::Account(_) => "owner",
        Source::Agent(_) => "guardian",
    }
}

/// Something that has become of a flag.
#[derive(Clone, Copy, Debug)]
pub enum FlagNews {
    Counts,
    NoLongerCounts,
    Appealed,
    /// With the `status` that the event gives.
    Answered(&'static str),
}

/// Its time is noted in `rating`.
pub fn of_flag(
    news: FlagNews,
    (rater, passport): (&PlatformId, &PassportId),
    rating: &mut PlatformRating,
    now: Timestamp,
) -> Draft {
    let (kind, rater, status) = match news {
        FlagNews::Counts => (EventType::PassportFlagged, Some(rater), None),
        FlagNews::NoLongerCounts => (EventType::PassportUnflagged, Some(rater), None),
        FlagNews::Appealed => (EventType::AppealOpened, None, None),
        FlagNews::Answered(status) => (EventType::AppealAnswered, Some(rater), Some(status)),
    };
    let data = EventData::builder()
        .passport_id(passport.clone())
        .maybe_platform_id(rater.cloned())
        .maybe_status(status.map(str::to_owned));
    Draft {
        kind,
        at: next_time(&mut rating.last_event_at, now),
        data: data.build(),
    }
}

/// The settings of `platform` that are not as in `other`.
pub fn settings_unlike(platform: &Platform, other: &Platform) -> ChangedSettings {
    fn unlike<T: Clone + PartialEq>(own: &T, other: &T) -> Option<T> {
        (own != other).then(|| own.clone())
    }
    ChangedSettings::builder()
        .maybe_policy(unlike(&platform.policy, &other.policy))
        .maybe_tiers(unlike(&platform.tiers, &other.tiers))
        .maybe_origins(unlike(&platform.origins, &other.origins))
        .maybe_listing(unlike(&platform.listing, &other.listing).map(Into::into))
        .maybe_token_algorithm(unlike(&platform.token_algorithm, &other.token_algorithm))
        .build()
}

pub fn of_settings(key: &KeyName, [before, after]: [ChangedSettings; 2], at: Timestamp) -> Draft {
    let data = EventData::builder()
        .key(key.clone())
        .before(before)
        .after(after);
    Draft {
        kind: EventType::SettingsChanged,
        at,
        data: data.build(),
    }
}

/// `key` has acted on the API key `name`. A recovery by mail has no key.
pub fn of_api_key(kind: EventType, key: Option<&KeyName>, name: &KeyName, at: Timestamp) -> Draft {
    let data = EventData::builder()
        .maybe_key(key.cloned())
        .name(name.clone());
    Draft {
        kind,
        at,
        data: data.build(),
    }
}

#[cfg(test)]
mod tests;
