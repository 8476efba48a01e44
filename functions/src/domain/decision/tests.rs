use moltid_shared::time::{DAY, HOUR, MINUTE};
use moltid_shared::token::TokenId;
use moltid_shared::trust::Trust;
use moltid_shared::wire::denial::DenialCode;
use serde_json::{Value, json};

use super::*;
use crate::domain::samples::{
    NOW, just_before, link, membership, parsed, passport, passport_id, platform_id, standing,
};

/// An agent at the platform `forum`. As it starts, it is let in.
struct Visit {
    claims: Claims,
    revoked: bool,
    passport: Option<Passport>,
    trusted_ratings: Option<Tally>,
    own_rating: Option<PassportRating>,
    standing: Option<OwnerStanding>,
    is_blocked: bool,
    policy: Policy,
    tiers: Vec<Tier>,
    now: Timestamp,
}

impl Visit {
    fn new() -> Self {
        Self {
            claims: passport().claims(&passport_id(1), "moltid", TokenId([1; 16]), HOUR, NOW),
            revoked: false,
            passport: Some(passport()),
            trusted_ratings: None,
            own_rating: None,
            standing: None,
            is_blocked: false,
            policy: Policy::default(),
            tiers: Vec::new(),
            now: NOW,
        }
    }

    fn with_tiers(tiers: Value) -> Self {
        Self {
            tiers: serde_json::from_value(tiers).unwrap(),
            ..Self::new()
        }
    }

    fn rate(&mut self, rating: Rating) {
        self.own_rating = Some(PassportRating {
            rating,
            counted: true,
        });
    }

    fn row(&mut self) -> &mut Passport {
        self.passport.as_mut().unwrap()
    }

    fn with(&self, credential: Credential<'_>) -> Decision {
        let facts = Evidence {
            platform: Some(&platform_id("forum")),
            credential,
            passport_id: &passport_id(1),
            passport: self.passport.as_ref(),
            trusted_ratings: self.trusted_ratings,
            own_rating: self.own_rating,
            standing: self.standing.as_ref(),
            is_blocked: self.is_blocked,
        };
        decide(&facts, &self.policy, &self.tiers, self.now)
    }

    fn with_token(&self) -> Decision {
        self.with(Credential::Token {
            claims: &self.claims,
            revoked: self.revoked,
        })
    }

    fn as_holder(&self) -> Result<(), DenialReason> {
        check_holder(
            &self.claims,
            self.revoked,
            self.passport.as_ref(),
            None,
            self.now,
        )
        .map(drop)
    }
}

fn denial(verdict: Decision) -> Option<DenialCode> {
    verdict.err().map(|denied| denied.reason.code())
}

#[test]
fn the_first_check_that_fails_gives_the_denial() {
    let mut visit = Visit::new();
    visit.now = NOW + HOUR;
    visit.policy.require_signature = true;
    visit.policy.min_trust = Some(2.0);
    visit.claims.aud = Some(platform_id("shop"));
    visit.revoked = true;
    visit.passport = None;
    visit.is_blocked = true;
    let mut denied_until = |code: DenialCode, fix: fn(&mut Visit)| {
        assert_eq!(denial(visit.with_token()), Some(code));
        fix(&mut visit);
    };
    denied_until(DenialCode::TokenInvalid, |visit| visit.now = NOW);
    denied_until(DenialCode::SignatureRequired, |visit| {
        visit.policy.require_signature = false
    });
    denied_until(DenialCode::WrongAudience, |visit| {
        visit.claims.aud = Some(platform_id("forum"))
    });
    denied_until(DenialCode::TokenRevoked, |visit| visit.revoked = false);
    denied_until(DenialCode::PassportNotFound, |visit| {
        visit.passport = Some(Passport {
            active: false,
            flags: 1,
            ..passport()
        });
    });
    denied_until(DenialCode::PassportInactive, |visit| {
        visit.row().active = true
    });
    denied_until(DenialCode::PassportBlocked, |visit| {
        visit.is_blocked = false
    });
    denied_until(DenialCode::PassportFlagged, |visit| {
        visit.trusted_ratings = Some(Tally::default())
    });
    denied_until(DenialCode::TrustTooLow, |visit| {
        visit.row().solve_credits = 100
    });
    let admission = visit.with_token().unwrap().facts;
    assert_eq!(admission.passport_id, passport_id(1));
    assert_eq!(admission.trust_score, Trust(200));
}

#[test]
fn a_token_is_good_from_a_minute_before_its_issue_until_its_expiry() {
    let claims = Visit::new().claims;
    let earliest = Timestamp::from_seconds(NOW.seconds() - MINUTE.as_secs());
    let times = [
        just_before(earliest),
        earliest,
        just_before(NOW + HOUR),
        NOW + HOUR,
    ];
    assert_eq!(
        times.map(|now| check_token_expiry(&claims, now).is_ok()),
        [false, true, true, false]
    );
}

#[test]
fn require_signature_admits_only_a_signature_or_a_lookup() {
    let mut visit = Visit::new();
    assert_eq!(denial(visit.with(Credential::Assertion)), None);
    visit.policy.require_signature = true;
    for (credential, expected) in [
        (Credential::None, None),
        (
            Credential::Signature {
                is_for_own_origin: true,
            },
            None,
        ),
        (
            Credential::Signature {
                is_for_own_origin: false,
            },
            Some(DenialCode::WrongAudience),
        ),
        (Credential::Assertion, Some(DenialCode::SignatureRequired)),
    ] {
        assert_eq!(denial(visit.with(credential)), expected, "{credential:?}");
    }
}

#[test]
fn a_lock_revokes_tokens_and_denies_a_lookup() {
    let mut visit = Visit::new();
    visit.row().lock(NOW);
    assert_eq!(denial(visit.with_token()), Some(DenialCode::TokenRevoked));
    assert_eq!(
        denial(visit.with(Credential::None)),
        Some(DenialCode::PassportInactive)
    );
}

#[test]
fn a_holder_needs_a_live_unscoped_token_and_may_be_flagged() {
    let after = |change: fn(&mut Visit)| {
        let mut visit = Visit::new();
        change(&mut visit);
        visit.as_holder()
    };
    assert_eq!(after(|visit| visit.row().flags = 1), Ok(()));
    assert_eq!(
        after(|visit| visit.now = NOW + DAY),
        Err(DenialReason::TokenInvalid)
    );
    assert_eq!(
        after(|visit| visit.claims.aud = Some(platform_id("forum"))),
        Err(DenialReason::WrongAudience)
    );
    assert_eq!(
        after(|visit| visit.revoked = true),
        Err(DenialReason::TokenRevoked)
    );
    assert_eq!(
        after(|visit| visit.row().active = false),
        Err(DenialReason::PassportInactive)
    );
}

#[test]
fn only_a_flagged_agent_is_told_where_to_appeal() {
    let help = |visit: &Visit| {
        visit
            .with_token()
            .unwrap_err()
            .help(Some("help@example.com"), "https://id.example")
    };
    let mut visit = Visit::new();
    visit.policy.min_trust = Some(2.0);
    let short = help(&visit);
    assert_eq!(short.standing.unwrap().trust_score, Trust(101));
    assert_eq!((short.support_contact, short.appeal), (None, None));
    visit.row().flags = 1;
    let flagged = help(&visit);
    assert_eq!(flagged.support_contact.unwrap(), "help@example.com");
    assert_eq!(
        flagged.appeal.unwrap(),
        "https://id.example/v1/agent/appeal"
    );
}

#[test]
fn each_option_admits_at_its_minimum_and_names_what_falls_short() {
    let mut visit = Visit::new();
    visit.policy.min_trust = Some(6.01);
    visit.policy.min_age_days = Some(1);
    visit.policy.min_positive_ratings = Some(1);
    visit.policy.require_linked = Some(vec![Provider::Telegram]);
    let mut denied_until = |text: &str, fix: fn(&mut Visit)| {
        assert_eq!(
            visit.with(Credential::None).unwrap_err().reason.to_string(),
            text
        );
        fix(&mut visit);
    };
    denied_until("Trust score 1.01 is below required minimum 6.01", |visit| {
        visit.row().heartbeats = 50
    });
    denied_until("Passport age 0 days is below required minimum 1", |visit| {
        visit.now = NOW + DAY
    });
    denied_until(
        "Positive rating count 0 is below required minimum 1",
        |visit| visit.row().positive = 1,
    );
    denied_until("Passport has no linked telegram account", |visit| {
        visit.row().telegram = link()
    });
    assert_eq!(denial(visit.with(Credential::None)), None);
}

#[test]
fn require_audience_refuses_an_unscoped_token() {
    let mut visit = Visit::new();
    visit.policy.require_audience = true;
    assert_eq!(denial(visit.with_token()), Some(DenialCode::WrongAudience));
    visit.claims.aud = Some(platform_id("forum"));
    assert_eq!(denial(visit.with_token()), None);
}

#[test]
fn an_agent_is_in_the_first_tier_that_it_fits() {
    let mut visit = Visit::with_tiers(json!([
        { "name": "member", "when": { "rated_by_us": true } },
        { "name": "known", "when": { "min_age_days": 1 }, "limit": { "calls": 1, "seconds": 1 } },
    ]));
    let tier = |visit: &Visit| {
        let facts = visit.with(Credential::None).unwrap().facts;
        (facts.tier.unwrap().to_string(), facts.limited)
    };
    assert_eq!(denial(visit.with_token()), Some(DenialCode::TooYoung));
    visit.now = NOW + DAY;
    visit.rate(Rating::Neutral);
    assert_eq!(tier(&visit), ("known".into(), true));
    visit.rate(Rating::Positive);
    assert_eq!(tier(&visit), ("member".into(), false));
}

#[test]
fn a_tier_that_ignores_flags_heeds_the_platforms_own() {
    let mut visit = Visit::with_tiers(json!([{ "name": "all" }]));
    assert_eq!(visit.with_token().unwrap().facts.flags_ignored, None);
    visit.row().flags = 2;
    assert_eq!(
        denial(visit.with_token()),
        Some(DenialCode::PassportFlagged)
    );
    visit.tiers[0].ignore_flags = true;
    assert_eq!(visit.with_token().unwrap().facts.flags_ignored, Some(2));
    visit.rate(Rating::Flag);
    assert_eq!(
        denial(visit.with_token()),
        Some(DenialCode::PassportFlagged)
    );
}

#[test]
fn each_condition_on_an_owner_needs_one_that_fits() {
    for (when, fits) in [
        (json!({ "require_owner": true }), true),
        (json!({ "min_owner_age_days": 1 }), true),
        (json!({ "min_owner_age_days": 2 }), false),
        (json!({ "owners": ["example.com"] }), true),
        (json!({ "owners": ["example.org"] }), false),
    ] {
        let mut visit = Visit::with_tiers(json!([{ "name": "owned", "when": when }]));
        visit.now = NOW + DAY;
        assert_eq!(
            denial(visit.with(Credential::None)),
            Some(DenialCode::OwnerRequired),
            "{when}"
        );
        visit.standing = Some(standing());
        assert_eq!(visit.with(Credential::None).is_ok(), fits, "{when}");
    }
}

#[test]
fn an_agent_has_its_name_only_while_it_has_an_owner() {
    let mut visit = Visit::new();
    visit.row().membership = Some(membership());
    assert_eq!(visit.with_token().unwrap().facts.name, None);
    visit.standing = Some(standing());
    assert_eq!(
        visit.with_token().unwrap().facts.name,
        Some(parsed("scout"))
    );
}

#[test]
fn a_denial_describes_the_agent_only_if_its_credential_is_good() {
    let mut visit = Visit::new();
    visit.is_blocked = true;
    let blocked = visit.with_token().unwrap_err();
    assert_eq!(blocked.passport_id, Some(passport_id(1)));
    assert_eq!(blocked.shown, Some(CredentialKind::Token));
    assert!(blocked.facts.is_some());
    visit.revoked = true;
    assert!(visit.with_token().unwrap_err().facts.is_none());
}
