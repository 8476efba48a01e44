use super::*;
use crate::domain::samples::{NOW, just_before, lost, membership, parsed, standing};

#[test]
fn an_owners_age_is_in_whole_days_and_a_suspended_account_is_no_owner() {
    let mut account = standing();
    let times = [just_before(NOW + DAY * 2), NOW + DAY * 2];
    assert_eq!(
        times.map(|now| account.owner(now).unwrap().age_days),
        [1, 2]
    );
    account.suspended_at = Some(NOW);
    assert_eq!(account.owner(NOW), None);
}

#[test]
fn an_ended_proof_follows_only_the_agents_that_had_joined() {
    let mut account = standing();
    assert!(account.has_proven(&parsed("example.com")));
    assert!(!account.has_proven(&parsed("example.org")));
    account.end_proof(NOW);
    assert!(!account.has_proven(&parsed("example.com")));
    assert_eq!(
        account.owners_of(&membership(), NOW + DAY),
        [lost("example.com", NOW)]
    );
    let latecomer = Membership {
        joined_at: NOW + DAY,
        ..membership()
    };
    assert_eq!(account.owners_of(&latecomer, NOW + DAY), []);
}

#[test]
fn a_block_follows_each_domain_for_90_days_from_its_latest_loss() {
    let owners = [
        lost("example.com", NOW + DAY * 2),
        lost("example.org", NOW + DAY),
        lost("example.com", NOW),
    ];
    let [latest, other, _] = owners.clone();
    let both = [other, latest.clone()];
    assert_eq!(still_following(owners.clone(), NOW + DAY * 2), both);
    assert_eq!(
        still_following(owners.clone(), just_before(NOW + DAY * 91)),
        both
    );
    assert_eq!(still_following(owners, NOW + DAY * 91), [latest]);
}
