use moltid_shared::secrets::ApiKey;

use super::*;
use crate::domain::samples::{
    NOW, just_before, membership, parsed, passport, passport_id, platform_id,
};

/// Each event's type and its `by`, for a change of `row`.
fn events(
    row: &mut Passport,
    source: &Source,
    change: fn(&mut Passport),
) -> Vec<(EventType, Option<String>)> {
    let old = row.clone();
    change(row);
    let drafts = of_passport(&passport_id(1), (&old, row), source, NOW);
    Vec::from_iter(drafts.into_iter().map(|draft| (draft.kind, draft.data.by)))
}

#[test]
fn a_change_of_key_and_a_join_make_one_event_each() {
    let agent = &Source::Agent(passport_id(1));
    let row = &mut passport();
    assert_eq!(
        events(row, agent, |row| row.public_key.clear()),
        [(EventType::PassportKeyChanged, None)]
    );
    assert_eq!(
        events(row, agent, |row| row.membership = Some(membership())),
        [(EventType::AgentJoined, None)]
    );
    assert_eq!(events(row, agent, |row| row.heartbeats += 1), []);
}

#[test]
fn each_stop_is_told_with_its_maker_even_while_another_holds() {
    let row = &mut passport();
    let stopped_by = |by: &str| [(EventType::PassportStopped, Some(by.to_owned()))];
    assert_eq!(
        events(row, &Source::Operator, |row| row.active = false),
        stopped_by("operator")
    );
    assert_eq!(
        events(row, &Source::Agent(passport_id(1)), |row| row.lock(NOW)),
        stopped_by("guardian")
    );
    row.membership = Some(membership());
    let owner = &Source::Account(platform_id("acme"));
    assert_eq!(
        events(row, owner, |row| row.membership.as_mut().unwrap().paused =
            true),
        stopped_by("owner")
    );
    assert_eq!(
        events(row, owner, |row| row.membership = None),
        [(EventType::PassportResumed, Some("owner".into()))]
    );
}

#[test]
fn a_rows_events_are_in_order_even_if_the_clock_goes_back() {
    let mut last = None;
    let times = [NOW, just_before(NOW)].map(|now| next_time(&mut last, now).millis());
    assert_eq!(times, [NOW.millis(), NOW.millis() + 1]);
}

#[test]
fn a_change_of_settings_lists_only_those_that_differ() {
    let key = ApiKey::new(&platform_id("forum"), [[1; 16]; 3]);
    let before = Platform::new(parsed("Forum"), parsed("a@example.com"), &key, true, NOW);
    let mut after = before.clone();
    after.origins = vec![parsed("https://forum.example")];
    let expected = ChangedSettings::builder().origins(after.origins.clone());
    assert_eq!(settings_unlike(&after, &before), expected.build());
}
