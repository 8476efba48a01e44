//! A row of the outbox: what is still to be done for an event.

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::Timestamp;
use moltid_shared::wire::events::{EventType, FeedEvent};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outgoing {
    /// One change can have several, and a transaction has room for few rows. The worker gives each a row of its own.
    pub events: Vec<FeedEvent>,
    pub source: Source,
    /// The account that is told whether or not it watches: mostly the passport's, when the change was made.
    pub account: Option<PlatformId>,
    pub step: Step,
}

/// Whose act an event is, and so whose rate limit it counts against.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    /// Or the service itself. It has no limit.
    Operator,
    Account(PlatformId),
    /// Or its guardian.
    Agent(PassportId),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    /// Tell the account, and then go on to the watchers.
    Start,
    /// Tell the next page of watchers.
    Watchers { after: Option<PlatformId> },
    /// Tell the account, whose feed's rate limit has held the event until now.
    Release,
}

impl Outgoing {
    pub fn at_step(&self, step: Step) -> Self {
        Self {
            step,
            ..self.clone()
        }
    }

    /// The time of its latest event.
    pub fn time(&self) -> Timestamp {
        let times = self.events.iter().map(|event| event.timestamp.0);
        times.max().unwrap_or_default()
    }
}

impl Source {
    /// Its name in the key of a rate limit, if it has one.
    pub fn limited_as(&self) -> Option<String> {
        match self {
            Self::Operator => None,
            Self::Account(id) => Some(format!("account:{id}")),
            Self::Agent(id) => Some(format!("agent:{id}")),
        }
    }
}

/// The passport whose watchers are told of `event`.
pub fn watched_passport(event: &FeedEvent) -> Option<&PassportId> {
    use EventType::*;
    let is_for_watchers = matches!(
        event.kind,
        PassportFlagged
            | PassportUnflagged
            | PassportKeyChanged
            | PassportStopped
            | PassportResumed
    );
    event.data.passport_id.as_ref().filter(|_| is_for_watchers)
}

/// What an event is about. Of one source's held events on one subject, only the latest is kept.
pub fn subject(event: &FeedEvent) -> String {
    use EventType::*;
    let aspect = match &event.kind {
        PassportFlagged | PassportUnflagged => "flag",
        PassportStopped | PassportResumed => "stop",
        AppealOpened | AppealAnswered => "appeal",
        KeyCreated | KeyDeleted | KeyRotated => "api-key",
        other => other.as_str(),
    };
    match (&event.data.passport_id, &event.data.name) {
        (Some(passport), _) => format!("{aspect}:{passport}"),
        (_, Some(api_key)) => format!("{aspect}:{api_key}"),
        _ => aspect.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use moltid_shared::time::{HOUR, PreciseTime};
    use moltid_shared::wire::events::EventData;

    use super::*;
    use crate::domain::samples::{NOW, parsed, passport_id, platform_id};

    fn event(kind: EventType, data: EventData) -> FeedEvent {
        FeedEvent::builder()
            .id("1".into())
            .kind(kind)
            .timestamp(PreciseTime(NOW))
            .data(data)
            .build()
    }

    fn on_passport(kind: EventType) -> FeedEvent {
        event(
            kind,
            EventData::builder().passport_id(passport_id(1)).build(),
        )
    }

    #[test]
    fn watchers_hear_of_a_flag_but_not_of_its_appeal() {
        assert_eq!(
            watched_passport(&on_passport(EventType::PassportFlagged)),
            Some(&passport_id(1))
        );
        assert_eq!(
            watched_passport(&on_passport(EventType::AppealOpened)),
            None
        );
    }

    #[test]
    fn an_event_and_its_undoing_have_one_subject() {
        for kind in [EventType::PassportFlagged, EventType::PassportUnflagged] {
            assert_eq!(
                subject(&on_passport(kind)),
                format!("flag:{}", passport_id(1))
            );
        }
        for kind in [EventType::KeyCreated, EventType::KeyDeleted] {
            let data = EventData::builder().name(parsed("proxy")).build();
            assert_eq!(subject(&event(kind, data)), "api-key:proxy");
        }
    }

    #[test]
    fn each_source_but_the_operator_has_a_limit_of_its_own() {
        let id = passport_id(1);
        assert_eq!(Source::Operator.limited_as(), None);
        assert_eq!(
            Source::Account(platform_id("acme")).limited_as().unwrap(),
            "account:acme"
        );
        assert_eq!(
            Source::Agent(id.clone()).limited_as().unwrap(),
            format!("agent:{id}")
        );
    }

    #[test]
    fn a_row_keeps_the_time_of_its_latest_event_at_each_step() {
        let mut later = on_passport(EventType::PassportResumed);
        later.timestamp = PreciseTime(NOW + HOUR);
        let row = Outgoing {
            events: vec![later, on_passport(EventType::PassportStopped)],
            source: Source::Operator,
            account: None,
            step: Step::Start,
        };
        let next = row.at_step(Step::Release);
        assert_eq!((next.time(), next.step), (NOW + HOUR, Step::Release));
    }
}
