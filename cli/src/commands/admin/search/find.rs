//! `moltid admin find`

use moltid_functions::service::Service;
use moltid_functions::service::operator::job::JobOptions;
use moltid_functions::service::operator::search::records::{self, Found, Query};

use crate::commands::prelude::*;
use crate::terminal::output::progress;
use crate::terminal::streaming::List;

pub async fn run(
    query: &Query,
    service: &Service,
    job: JobOptions<'_>,
    as_json: bool,
) -> Result<Output> {
    let mut list = List::table(as_json, ["kind", "id", "matched"], row);
    let mut has_found = false;
    let show = |found| {
        has_found = true;
        list.push(found)
    };
    records::each_found(service, query, job, show).await?;
    progress("");
    let output = list.finish()?;
    if !has_found {
        note("No passport or platform matches.");
    }
    Ok(output.succeeds_if(has_found))
}

fn row(found: &Found) -> [String; 3] {
    [found.kind, &found.id, found.matched].map(Into::into)
}
