//! `moltid platform visitors`

use std::cell::Cell;

use moltid_client::wire::activity::{Visitor, VisitorOrder, VisitorsRequest};
use moltid_client::{OwnerId, Rating};
use moltid_shared::time::DateTime;

use crate::commands::agent_name;
use crate::commands::prelude::*;
use crate::terminal::paging::{self, PAGE_SIZE};
use crate::terminal::since::Since;
use crate::terminal::streaming::List;

pub const EXAMPLES: &str = "\
Examples:
  moltid platform visitors --since 2h
  moltid platform visitors --order first_seen --since 2h --exclude-members --csv > wave.csv
  moltid platform block --file wave.csv --note 'A wave of sign-ups'";

const COLUMNS: [&str; 10] = [
    "passport_id",
    "first_seen",
    "last_seen",
    "allowed",
    "denied",
    "last_result",
    "rating",
    "blocked",
    "tier",
    "agent",
];

#[derive(clap::Args)]
pub struct Args {
    /// Only this passport
    passport_id: Option<PassportId>,
    /// Only those that had this owner at their latest visit, such as example.com
    #[arg(long, value_name = "DOMAIN")]
    owner: Option<OwnerId>,
    /// The time to sort by, newest first: last_seen or first_seen
    #[arg(long, default_value = "last_seen")]
    order: VisitorOrder,
    /// Only those whose time in that order is this or later: 2027-01-15, 2027-01-15T08:00:00Z, or 30m, 12h or 7d ago
    #[arg(long, value_name = "TIME")]
    since: Option<Since>,
    /// Leave out the passports that this platform rates +1
    #[arg(long)]
    exclude_members: bool,
    /// Print CSV, which spreadsheets and `block --file` read
    #[arg(long)]
    csv: bool,
}

pub async fn list(client: &Client, key: &ApiKey, args: Args, as_json: bool) -> Result<Output> {
    let list = match (args.csv, as_json) {
        (true, true) => return Err(Usage("give --csv or --json, and not both".into()).into()),
        (true, false) => List::csv(COLUMNS, row),
        (false, _) => List::table(as_json, COLUMNS, row),
    };
    let since = args.since.map(|since| DateTime(since.at_present()));
    let members = Cell::new(0);
    let fetch = async |cursor| {
        let request = VisitorsRequest::builder()
            .order(args.order)
            .maybe_since(since)
            .maybe_passport_id(args.passport_id.clone())
            .maybe_owner_id(args.owner.clone())
            .limit(PAGE_SIZE)
            .maybe_cursor(cursor)
            .build();
        let mut page = client.visitors(key, &request).await?;
        if args.exclude_members {
            let is_member = |visitor: &mut Visitor| visitor.rating == Some(Rating::Positive);
            members.set(members.get() + page.visitors.extract_if(.., is_member).count());
        }
        Ok((page.visitors, page.next_cursor))
    };
    let output = paging::print_all(list, fetch).await?;
    if members.get() > 0 {
        note(format!("Left out {} that you rate +1.", members.get()));
    }
    Ok(output)
}

fn row(visitor: &Visitor) -> [String; COLUMNS.len()] {
    let rating = visitor.rating.map(|rating| i64::from(rating).to_string());
    let tier = visitor.tier.as_ref().map(ToString::to_string);
    [
        visitor.passport_id.to_string(),
        visitor.first_seen.0.to_string(),
        visitor.last_seen.0.to_string(),
        visitor.allowed.to_string(),
        visitor.denied.to_string(),
        visitor.last_result.clone(),
        rating.unwrap_or_default(),
        if visitor.blocked { "yes" } else { "no" }.to_owned(),
        tier.unwrap_or_default(),
        agent_name::with_owner(visitor.name.as_ref(), visitor.owner.as_ref()).unwrap_or_default(),
    ]
}
