//! Posts to a URL that a caller chose. Only the webhook worker links it.

use std::error::Error as StdError;
use std::net::SocketAddr;
use std::time::Duration;

use moltid_shared::time::Timestamp;
use moltid_shared::wire::events::{FeedEvent, WebhookSecret, WebhookUrl};
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use reqwest::redirect::Policy;

use crate::aws::Aws;
use crate::dns;
use crate::domain::feed::targets::WebhookTargets;
use crate::error::{Error, Result};
use crate::settings::{BadSetting, Settings};

const NOT_ALLOWED: &str = "the address is not one that webhooks may be sent to";
const DNS_LIMIT: Duration = Duration::from_secs(5);

#[derive(Debug)]
pub struct WebhookSender {
    client: reqwest::Client,
    targets: WebhookTargets,
}

/// A delivery in the Standard Webhooks format.
pub struct Signed {
    id: String,
    seconds: u64,
    signatures: String,
    body: Vec<u8>,
}

impl WebhookSender {
    pub fn new(aws: &Aws, settings: &Settings) -> Result<Self, BadSetting> {
        let targets = settings.webhook_targets;
        let resolver = AllowedAddresses {
            server: settings.dns_server,
            targets,
        };
        let client = reqwest::Client::builder()
            .tls_backend_preconfigured(aws.https.tls())
            .dns_resolver(resolver)
            // Either would connect to an address that was not checked.
            .no_proxy()
            .redirect(Policy::none())
            .pool_max_idle_per_host(0)
            .timeout(settings.webhook_timeout)
            .user_agent("MoltID-Webhooks")
            .build()
            .map_err(|error| BadSetting(format!("webhooks cannot be sent: {error}")))?;
        Ok(Self { client, targets })
    }

    pub fn sign(
        &self,
        event: &FeedEvent,
        secrets: &[WebhookSecret],
        now: Timestamp,
    ) -> Result<Signed> {
        let body = serde_json::to_vec(event).map_err(|error| Error::failed("an event", error))?;
        let sign = |secret: &WebhookSecret| secret.sign(&event.id, now.seconds(), &body);
        Ok(Signed {
            id: event.id.clone(),
            seconds: now.seconds(),
            signatures: Vec::from_iter(secrets.iter().map(sign)).join(" "),
            body,
        })
    }

    /// The answer's status, or why there was none. Its body is never read.
    pub async fn post(&self, url: &WebhookUrl, signed: Signed) -> Result<u16, &'static str> {
        // An address in the URL itself never reaches the resolver, and the setting may have changed.
        let url = self.targets.check(url.as_str()).or(Err(NOT_ALLOWED))?;
        let request = (self.client.post(url))
            .header("content-type", "application/json")
            .header("webhook-id", signed.id)
            .header("webhook-timestamp", signed.seconds)
            .header("webhook-signature", signed.signatures)
            .body(signed.body);
        match request.send().await {
            Ok(answer) => Ok(answer.status().as_u16()),
            Err(error) => Err(explain(&error)),
        }
    }
}

/// In our own words, since an error's text can hold the URL or the endpoint's.
fn explain(error: &reqwest::Error) -> &'static str {
    let mut causes = std::iter::successors(error.source(), |&cause| cause.source());
    match causes.find_map(|cause| cause.downcast_ref::<NoAddress>()) {
        Some(NoAddress(cause)) => cause,
        None if error.is_timeout() => "there was no answer within 15 seconds",
        None if error.is_connect() => "the connection or its TLS handshake failed",
        None => "the connection ended with no valid answer",
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct NoAddress(&'static str);

/// The client connects to what this gives, so a name cannot change between the check and the connection.
#[derive(Clone, Copy)]
struct AllowedAddresses {
    server: Option<SocketAddr>,
    targets: WebhookTargets,
}

impl Resolve for AllowedAddresses {
    fn resolve(&self, name: Name) -> Resolving {
        let Self { server, targets } = *self;
        Box::pin(async move {
            let found = dns::addresses(server, name.as_str(), DNS_LIMIT).await;
            let mut addresses = found.or(Err(NoAddress("DNS gave no address for the host")))?;
            addresses.retain(|&address| targets.allows(address));
            if addresses.is_empty() {
                return Err(NoAddress(NOT_ALLOWED).into());
            }
            // The client puts the URL's port in.
            let sockets = addresses.into_iter().map(|ip| SocketAddr::new(ip, 0));
            Ok(Box::new(sockets) as Addrs)
        })
    }
}
