//! Resolves `--stack` or `--endpoint` to the deployment's table, secrets and URL.

use std::time::Duration;

use aws_config::profile::ProfileFileCredentialsProvider;
use aws_config::provider_config::ProviderConfig;
use aws_config::{BehaviorVersion, Region};
use aws_sdk_cloudformation::error::ProvideErrorMetadata;
use moltid_client::{describe_failure, http_client, read_body};
use moltid_functions::aws::{Aws, Https};
use moltid_functions::clock::Clock;
use moltid_functions::error::Error;
use moltid_functions::failure::Failure;
use moltid_functions::service::Service;
use moltid_shared::time::Timestamp;
use moltid_shared::wire::Envelope;
use serde::Deserialize;

use crate::commands::prelude::*;
use crate::server::stack::{Stack, local_settings};

/// An operator may be far from the region.
const ATTEMPT_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
#[group(id = "target")]
#[command(next_help_heading = "Which deployment")]
pub struct Args {
    /// The CloudFormation stack's name
    #[arg(
        long,
        visible_alias = "stack-name",
        global = true,
        value_name = "NAME",
        conflicts_with = "endpoint"
    )]
    stack: Option<String>,
    /// The AWS profile for --stack
    #[arg(long, global = true, conflicts_with = "endpoint")]
    profile: Option<String>,
    /// The AWS region for --stack
    #[arg(long, global = true, conflicts_with = "endpoint")]
    region: Option<String>,
    /// Either port of a local `moltid serve`
    #[arg(long, global = true, value_name = "URL")]
    endpoint: Option<String>,
}

pub struct Target {
    pub aws: Aws,
    pub service: Service,
    pub clock: Clock,
    /// False for a stack of a release that had no events.
    pub has_event_workers: bool,
    pub url: Option<String>,
    pub domain_without_public_url: Option<String>,
}

impl Target {
    /// `url` is used only for a deployment that does not tell its own, so a stray `MOLTID_URL` is never sent a secret
    /// of some other stack.
    pub async fn find(args: Args, url: Option<&str>) -> Result<Self> {
        let clock = Clock::default();
        let (aws, stack) = match (&args.stack, &args.endpoint) {
            (Some(name), _) => deployed(name, &args).await?,
            (None, Some(endpoint)) => local(endpoint.trim_end_matches('/'), &clock).await?,
            (None, None) => {
                return Err(Usage(
                    "say which deployment, with --stack NAME or --endpoint URL".into(),
                )
                .into());
            }
        };
        let service = Service::new(&aws, stack.settings()?, clock.clone());
        Ok(Self {
            aws,
            service,
            clock,
            has_event_workers: stack.delivery_queue_url.is_some(),
            domain_without_public_url: stack.domain_without_public_url,
            url: stack
                .url
                .or(url.map(|url| url.trim_end_matches('/').to_owned())),
        })
    }
}

async fn local(endpoint: &str, clock: &Clock) -> Result<(Aws, Stack)> {
    #[derive(Deserialize)]
    struct Local {
        stack: Stack,
        aws_endpoint: String,
        now: Timestamp,
    }
    let unreachable = |error| {
        Error::failed(
            &format!("{endpoint} (is `moltid serve` running?)"),
            describe_failure(endpoint, error),
        )
    };
    let response = http_client(endpoint)?
        .get(format!("{endpoint}/dev/stack"))
        .timeout(ATTEMPT_TIMEOUT)
        .send()
        .await;
    let (aws_endpoint, stack) = match serde_json::from_slice(
        &read_body(response.map_err(unreachable)?)
            .await
            .map_err(unreachable)?
            .unwrap_or_default(),
    ) {
        Ok(Envelope::Data(Local {
            stack,
            aws_endpoint,
            now,
        })) => {
            clock.advance(now.since(clock.now()));
            (aws_endpoint, stack)
        }
        Ok(Envelope::Error(_)) => {
            return Err(Usage(format!("{endpoint} is not a local server; use --stack")).into());
        }
        // It is the AWS port itself.
        Err(_) => (
            endpoint.to_owned(),
            Stack::local(&local_settings(&moltid_functions::settings::env)?, None),
        ),
    };
    Ok((
        Aws::emulated(&aws_endpoint, "local", ATTEMPT_TIMEOUT)?,
        stack,
    ))
}

/// The one place that uses AWS's default credential chain: an operator's profile may be SSO, a role or a process.
async fn deployed(name: &str, args: &Args) -> Result<(Aws, Stack)> {
    let https = super::http_proxy::apply(Https::from_env()?)?;
    let mut loader = aws_config::defaults(BehaviorVersion::latest()).http_client(https.pooled());
    if let Some(profile) = &args.profile {
        loader = loader.profile_name(profile);
    }
    if let Some(region) = &args.region {
        loader = loader.region(Region::new(region.clone()));
    }
    let config = loader.load().await;
    let region = config.region().cloned().ok_or(Usage(
        "there is no AWS region: give --region, or set one in the profile".into(),
    ))?;
    let endpoint = config.endpoint_url().map(Into::into);
    let aws = match &args.profile {
        // The default chain would prefer keys in the environment, which may be another account's.
        Some(profile) => {
            let context = ProviderConfig::default()
                .with_http_client(https.pooled())
                .with_region(Some(region.clone()));
            let credentials = ProfileFileCredentialsProvider::builder()
                .configure(&context)
                .profile_name(profile);
            Aws::new(
                region.clone(),
                credentials.build(),
                endpoint,
                https,
                ATTEMPT_TIMEOUT,
            )
        }
        None => {
            let credentials = config
                .credentials_provider()
                .context("there are no AWS credentials")?;
            Aws::new(
                region.clone(),
                credentials,
                endpoint,
                https,
                ATTEMPT_TIMEOUT,
            )
        }
    };

    let found = aws_sdk_cloudformation::Client::new(&aws.config)
        .describe_stacks()
        .stack_name(name)
        .send()
        .await;
    let found = found.map_err(|error| match error.code() {
        Some("ValidationError") => {
            anyhow::Error::from(Usage(format!("there is no stack named {name} in {region}")))
        }
        _ => Error::from(Failure::aws("DescribeStacks", &error)).into(),
    })?;
    let outputs = || found.stacks().iter().flat_map(|stack| stack.outputs());
    let output = |key| {
        outputs()
            .find(|output| output.output_key() == Some(key))?
            .output_value
            .clone()
    };
    let needed = |key| {
        output(key).ok_or_else(|| {
            Usage(format!(
                "the stack {name} has no output {key}: is it MoltID, and finished?"
            ))
        })
    };
    let parameter = |key| {
        (found.stacks().iter().flat_map(|stack| stack.parameters()))
            .find(|parameter| parameter.parameter_key() == Some(key))?
            .parameter_value
            .clone()
            .filter(|value| !value.is_empty())
    };
    let stack = Stack {
        url: output("ApiUrl"),
        domain_without_public_url: parameter("DomainName")
            .filter(|_| parameter("PublicUrl").is_none()),
        table: needed("TableName")?,
        signing_secret_id: needed("SigningSecretArn")?,
        rsa_secret_id: output("RsaSecretArn"),
        webhook_secret_id: needed("WebhookSecretArn")?,
        delivery_queue_url: output("DeliveryQueueUrl"),
        delivery_secret_id: output("DeliverySecretArn"),
        mail_from: output("MailFrom"),
        bot_name: output("TelegramBotName"),
    };
    Ok((aws, stack))
}
