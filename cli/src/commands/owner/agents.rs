//! `moltid owner agents`

use moltid_client::AgentName;
use moltid_client::wire::Empty;
use moltid_client::wire::owners::{OwnedAgent, OwnedAgentsRequest, Owner};
use moltid_client::wire::paging::PassportPage;

use crate::commands::agent_name;
use crate::commands::prelude::*;
use crate::terminal::paging;
use crate::terminal::streaming::List;

const COLUMNS: [&str; 7] = [
    "passport_id",
    "name",
    "paused",
    "score",
    "flags",
    "age_days",
    "joined_at",
];

#[derive(clap::Args)]
pub struct Args {
    /// Only this passport
    passport_id: Option<PassportId>,
    /// Print CSV, which spreadsheets and `pause --file` read
    #[arg(long)]
    csv: bool,
}

pub async fn list(client: &Client, key: &ApiKey, args: Args, as_json: bool) -> Result<Output> {
    if args.csv && as_json {
        return Err(Usage("give --csv or --json, and not both".into()).into());
    }
    let account = client
        .call_with_key::<operations::Me>(key, &Empty::default())
        .await?;
    if account.all_paused {
        note(
            "All of your agents are stopped, whatever this list says, until `moltid owner resume --all`.",
        );
    }
    if account.owner.is_none() {
        note(
            "Gates see no owner and no names until you prove a domain: `moltid owner prove DOMAIN`.",
        );
    }
    let row = move |agent: &OwnedAgent| row(agent, account.owner.as_ref());
    let list = if args.csv {
        List::csv(COLUMNS, row)
    } else {
        List::table(as_json, COLUMNS, row)
    };
    let fetch = async |cursor| {
        let request = OwnedAgentsRequest::builder()
            .maybe_passport_id(args.passport_id.clone())
            .page(PassportPage::after(cursor))
            .build();
        let page = client.owned_agents(key, &request).await?;
        Ok((page.agents, page.next_cursor))
    };
    paging::print_all(list, fetch).await
}

fn row(agent: &OwnedAgent, owner: Option<&Owner>) -> [String; COLUMNS.len()] {
    let name = agent.name.as_ref();
    let name = agent_name::with_owner(name, owner).or(name.map(AgentName::to_string));
    [
        agent.passport_id.to_string(),
        name.unwrap_or("-".to_owned()),
        if agent.paused { "yes" } else { "no" }.to_owned(),
        agent.trust_score.to_string(),
        agent.abuse_flags.to_string(),
        agent.age_days.to_string(),
        agent.joined_at.0.to_string(),
    ]
}
