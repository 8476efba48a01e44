//! The gate for callers with an API key: reads the rows in one batch, calls `domain::decision`, and writes only a tier's counters.

mod limits;
pub mod oauth;
pub(crate) mod policy;
pub mod preview;

use std::collections::BTreeSet;

use moltid_shared::secrets::Token;
use moltid_shared::signing::http_signature::{HttpMessage, PassportSignature};
use moltid_shared::text::Invalid;
use moltid_shared::wire::policy::Policy;
use moltid_shared::wire::verify::{Admission, Denial, Verdict};

use self::policy::{PolicyCheck, PolicyRows};
use super::access::{Caller, UncheckedKey, read_with_platform};
use super::prelude::*;
use super::signing::tokens::{AgentKeys, AgentRows, TokenCheck};
use crate::domain::activity::GateCall;
use crate::domain::decision::{Credential, Decision, Evidence, decide};
use crate::domain::denial::DenialReason;
use crate::settings::Settings;

/// An agent's credential, parsed but not yet checked against the table.
pub struct UncheckedCredential<'a>(Kind<'a>);

enum Kind<'a> {
    Id(&'a PassportId),
    Token(TokenCheck<'a>),
    Signature(PassportSignature, &'a HttpMessage),
    FaultySignature(Invalid),
}

impl<'a> UncheckedCredential<'a> {
    /// For a `lookup`.
    pub fn id(id: &'a PassportId) -> Self {
        Self(Kind::Id(id))
    }

    pub fn token(service: &Service, token: &'a Token) -> Self {
        Self(Kind::Token(TokenCheck::start(service, token)))
    }

    /// `None` if no signature names a passport. One that does is the credential, even if it is invalid.
    pub fn signature(service: &Service, message: &'a HttpMessage) -> Option<Self> {
        match PassportSignature::find(message, service.now()) {
            Ok(signature) => Some(Self(Kind::Signature(signature?, message))),
            Err(fault) => Some(Self::faulty_signature(fault)),
        }
    }

    pub fn faulty_signature(fault: Invalid) -> Self {
        Self(Kind::FaultySignature(fault))
    }

    fn claimed_passport(&self) -> Option<&PassportId> {
        match &self.0 {
            Kind::Id(id) => Some(id),
            Kind::Token(check) => check.claimed_passport(),
            Kind::Signature(signature, _) => Some(&signature.passport_id),
            Kind::FaultySignature(_) => None,
        }
    }

    fn keys(&self) -> AgentKeys {
        match &self.0 {
            Kind::Token(check) => check.keys(),
            _ => AgentKeys::of_passport(self.claimed_passport()),
        }
    }
}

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
    let id = key.claimed_platform();
    let unseen = unseen_platforms(service, id, asked);
    let wanted = |caller: Option<&Caller>| {
        let policy = PolicyCheck::new(id, caller.map(Caller::platform), asked);
        (
            presented.keys(),
            presented
                .claimed_passport()
                .map(|passport| policy.keys(passport)),
            Vec::from_iter(unseen.iter().map(|id| row_keys::platform_summary(id))),
        )
    };
    let accept = |row| Caller::check(service, key, row);
    let (caller, (agent, policy_rows, trusted)) =
        read_with_platform(service, id, accept, wanted).await?;

    let is_lookup = matches!(presented.0, Kind::Id(_));
    let decision = match verify_and_decide(service, &caller, presented, asked, (agent, policy_rows))
    {
        Ok(admitted) if !is_lookup => limits::apply(service, id, admitted, method).await?,
        decision => decision,
    };
    let is_logged = service.settings.records_activity && !is_lookup;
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
        call: is_logged.then(|| GateCall::new(id, &decision)),
        caller,
        decision,
        warnings,
    })
}

/// Checks the credential's signature, and then decides. There are no policy rows if it names no passport.
fn verify_and_decide(
    service: &Service,
    caller: &Caller,
    presented: UncheckedCredential<'_>,
    asked: &Policy,
    (agent, policy_rows): (AgentRows, Option<PolicyRows>),
) -> Decision {
    let policy = PolicyCheck::new(caller.id(), Some(caller.platform()), asked);
    let decide = |credential: Credential<'_>, id: &PassportId, passport: Option<Passport>| {
        let rows = policy_rows.ok_or(DenialReason::PassportNotFound)?;
        policy.decide(credential, (id, passport.as_ref()), rows, service.now())
    };
    match presented.0 {
        Kind::FaultySignature(fault) => Err(DenialReason::SignatureInvalid(fault).into()),
        Kind::Id(id) => decide(
            Credential::None,
            id,
            agent.passport.and_then(|stored| stored.row),
        ),
        Kind::Token(check) => {
            let mut token = check
                .finish(service, agent)
                .ok_or(DenialReason::TokenInvalid)?;
            let passport = token.passport.row.take();
            decide(token.credential(), &token.claims.sub, passport)
        }
        Kind::Signature(signature, message) => {
            let passport = agent.passport.and_then(|stored| stored.row);
            let no_key = "there is no such passport, or it has no working key. A new key must solve a challenge first";
            let key = passport.as_ref().and_then(Passport::working_key);
            let is_for_own_origin = key
                .ok_or(Invalid(no_key.into()))
                .and_then(|key| signature.verify(message, &key, &caller.platform().origins))
                .map_err(DenialReason::SignatureInvalid)?;
            decide(
                Credential::Signature { is_for_own_origin },
                &signature.passport_id,
                passport,
            )
        }
    }
}

/// What a gate with no policy would say of an agent's own token.
pub async fn verify_own_token(service: &Service, token: &Token) -> Result<Decision> {
    let check = TokenCheck::start(service, token);
    let rows = service.table.read(check.keys()).await?;
    let Some(token) = check.finish(service, rows) else {
        return Ok(Err(DenialReason::TokenInvalid.into()));
    };
    let evidence = Evidence {
        platform: None,
        credential: token.credential(),
        passport_id: &token.claims.sub,
        passport: token.passport.row.as_ref(),
        trusted_ratings: None,
        own_rating: None,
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
