//! The doors that take an API key: one consistent read, one decision, and no write.

pub mod oauth;
pub(crate) mod policy;

use std::collections::BTreeSet;

use moltid_shared::gate::Denial;
use moltid_shared::ids::{PassportId, PlatformId};
use moltid_shared::secrets::Token;
use moltid_shared::signing::http_signature::{HttpMessage, PassportSignature};
use moltid_shared::time::DateTime;
use moltid_shared::wire::doors::Policy;
use moltid_shared::wire::gate::{Decision, GateAnswer, Refusal};

use self::policy::PolicyCheck;
use super::Service;
use super::access::{Caller, UncheckedKey, read_with_platform};
use super::signing::tokens::TokenCheck;
use crate::domain::decision::{Credential, Facts, decide, signature_invalid};
use crate::error::Result;
use crate::settings::Settings;
use crate::table::{RawKey, Rows, keys};

pub use policy::Verdict;

/// What an agent has shown, as far as can be told before the read.
pub struct Presented<'a>(Kind<'a>);

enum Kind<'a> {
    Id(&'a PassportId),
    Token(TokenCheck<'a>),
    Signature(PassportSignature, &'a HttpMessage),
    Refused(Refusal),
}

impl<'a> Presented<'a> {
    /// For a `lookup`.
    pub fn id(id: &'a PassportId) -> Self {
        Self(Kind::Id(id))
    }

    pub fn token(service: &Service, token: &'a Token) -> Self {
        Self(Kind::Token(TokenCheck::start(service, token)))
    }

    /// `None` if the request names no passport. If it names one, it decides, even if it is faulty.
    pub fn signature(service: &Service, message: &'a HttpMessage) -> Option<Self> {
        match PassportSignature::find(message, service.now()) {
            Ok(signature) => Some(Self(Kind::Signature(signature?, message))),
            Err(fault) => Some(Self::faulty_signature(fault)),
        }
    }

    pub fn faulty_signature(fault: impl std::fmt::Display) -> Self {
        Self(Kind::Refused(signature_invalid(fault)))
    }

    fn claimed_passport(&self) -> Option<&PassportId> {
        match &self.0 {
            Kind::Id(id) => Some(id),
            Kind::Token(check) => check.claimed_passport(),
            Kind::Signature(signature, _) => Some(&signature.passport_id),
            Kind::Refused(_) => None,
        }
    }

    fn keys(&self) -> Vec<RawKey> {
        match &self.0 {
            Kind::Token(check) => check.keys(),
            _ => self
                .claimed_passport()
                .map(|id| keys::passport(id).raw())
                .into_iter()
                .collect(),
        }
    }
}

/// What the gate says to one caller.
#[derive(Debug)]
pub struct Outcome {
    pub caller: Caller,
    pub verdict: Verdict,
    warnings: Vec<String>,
}

impl Outcome {
    /// `service_url` is this deployment's.
    pub fn into_answer(self, settings: &Settings, service_url: &str) -> GateAnswer {
        let mut answer;
        match self.verdict {
            Ok(admitted) => {
                answer = GateAnswer::from(Decision::Allowed(admitted.admission(self.caller.id())));
                answer.key_changed_at = admitted.passport.key_changed_at.map(DateTime);
            }
            Err(denied) => {
                let help = denied.help(settings.support_contact.as_deref(), service_url);
                answer = GateAnswer::from(Decision::Denied(denied.refusal));
                answer.help = help;
            }
        }
        answer.warnings = self.warnings;
        answer
    }
}

/// May the agent come in, under the caller's stored policy and what it has `asked` on top?
pub async fn ask(
    service: &Service,
    key: &UncheckedKey,
    presented: Presented<'_>,
    asked: &Policy,
) -> Result<Outcome> {
    let id = key.claimed_platform();
    let unseen = unseen_platforms(service, id, asked);
    let wanted = |caller: Option<&Caller>| {
        let mut wanted = presented.keys();
        wanted.extend(unseen.iter().map(|id| keys::platform(id).raw()));
        if let Some(passport) = presented.claimed_passport() {
            wanted.extend(PolicyCheck::new(id, caller.map(Caller::platform), asked).keys(passport));
        }
        wanted
    };
    let (caller, mut rows) =
        read_with_platform(service, id, |row| Caller::check(service, key, row), wanted).await?;
    let verdict = judge(service, &caller, presented, asked, &mut rows)?;
    let warnings = warn_of_unregistered(service, &unseen, &mut rows)?;
    Ok(Outcome {
        caller,
        verdict,
        warnings,
    })
}

fn judge(
    service: &Service,
    caller: &Caller,
    presented: Presented<'_>,
    asked: &Policy,
    rows: &mut Rows,
) -> Result<Verdict> {
    let policy = PolicyCheck::new(caller.id(), Some(caller.platform()), asked);
    match presented.0 {
        Kind::Refused(refusal) => Ok(Err(refusal.into())),
        Kind::Id(id) => {
            let passport = rows.take(&keys::passport(id))?.row;
            policy.decide(service, Credential::None, id, passport.as_ref(), rows)
        }
        Kind::Token(check) => {
            let Some(token) = check.finish(service, rows)? else {
                return Ok(Err(Denial::TokenInvalid.refusal(None).into()));
            };
            policy.decide(
                service,
                token.credential(),
                &token.claims.sub,
                token.passport.row.as_ref(),
                rows,
            )
        }
        Kind::Signature(signature, message) => {
            let id = &signature.passport_id;
            let passport = rows.take(&keys::passport(id))?.row;
            let Some(key) = passport
                .as_ref()
                .and_then(|passport| passport.working_key())
            else {
                let fault = "there is no such passport, or it has no working key. A new key must solve a challenge first";
                return Ok(Err(signature_invalid(fault).into()));
            };
            match signature.verify(message, &key, &caller.platform().origins) {
                Ok(is_for_own_origin) => policy.decide(
                    service,
                    Credential::Signature { is_for_own_origin },
                    id,
                    passport.as_ref(),
                    rows,
                ),
                Err(fault) => Ok(Err(signature_invalid(fault).into())),
            }
        }
    }
}

/// What a gate with no policy would say of an agent's own token.
pub async fn verify_own_token(service: &Service, token: &Token) -> Result<Verdict> {
    let check = TokenCheck::start(service, token);
    let mut rows = service.table.read(check.keys()).await?;
    let Some(token) = check.finish(service, &mut rows)? else {
        return Ok(Err(Denial::TokenInvalid.refusal(None).into()));
    };
    let facts = Facts {
        platform: None,
        credential: token.credential(),
        passport_id: &token.claims.sub,
        passport: token.passport.row.as_ref(),
        trusted_ratings: None,
        is_blocked: false,
    };
    Ok(decide(&facts, &Policy::default(), service.now()))
}

/// The request's trusted platforms that this instance does not know to be registered. Stored ones were checked.
fn unseen_platforms<'a>(
    service: &Service,
    own: &PlatformId,
    asked: &'a Policy,
) -> BTreeSet<&'a PlatformId> {
    let named = asked.options.trusted_platforms.iter().flatten();
    named
        .filter(|id| *id != own && service.registered.get(id, service.now()).is_none())
        .collect()
}

fn warn_of_unregistered(
    service: &Service,
    ids: &BTreeSet<&PlatformId>,
    rows: &mut Rows,
) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    for id in ids {
        match rows.take(&keys::platform(id))?.row {
            Some(_) => service.registered.insert(id, (), service.now()),
            None => warnings.push(format!(
                "trusted_platforms names \"{id}\", which is not registered. Check its spelling: no flag counts \
                 under it, and anyone can register it."
            )),
        }
    }
    Ok(warnings)
}

impl std::fmt::Debug for Presented<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Presented({:?})", self.claimed_passport())
    }
}
