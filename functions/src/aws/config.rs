//! The AWS clients' configuration, built explicitly. The default chain is slow to start and asks the metadata address.

use std::time::Duration;

use aws_config::environment::EnvironmentVariableCredentialsProvider;
use aws_config::retry::RetryConfig;
use aws_config::stalled_stream_protection::StalledStreamProtectionConfig;
use aws_config::timeout::TimeoutConfig;
use aws_config::{BehaviorVersion, Region, SdkConfig};
use aws_sdk_dynamodb::config::retry::RetryPartition;
use aws_sdk_dynamodb::config::{Credentials, ProvideCredentials, SharedCredentialsProvider};

use super::https::Https;
use crate::settings::{BadSetting, env};

/// Where AWS is, and how long to wait for it.
#[derive(Clone, Debug)]
pub struct Aws {
    pub config: SdkConfig,
    pub https: Https,
    /// The timeout for one attempt at one call. Every longer timeout is a multiple of it.
    pub attempt_timeout: Duration,
}

/// DynamoDB answers in milliseconds, but a small function needs much of a second for a TLS handshake after a freeze.
const LAMBDA_ATTEMPT_TIMEOUT: Duration = Duration::from_millis(1_000);

impl Aws {
    /// From the variables that Lambda sets. `AWS_ENDPOINT_URL` sends every call elsewhere, for `sam local`.
    pub fn from_lambda_env() -> Result<Self, BadSetting> {
        let region = env("AWS_REGION").ok_or_else(|| BadSetting("AWS_REGION is not set".into()))?;
        let endpoint = env("AWS_ENDPOINT_URL").filter(|url| !url.is_empty());
        let https = Https::from_env()?;
        Ok(Self::new(
            Region::new(region),
            EnvironmentVariableCredentialsProvider::new(),
            endpoint,
            https,
            LAMBDA_ATTEMPT_TIMEOUT,
        ))
    }

    /// For an emulator at `endpoint`, which sees `identity` as the access key's id and checks no signature.
    pub fn emulated(
        endpoint: &str,
        identity: &str,
        attempt_timeout: Duration,
    ) -> Result<Self, BadSetting> {
        let credentials = Credentials::new(identity, "local", None, None, "local");
        Ok(Self::new(
            Region::from_static("us-east-1"),
            credentials,
            Some(endpoint.to_owned()),
            Https::new([])?,
            attempt_timeout,
        ))
    }

    pub fn new(
        region: Region,
        credentials: impl ProvideCredentials + 'static,
        endpoint: Option<String>,
        https: Https,
        attempt_timeout: Duration,
    ) -> Self {
        let timeouts = TimeoutConfig::builder()
            .operation_attempt_timeout(attempt_timeout)
            .operation_timeout(attempt_timeout * 5 / 2);
        let mut config = SdkConfig::builder()
            .behavior_version(BehaviorVersion::latest())
            .region(region)
            .credentials_provider(SharedCredentialsProvider::new(credentials))
            .http_client(https.pooled())
            .retry_config(
                RetryConfig::standard()
                    .with_max_attempts(3)
                    .with_initial_backoff(Duration::from_millis(25))
                    .with_max_backoff(Duration::from_millis(200)),
            )
            .stalled_stream_protection(StalledStreamProtectionConfig::disabled())
            .timeout_config(timeouts.build());
        config.set_endpoint_url(endpoint);
        Self {
            config: config.build(),
            https,
            attempt_timeout,
        }
    }

    /// For a whole request. On Lambda it leaves two seconds of the function's time-out in which to answer 503.
    pub fn deadline(&self) -> Duration {
        self.attempt_timeout * 8
    }
}

/// The SDK stops retrying once a budget is spent, and by default every client in a process shares one. With a budget
/// each, an instance behaves the same whether it has a process to itself, as on Lambda, or not.
pub(crate) fn own_retry_budget() -> RetryPartition {
    RetryPartition::custom("moltid").build()
}
