//! An owner's view of the feed. An account that is also a platform is told of its visitors too, and this leaves those out.

use std::collections::{BTreeMap, BTreeSet};

use moltid_client::wire::events::{EventType, FeedEvent};
use moltid_client::wire::owners::OwnedAgentsRequest;
use moltid_client::wire::paging::PassportPage;
use moltid_client::{AgentName, ApiKey, Client, Error, PassportId};

/// Some of an account's agents, each with its name if it has one.
pub type Names = BTreeMap<PassportId, Option<AgentName>>;

/// Has each agent of the account's that one of `events` is about.
pub async fn agents_in(
    client: &Client,
    key: &ApiKey,
    events: &[FeedEvent],
) -> Result<Names, Error> {
    let passports = BTreeSet::from_iter(events.iter().flat_map(|event| &event.data.passport_id));
    let mut names = Names::new();
    if passports.is_empty() {
        return Ok(names);
    }
    let mut add_page = async |only: Option<&PassportId>| {
        let request = OwnedAgentsRequest::builder()
            .maybe_passport_id(only.cloned())
            .page(PassportPage::after(None))
            .build();
        let page = client.owned_agents(key, &request).await?;
        names.extend(
            page.agents
                .into_iter()
                .map(|agent| (agent.passport_id, agent.name)),
        );
        Ok::<_, Error>(page.next_cursor)
    };
    // Agents come in the order of their ids, and most accounts have one page of them.
    if let Some(last) = add_page(None).await? {
        for passport in passports.into_iter().filter(|passport| **passport > last) {
            add_page(Some(passport)).await?;
        }
    }
    Ok(names)
}

pub fn is_for_owner(event: &FeedEvent, agents: &Names) -> bool {
    match (&event.kind, &event.data.passport_id) {
        (EventType::AppealOpened, _) => false,
        (EventType::AgentJoined | EventType::AppealAnswered, _) | (_, None) => true,
        (_, Some(passport)) => agents.contains_key(passport),
    }
}
