//! Logs: one JSON line for each request, as a `tracing` event.
//!
//! A line is built from the route's declaration and fixed codes, never from the request's own text, so it cannot hold a
//! key, a code or a token. The SDK and the Lambda runtime log whole payloads below `ERROR`, so no setting reaches them.

use std::fmt;

use moltid_shared::api::Route;
use moltid_shared::wire::denial::DenialCode;
use serde::Serialize;
use serde_json::{Map, Value};
use tracing::field::{Field, Visit};
use tracing::level_filters::LevelFilter;
use tracing::{Dispatch, Event, Level, Subscriber};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields, MakeWriter};
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::registry::LookupSpan;

use crate::aws::mail;

#[derive(Clone, Debug, Default, Serialize)]
pub struct LogLine {
    pub request_id: String,
    /// `unknown` for a path that is no route.
    pub route: &'static str,
    pub status: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error_code: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub denial_code: Option<DenialCode>,
    /// What failed behind the service.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
    pub duration_ms: f64,
}

impl LogLine {
    /// A failure is an error, a refusal is a warning, and the rest is information.
    pub fn emit(&self) {
        let denial_code = self
            .denial_code
            .and_then(|code| serde_json::to_value(code).ok());
        macro_rules! emit_at {
            ($level:expr) => {
                tracing::event!(
                    $level,
                    request_id = self.request_id.as_str(),
                    route = self.route,
                    status = self.status,
                    error_code = self.error_code,
                    denial_code = denial_code.as_ref().and_then(|code| code.as_str()),
                    cause = self.cause.as_deref(),
                    duration_ms = self.duration_ms,
                    metric = self.metric(),
                )
            };
        }
        if self.cause.is_some() {
            emit_at!(Level::ERROR);
        } else if self.error_code.is_some() {
            emit_at!(Level::WARN);
        } else {
            emit_at!(Level::INFO);
        }
    }

    /// The CloudWatch metric that the line counts toward.
    fn metric(&self) -> Option<&'static str> {
        if self
            .cause
            .as_ref()
            .is_some_and(|cause| cause.starts_with(mail::SEND))
        {
            return Some("MailFailures");
        }
        let has_decision = self.error_code.is_none() || self.denial_code.is_some();
        let at_door = Route::ALL
            .iter()
            .any(|route| route.spec().is_door() && route.path() == self.route);
        (at_door && has_decision).then_some("GateDecisions")
    }
}

/// Writes this crate's events from `level` up, and other crates' errors. With a `stack`, lines carry their metrics.
pub fn subscriber<W>(level: LevelFilter, stack: Option<String>, writer: W) -> Dispatch
where
    W: for<'a> MakeWriter<'a> + Send + Sync + 'static,
{
    let filter = Targets::new()
        .with_default(Level::ERROR)
        .with_target(env!("CARGO_CRATE_NAME"), level);
    let lines = tracing_subscriber::fmt::layer()
        .event_format(JsonLines { stack })
        .with_writer(writer);
    tracing_subscriber::registry()
        .with(filter)
        .with(lines.log_internal_errors(false))
        .into()
}

/// An event's fields as one flat object, with the fields that the template's metric filters read.
struct JsonLines {
    stack: Option<String>,
}

impl<S, N> FormatEvent<S, N> for JsonLines
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'a> FormatFields<'a> + 'static,
{
    fn format_event(
        &self,
        _: &FmtContext<'_, S, N>,
        mut writer: Writer<'_>,
        event: &Event<'_>,
    ) -> fmt::Result {
        let mut fields = Fields(Map::new());
        event.record(&mut fields);
        let Fields(mut line) = fields;
        let target = event.metadata().target();
        if !target.starts_with(env!("CARGO_CRATE_NAME")) {
            line.insert("library_error".into(), target.into());
        }
        if let (Some(Value::String(metric)), Some(stack)) = (line.remove("metric"), &self.stack) {
            add_metric(&mut line, &metric, stack);
        }
        writer.write_str(&serde_json::to_string(&line).map_err(|_| fmt::Error)?)?;
        writer.write_char('\n')
    }
}

/// CloudWatch's embedded metric format would double the line, and its bill, by repeating the metric's definition.
fn add_metric(line: &mut Map<String, Value>, metric: &str, stack: &str) {
    line.insert(metric.into(), 1.into());
    line.insert("Stack".into(), stack.into());
    if metric == "GateDecisions" {
        let decision = line.get("denial_code").cloned().unwrap_or("allowed".into());
        line.insert("Decision".into(), decision);
    }
}

struct Fields(Map<String, Value>);

impl Visit for Fields {
    fn record_str(&mut self, field: &Field, value: &str) {
        self.0.insert(field.name().into(), value.into());
    }

    fn record_u64(&mut self, field: &Field, value: u64) {
        self.0.insert(field.name().into(), value.into());
    }

    fn record_f64(&mut self, field: &Field, value: f64) {
        self.0.insert(field.name().into(), value.into());
    }

    fn record_debug(&mut self, field: &Field, value: &dyn fmt::Debug) {
        self.0
            .insert(field.name().into(), format!("{value:?}").into());
    }
}
