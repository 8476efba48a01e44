//! Allows or denies an agent. Every gate route (`verify`, `lookup`, forward auth and OAuth) calls [`decide`].

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::token::{CLOCK_SKEW, Claims};
use moltid_shared::trust::{Rating, Tally};
use moltid_shared::wire::policy::{Policy, Provider};
use moltid_shared::wire::tiers::{Tier, TierConditions};
use moltid_shared::wire::verify::AgentFacts;

use super::credential_kind::CredentialKind;
use super::denial::{DenialReason, Denied};
use super::owners::standing::OwnerStanding;
use super::passport::Passport;
use super::rating::{PassportRating, tally};

pub type Decision = Result<Admitted, Box<Denied>>;

/// The agent's credential, and the rows that were read for it.
#[derive(Debug)]
pub struct Evidence<'a> {
    /// The platform that asks. `None` when an agent asks about its own token.
    pub platform: Option<&'a PlatformId>,
    pub credential: Credential<'a>,
    pub passport_id: &'a PassportId,
    pub passport: Option<&'a Passport>,
    /// The trusted platforms' ratings, if the policy names any. Otherwise every platform's count.
    pub trusted_ratings: Option<Tally>,
    /// The rating by the platform that asks, if its tiers need it.
    pub own_rating: Option<PassportRating>,
    /// That of the account that the passport has joined, if it has one.
    pub standing: Option<&'a OwnerStanding>,
    /// Whether the platform that asks has blocked the passport, or one of its owners.
    pub is_blocked: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Credential<'a> {
    /// A `lookup`, which names a passport and proves nothing.
    None,
    /// A token with a good signature. `revoked` says whether it or its parent was revoked by id.
    Token { claims: &'a Claims, revoked: bool },
    /// A good signature on a request, which may have been sent to another site.
    Signature { is_for_own_origin: bool },
    /// A good OAuth assertion, for which this platform's token would be issued.
    Assertion,
    /// A good one of this kind, which a preview supposes.
    Supposed(CredentialKind),
}

impl Credential<'_> {
    fn kind(&self) -> Option<CredentialKind> {
        match self {
            Self::None => None,
            Self::Token { claims, .. } if claims.aud.is_none() => Some(CredentialKind::Token),
            Self::Token { .. } | Self::Assertion => Some(CredentialKind::Scoped),
            Self::Signature { .. } => Some(CredentialKind::Signature),
            Self::Supposed(kind) => Some(*kind),
        }
    }
}

/// An agent that may come in.
#[derive(Debug)]
pub struct Admitted {
    /// What the gate's answer says about the agent.
    pub facts: AgentFacts,
    pub passport: Passport,
    pub tier: Option<Tier>,
    pub shown: Option<CredentialKind>,
}

/// The checks run in order, and the first that fails wins. A tier's rate limits come after them all.
pub fn decide(
    evidence: &Evidence<'_>,
    policy: &Policy,
    tiers: &[Tier],
    now: Timestamp,
) -> Decision {
    if let Credential::Token { claims, .. } = evidence.credential {
        check_token_expiry(claims, now)?;
    }
    let shown = evidence.credential.kind();
    let deny = |reason| Denied {
        passport_id: Some(evidence.passport_id.clone()),
        shown,
        ..Denied::from(reason)
    };
    check_credential(evidence, policy).map_err(deny)?;
    let passport = evidence
        .passport
        .ok_or_else(|| deny(DenialReason::PassportNotFound))?;

    let ratings = evidence.trusted_ratings.unwrap_or(passport.tally());
    let mut facts = describe(evidence.passport_id, passport, ratings, now);
    facts.owner = evidence.standing.and_then(|standing| standing.owner(now));
    let named = passport
        .membership
        .as_ref()
        .filter(|_| facts.owner.is_some());
    facts.name = named.and_then(|member| member.name.clone());
    let found = find_tier(tiers, &facts, ratings, evidence.own_rating);
    let tier = found.clone().unwrap_or(None);
    facts.tier = tier.map(|tier| tier.name.clone());
    let deny = |reason| Denied {
        facts: Some(facts.clone()),
        ..deny(reason)
    };
    check_active(evidence.passport, evidence.standing).map_err(deny)?;
    if evidence.is_blocked {
        return Err(deny(DenialReason::PassportBlocked).into());
    }

    let falls_short = |reason| Denied {
        standing: Some(facts.standing()),
        ..deny(reason)
    };
    check_flags(tier, ratings, evidence.own_rating).map_err(falls_short)?;
    check_thresholds(&facts, ratings, policy).map_err(falls_short)?;
    found.map_err(falls_short)?;

    facts.flags_ignored = Some(ratings.abuse_flags()).filter(|&flags| flags > 0);
    facts.limited = tier.is_some_and(Tier::has_limit);
    Ok(Admitted {
        facts,
        passport: passport.clone(),
        tier: tier.cloned(),
        shown,
    })
}

/// The first tier whose conditions hold, or `None` if there are no tiers. The error is why the last one does not.
fn find_tier<'a>(
    tiers: &'a [Tier],
    facts: &AgentFacts,
    ratings: Tally,
    own_rating: Option<PassportRating>,
) -> Result<Option<&'a Tier>, DenialReason> {
    let mut outcome = Ok(None);
    for tier in tiers {
        outcome = check_conditions(&tier.when, facts, ratings, own_rating).map(|()| Some(tier));
        if outcome.is_ok() {
            break;
        }
    }
    outcome
}

fn check_conditions(
    when: &TierConditions,
    facts: &AgentFacts,
    ratings: Tally,
    own_rating: Option<PassportRating>,
) -> Result<(), DenialReason> {
    check_thresholds(facts, ratings, &when.thresholds())?;
    if when.rated_by_us && own_rating.is_none_or(|own| own.rating != Rating::Positive) {
        return Err(DenialReason::NotRatedByPlatform);
    }
    let needs_owner =
        when.require_owner || when.min_owner_age_days.is_some() || when.owners.is_some();
    let has_fitting_owner = facts.owner.as_ref().is_some_and(|owner| {
        owner.age_days >= when.min_owner_age_days.unwrap_or(0).into()
            && when
                .owners
                .as_ref()
                .is_none_or(|named| named.contains(&owner.id))
    });
    if needs_owner && !has_fitting_owner {
        return Err(DenialReason::OwnerRequired);
    }
    Ok(())
}

fn check_flags(
    tier: Option<&Tier>,
    ratings: Tally,
    own_rating: Option<PassportRating>,
) -> Result<(), DenialReason> {
    let heeded = match tier {
        Some(tier) if tier.ignore_flags => tally(own_rating),
        _ => ratings,
    };
    if heeded.abuse_flags() > 0 {
        return Err(DenialReason::PassportFlagged);
    }
    Ok(())
}

fn describe(id: &PassportId, passport: &Passport, ratings: Tally, now: Timestamp) -> AgentFacts {
    let breakdown = passport.breakdown(ratings);
    AgentFacts::builder()
        .passport_id(id.clone())
        .trust_score(breakdown.score())
        .age_days(passport.age_days(now))
        .trust_breakdown(breakdown)
        .maybe_linked_accounts(passport.linked_accounts())
        .maybe_key_changed_at(passport.key_changed_at.map(DateTime))
        .build()
}

fn check_credential(evidence: &Evidence<'_>, policy: &Policy) -> Result<(), DenialReason> {
    match evidence.credential.kind() {
        Some(CredentialKind::Token | CredentialKind::Scoped) if policy.require_signature => {
            return Err(DenialReason::SignatureRequired);
        }
        Some(CredentialKind::Token) if policy.require_audience => {
            return Err(DenialReason::WrongAudience);
        }
        _ => {}
    }
    match evidence.credential {
        Credential::Token { claims, revoked } => {
            let audience_and_caller = claims.aud.as_ref().zip(evidence.platform);
            if audience_and_caller.is_some_and(|(audience, caller)| audience != caller) {
                return Err(DenialReason::WrongAudience);
            }
            check_not_revoked(claims, revoked, evidence.passport)
        }
        Credential::Signature {
            is_for_own_origin: false,
        } => Err(DenialReason::WrongOrigin),
        _ => Ok(()),
    }
}

/// `ratings` are those that count for the caller: every platform's, or only those of its `trusted_platforms`.
fn check_thresholds(
    facts: &AgentFacts,
    ratings: Tally,
    policy: &Policy,
) -> Result<(), DenialReason> {
    let score = facts.trust_score;
    if let Some(minimum) = policy.min_trust
        && score.points() < minimum
    {
        return Err(DenialReason::TrustTooLow { score, minimum });
    }
    let days = facts.age_days;
    if let Some(minimum) = policy.min_age_days
        && days < minimum.into()
    {
        return Err(DenialReason::TooYoung { days, minimum });
    }
    let count = ratings.positive_ratings();
    if let Some(minimum) = policy.min_positive_ratings
        && count < minimum.into()
    {
        return Err(DenialReason::TooFewRatings { count, minimum });
    }
    let mut required = policy.require_linked.iter().flatten();
    if required.any(|Provider::Telegram| facts.telegram().is_none()) {
        return Err(DenialReason::LinkRequired);
    }
    Ok(())
}

/// Whether a token may act for its passport on an agent's own routes. Flags and policies apply only at the gate.
pub fn check_holder<'a>(
    claims: &Claims,
    revoked: bool,
    passport: Option<&'a Passport>,
    standing: Option<&OwnerStanding>,
    now: Timestamp,
) -> Result<&'a Passport, DenialReason> {
    check_token_expiry(claims, now)?;
    if claims.aud.is_some() {
        return Err(DenialReason::WrongAudience);
    }
    check_not_revoked(claims, revoked, passport)?;
    check_active(passport, standing)
}

/// A token is revoked by its id, or with all others by a rise in the passport's epoch.
fn check_not_revoked(
    claims: &Claims,
    revoked: bool,
    passport: Option<&Passport>,
) -> Result<(), DenialReason> {
    if revoked || passport.is_some_and(|passport| claims.epoch < passport.epoch) {
        return Err(DenialReason::TokenRevoked);
    }
    Ok(())
}

/// The operator can deactivate a passport, its owner can pause it, and its guardian can lock it.
fn check_active<'a>(
    passport: Option<&'a Passport>,
    standing: Option<&OwnerStanding>,
) -> Result<&'a Passport, DenialReason> {
    let passport = passport.ok_or(DenialReason::PassportNotFound)?;
    if passport.is_stopped(standing) || passport.is_locked() {
        return Err(DenialReason::PassportInactive);
    }
    Ok(passport)
}

/// A token is good until `exp`, with no leeway. It is not good yet if `iat` is more than a minute ahead.
pub fn check_token_expiry(claims: &Claims, now: Timestamp) -> Result<(), DenialReason> {
    let is_issued = Timestamp::from_seconds(claims.iat) <= now + CLOCK_SKEW;
    if !is_issued || now >= claims.expires_at() {
        return Err(DenialReason::TokenInvalid);
    }
    Ok(())
}

#[cfg(test)]
mod tests;
