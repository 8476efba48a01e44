//! The one decision that every door makes, from the facts that were read, the policy and the time.

use moltid_shared::api::Route;
use moltid_shared::gate::{Denial, check_audience, check_merit, check_revocation};
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::time::Timestamp;
use moltid_shared::token::{CLOCK_SKEW, Claims};
use moltid_shared::trust::{Breakdown, Tally};
use moltid_shared::wire::Is;
use moltid_shared::wire::doors::Policy;
use moltid_shared::wire::gate::{Admission, DenialCode, DenialHelp, Refusal, Standing};

use super::passport::PassportRow;

/// What the agent showed, and what the table says of it.
#[derive(Debug)]
pub struct Facts<'a> {
    /// The platform that asks. `None` when an agent asks about its own token.
    pub platform: Option<&'a PlatformId>,
    pub credential: Credential<'a>,
    pub passport_id: &'a PassportId,
    pub passport: Option<&'a PassportRow>,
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
    pub passport_id: PassportId,
    pub passport: PassportRow,
    pub breakdown: Breakdown,
    pub age_days: u64,
}

/// An agent that may not.
#[derive(Debug)]
pub struct Denied {
    pub refusal: Refusal,
    /// For one that is flagged or falls short.
    pub standing: Option<Standing>,
}

/// The checks run in order, and the first that fails wins.
pub fn decide(facts: &Facts<'_>, policy: &Policy, now: Timestamp) -> Result<Admitted, Denied> {
    let id = facts.passport_id;
    check_credential(facts, policy, now)?;
    let passport =
        check_active(facts.passport).map_err(|denial| denial.refusal(Some(id.clone())))?;
    if facts.is_blocked {
        let reason = "Passport is blocked on this platform";
        return Err(refusal(DenialCode::PassportBlocked, reason, Some(id)).into());
    }
    let ratings = facts.trusted_ratings.unwrap_or(passport.tally());
    let breakdown = passport.breakdown(ratings);
    let age_days = passport.age_days(now);
    if let Err(denial) = check_merit(passport, ratings, &policy.options, now) {
        let standing = Standing::builder()
            .trust_score(breakdown.score())
            .age_days(age_days)
            .trust_breakdown(breakdown)
            .build();
        return Err(Denied {
            refusal: denial.refusal(Some(id.clone())),
            standing: Some(standing),
        });
    }
    Ok(Admitted {
        passport_id: id.clone(),
        passport: passport.clone(),
        breakdown,
        age_days,
    })
}

fn check_credential(facts: &Facts<'_>, policy: &Policy, now: Timestamp) -> Result<(), Refusal> {
    let deny = |denial: Denial| denial.refusal(Some(facts.passport_id.clone()));
    let needs_signature = || {
        refusal(
            DenialCode::SignatureRequired,
            "This platform takes signed requests only",
            Some(facts.passport_id),
        )
    };
    match facts.credential {
        Credential::None => {}
        Credential::Token { claims, revoked } => {
            check_token_expiry(claims, now).map_err(|denial| denial.refusal(None))?;
            if policy.require_signature {
                return Err(needs_signature());
            }
            if let Some(platform) = facts.platform {
                check_audience(claims.aud.as_ref(), platform, policy.require_audience)
                    .map_err(deny)?;
            }
            check_not_revoked(claims, revoked, facts.passport).map_err(deny)?;
        }
        Credential::Signature {
            is_for_own_origin: true,
        } => {}
        Credential::Signature {
            is_for_own_origin: false,
        } => {
            let reason = "Request was not signed for one of this platform's origins";
            return Err(refusal(
                DenialCode::WrongAudience,
                reason,
                Some(facts.passport_id),
            ));
        }
        Credential::Assertion if policy.require_signature => return Err(needs_signature()),
        Credential::Assertion => {}
    }
    Ok(())
}

/// The denial of a signature that proves nothing, and so names no passport.
pub fn signature_invalid(fault: impl std::fmt::Display) -> Refusal {
    refusal(
        DenialCode::SignatureInvalid,
        &format!("Signature is invalid: {fault}"),
        None,
    )
}

fn refusal(denial_code: DenialCode, reason: &str, passport_id: Option<&PassportId>) -> Refusal {
    Refusal {
        allowed: Is,
        denial_code,
        denial_reason: reason.to_owned(),
        passport_id: passport_id.cloned(),
    }
}

/// Whether a token may act for its passport on an agent's own routes. Flags and policies matter only at a door.
pub fn check_holder<'a>(
    claims: &Claims,
    revoked: bool,
    passport: Option<&'a PassportRow>,
    now: Timestamp,
) -> Result<&'a PassportRow, Denial> {
    check_token_expiry(claims, now)?;
    if claims.aud.is_some() {
        return Err(Denial::WrongAudience);
    }
    check_not_revoked(claims, revoked, passport)?;
    check_active(passport)
}

fn check_not_revoked(
    claims: &Claims,
    revoked: bool,
    passport: Option<&PassportRow>,
) -> Result<(), Denial> {
    check_revocation(revoked, claims.epoch, passport.map(|row| &row.passport))
}

/// The operator can deactivate a passport, and its guardian can lock it.
fn check_active(passport: Option<&PassportRow>) -> Result<&PassportRow, Denial> {
    let passport = passport.ok_or(Denial::PassportNotFound)?;
    if !passport.active || passport.is_locked() {
        return Err(Denial::PassportInactive);
    }
    Ok(passport)
}

/// A token is good until `exp`, with no leeway. It is not good yet if `iat` is more than a minute ahead.
pub fn check_token_expiry(claims: &Claims, now: Timestamp) -> Result<(), Denial> {
    let is_issued = Timestamp::from_seconds(claims.iat) <= now + CLOCK_SKEW;
    if !is_issued || now >= claims.expires_at() {
        return Err(Denial::TokenInvalid);
    }
    Ok(())
}

impl Admitted {
    /// What `platform` is told.
    pub fn admission(&self, platform: &PlatformId) -> Admission {
        Admission {
            allowed: Is,
            passport_id: self.passport_id.clone(),
            trust_score: self.breakdown.score(),
            age_days: self.age_days,
            challenge_count: self.passport.solves,
            platform_id: platform.clone(),
            linked_accounts: self.passport.linked_accounts(),
            trust_breakdown: self.breakdown,
        }
    }
}

impl From<Refusal> for Denied {
    fn from(refusal: Refusal) -> Self {
        Self {
            refusal,
            standing: None,
        }
    }
}

impl Denied {
    /// What the answer adds to the refusal. `service_url` is this deployment's.
    pub fn help(&self, support_contact: Option<&str>, service_url: &str) -> DenialHelp {
        let is_flagged = self.refusal.denial_code == DenialCode::PassportFlagged;
        DenialHelp::builder()
            .maybe_standing(self.standing)
            .maybe_support_contact(support_contact.filter(|_| is_flagged).map(str::to_owned))
            .maybe_appeal(is_flagged.then(|| format!("{service_url}{}", Route::Appeal.path())))
            .build()
    }
}

#[cfg(test)]
mod tests;
