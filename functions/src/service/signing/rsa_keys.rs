//! Makes the RSA keys, and gives the token route the one that signs.
//!
//! Each private key is a version of one secret, and the version's id is its `kid`. So the key ring alone says which key
//! signs, and whoever makes a key needs no right to read one.

use std::sync::{Arc, Mutex};

use moltid_shared::time::Timestamp;
use moltid_shared::token::{RsaKey, RsaPublicKey};
use rsa::pkcs8::EncodePrivateKey;
use rsa::rand_core::OsRng;

use super::key_ring::change_ring;
use super::tokens::KEY_CHANGE_LAG;
use crate::aws::Aws;
use crate::aws::secret::Secret;
use crate::clock::Timestamped;
use crate::domain::key_ring::KeyRing;
use crate::service::prelude::*;
use crate::settings::Settings;
use crate::sync::lock;

const BITS: usize = 2_048;

#[derive(Clone, Debug)]
pub struct RsaKeys {
    secret: Secret,
    held: Arc<Mutex<Option<Timestamped<Arc<RsaKey>>>>>,
}

impl RsaKeys {
    pub fn new(aws: &Aws, settings: &Settings) -> Self {
        Self {
            secret: Secret::new(aws, &settings.rsa_secret_id),
            held: Arc::default(),
        }
    }

    /// The key that signs now. The secret is read only when that changes.
    pub async fn current(&self, service: &Service) -> Result<Arc<RsaKey>> {
        let now = service.now();
        let held = lock(&self.held).clone();
        if let Some(key) = held
            .as_ref()
            .and_then(|held| held.younger_than(KEY_CHANGE_LAG, now))
        {
            return Ok(key.clone());
        }
        let ring = service.table.key_ring().await?;
        let kid = ring
            .current_rsa_kid(now)
            .ok_or_else(|| unusable("is missing"))?;
        let key = match held.filter(|held| held.value.public().kid() == kid) {
            Some(held) => held.value,
            None => Arc::new(self.read(kid).await?),
        };
        *lock(&self.held) = Some(Timestamped {
            at: now,
            value: key.clone(),
        });
        Ok(key)
    }

    async fn read(&self, kid: &str) -> Result<RsaKey> {
        let secret = self.secret.read_version(kid).await?;
        let secret = secret.ok_or_else(|| unusable("is not in its secret"))?;
        RsaKey::from_secret(&secret).map_err(unusable)
    }

    /// Makes a key, unless this secret holds the one that signs. A deploy does this, so that no verifier can cache an
    /// empty key set.
    pub async fn create_if_missing(&self, service: &Service) -> Result<()> {
        let secret_id = &service.settings.rsa_secret_id;
        let ring = service.table.key_ring().await?;
        if ring.can_sign_rsa_with(secret_id, service.now()) {
            return Ok(());
        }
        let key = self.create().await?;
        let publish = |ring: &mut KeyRing| {
            let now = service.now();
            // A key that waits in a lost secret would take over, and could not sign.
            for waiting in ring
                .rsa_keys
                .values_mut()
                .filter(|key| key.signs_from > now)
            {
                waiting.retired_at.get_or_insert(now);
            }
            // The first signs whatever the clock says: a local server's can be set back.
            let signs_from = if ring.rsa_keys.is_empty() {
                Timestamp::from_seconds(0)
            } else {
                now
            };
            ring.publish_rsa(&key, secret_id, signs_from, now);
            Ok(())
        };
        change_ring(service, publish, || Ok(None)).await?;
        Ok(())
    }

    /// Makes a key and stores it. It does nothing until it is published.
    pub(crate) async fn create(&self) -> Result<RsaPublicKey> {
        let failed = |error: &dyn std::fmt::Display| Error::failed("making an RSA key", error);
        let private = rsa::RsaPrivateKey::new(&mut OsRng, BITS).map_err(|error| failed(&error))?;
        let document = private.to_pkcs8_der().map_err(|error| failed(&error))?;
        let secret = hex::encode(document.as_bytes());
        let key = RsaKey::from_secret(&secret).map_err(|error| failed(&error))?;
        self.secret
            .add_version(&key.public().kid(), &secret)
            .await?;
        Ok(key.public().clone())
    }
}

fn unusable(cause: impl std::fmt::Display) -> Error {
    let fix = "run `moltid admin keys rotate --algorithm RS256 --now`";
    Error::failed("signing", format_args!("the RSA key {cause}; {fix}"))
}
