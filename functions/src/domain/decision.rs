//! Allows or denies an agent. Every gate route (`verify`, `lookup`, forward auth and OAuth) calls [`decide`].

use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::token::{CLOCK_SKEW, Claims};
use moltid_shared::trust::Tally;
use moltid_shared::wire::policy::{Policy, Provider};
use moltid_shared::wire::verify::AgentFacts;

use super::denial::{DenialReason, Denied};
use super::passport::Passport;

pub type Decision = Result<Admitted, Denied>;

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
    /// Whether the platform that asks has blocked the passport.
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
}

/// An agent that may come in.
#[derive(Debug)]
pub struct Admitted {
    /// What the gate's answer says about the agent.
    pub facts: AgentFacts,
    pub passport: Passport,
}

/// The checks run in order, and the first that fails wins.
pub fn decide(evidence: &Evidence<'_>, policy: &Policy, now: Timestamp) -> Decision {
    if let Credential::Token { claims, .. } = evidence.credential {
        check_token_expiry(claims, now)?;
    }
    let deny = |reason| Denied {
        reason,
        passport_id: Some(evidence.passport_id.clone()),
        standing: None,
    };
    check_credential(evidence, policy).map_err(deny)?;
    let passport = check_active(evidence.passport).map_err(deny)?;
    if evidence.is_blocked {
        return Err(deny(DenialReason::PassportBlocked));
    }

    let ratings = evidence.trusted_ratings.unwrap_or(passport.tally());
    let facts = describe(evidence.passport_id, passport, ratings, now);
    match check_policy(&facts, ratings, policy) {
        Ok(()) => Ok(Admitted {
            facts,
            passport: passport.clone(),
        }),
        Err(reason) => Err(Denied {
            standing: Some(facts.standing()),
            ..deny(reason)
        }),
    }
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
    match evidence.credential {
        Credential::Token { .. } | Credential::Assertion if policy.require_signature => {
            Err(DenialReason::SignatureRequired)
        }
        Credential::Token { claims, revoked } => {
            let is_for_caller = match (&claims.aud, evidence.platform) {
                (Some(audience), Some(platform)) => audience == platform,
                (None, Some(_)) => !policy.require_audience,
                (_, None) => true,
            };
            if !is_for_caller {
                return Err(DenialReason::WrongAudience);
            }
            check_not_revoked(claims, revoked, evidence.passport)
        }
        Credential::Signature {
            is_for_own_origin: false,
        } => Err(DenialReason::WrongOrigin),
        Credential::Signature { .. } | Credential::Assertion | Credential::None => Ok(()),
    }
}

/// `ratings` are those that count for the caller: every platform's, or only those of its `trusted_platforms`.
fn check_policy(facts: &AgentFacts, ratings: Tally, policy: &Policy) -> Result<(), DenialReason> {
    if ratings.abuse_flags() > 0 {
        return Err(DenialReason::PassportFlagged);
    }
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
    now: Timestamp,
) -> Result<&'a Passport, DenialReason> {
    check_token_expiry(claims, now)?;
    if claims.aud.is_some() {
        return Err(DenialReason::WrongAudience);
    }
    check_not_revoked(claims, revoked, passport)?;
    check_active(passport)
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

/// The operator can deactivate a passport, and its guardian can lock it.
fn check_active(passport: Option<&Passport>) -> Result<&Passport, DenialReason> {
    let passport = passport.ok_or(DenialReason::PassportNotFound)?;
    if !passport.active || passport.is_locked() {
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
