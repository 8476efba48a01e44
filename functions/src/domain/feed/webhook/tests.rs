use moltid_shared::time::{DateTime, MINUTE, PreciseTime};
use moltid_shared::wire::events::EventData;

use super::*;
use crate::domain::samples::{NOW, just_before, parsed, platform_id};

fn endpoint(id: &str) -> Endpoint {
    Endpoint {
        id: id.into(),
        url: parsed("https://forum.example/events"),
        types: Vec::new(),
        salt: "first".into(),
        old_salt: None,
    }
}

/// The state after some tries, each a status and a time, of a delivery that was queued at `queued_at`.
fn after(tries: &[(u32, Timestamp)], queued_at: Timestamp) -> DeliveryState {
    let mut state = DeliveryState::default();
    for &(status, at) in tries {
        let outcome = LastDelivery::builder().at(DateTime(at)).status(status);
        state.record(&endpoint("a"), queued_at, &outcome.build());
    }
    state
}

fn status_after(tries: &[(u32, Timestamp)], queued_at: Timestamp) -> WebhookStatus {
    after(tries, queued_at).health_of(&endpoint("a")).status
}

#[test]
fn the_old_secret_signs_for_a_day_after_a_rotation() {
    let mut endpoint = endpoint("a");
    let old = endpoint.secret("seed");
    endpoint.rotate("second".into(), NOW);
    let new = endpoint.secret("seed");
    assert_ne!(new, old);
    assert_eq!(
        endpoint.secrets("seed", just_before(NOW + DAY)),
        [new.clone(), old]
    );
    assert_eq!(endpoint.secrets("seed", NOW + DAY), [new]);
}

#[test]
fn an_endpoint_gets_only_tests_until_it_answers_one_and_then_its_types() {
    let kinds = [
        EventType::WebhookTest,
        EventType::AgentJoined,
        EventType::KeyCreated,
    ];
    let sent = |endpoint: &Endpoint, status| {
        let state = after(&[(status, NOW)], NOW);
        kinds.each_ref().map(|kind| endpoint.is_sent(kind, &state))
    };
    let choosy = Endpoint {
        types: vec![EventType::AgentJoined],
        ..endpoint("a")
    };
    assert_eq!(sent(&endpoint("a"), 300), [true, false, false]);
    assert_eq!(sent(&endpoint("a"), 299), [true, true, true]);
    assert_eq!(sent(&endpoint("b"), 200), [true, false, false]);
    assert_eq!(sent(&choosy, 200), [true, true, false]);
    assert_eq!(sent(&choosy, 410), [false, false, false]);
}

#[test]
fn three_days_of_failures_disable_an_endpoint_and_a_late_success_does_not_revive_it() {
    use WebhookStatus::{Active, Disabled};
    let last = NOW + DAY * 3;
    assert_eq!(
        status_after(&[(200, NOW), (500, NOW), (500, just_before(last))], NOW),
        Active
    );
    assert_eq!(
        status_after(&[(500, NOW), (200, NOW), (500, last)], NOW),
        Active
    );
    assert_eq!(
        status_after(&[(200, NOW), (500, NOW), (500, last)], last),
        Active
    );
    assert_eq!(
        status_after(&[(500, NOW), (500, last), (200, last)], NOW),
        Disabled
    );
}

#[test]
fn an_account_has_an_hour_of_tries_in_each_hour() {
    let mut state = DeliveryState::default();
    state.charge(Duration::from_secs(3_598), NOW);
    assert_eq!(state.wait_for_room(NOW), None);
    state.charge(Duration::ZERO, NOW);
    assert_eq!(state.wait_for_room(NOW + MINUTE), Some(MINUTE * 59));
    assert_eq!(state.wait_for_room(NOW + HOUR), None);
    state.charge(Duration::ZERO, NOW + HOUR);
    assert_eq!(state.wait_for_room(NOW + HOUR), None);
}

#[test]
fn an_account_gets_three_mails_a_day() {
    let mut state = DeliveryState::default();
    let times = [NOW, NOW, NOW, NOW + HOUR, NOW + DAY];
    assert_eq!(
        times.map(|now| state.admit_mail(now)),
        [true, true, true, false, true]
    );
}

#[test]
fn gaps_grow_to_six_hours_and_end_after_the_third_day() {
    let event = FeedEvent::builder()
        .id("1".into())
        .kind(EventType::WebhookTest)
        .timestamp(PreciseTime(NOW))
        .data(EventData::default());
    let delivery = Delivery {
        account: platform_id("forum"),
        endpoint_id: "a".into(),
        queued_at: NOW,
        event: event.build(),
    };
    let end = NOW + DAY * 3 + HOUR * 6;
    let gaps = [NOW, NOW + MINUTE, just_before(end), end]
        .map(|now| delivery.next_gap(now).map(|gap| gap.as_secs()));
    assert_eq!(gaps, [Some(30), Some(150), Some(21_600), None]);
}
