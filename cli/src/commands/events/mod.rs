//! `moltid events`: copies the sample events, with credentials that a running `moltid serve` accepts.

mod fixture;

use std::path::{Path, PathBuf};

use moltid_client::private_file;
use moltid_functions::aws::log_batch::{LogBatch, LogEvent};
use moltid_functions::clock::Clock;
use moltid_shared::api::workers::EVENTS;
use moltid_shared::api::{BodyFormat, Route};
use serde_json::Value;
use url::form_urlencoded;

use self::fixture::Fixture;
use super::prelude::*;
use crate::server::dev_client::DevClient;

pub const EXAMPLES: &str = "\
The events that spend something (a code, a challenge, a key, a token) succeed once, and the signed ones within 3 minutes.

Example:
  moltid events && sam local invoke PlatformVerify --event events/live/platform-verify.json";

#[derive(clap::Args)]
pub struct Args {
    /// The sample events
    #[arg(long, value_name = "DIR", default_value = "events", value_parser = crate::terminal::arguments::path())]
    from: PathBuf,
    /// Where the live ones go. They hold keys, so keep them out of version control
    #[arg(long, value_name = "DIR", default_value = "events/live", value_parser = crate::terminal::arguments::path())]
    to: PathBuf,
}

pub async fn run(Args { from, to }: Args, client: Client) -> Result<Output> {
    let dev = DevClient::new(client.url())?;
    let mut written = Vec::new();
    let samples = std::fs::read_dir(&from)
        .with_context(|| format!("{} (run this in the checkout)", from.display()))?;
    for sample in samples {
        let (name, path) = sample.map(|entry| (entry.file_name(), entry.path()))?;
        if path.extension().is_none_or(|extension| extension != "json") {
            continue;
        }
        let event = refresh(&path, &dev, &client).await;
        private_file::replace(
            &to.join(&name),
            &format!("{:#}\n", event.with_context(|| path.display().to_string())?),
        )?;
        written.push(to.join(name));
    }
    Output::new(
        &written,
        [format!(
            "Wrote {} events to {}.",
            written.len(),
            to.display()
        )],
    )
}

/// Each event gets a platform and an agent of its own, so they can be run in any order.
async fn refresh(sample: &Path, dev: &DevClient, client: &Client) -> Result<Value> {
    let mut event: Value = serde_json::from_str(&private_file::read(sample)?)?;
    if sample.file_stem().is_some_and(|name| name == EVENTS.binary) {
        return Fixture::new(dev, client).await?.stream_batch().await;
    }
    if event["awslogs"].is_object() {
        return live_log_batch(event, &Fixture::new(dev, client).await?);
    }
    let Some(route) = event["rawPath"].as_str().and_then(Route::at) else {
        return Ok(event);
    };
    let fixture = Fixture::new(dev, client).await?;
    let mut live = fixture.common_fields();
    for (name, value) in fixture
        .prepare(route)
        .await?
        .as_object()
        .into_iter()
        .flatten()
    {
        live[name] = value.clone();
    }
    let parameter = match route {
        Route::AgentJwks => Some(&live["passport_id"]),
        _ if route.path().contains("{platform_id}") => Some(&live["audience"]),
        _ => None,
    };
    if let Some(parameter) = parameter.and_then(Value::as_str) {
        event["rawPath"] = route.path_for(parameter).into();
    }
    event["requestContext"]["http"]["path"] = event["rawPath"].clone();
    for (name, value) in event["headers"].as_object_mut().into_iter().flatten() {
        *value = live.get(name).unwrap_or(value).clone();
    }
    if let Some(body) = event["body"].as_str() {
        event["body"] = if route.spec().body == BodyFormat::Form {
            live_form(body, &live)
        } else {
            live_json(body, &live)?
        }
        .into();
    }
    Ok(event)
}

/// The same lines, as of now, for the fixture's platform and agent.
fn live_log_batch(sample: Value, fixture: &Fixture<'_>) -> Result<Value> {
    let fields = fixture.common_fields();
    let live = json!({ "platform": fields["platform_id"], "visitor": fields["passport_id"] });
    let mut events = Vec::new();
    for event in serde_json::from_value::<LogBatch>(sample)?.events()? {
        let event: LogEvent = serde_json::from_value(event)?;
        events.push(LogEvent {
            timestamp: Clock::default().now(),
            message: live_json(&event.message, &live)?,
            ..event
        });
    }
    Ok(json!(LogBatch::of(&events)?))
}

fn live_json(sample: &str, live: &Value) -> Result<String> {
    let mut fields: serde_json::Map<_, _> = serde_json::from_str(sample)?;
    for (name, value) in &mut fields {
        *value = live.get(name).unwrap_or(value).clone();
    }
    Ok(Value::from(fields).to_string())
}

fn live_form(sample: &str, live: &Value) -> String {
    let mut form = form_urlencoded::Serializer::new(String::new());
    for (name, value) in form_urlencoded::parse(sample.as_bytes()) {
        form.append_pair(&name, live[name.as_ref()].as_str().unwrap_or(&value));
    }
    form.finish()
}
