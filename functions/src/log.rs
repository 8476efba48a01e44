//! Logs: one JSON line for each request, as a `tracing` event.
//!
//! A line is built from the route's declaration and fixed codes, never from the request's own text, so it cannot hold a
//! key, a code or a token. The SDK and the Lambda runtime log whole payloads below `ERROR`, so no setting reaches them.

use moltid_shared::api::Route;
use moltid_shared::wire::denial::DenialCode;
use serde::Serialize;
use tracing::level_filters::LevelFilter;
use tracing::{Dispatch, Level};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::MakeWriter;
use tracing_subscriber::layer::SubscriberExt;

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
    /// A failure is an error, a refusal is a warning, and the rest is information. With a `stack`, the line counts
    /// toward its metrics.
    pub fn emit(&self, stack: Option<&str>) {
        let denial_code = self.denial_code.map(DenialCode::as_str);
        let is_decision = stack.is_some() && self.is_gate_decision();
        let is_mail_failure = stack.is_some() && self.is_mail_failure();
        // The fields in capitals are for the template's metric filters. CloudWatch's embedded metric format would
        // double the line, and its bill.
        macro_rules! emit_at {
            ($level:expr) => {
                tracing::event!(
                    $level,
                    request_id = self.request_id.as_str(),
                    route = self.route,
                    status = self.status,
                    error_code = self.error_code,
                    denial_code,
                    cause = self.cause.as_deref(),
                    duration_ms = self.duration_ms,
                    GateDecisions = is_decision.then_some(1),
                    Decision = is_decision.then(|| denial_code.unwrap_or("allowed")),
                    MailFailures = is_mail_failure.then_some(1),
                    Stack = stack.filter(|_| is_decision || is_mail_failure),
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

    fn is_gate_decision(&self) -> bool {
        let has_decision = self.error_code.is_none() || self.denial_code.is_some();
        let is_this_door = |route: &Route| route.spec().is_door() && route.path() == self.route;
        has_decision && Route::ALL.iter().any(is_this_door)
    }

    fn is_mail_failure(&self) -> bool {
        let cause = self.cause.as_deref().unwrap_or_default();
        cause.starts_with(mail::SEND)
    }
}

/// Writes this crate's events from `level` up, and other crates' errors.
pub fn subscriber<W>(level: LevelFilter, writer: W) -> Dispatch
where
    W: for<'a> MakeWriter<'a> + Send + Sync + 'static,
{
    let filter = Targets::new()
        .with_default(Level::ERROR)
        .with_target(env!("CARGO_CRATE_NAME"), level);
    // CloudWatch stamps each line with its time, and bills for each byte.
    let lines = tracing_subscriber::fmt::layer()
        .json()
        .flatten_event(true)
        .without_time()
        .with_target(false)
        .with_current_span(false)
        .with_span_list(false)
        .with_writer(writer)
        .log_internal_errors(false);
    tracing_subscriber::registry()
        .with(filter)
        .with(lines)
        .into()
}
