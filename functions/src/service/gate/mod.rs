//! The gate for callers with an API key: reads the rows in one batch, calls `domain::decision`, and writes only a tier's counters.

mod credential;
pub(crate) mod limits;
pub mod oauth;
mod ownership;
pub(crate) mod policy;
pub mod preview;

use std::collections::BTreeSet;

use moltid_shared::secrets::Token;
use moltid_shared::wire::policy::Policy;
use moltid_shared::wire::verify::{Admission, Denial, Verdict};

pub use self::credential::UncheckedCredential;
use self::credential::{Shown, check_credential};
use self::policy::PolicyCheck;
use super::access::{Caller, UncheckedKey, read_with_platform};
use super::prelude::*;
use super::signing::tokens::TokenCheck;
use crate::domain::activity::GateCall;
use crate::domain::decision::{Decision, Evidence, decide};
use crate::domain::denial::DenialReason;
use crate::settings::Settings;

/// The gate's decision, with the caller that asked and any warnings.
#[derive(Debug)]
pub struct Outcome {
    pub caller: Caller,
    pub decision: Decision,
    /// For the log. `None` for a `lookup`, and when activity is off.
    pub call: Option<GateCall>,
    warnings: Vec<String>,
}

impl Outcome {
    /// `service_url` is this deployment's.
    pub fn into_verdict(self, settings: &Settings, service_url: &str) -> Verdict {
        match self.decision {
            Ok(admitted) => Verdict::Allowed(
                Admission::builder()
                    .agent(admitted.facts)
                    .challenge_count(admitted.passport.solves)
                    .platform_id(self.caller.id().clone())
                    .warnings(self.warnings)
                    .build(),
            ),
            Err(denied) => Verdict::Denied(
                Denial::builder()
                    .denial_code(denied.reason.code())
                    .denial_reason(denied.reason.to_string())
                    .help(denied.help(settings.support_contact.as_deref(), service_url))
                    .maybe_passport_id(denied.passport_id)
                    .warnings(self.warnings)
                    .build(),
            ),
        }
    }
}

/// Decides whether to admit the agent, under the caller's stored policy combined with the request's, `asked`.
/// `method` is that of the agent's own request, if it is known.
pub async fn ask(
    service: &Service,
    key: &UncheckedKey,
    presented: UncheckedCredential<'_>,
    asked: &Policy,
    method: Option<&str>,
) -> Result<Outcome> {
    let is_lookup = presented.is_only_an_id();
    let mut outcome = decide_before_limits(service, key, presented, asked).await?;
    if is_lookup {
        return Ok(outcome);
    }
    let id = key.claimed_platform();
    if let Ok(admitted) = outcome.decision {
        outcome.decision = limits::apply(service, id, admitted, method).await?;
    }
    let is_logged = service.settings.records_activity;
    outcome.call = is_logged.then(|| GateCall::new(id, &outcome.decision));
    Ok(outcome)
}

/// The passport that would be logged as a visitor if the caller sent `token` to a door now. No limit counts this.
pub(crate) async fn would_be_visitor(
    service: &Service,
    key: &UncheckedKey,
    token: &Token,
) -> Result<Option<PassportId>> {
    let presented = UncheckedCredential::token(service, token);
    let outcome = decide_before_limits(service, key, presented, &Policy::default()).await?;
    Ok(GateCall::new(outcome.caller.id(), &outcome.decision).visitor)
}

/// It writes nothing, and its outcome has no call to log.
async fn decide_before_limits(
    service: &Service,
    key: &UncheckedKey,
    presented: UncheckedCredential<'_>,
    asked: &Policy,
) -> Result<Outcome> {
    let id = key.claimed_platform();
    let unseen = unseen_platforms(service, id, asked);
    let wanted = |caller: Option<&Caller>| {
        let policy = PolicyCheck::new(id, caller.map(Caller::platform), asked);
        (
            presented.keys(),
            presented.claimed_passport().map(|passport| {
                (
                    policy.keys(passport),
                    ownership::likely_keys(service, policy.blocker(), passport),
                )
            }),
            Vec::from_iter(unseen.iter().map(|id| row_keys::platform_summary(id))),
        )
    };
    let accept = |row| Caller::check(service, key, row);
    let (caller, (agent, policy_rows, trusted)) =
        read_with_platform(service, id, presented.claimed_passport(), accept, wanted).await?;

    let decision = match (
        check_credential(service, &caller, presented, agent),
        policy_rows,
    ) {
        (Err(reason), _) => Err(reason.into()),
        (Ok(_), None) => Err(DenialReason::PassportNotFound.into()),
        (Ok(shown), Some((rows, likely))) => {
            let policy = PolicyCheck::new(id, Some(caller.platform()), asked);
            let agent = (&shown.passport_id, shown.passport.as_ref());
            let ownership = ownership::complete(service, policy.blocker(), agent, likely).await?;
            policy.decide(shown.credential(), agent, rows, &ownership, service.now())
        }
    };
    let mut warnings = Vec::new();
    for (id, platform) in unseen.into_iter().zip(trusted) {
        match platform.row {
            Some(_) => service.registered.insert(id, (), service.now()),
            None => warnings.push(format!(
                "trusted_platforms names \"{id}\", which is not registered. Check its spelling: no flag counts \
                 under it, and anyone can register it."
            )),
        }
    }
    Ok(Outcome {
        call: None,
        caller,
        decision,
        warnings,
    })
}

/// What a gate with no policy would say of an agent's own token.
pub async fn verify_own_token(service: &Service, token: &Token) -> Result<Decision> {
    let check = TokenCheck::start(service, token);
    let likely = check
        .claimed_passport()
        .map(|passport| ownership::likely_keys(service, None, passport));
    let (rows, likely) = service.table.read((check.keys(), likely)).await?;
    let Some((shown, likely)) = check.finish(service, rows).map(Shown::of_token).zip(likely) else {
        return Ok(Err(DenialReason::TokenInvalid.into()));
    };
    let agent = (&shown.passport_id, shown.passport.as_ref());
    let ownership = ownership::complete(service, None, agent, likely).await?;
    let evidence = Evidence {
        platform: None,
        credential: shown.credential(),
        passport_id: &shown.passport_id,
        passport: shown.passport.as_ref(),
        trusted_ratings: None,
        own_rating: None,
        standing: ownership.standing.as_ref(),
        is_blocked: false,
    };
    Ok(decide(&evidence, &Policy::default(), &[], service.now()))
}

/// The request's `trusted_platforms` that are not cached as registered. `configure` checked the stored ones.
fn unseen_platforms<'a>(
    service: &Service,
    own: &PlatformId,
    asked: &'a Policy,
) -> BTreeSet<&'a PlatformId> {
    let named = asked.trusted_platforms.iter().flatten();
    named
        .filter(|id| *id != own && service.registered.get(id, service.now()).is_none())
        .collect()
}
