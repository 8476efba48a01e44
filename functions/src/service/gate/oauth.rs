//! Each platform's OAuth issuer: an agent trades an assertion that it signed for an access token.

use std::sync::Arc;

use moltid_shared::origin::Origin;
use moltid_shared::secrets::Token;
use moltid_shared::signing::jws::Jws;
use moltid_shared::time::HOUR;
use moltid_shared::token::{ACCESS_TOKEN_LIFETIME, AccessGrant, TokenId};
use moltid_shared::wire::oauth::{self, AccessTokenRequest, JWT_BEARER};
use moltid_shared::wire::policy::Policy;

use super::ownership;
use super::policy::PolicyCheck;
use crate::domain::activity::GateCall;
use crate::domain::decision::Credential;
use crate::domain::markers::UsedJws;
use crate::error::TokenDenied;
use crate::random;
use crate::service::access::read_with_platform;
use crate::service::prelude::*;
use crate::service::signing::signer::Signer;

const LONGEST_RESOURCE: usize = 512;

/// Fails unless the platform is registered.
pub async fn find_issuer(service: &Service, id: &PlatformId) -> Result<Arc<Platform>> {
    let accept = |row: Option<Arc<Platform>>| row.ok_or(ErrorCode::PlatformNotFound.into());
    let (platform, ()) = read_with_platform(service, id, None, accept, |_| ()).await?;
    Ok(platform)
}

/// Fails unless the platform is registered and not suspended.
pub async fn check_is_open(service: &Service, id: &PlatformId) -> Result<()> {
    read_with_platform(service, id, None, open_issuer, |_| ())
        .await
        .map(drop)
}

fn open_issuer(row: Option<Arc<Platform>>) -> Result<Arc<Platform>> {
    let platform = row.ok_or(ErrorCode::PlatformNotFound)?;
    if platform.suspended {
        return Err(ErrorCode::PlatformSuspended.into());
    }
    Ok(platform)
}

/// Marks the assertion as used if the gate allows its agent, and gives its access token and the call to log.
///
/// The assertion may name the issuer at any of `service_urls`. The token names it at the first.
pub async fn redeem_assertion(
    service: &Service,
    signer: &Signer,
    id: &PlatformId,
    request: &AccessTokenRequest,
    service_urls: &[String],
) -> Result<(Token, Option<GateCall>)> {
    let service_url = service_urls.first().map_or("", String::as_str);
    let issuer = oauth::issuer(service_url, id);
    let issuers = service_urls.iter().map(|url| oauth::issuer(url, id));
    let audiences: Vec<_> = issuers
        .flat_map(|issuer| [issuer.clone(), issuer + "/token"])
        .collect();
    let assertion = match read_assertion(service, request, &audiences) {
        Ok(assertion) => assertion,
        Err(fault) => {
            check_is_open(service, id).await?;
            return Err(fault.into());
        }
    };
    let agent = &assertion.subject;
    let passport_key = row_keys::passport(agent);
    let used_key = row_keys::used_jws(agent, &assertion.id);
    let wanted = |platform: Option<&Arc<Platform>>| {
        let policy = PolicyCheck::new(id, platform.map(Arc::as_ref), &Policy::default());
        let owner_keys = ownership::likely_keys(service, policy.blocker(), agent);
        (&passport_key, &used_key, policy.keys(agent), owner_keys)
    };
    let attempt = || async {
        let (platform, (passport, used, policy_rows, likely)) =
            read_with_platform(service, id, Some(agent), open_issuer, &wanted).await?;
        let passport = passport.row;
        if !passport
            .as_ref()
            .and_then(|passport| passport.working_key())
            .is_some_and(|key| assertion.is_signed_by(&key))
        {
            return Err(bad_assertion(
                "is not signed by the working key of a passport, or that key has yet to solve a challenge",
            )
            .into());
        }
        if used.row.is_some() {
            return Err(bad_assertion("has a jti that has been used").into());
        }
        if let Some(resource) = &request.resource {
            check_resource(resource, &platform.origins)?;
        }
        let policy = PolicyCheck::new(id, Some(&platform), &Policy::default());
        let shown = (agent, passport.as_ref());
        let ownership = ownership::complete(service, policy.blocker(), shown, likely).await?;
        let decision = policy.decide(
            Credential::Assertion,
            shown,
            policy_rows,
            &ownership,
            service.now(),
        );
        let call = service
            .settings
            .records_activity
            .then(|| GateCall::new(id, &decision));
        let admitted = decision.map_err(|denied| {
            let help = denied.help(service.settings.support_contact.as_deref(), service_url);
            Error::Denied(Box::new(TokenDenied {
                reason: denied.reason,
                help,
                call: call.clone(),
            }))
        })?;
        let jti = TokenId(random::bytes()?);
        let claims =
            admitted
                .passport
                .claims(agent, &issuer, jti, ACCESS_TOKEN_LIFETIME, service.now());
        // Before the write, so that no assertion is spent when no token can be signed.
        let grant = AccessGrant::builder()
            .platform(id)
            .maybe_resource(request.resource.as_deref())
            .maybe_tier(admitted.facts.tier.as_ref())
            .maybe_owner_id(admitted.facts.owner.as_ref().map(|owner| &owner.id));
        let token = signer
            .sign_access_token(service, claims, grant.build(), platform.token_algorithm)
            .await?;
        Ok(Change::new(
            vec![
                used.save(&UsedJws {})?
                    .needed_until(assertion.usable_until()),
            ],
            (token, call),
        ))
    };
    service.table.transact(attempt).await
}

/// The checks that need no read of the table.
fn read_assertion(
    service: &Service,
    request: &AccessTokenRequest,
    audiences: &[String],
) -> Result<Jws, ApiError> {
    match request.grant_type.as_deref() {
        Some("client_credentials") => {}
        Some(_) => return Err(ErrorCode::UnsupportedGrantType.into()),
        None => {
            return Err(ApiError::field(
                "grant_type",
                "is required, and must be client_credentials",
            ));
        }
    }
    let text = request
        .client_assertion
        .as_ref()
        .ok_or_else(|| bad_assertion("is required: use private_key_jwt"))?;
    if request.client_assertion_type.as_deref() != Some(JWT_BEARER) {
        return Err(
            ErrorCode::InvalidClient.saying(format!("client_assertion_type must be {JWT_BEARER}."))
        );
    }
    let assertion = Jws::parse(text.as_str()).map_err(bad_assertion)?;
    let names_subject = |id: &str| id.parse().is_ok_and(|id| assertion.subject == id);
    if !assertion.claims["iss"].as_str().is_some_and(names_subject) {
        return Err(bad_assertion(
            "must have the passport id as both iss and sub",
        ));
    }
    if !request.client_id.as_deref().is_none_or(names_subject) {
        return Err(ErrorCode::InvalidClient.saying("client_id must be the assertion's sub."));
    }
    assertion
        .check(audiences, HOUR, service.now())
        .map_err(bad_assertion)?;
    Ok(assertion)
}

fn bad_assertion(fault: impl std::fmt::Display) -> ApiError {
    ErrorCode::InvalidClient.saying(format!("client_assertion {fault}."))
}

fn check_resource(resource: &str, origins: &[Origin]) -> Result<(), ErrorCode> {
    let is_plain = resource
        .bytes()
        .all(|b| b.is_ascii_graphic() && !b"#\"\\".contains(&b));
    let is_own =
        || Origin::split_url(resource).is_some_and(|(origin, _)| origins.contains(&origin));
    if resource.len() <= LONGEST_RESOURCE && is_plain && is_own() {
        Ok(())
    } else {
        Err(ErrorCode::InvalidTarget)
    }
}
