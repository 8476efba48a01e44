//! `moltid platform webhook` and `moltid owner webhook`

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::bail;
use moltid_client::private_file;
use moltid_client::wire::events::{
    EventType, LastDelivery, Webhook, WebhookRequest, WebhookSecret, WebhookStatus, WebhookUrl,
};

use crate::commands::prelude::*;
use crate::terminal::arguments;
use crate::terminal::output::stdout_is_discarded;
use crate::terminal::stopping::stop_signal;

/// An endpoint has 15 seconds to answer, once the test has come through the stream and the queue.
const TIME_FOR_A_TEST: Duration = Duration::from_secs(25);
const BETWEEN_LOOKS: Duration = Duration::from_millis(500);
const IF_SECRET_LOST: &str =
    "the webhook may have a new secret that is now lost; if so, --rotate-secret gives another";

pub const PLATFORM_EXAMPLES: &str = "\
With no argument, it shows the webhook. A new secret is printed alone on standard output, once.

Examples:
  moltid platform webhook https://forum.example/moltid-events --save-to webhook.secret
  moltid platform webhook --test
  moltid platform webhook --type passport.flagged,appeal.opened";

#[derive(clap::Args)]
pub struct Args {
    /// Where to send events. A new URL gets a new secret and a test
    #[arg(value_name = "URL")]
    endpoint: Option<WebhookUrl>,
    /// Send only these types. Repeat it, or use commas
    #[arg(
        long = "type",
        alias = "types",
        value_name = "TYPE",
        value_delimiter = ','
    )]
    types: Vec<EventType>,
    /// Send every type
    #[arg(long, conflicts_with = "types")]
    all_types: bool,
    /// Make a new secret. The old one signs too, for a day
    #[arg(long)]
    rotate_secret: bool,
    /// Send a test, which revives a disabled webhook; exits 1 unless the endpoint answers with a 2xx
    #[arg(long)]
    test: bool,
    /// Do not wait to see how a test goes
    #[arg(long)]
    no_wait: bool,
    /// Save a new secret in this file instead of printing it
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    save_to: Option<PathBuf>,
    /// Remove the webhook. The feed still gets every event
    #[arg(long, conflicts_with_all = ["endpoint", "types", "all_types", "rotate_secret", "test", "save_to"])]
    remove: bool,
}

impl Args {
    fn request(&self) -> WebhookRequest {
        let has_types = self.all_types || !self.types.is_empty();
        WebhookRequest::builder()
            .maybe_url(self.endpoint.clone().or(self.remove.then(WebhookUrl::none)))
            .maybe_types(has_types.then(|| self.types.clone()))
            .maybe_rotate_secret(self.rotate_secret.then_some(true))
            .maybe_test(self.test.then_some(true))
            .build()
    }

    fn may_give_secret(&self) -> bool {
        self.endpoint.is_some() || self.rotate_secret
    }

    fn check(&self) -> Result<()> {
        // An unset shell variable must not remove a webhook.
        if self.endpoint == Some(WebhookUrl::none()) {
            bail!(Usage(
                "the URL is empty. To remove the webhook, give --remove".into()
            ));
        }
        match &self.save_to {
            Some(_) if !self.may_give_secret() => bail!(Usage(
                "--save-to needs a URL or --rotate-secret, since only a new secret is shown".into()
            )),
            Some(path) if !can_hold_secret(path) => bail!(
                "{} holds something other than a webhook's secret; name another --save-to",
                path.display()
            ),
            None if self.may_give_secret() && stdout_is_discarded() => bail!(
                "standard output is closed or discarded, so the new secret would be lost; nothing was changed. Give --save-to"
            ),
            _ => Ok(()),
        }
    }
}

pub async fn run(client: &Client, key: &ApiKey, args: Args, as_json: bool) -> Result<Output> {
    args.check()?;
    if args.test && !args.no_wait {
        // A delivery's time is in whole seconds, and the test's must differ from the one before.
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
    let mut webhook = match client.update_webhook(key, &args.request()).await {
        Err(error)
            if args.may_give_secret() && error.is_temporary() && !error.changed_nothing() =>
        {
            return Err(error).context(IF_SECRET_LOST);
        }
        outcome => outcome?,
    };
    let is_new_url =
        args.endpoint.is_some() && webhook.secret.is_some() && webhook.last_delivery.is_none();
    let unsaved = webhook
        .secret
        .take()
        .filter(|secret| !save(secret, args.save_to.as_deref()));
    if let Some(secret) = unsaved.as_ref().filter(|_| !as_json) {
        note("This is the webhook's secret. It is shown once: keep it secret and safe.");
        Output::new(&(), [secret.as_str()])?
            .shown_once(IF_SECRET_LOST)
            .print(false)?;
    }

    let mut test = None;
    if (args.test || is_new_url) && !args.no_wait {
        let later = wait_for_delivery(client, key, &webhook, as_json).await;
        test = Some(TestResult::of(later.as_ref()));
        webhook = later.unwrap_or(webhook);
    }
    let mut lines = describe(&webhook);
    lines.extend(test.map(|test| test.advice().to_owned()));
    let mut data = json!(webhook);
    if let Some(test) = test {
        data["test"] = json!(test);
    }
    let output = match unsaved {
        None => Output::new(&data, lines)?,
        Some(secret) if as_json => {
            data["secret"] = secret.as_str().into();
            Output::new(&data, lines)?.shown_once(IF_SECRET_LOST)
        }
        Some(_) => {
            lines.iter().for_each(note);
            Output::nothing()
        }
    };
    // A new URL's own test fails at any endpoint that checks signatures, since that cannot have the secret yet.
    Ok(output.succeeds_if(!args.test || test.is_none_or(|test| test == TestResult::Passed)))
}

fn can_hold_secret(path: &Path) -> bool {
    let is_replaceable =
        |text: String| text.trim().is_empty() || text.parse::<WebhookSecret>().is_ok();
    !path.exists() || private_file::read(path).is_ok_and(is_replaceable)
}

/// Says whether the secret is now in a file.
fn save(secret: &WebhookSecret, file: Option<&Path>) -> bool {
    let Some(path) = file else {
        return false;
    };
    let saved = private_file::replace(path, &format!("{}\n", secret.as_str()));
    match &saved {
        Ok(()) => note(format!("The webhook's secret is in {}.", path.display())),
        Err(cause) => note(format!(
            "The secret could not be saved in {} ({cause}), so it is printed.",
            path.display()
        )),
    }
    saved.is_ok()
}

/// The webhook after its next delivery. A failure or Ctrl-C only ends the wait, since a secret may be still to print.
async fn wait_for_delivery(
    client: &Client,
    key: &ApiKey,
    before: &Webhook,
    is_quiet: bool,
) -> Option<Webhook> {
    let stopped = stop_signal().ok()?;
    if !is_quiet {
        note("Waiting for the test…");
    }
    let look = async {
        loop {
            tokio::time::sleep(BETWEEN_LOOKS).await;
            match client.webhook(key).await {
                Ok(now) if now.last_delivery != before.last_delivery => return Some(now),
                Err(error) if !error.is_temporary() => return None,
                _ => {}
            }
        }
    };
    tokio::select! {
        later = tokio::time::timeout(TIME_FOR_A_TEST, look) => later.ok()?,
        () = stopped => None,
    }
}

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
enum TestResult {
    Passed,
    Failed,
    Unknown,
}

impl TestResult {
    fn of(later: Option<&Webhook>) -> Self {
        match later.and_then(|webhook| webhook.last_delivery.as_ref()) {
            Some(delivery) if matches!(delivery.status, Some(200..=299)) => Self::Passed,
            Some(_) => Self::Failed,
            None => Self::Unknown,
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Self::Passed => "The test passed.",
            Self::Failed => {
                "The test failed. Once the endpoint has the secret and answers with a 2xx, send another with --test."
            }
            Self::Unknown => {
                "The test has no result yet. Run the command with no argument to see it later."
            }
        }
    }
}

fn describe(webhook: &Webhook) -> Vec<String> {
    let Some(url) = &webhook.url else {
        return vec!["There is no webhook. Give a URL to set one.".to_owned()];
    };
    let meaning = match webhook.status {
        WebhookStatus::Pending => ": it is sent only tests, until one gets a 2xx",
        WebhookStatus::Disabled => {
            ": it answered 410, or had no success for 3 days. --test revives it"
        }
        _ => "",
    };
    let types = match &webhook.types {
        Some(types) => Vec::from_iter(types.iter().map(EventType::as_str)).join(", "),
        None => "all".to_owned(),
    };
    let last = webhook.last_delivery.as_ref().map(describe_delivery);
    vec![
        format!("URL            {url}"),
        format!("Status         {}{meaning}", webhook.status.as_str()),
        format!("Types          {types}"),
        format!("Last delivery  {}", last.as_deref().unwrap_or("none")),
    ]
}

fn describe_delivery(delivery: &LastDelivery) -> String {
    let at = delivery.at.0;
    match delivery.status {
        Some(status) => format!("{at}, answered {status}"),
        None => format!(
            "{at}, failed: {}",
            delivery.error.as_deref().unwrap_or("no answer")
        ),
    }
}
