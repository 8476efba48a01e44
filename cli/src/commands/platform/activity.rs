//! `moltid platform activity`

use moltid_client::wire::activity::ActivityRequest;

use crate::commands::prelude::*;
use crate::terminal::traffic::{self, Period};

pub async fn run(client: &Client, key: &ApiKey, period: Period) -> Result<Output> {
    let request = ActivityRequest::builder()
        .hours(period.most_hours())
        .build();
    let mut activity = client.activity(key, &request).await?;
    // The service's clock says which day it is.
    if let Some(latest) = activity.hours.last() {
        let wanted = period.hours_at(latest.start.0) as usize;
        let too_early = activity.hours.len().saturating_sub(wanted);
        activity.hours.drain(..too_early);
    }
    Output::new(&activity, traffic::draw(&activity.hours, period))
}
