//! Logs: one JSON line for each request, as a `tracing` event.
//!
//! A line is built from the route's declaration, fixed codes, and ids and names that were found in the table, never from the
//! request's own text, so it cannot hold a key, a code or a token. The SDK and the Lambda runtime log whole payloads below `ERROR`, so no setting reaches them.

use moltid_shared::api::Route;
use moltid_shared::owner::{AgentName, OwnerId};
use moltid_shared::wire::denial::DenialCode;
use moltid_shared::wire::tiers::TierName;
use serde::Serialize;
use tracing::level_filters::LevelFilter;
use tracing::{Dispatch, Level};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::MakeWriter;
use tracing_subscriber::layer::SubscriberExt;

use crate::aws::mail;
use crate::domain::activity::GateCall;
use crate::domain::credential_kind::CredentialKind;

/// The target of the lines that the activity worker reads. They are written at every log level.
const GATE_CALLS: &str = "gate_calls";
const REQUESTS: &str = module_path!();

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
    #[serde(skip)]
    pub call: Option<GateCall>,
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
        let call = self.call.as_ref();
        let visitor = call
            .and_then(|call| call.visitor.as_ref())
            .map(ToString::to_string);
        let is_decision = stack.is_some() && self.is_gate_decision();
        let is_mail_failure = stack.is_some() && self.is_mail_failure();
        // The fields in capitals are for the template's metric filters. CloudWatch's embedded metric format would
        // double the line, and its bill.
        macro_rules! emit_at {
            ($target:expr, $level:expr) => {
                tracing::event!(
                    target: $target,
                    $level,
                    request_id = self.request_id.as_str(),
                    route = self.route,
                    status = self.status,
                    error_code = self.error_code,
                    denial_code,
                    platform = call.map(|call| call.platform.as_str()),
                    visitor = visitor.as_deref(),
                    shown = call.and_then(|call| call.shown).map(CredentialKind::as_str),
                    tier = call.and_then(|call| call.tier.as_ref()).map(TierName::as_str),
                    owner_id = call.and_then(|call| call.owner_id.as_ref()).map(OwnerId::as_str),
                    owner_age_days = call.and_then(|call| call.owner_age_days),
                    name = call.and_then(|call| call.name.as_ref()).map(AgentName::as_str),
                    cause = self.cause.as_deref(),
                    duration_ms = self.duration_ms,
                    GateDecisions = is_decision.then_some(1),
                    Decision = is_decision.then(|| denial_code.unwrap_or("allowed")),
                    MailFailures = is_mail_failure.then_some(1),
                    Stack = stack.filter(|_| is_decision || is_mail_failure),
                )
            };
        }
        match (&self.cause, self.error_code, call) {
            (Some(_), _, _) => emit_at!(REQUESTS, Level::ERROR),
            (None, Some(_), Some(_)) => emit_at!(GATE_CALLS, Level::WARN),
            (None, Some(_), None) => emit_at!(REQUESTS, Level::WARN),
            (None, None, Some(_)) => emit_at!(GATE_CALLS, Level::INFO),
            (None, None, None) => emit_at!(REQUESTS, Level::INFO),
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

/// Writes this crate's events from `level` up, every gate call, and other crates' errors.
pub fn subscriber<W>(level: LevelFilter, writer: W) -> Dispatch
where
    W: for<'a> MakeWriter<'a> + Send + Sync + 'static,
{
    let filter = Targets::new()
        .with_default(Level::ERROR)
        .with_target(env!("CARGO_CRATE_NAME"), level)
        .with_target(GATE_CALLS, Level::INFO);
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
