//! Secrets in Secrets Manager.

use std::sync::Mutex;
use std::time::Duration;

use moltid_shared::text::{same_secret, sha256_hex};
use moltid_shared::time::Timestamp;

use super::config::{Aws, own_retry_budget};
use super::send;
use crate::clock::Timestamped;
use crate::error::Result;
use crate::failure::Failure;
use crate::settings::{BadSetting, Settings};
use crate::sync::lock;

#[derive(Clone, Debug)]
pub struct Secret {
    client: aws_sdk_secretsmanager::Client,
    id: String,
}

impl Secret {
    pub fn new(aws: &Aws, id: &str) -> Self {
        let config = aws_sdk_secretsmanager::config::Builder::from(&aws.config)
            .retry_partition(own_retry_budget());
        Self {
            client: aws_sdk_secretsmanager::Client::from_conf(config.build()),
            id: id.to_owned(),
        }
    }

    /// `None` if there is no such secret, or it is blank.
    pub async fn read(&self) -> Result<Option<String>> {
        self.get(None).await
    }

    /// As `read`, for one version.
    pub async fn read_version(&self, version: &str) -> Result<Option<String>> {
        self.get(Some(version.to_owned())).await
    }

    async fn get(&self, version: Option<String>) -> Result<Option<String>> {
        let request = self
            .client
            .get_secret_value()
            .secret_id(&self.id)
            .set_version_id(version);
        match send::get_secret_value(request).await {
            Ok(secret) => Ok(secret.secret_string.filter(|text| !text.trim().is_empty())),
            Err(error)
                if error
                    .as_service_error()
                    .is_some_and(|e| e.is_resource_not_found_exception()) =>
            {
                Ok(None)
            }
            Err(error) => Err(Failure::aws("GetSecretValue", &error).into()),
        }
    }

    pub async fn replace(&self, text: &str) -> Result<()> {
        self.put(None, text).await
    }

    /// Secrets Manager keeps the latest 100 versions. `version` has 32 to 64 characters.
    pub async fn add_version(&self, version: &str, text: &str) -> Result<()> {
        self.put(Some(version.to_owned()), text).await
    }

    async fn put(&self, version: Option<String>, text: &str) -> Result<()> {
        let put = self
            .client
            .put_secret_value()
            .secret_id(&self.id)
            .set_client_request_token(version)
            .secret_string(text)
            .send()
            .await;
        put.map(drop)
            .map_err(|error| Failure::aws("PutSecretValue", &error).into())
    }
}

/// A secret that is read again every five minutes.
#[derive(Debug)]
struct CachedSecret {
    secret: Secret,
    known: Mutex<Option<Timestamped<Option<Hidden>>>>,
}

#[derive(Clone)]
struct Hidden(String);

impl std::fmt::Debug for Hidden {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("(redacted)")
    }
}

impl CachedSecret {
    const KEPT: Duration = Duration::from_secs(300);

    fn new(aws: &Aws, id: &str) -> Self {
        Self {
            secret: Secret::new(aws, id),
            known: Mutex::default(),
        }
    }

    async fn read(&self, now: Timestamp) -> Result<Option<String>> {
        let known = lock(&self.known)
            .as_ref()
            .and_then(|known| known.younger_than(Self::KEPT, now).cloned());
        if let Some(value) = known {
            return Ok(value.map(|hidden| hidden.0));
        }
        let text = self.secret.read().await?.map(|text| text.trim().to_owned());
        let value = text.clone().map(Hidden);
        *lock(&self.known) = Some(Timestamped { at: now, value });
        Ok(text)
    }
}

/// The secret that Telegram sends with each update.
#[derive(Debug)]
pub struct TelegramSecret(CachedSecret);

impl TelegramSecret {
    pub fn new(aws: &Aws, settings: &Settings) -> Self {
        Self(CachedSecret::new(aws, &settings.webhook_secret_id))
    }

    /// It compares hashes, so that its timing does not leak even the secret's length.
    pub async fn is(&self, given: &str, now: Timestamp) -> Result<bool> {
        let secret = self.0.read(now).await?;
        Ok(secret.is_some_and(|secret| same_secret(&sha256_hex(&secret), &sha256_hex(given))))
    }
}

/// The stack's secret from which each account's webhook secret derives.
#[derive(Debug)]
pub struct DeliverySeed(CachedSecret);

impl DeliverySeed {
    pub fn new(aws: &Aws, settings: &Settings) -> Result<Self, BadSetting> {
        Ok(Self(CachedSecret::new(aws, &settings.delivery_secret_id)))
    }

    pub async fn read(&self, now: Timestamp) -> Result<String> {
        let missing = || Failure::new("GetSecretValue", "the delivery secret is missing or blank");
        Ok(self.0.read(now).await?.ok_or_else(missing)?)
    }
}
