//! Listing, rotating and retiring the keys that sign tokens.

use std::time::Duration;

use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::token::TokenKey;
use moltid_shared::wire::Reason;
use moltid_shared::wire::oauth::TokenAlgorithm;
use serde::Serialize;

use crate::aws::Aws;
use crate::aws::secret::Secret;
use crate::domain::key_ring::KeyRing;
use crate::random;
use crate::service::audit::{self, Actor, Subject};
use crate::service::prelude::*;
use crate::service::signing::key_ring::change_ring;
use crate::service::signing::rsa_keys::RsaKeys;
use crate::service::signing::signer::Signer;
use crate::service::signing::tokens::KEY_CHANGE_LAG;

/// The `max-age` of the key set. A rotation publishes a key this long before it signs.
pub const JWKS_MAX_AGE: Duration = Duration::from_secs(5);
/// API Gateway caches a key set for up to two hours, so a new RSA key is published for longer than that before it signs.
pub const RSA_NOTICE: Duration = Duration::from_secs(2 * 3_600 + 300);
const MARGIN: Duration = Duration::from_millis(200);

#[derive(Debug, Serialize)]
pub struct KeyReport {
    pub kid: String,
    pub algorithm: TokenAlgorithm,
    /// `waiting` to sign, `signing`, `verifying` or `retired`
    pub status: &'static str,
    pub published_at: DateTime,
    pub retired_at: Option<DateTime>,
}

/// Every key that was ever published: the Ed25519 keys and then the RSA keys, each oldest first.
pub async fn list(service: &Service) -> Result<Vec<KeyReport>> {
    let ring = service.table.key_ring().await?;
    let mut reports = Vec::new();
    for (kid, key) in &ring.keys {
        let status = match key.retired_at {
            Some(_) => "retired",
            None if ring.current.as_ref() == Some(kid) => "signing",
            None => "verifying",
        };
        let published_at = DateTime(key.published_at);
        reports.push(KeyReport {
            kid: kid.clone(),
            algorithm: TokenAlgorithm::EdDsa,
            status,
            published_at,
            retired_at: key.retired_at.map(DateTime),
        });
    }
    let now = service.now();
    for (kid, key) in &ring.rsa_keys {
        let status = match key.retired_at {
            Some(_) => "retired",
            None if now < key.signs_from => "waiting",
            None if ring.current_rsa_kid(now) == Some(kid) => "signing",
            None => "verifying",
        };
        reports.push(KeyReport {
            kid: kid.clone(),
            algorithm: TokenAlgorithm::Rs256,
            status,
            published_at: DateTime(key.published_at),
            retired_at: key.retired_at.map(DateTime),
        });
    }
    reports.sort_by_key(|report| {
        (
            report.algorithm == TokenAlgorithm::Rs256,
            report.published_at,
        )
    });
    Ok(reports)
}

/// Publishes a new Ed25519 key, puts it in the secret, and makes it current. Gives its `kid`.
pub async fn rotate(service: &Service, aws: &Aws, reason: &Reason) -> Result<String> {
    let secret = random::hex::<32>()?;
    let key = TokenKey::from_secret(&secret);
    let kid = key.kid();
    // If no signer has run yet, one that read the old secret late would adopt that key and make it current again.
    // A secret that is broken or retired is what a rotation mends, so a failure here is no reason to stop.
    let signer = Signer::new(aws, &service.settings);
    let _ = signer.key(service).await;

    let publish = |ring: &mut KeyRing| {
        ring.publish(&key, service.now());
        Ok(())
    };
    change_ring(service, publish, || {
        log(
            service,
            reason,
            Event::SigningKeyPublished {
                kid: kid.to_owned(),
            },
        )
    })
    .await?;
    // A verifier may have cached the key set, or have just met an unknown kid and not look again at once.
    tokio::time::sleep(JWKS_MAX_AGE.max(KEY_CHANGE_LAG) + MARGIN).await;

    Secret::new(aws, &service.settings.signing_secret_id)
        .replace(&secret)
        .await?;
    // Warm signers see that theirs is not the current key, and read the secret again.
    let make_current = |ring: &mut KeyRing| {
        ring.live_key(kid).ok_or_else(|| {
            ApiError::field("kid", "was retired during the rotation; rotate again")
        })?;
        ring.current = Some(kid.to_owned());
        Ok(())
    };
    change_ring(service, make_current, || {
        log(
            service,
            reason,
            Event::SigningKeyRotated {
                kid: kid.to_owned(),
            },
        )
    })
    .await?;

    // Secrets Manager is eventually consistent. A signer that is given the old seed asks again each second.
    for _ in 0..30 {
        let is_visible = signer.key_in_secret().await?.kid() == kid;
        tokio::time::sleep(KEY_CHANGE_LAG + MARGIN).await;
        if is_visible {
            break;
        }
    }
    Ok(kid.to_owned())
}

/// Publishes a new RSA key, which takes over by itself once `notice` has passed. Gives its `kid`, and that time.
pub async fn rotate_rsa(
    service: &Service,
    aws: &Aws,
    notice: Duration,
    reason: &Reason,
) -> Result<(String, Timestamp)> {
    let key = RsaKeys::new(aws, &service.settings).create().await?;
    let signs_from = service.now() + notice;
    let publish = |ring: &mut KeyRing| {
        ring.publish_rsa(
            &key,
            &service.settings.rsa_secret_id,
            signs_from,
            service.now(),
        );
        Ok(())
    };
    let published = || {
        log(
            service,
            reason,
            Event::SigningKeyPublished { kid: key.kid() },
        )
    };
    change_ring(service, publish, published).await?;
    Ok((key.kid(), signs_from))
}

/// Invalidates every token that a key signed. After a rotation that stopped half way, the secret's key signs though the
/// ring does not call it current, so the secret must be read.
pub async fn retire(service: &Service, aws: &Aws, kid: &str, reason: &Reason) -> Result<()> {
    let in_secret = Signer::new(aws, &service.settings).key_in_secret().await;
    let in_secret = in_secret.map_err(|cause| {
        Error::failed(
            "nothing was retired, since the secret may hold that key",
            cause,
        )
    })?;
    let retire = |ring: &mut KeyRing| {
        let signing = [
            ring.current.as_deref(),
            Some(in_secret.kid()),
            ring.current_rsa_kid(service.now()),
        ];
        if signing.contains(&Some(kid)) {
            return Err(ApiError::field(
                "kid",
                "is the key that signs now; run `keys rotate` first",
            ));
        }
        let retired_at = match (ring.keys.get_mut(kid), ring.rsa_keys.get_mut(kid)) {
            (Some(key), _) => &mut key.retired_at,
            (_, Some(key)) => &mut key.retired_at,
            _ => return Err(ApiError::field("kid", "is not in `keys list`")),
        };
        retired_at.get_or_insert(service.now());
        Ok(())
    };
    change_ring(service, retire, || {
        log(
            service,
            reason,
            Event::SigningKeyRetired {
                kid: kid.to_owned(),
            },
        )
    })
    .await?;
    Ok(())
}

fn log(service: &Service, reason: &Reason, event: Event) -> Result<Option<Write>> {
    audit::entry(
        service,
        Subject::SigningKeys,
        Actor::Operator(reason),
        event,
    )
    .map(Some)
}
