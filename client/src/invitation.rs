//! A join code and a name, as an agent's configuration gives them.

use moltid_shared::owner::{AgentName, JoinCode};
use moltid_shared::text::Invalid;
use moltid_shared::time::Timestamp;

/// A join code, and the name to join under. The code's account can stop the agent for good, so take one only from the
/// agent's own configuration.
#[derive(Clone, Debug)]
pub struct Invitation {
    pub(crate) code: JoinCode,
    pub(crate) name: Option<AgentName>,
}

impl Invitation {
    /// The name counts only when the agent first joins. After that, only its owner can change it.
    pub fn new(code: JoinCode, name: Option<AgentName>) -> Self {
        Self { code, name }
    }

    /// Reads `MOLTID_JOIN_CODE` and `MOLTID_AGENT_NAME`. `None` if there is no code.
    pub(crate) fn from_env() -> Result<Option<Self>, String> {
        let Some(code) = variable("MOLTID_JOIN_CODE")? else {
            return Ok(None);
        };
        Ok(Some(Self::new(code, variable("MOLTID_AGENT_NAME")?)))
    }
}

/// An empty variable is unset. The error never quotes the value.
fn variable<T: std::str::FromStr<Err = Invalid>>(name: &str) -> Result<Option<T>, String> {
    let value = std::env::var_os(name).unwrap_or_default();
    match value.to_string_lossy().trim() {
        "" => Ok(None),
        text => text
            .parse()
            .map(Some)
            .map_err(|cause| format!("{name} {cause}")),
    }
}

/// How far a token source has got with its invitation.
#[derive(Default)]
pub(crate) struct JoinState {
    pub is_done: bool,
    /// After an outage, a caller that has a token does not try again before this.
    pub retry_at: Timestamp,
}
