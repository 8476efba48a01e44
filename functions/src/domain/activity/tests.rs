use moltid_shared::time::{DAY, MINUTE};
use serde_json::json;

use super::*;
use crate::domain::samples::{NOW, just_before, parsed, passport_id, platform_id};

fn call(tier: &str, denial_code: Option<DenialCode>) -> GateCall {
    GateCall {
        platform: platform_id("forum"),
        visitor: Some(passport_id(1)),
        denial_code,
        tier: Some(parsed(tier)),
        owner_id: Some(parsed("example.com")),
        owner_age_days: Some(3),
        name: None,
        shown: Some(CredentialKind::Scoped),
    }
}

fn admitted(at: Timestamp) -> Visits {
    Visits::one(&call("member", None), at)
}

fn denied(at: Timestamp) -> Visits {
    Visits::one(&call("newcomer", Some(DenialCode::LimitReached)), at)
}

#[test]
fn an_hour_starts_on_the_hour() {
    let starts = [just_before(NOW + HOUR), NOW + HOUR].map(|time| Hour::of(time).start());
    assert_eq!(starts, [NOW, NOW + HOUR]);
}

#[test]
fn totals_count_denials_by_code_and_only_admissions_by_tier() {
    let mut shard = Totals {
        new_visitors: 3,
        unrecorded: 5,
        ..Totals::default()
    };
    for denial_code in [None, None, Some(DenialCode::LimitReached)] {
        shard.count(&call("member", denial_code));
    }
    let mut sum = Totals::default();
    sum.add(&shard);
    sum.add(&shard);
    let expected = json!({
        "allowed": 4, "denied": { "limit_reached": 2 }, "tiers": { "member": 4 }, "new_visitors": 6, "unrecorded": 10,
    });
    assert_eq!(json!(sum), expected);
}

#[test]
fn totals_with_32_tier_names_count_those_and_no_other() {
    let mut totals = Totals::default();
    for number in (0..40).chain([0]) {
        totals.count(&call(&format!("t{number}"), None));
    }
    assert_eq!(
        (totals.allowed, totals.tiers.len(), totals.tiers["t0"]),
        (41, 32, 2)
    );
}

#[test]
fn visits_merge_alike_in_either_order() {
    let morning = admitted(NOW).merged_with(&denied(NOW + MINUTE));
    let evening = denied(NOW + HOUR).merged_with(&admitted(NOW + HOUR * 9));
    let day = morning.merged_with(&evening);
    assert_eq!(day, evening.merged_with(&morning));
    assert_eq!(
        (day.allowed, day.denied, morning.allowed, morning.denied),
        (2, 2, 1, 1)
    );
    assert_eq!(
        (&*morning.last_result, &*day.last_result),
        ("limit_reached", "allowed")
    );
    assert_eq!(
        day.last_owner,
        Some(Owner::of_domain(&parsed("example.com"), 3))
    );
    let times = [VisitorOrder::FirstSeen, VisitorOrder::LastSeen].map(|order| day.time(order));
    assert_eq!(times, [NOW, NOW + HOUR * 9]);
}

#[test]
fn of_two_visits_in_one_millisecond_the_one_merged_in_is_the_last() {
    assert_eq!(
        admitted(NOW).merged_with(&denied(NOW)).last_result,
        "limit_reached"
    );
}

#[test]
fn a_visitor_is_new_again_after_30_days_away() {
    let back = NOW + DAY * 30;
    let first_seen =
        [just_before(back), back].map(|at| admitted(NOW).merged_with(&admitted(at)).first_seen);
    assert_eq!(first_seen, [NOW, back]);
}
