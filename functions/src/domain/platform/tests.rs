use moltid_shared::time::{HOUR, MINUTE};

use super::*;
use crate::domain::samples::{NOW, just_before, platform_id};

fn key(number: u8) -> ApiKey {
    ApiKey::new(&platform_id("forum"), [[number; 16]; 3])
}

fn name(text: &str) -> KeyName {
    text.parse().unwrap()
}

/// Key 0 is `default`, and key 1 is `proxy`.
fn forum() -> Platform {
    let address = "a@example.com".parse().unwrap();
    let mut row = Platform::new("Forum".parse().unwrap(), address, &key(0), true, NOW);
    row.create_key(&name("proxy"), Role::Gate, &key(1), NOW)
        .unwrap();
    row
}

/// The roles of keys 0 to 3.
fn roles(row: &Platform, now: Timestamp) -> [Option<Role>; 4] {
    [0, 1, 2, 3].map(|number| row.identify(&key(number), now).ok().map(|found| found.role))
}

const GATE: Option<Role> = Some(Role::Gate);
const MODERATE: Option<Role> = Some(Role::Moderate);
const ADMIN: Option<Role> = Some(Role::Admin);

#[test]
fn a_key_in_its_grace_keeps_its_name_and_is_no_admin() {
    let mut row = forum();
    row.replace_key(&name("default"), &key(2), MINUTE, NOW)
        .unwrap();
    row.replace_key(&name("proxy"), &key(3), HOUR, NOW).unwrap();
    assert_eq!(
        roles(&row, just_before(NOW + MINUTE)),
        [MODERATE, GATE, ADMIN, GATE]
    );
    assert_eq!(roles(&row, NOW + MINUTE), [None, GATE, ADMIN, GATE]);
    let old = row.identify(&key(1), NOW).unwrap();
    assert_eq!((old.name, old.in_grace), (name("proxy"), true));

    row.retire_old_keys();
    assert_eq!(roles(&row, NOW), [None, None, ADMIN, GATE]);
    row.retire_all_keys(&key(0));
    assert_eq!(roles(&row, NOW), [ADMIN, None, None, None]);
}

#[test]
fn only_a_holder_of_a_key_learns_of_a_suspension() {
    let mut row = forum();
    row.suspended = true;
    let codes = [1, 2].map(|number| row.identify(&key(number), NOW).unwrap_err().code);
    assert_eq!(
        codes,
        [ErrorCode::PlatformSuspended, ErrorCode::InvalidApiKey]
    );
}

#[test]
fn a_platform_has_at_most_twenty_keys_with_different_names() {
    let mut row = forum();
    let mut create = |text: &str| {
        row.create_key(&name(text), Role::Gate, &key(9), NOW)
            .map_err(|error| error.code)
    };
    assert_eq!(create("proxy"), Err(ErrorCode::KeyExists));
    assert_eq!(create("default"), Err(ErrorCode::KeyExists));
    for number in 3..=20 {
        assert_eq!(create(&format!("key-{number}")), Ok(()));
    }
    assert_eq!(create("key-21"), Err(ErrorCode::InvalidRequest));
    assert_eq!(row.keys().len(), 20);
}

#[test]
fn any_key_but_default_can_be_deleted() {
    let mut row = forum();
    let mut delete = |text: &str| row.delete_key(&name(text)).map_err(|error| error.code);
    assert_eq!(delete("default"), Err(ErrorCode::InvalidRequest));
    assert_eq!(delete("other"), Err(ErrorCode::KeyNotFound));
    assert_eq!(delete("proxy"), Ok(()));
    assert_eq!(roles(&row, NOW), [ADMIN, None, None, None]);
}

#[test]
fn twenty_keys_can_be_in_their_grace_over_all_names() {
    let mut row = forum();
    for number in 0..20 {
        let which = name(["default", "proxy"][usize::from(number % 2)]);
        row.replace_key(&which, &key(10 + number), HOUR, NOW)
            .unwrap();
    }
    let rotate = |grace, now| row.clone().replace_key(&name("proxy"), &key(2), grace, now);
    assert_eq!(
        rotate(HOUR, NOW + MINUTE).unwrap_err().retry_after,
        Some(59 * 60)
    );
    assert_eq!(rotate(Duration::ZERO, NOW), Ok(()));
    assert_eq!(rotate(HOUR, NOW + HOUR), Ok(()));
}
