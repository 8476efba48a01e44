use moltid_shared::time::{HOUR, MINUTE};

use super::*;
use crate::domain::samples::{NOW, just_before, parsed, platform_id};

fn proven() -> ProofHistory {
    let mut history = ProofHistory::default();
    history.record_proof(&parsed("example.com"), NOW).unwrap();
    history
}

#[test]
fn an_owner_is_one_label_under_an_icann_suffix() {
    let fault = |name: &str| {
        check_registrable(&name.parse().unwrap())
            .err()
            .map(|cause| cause.to_string())
    };
    for name in ["example.com", "example.co.uk", "duckdns.org", "bücher.de"] {
        assert_eq!(fault(name), None);
    }
    for (name, saying) in [
        ("bots.example.org", "Use example.org"),
        ("a.b.example.co.uk", "Use example.co.uk"),
        ("co.uk", "a public suffix"),
        ("com", "a public suffix"),
        ("me.duckdns.org", "a free host's subdomain"),
        ("me.github.io", "a free host's subdomain"),
        ("localhost", "not under a public suffix"),
        ("example.con", "not under a public suffix"),
    ] {
        assert!(
            fault(name).unwrap().contains(saying),
            "{name}: {:?}",
            fault(name)
        );
    }
}

#[test]
fn a_record_proves_one_domain_for_one_account_with_or_without_quotes() {
    let history = proven();
    let record = history.record(&platform_id("acme"), &parsed("example.com"));
    assert_eq!(record.name, "_moltid-challenge.example.com");
    let values = [format!(" \"{}\" ", record.value)];
    let proves =
        |account, domain| history.is_among(&platform_id(account), &parsed(domain), &values);
    assert!(proves("acme", "example.com"));
    assert!(!proves("other", "example.com"));
    assert!(!proves("acme", "example.org"));
}

#[test]
fn each_minute_has_20_calls() {
    let mut history = ProofHistory::default();
    for _ in 0..20 {
        history.count_call(NOW).unwrap();
    }
    let refusal = history.count_call(just_before(NOW + MINUTE)).unwrap_err();
    assert_eq!(refusal.retry_after, Some(1));
    assert_eq!(history.count_call(NOW + MINUTE), Ok(()));
}

#[test]
fn a_second_move_waits_90_days() {
    let mut history = proven();
    history.record_proof(&parsed("example.org"), NOW).unwrap();
    let is_move = |domain, now| history.check_move(&parsed(domain), now).ok();
    assert_eq!(is_move("example.org", NOW), Some(false));
    assert_eq!(is_move("example.com", just_before(NOW + DAY * 90)), None);
    assert_eq!(is_move("example.com", NOW + DAY * 90), Some(true));
}

#[test]
fn a_proof_lapses_after_7_days_missing_unless_it_is_found_again() {
    let mut history = proven();
    assert_eq!(history.next_check(), NOW + HOUR * 23);
    let checks = [
        (Finding::Missing, NOW + DAY),
        (Finding::Found, NOW + DAY * 2),
        (Finding::Missing, NOW + DAY * 3),
        (Finding::Missing, just_before(NOW + DAY * 10)),
        (Finding::Missing, NOW + DAY * 10),
    ];
    let lapses = checks.map(|(finding, now)| history.record_check(finding, now));
    assert_eq!(lapses, [false, false, false, false, true]);
}

#[test]
fn a_proof_lapses_after_14_days_with_no_answer() {
    let times = [just_before(NOW + DAY * 14), NOW + DAY * 14];
    assert_eq!(
        times.map(|now| proven().record_check(Finding::NoAnswer, now)),
        [false, true]
    );
}
