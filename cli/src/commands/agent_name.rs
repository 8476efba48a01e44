//! Shows an owned agent as `scout@example.com`.

use moltid_client::AgentName;
use moltid_client::wire::owners::Owner;

/// An agent with no name is `example.com`. A name means nothing without its owner, so it is never shown alone.
pub fn with_owner(name: Option<&AgentName>, owner: Option<&Owner>) -> Option<String> {
    let owner = &owner?.name;
    Some(name.map_or_else(|| owner.clone(), |name| format!("{name}@{owner}")))
}
