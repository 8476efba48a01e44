use super::*;
use crate::domain::samples::{
    NOW, just_before, link, lost, membership, passport, passport_id, platform_id, signing_key,
    standing,
};
use moltid_shared::time::HOUR;

#[test]
fn the_score_follows_the_formula_up_to_the_cap() {
    let rich = Passport {
        solve_credits: 7,
        heartbeats: 3,
        positive: 2,
        flags: 4,
        telegram: link(),
        ..passport()
    };
    assert_eq!(
        (passport().score(), rich.score()),
        (Trust(101), Trust(1_637))
    );
    let capped = Passport {
        positive: 21,
        ..passport()
    };
    assert_eq!(
        (
            capped.score(),
            capped.breakdown(capped.tally()).attestations
        ),
        (Trust::CAP, Trust(10_500))
    );
}

#[test]
fn only_the_first_solves_of_a_utc_day_are_credited() {
    let midnight = Timestamp::from_seconds((NOW.day() + 1) * 86_400);
    let mut passport = passport();
    let credits = [NOW, just_before(midnight), midnight, NOW, midnight].map(|now| {
        passport.record_solve(2, now);
        passport.solve_credits
    });
    assert_eq!((credits, passport.solves), ([2, 2, 3, 4, 4], 6));
}

#[test]
fn a_heartbeat_is_credited_once_an_interval() {
    let mut passport = passport();
    let credited = [NOW, just_before(NOW + HOUR), NOW + HOUR, NOW]
        .map(|now| passport.record_heartbeat(HOUR, now));
    assert_eq!(
        (credited, passport.heartbeats),
        ([true, false, true, false], 2)
    );
    assert_eq!(passport.next_heartbeat_in(HOUR, NOW + HOUR), 3_600);
    assert!(passport.record_heartbeat(Duration::ZERO, NOW));
}

#[test]
fn age_is_whole_days_and_the_epoch_only_rises() {
    let mut passport = passport();
    assert_eq!(
        [just_before(NOW + DAY), NOW + DAY, NOW + DAY * 9].map(|now| passport.age_days(now)),
        [0, 1, 9]
    );
    passport.revoke_tokens(NOW);
    passport.revoke_tokens(NOW);
    assert_eq!(passport.epoch, NOW.millis() + 1);
}

fn key(seed: u8) -> PublicKey {
    PublicKey::of(&signing_key(seed))
}

#[test]
fn a_new_key_or_a_lock_retires_the_working_key_and_its_tokens() {
    let mut row = passport();
    assert_eq!(row.working_key(), Some(key(1)));
    row.replace_key(&key(2), None, NOW);
    assert_eq!(
        [1, 2].map(|seed| row.has_working_key(&key(seed))),
        [false, true]
    );
    assert_eq!(
        (row.key_version, row.key_changed_at, row.epoch),
        (1, Some(NOW), NOW.millis())
    );

    row.lock(NOW + DAY);
    assert_eq!(row.working_key(), None);
    assert!(!row.has_working_key(&key(2)));
    assert_eq!((row.key_version, row.epoch), (2, (NOW + DAY).millis()));

    row.replace_key(&key(3), Some(KeyState::Unclaimed), NOW + DAY);
    assert_eq!(row.working_key(), None);
    assert!(row.has_working_key(&key(3)));
}

#[test]
fn a_passport_has_one_guardian_at_a_time() {
    let mut row = passport();
    assert_eq!(row.guardian_kind(), None);
    row.set_guardian(Some(Guardian::Key(key(2).to_string())));
    assert_eq!(row.guardian_kind(), Some(GuardianKind::Key));
    assert_eq!(row.recovery_key(), Some(key(2)));

    row.set_guardian(Some(Guardian::Telegram(7)));
    assert_eq!(row.guardian_kind(), Some(GuardianKind::Telegram));
    assert_eq!(row.recovery_key(), None);
    assert_eq!([7, 8].map(|user| row.is_guarded_by(user)), [true, false]);
    assert_eq!(row.key_version, 2);
}

#[test]
fn the_key_and_the_guardian_each_have_ten_changes_a_day() {
    let mut row = passport();
    for by in [Authority::WorkingKey, Authority::Guardian] {
        for _ in 0..10 {
            row.count_key_change(by, NOW).unwrap();
        }
    }
    let midnight = Timestamp::from_seconds((NOW.day() + 1) * 86_400);
    let refusal = row
        .count_key_change(Authority::WorkingKey, just_before(midnight))
        .unwrap_err();
    assert_eq!((refusal.status, refusal.retry_after), (429, Some(1)));
    let lagging = Timestamp::from_seconds(NOW.seconds() - 86_400);
    let refusal = row
        .count_key_change(Authority::Guardian, lagging)
        .unwrap_err();
    assert_eq!(refusal.retry_after, Some(lagging.seconds_until(midnight)));
    assert_eq!(
        row.count_key_change(Authority::WorkingKey, midnight),
        Ok(())
    );
}

#[test]
fn a_flagged_passports_token_has_a_score_of_zero() {
    let claims = |passport: Passport| {
        passport.claims(&passport_id(1), "moltid", TokenId([1; 16]), HOUR, NOW)
    };
    assert_eq!(claims(passport()).trust_score, Trust(101));
    let flagged = claims(Passport {
        flags: 2,
        ..passport()
    });
    assert_eq!((flagged.trust_score, flagged.abuse_flags), (Trust(0), 2));
}

#[test]
fn a_scoped_token_lasts_15_minutes_and_never_outlives_its_parent() {
    let parent = passport().claims(&passport_id(1), "moltid", TokenId([1; 16]), HOUR, NOW);
    let child =
        |now| passport().scoped_claims(&parent, platform_id("forum"), TokenId([2; 16]), now);
    assert_eq!(child(NOW).exp, NOW.seconds() + 900);
    assert_eq!(child(just_before(NOW + HOUR)).exp, parent.exp);
    assert_eq!(
        (child(NOW).aud, child(NOW).parent),
        (Some(platform_id("forum")), Some(parent.jti))
    );
}

#[test]
fn an_owner_stops_its_own_agents_one_at_a_time_or_all_at_once() {
    let all_paused = OwnerStanding {
        all_paused: true,
        ..standing()
    };
    let mut row = passport();
    assert!(!row.is_stopped(Some(&all_paused)));
    row.join(membership(), NOW).unwrap();
    assert!(!row.is_stopped(Some(&standing())));
    assert!(row.is_stopped(Some(&all_paused)));
    row.membership.as_mut().unwrap().paused = true;
    assert!(row.is_stopped(Some(&standing())));
}

#[test]
fn a_released_passport_keeps_its_owner_for_blocks() {
    let mut row = passport();
    assert_eq!(serde_json::json!(row).get("membership_version"), None);
    row.join(membership(), NOW).unwrap();
    assert_eq!(row.account(), Some(&platform_id("acme")));
    row.release(Some(&standing()), NOW + DAY);
    assert_eq!(row.account(), None);
    assert_eq!(
        row.owners(None, NOW + DAY * 2),
        [lost("example.com", NOW + DAY)]
    );
    assert_eq!(serde_json::json!(row)["membership_version"], 2);
}

#[test]
fn a_passport_that_has_lost_three_owners_waits_to_join_a_fourth() {
    let owners = vec![
        lost("example.com", NOW),
        lost("example.org", NOW + DAY),
        lost("example.net", NOW + DAY),
    ];
    let mut row = Passport {
        lost_owners: Some(owners),
        ..passport()
    };
    let refusal = row
        .join(membership(), just_before(NOW + DAY * 90))
        .unwrap_err();
    assert_eq!(refusal.retry_after, Some(1));
    assert_eq!(row.join(membership(), NOW + DAY * 90), Ok(()));
}
