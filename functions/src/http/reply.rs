//! What a handler answers.

use moltid_shared::api::AnswerFormat;
use moltid_shared::wire::Envelope;
use moltid_shared::wire::denial::DenialCode;
use moltid_shared::wire::verify::Verdict;
use serde::Serialize;

use crate::domain::activity::GateCall;
use crate::error::{Error, Result};

const JSON: &str = "application/json";

/// A response body, with its status, headers and log fields. Rendering turns the body into text.
pub struct Reply<T = String> {
    pub(super) answer: T,
    pub(super) headers: Vec<(&'static str, String)>,
    /// Overrides the route's declared status.
    pub(super) status: Option<u16>,
    pub(super) denial_code: Option<DenialCode>,
    pub(super) call: Option<GateCall>,
    pub(super) hidden_failure: Option<String>,
}

impl<T> From<T> for Reply<T> {
    fn from(answer: T) -> Self {
        Self {
            answer,
            headers: Vec::new(),
            status: None,
            denial_code: None,
            call: None,
            hidden_failure: None,
        }
    }
}

impl<T> Reply<T> {
    pub fn with_header(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    pub fn with_headers(mut self, headers: Vec<(&'static str, String)>) -> Self {
        self.headers.extend(headers);
        self
    }

    pub fn with_status(self, status: u16) -> Self {
        Self {
            status: Some(status),
            ..self
        }
    }

    /// Tells the log that this answer is a denial.
    pub fn with_denial(self, code: DenialCode) -> Self {
        Self {
            denial_code: Some(code),
            ..self
        }
    }

    /// Tells the log whose call this was, for that platform's activity.
    pub fn with_call(self, call: Option<GateCall>) -> Self {
        Self { call, ..self }
    }

    /// Tells the log of a failure that the caller is not told about.
    pub fn with_hidden_failure(self, failure: &Error) -> Self {
        Self {
            hidden_failure: Some(failure.to_string()),
            ..self
        }
    }
}

impl<T: Serialize> Reply<T> {
    pub fn render(self, format: AnswerFormat) -> Result<Reply> {
        let Self {
            answer,
            mut headers,
            status,
            denial_code,
            call,
            hidden_failure,
        } = self;
        let (content_type, text) = match format {
            AnswerFormat::Envelope => (JSON, serde_json::to_string(&Envelope::Data(answer))),
            AnswerFormat::Text(content_type) => (
                content_type,
                serde_json::to_value(answer).and_then(serde_json::from_value),
            ),
            _ => (JSON, serde_json::to_string(&answer)),
        };
        let text = text.map_err(|error| Error::failed("reply", error))?;
        // First, so that a handler's own takes its place.
        headers.insert(0, ("content-type", content_type.to_owned()));
        Ok(Reply {
            answer: text,
            headers,
            status,
            denial_code,
            call,
            hidden_failure,
        })
    }
}

impl Reply {
    pub fn text(content_type: &'static str, text: String) -> Self {
        Self::from(text).with_header("content-type", content_type)
    }

    /// JSON under `data`.
    pub fn data(data: &impl Serialize) -> Result<Self> {
        Reply::from(data).render(AnswerFormat::Envelope)
    }

    pub(super) fn json(value: &impl Serialize) -> Self {
        Self::text(JSON, serde_json::to_string(value).unwrap_or_default())
    }
}

impl Reply<Verdict> {
    pub fn of_gate(verdict: Verdict) -> Self {
        let denial_code = match &verdict {
            Verdict::Allowed(_) => None,
            Verdict::Denied(denial) => Some(denial.denial_code),
        };
        Self {
            denial_code,
            ..verdict.into()
        }
    }
}
