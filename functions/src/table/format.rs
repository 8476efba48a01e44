//! What keeps an older release from misreading a row.
//!
//! A release ignores the attributes that it does not know, which is wrong for one that should deny an agent. So a row
//! lists such features, and a release that lacks one cannot read that row. Releases before format 3 do not look at the
//! list, so a row with any feature needs a table in format 3, which they refuse.

use aws_sdk_dynamodb::types::AttributeValue;
use moltid_shared::wire::policy::Policy;
use serde::de::DeserializeOwned;

use super::item::{FEATURES, Item};
use crate::domain::activity::{CountedLines, Totals, Visits};
use crate::domain::blocks::{BlockCount, BlockRow};
use crate::domain::challenge::Challenge;
use crate::domain::event::{AuditEntry, AuditTrail};
use crate::domain::feed::flow::Flow;
use crate::domain::feed::outgoing::Outgoing;
use crate::domain::feed::webhook::{DeliveryState, WebhookSettings};
use crate::domain::feed::{FeedEnd, FeedEntry, Receipt};
use crate::domain::key_ring::KeyRing;
use crate::domain::link::{CodeOwner, LinkRequest};
use crate::domain::markers::{
    IndexEntry, KeyOwner, Notice, RatingGuard, RetiredKey, Revocation, Suspensions, UsedJws,
};
use crate::domain::owners::ban::DomainBan;
use crate::domain::owners::fleet::Fleet;
use crate::domain::owners::proof::{DomainAccounts, ProofHistory};
use crate::domain::owners::standing::OwnerStanding;
use crate::domain::passport::Passport;
use crate::domain::platform::{Platform, PlatformSummary};
use crate::domain::rate_limit::RateWindow;
use crate::domain::rating::{PassportRating, PlatformRating};
use crate::domain::recovery::{PlatformRecovery, RecoveryCodes};
use crate::domain::registration::Registration;
use crate::domain::telegram_account::Account;
use crate::failure::Failure;

/// The policy options that every release that reads format 2 knows. Any later one is a feature.
const FORMAT_2_OPTIONS: [&str; 7] = [
    "min_trust",
    "min_age_days",
    "min_positive_ratings",
    "require_linked",
    "trusted_platforms",
    "require_audience",
    "require_signature",
];
const OPTION_PREFIX: &str = "policy.";
const TIERS: &str = "tiers";
const OWNERS: &str = "owners";

/// A kind of row.
pub trait Row: DeserializeOwned {
    /// What a reader must understand of this row.
    fn features(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether this release can read a row of this kind that lists `feature`.
    fn understands(_feature: &str) -> bool {
        false
    }

    /// Whether release 0.1.0 would ignore something in it, and so admit an agent that it should not.
    fn needs_format_2(&self) -> bool {
        false
    }
}

impl Row for Platform {
    fn features(&self) -> Vec<String> {
        let policy = serde_json::to_value(&self.policy).unwrap_or_default();
        let options = policy
            .as_object()
            .into_iter()
            .flat_map(|options| options.keys());
        options
            .filter(|option| !FORMAT_2_OPTIONS.contains(&option.as_str()))
            .map(|option| format!("{OPTION_PREFIX}{option}"))
            .chain((!self.tiers.is_empty()).then(|| TIERS.to_owned()))
            .collect()
    }

    fn understands(feature: &str) -> bool {
        let option = feature.strip_prefix(OPTION_PREFIX);
        feature == TIERS || option.is_some_and(|option| Policy::OPTIONS.contains(&option))
    }

    fn needs_format_2(&self) -> bool {
        self.policy != Policy::default() || !self.named_keys.is_empty() || self.has_blocks
    }
}

impl Row for PlatformSummary {
    fn understands(_feature: &str) -> bool {
        true
    }
}

impl Row for Passport {
    fn features(&self) -> Vec<String> {
        Vec::from_iter((self.membership_version > 0).then(|| OWNERS.to_owned()))
    }

    fn understands(feature: &str) -> bool {
        feature == OWNERS
    }

    fn needs_format_2(&self) -> bool {
        self.key_changed_at.is_some() || self.guardian.is_some()
    }
}

impl Row for BlockRow {
    fn needs_format_2(&self) -> bool {
        true
    }
}

/// An older release would suspend an account and leave it standing as an owner, so none of this is in an older table.
macro_rules! rows_of_owners {
    ($($row:ty),*) => {$(
        impl Row for $row {
            fn features(&self) -> Vec<String> {
                vec![OWNERS.to_owned()]
            }

            fn understands(feature: &str) -> bool {
                feature == OWNERS
            }
        }
    )*};
}

rows_of_owners!(DomainAccounts, Fleet, OwnerStanding, ProofHistory);

macro_rules! rows_with_no_features {
    ($($row:ty),*) => { $(impl Row for $row {})* };
}

rows_with_no_features!(
    Account,
    Notice,
    AuditEntry,
    AuditTrail,
    BlockCount,
    Challenge,
    CodeOwner,
    CountedLines,
    DomainBan,
    KeyOwner,
    KeyRing,
    LinkRequest,
    PassportRating,
    PlatformRating,
    PlatformRecovery,
    IndexEntry,
    RatingGuard,
    RecoveryCodes,
    Registration,
    RetiredKey,
    Revocation,
    RateWindow,
    Suspensions,
    Totals,
    UsedJws,
    Visits
);
rows_with_no_features!(
    DeliveryState,
    FeedEnd,
    FeedEntry,
    Flow,
    Outgoing,
    Receipt,
    WebhookSettings
);

/// The oldest table format that can hold `row`.
pub(super) fn needed_for(row: &impl Row) -> u32 {
    if !row.features().is_empty() {
        3
    } else if row.needs_format_2() {
        2
    } else {
        1
    }
}

/// The attribute that lists the row's features. A null removes it.
pub(super) fn features_of(row: &impl Row) -> AttributeValue {
    let features: Vec<_> = row.features().into_iter().map(AttributeValue::S).collect();
    if features.is_empty() {
        AttributeValue::Null(true)
    } else {
        AttributeValue::L(features)
    }
}

pub(super) fn check_features<R: Row>(item: &Item) -> Result<(), Failure> {
    let is_understood =
        |feature: &AttributeValue| feature.as_s().is_ok_and(|name| R::understands(name));
    match item.get(FEATURES).map(AttributeValue::as_l) {
        None => Ok(()),
        Some(Ok(features)) if features.iter().all(is_understood) => Ok(()),
        Some(_) => Err(Failure::new(
            "reading a row",
            "it needs a feature of a later release: deploy that release",
        )),
    }
}

#[cfg(test)]
mod tests {
    use serde::{Deserialize, Serialize};

    use super::*;
    use crate::table::item::RawKey;
    use crate::table::row::Versioned;
    use crate::table::write::{Action, Write};

    #[derive(Serialize, Deserialize)]
    struct Door {
        is_locked: bool,
    }

    impl Row for Door {
        fn features(&self) -> Vec<String> {
            Vec::from_iter(self.is_locked.then(|| "lock".to_owned()))
        }
    }

    /// The format that the change needs, and what it writes to the list of features.
    fn change(was_locked: bool, is_locked: bool) -> (u32, Option<AttributeValue>) {
        let key = RawKey {
            pk: "a".into(),
            sk: "b".into(),
        };
        let stored = Versioned {
            key,
            rev: None,
            row: Some(Door {
                is_locked: was_locked,
            }),
        };
        let Write {
            action: Action::Set(mut item),
            format,
            ..
        } = stored.save(&Door { is_locked }).unwrap()
        else {
            unreachable!()
        };
        (format, item.remove(FEATURES))
    }

    #[test]
    fn a_write_keeps_the_list_of_features_and_needs_format_3_while_there_is_one() {
        let lock = AttributeValue::L(vec![AttributeValue::S("lock".into())]);
        assert_eq!(change(false, false), (1, None));
        assert_eq!(change(false, true), (3, Some(lock)));
        assert_eq!(change(true, true), (3, None));
        assert_eq!(change(true, false), (1, Some(AttributeValue::Null(true))));
    }
}
