//! `moltid serve --sample`: three platforms and a week of made-up traffic, which ends now.

mod replay;
mod week;

use std::sync::Arc;

use anyhow::Result;
use moltid_functions::aws::Aws;
use moltid_functions::settings::Settings;
use moltid_shared::secrets::ApiKey;
use moltid_shared::time::{HOUR, Timestamp};

use self::replay::Replay;
use self::week::{HOURS, Week};
use super::dns::PretendDns;
use crate::terminal::exit::Usage;

/// Gives the API key of the busiest platform.
pub async fn fill(
    aws: &Aws,
    mut settings: Settings,
    dns: &PretendDns,
    now: Timestamp,
) -> Result<ApiKey> {
    if !settings.records_activity {
        return Err(Usage("--sample shows activity, but MOLTID_ACTIVITY is off".into()).into());
    }
    // The replay flags an agent before the worker has counted that hour.
    settings.flags_need_visit = false;
    settings.dns_server = Some(dns.address);
    let this_hour = now.seconds() / HOUR.as_secs();
    let start = Timestamp::from_seconds((this_hour + 1 - u64::from(HOURS)) * HOUR.as_secs());
    let replay = Arc::new(Replay::starting_at(start, aws, settings)?);
    let mut week = Week::begin(&replay).await?;
    week.add_owner(dns).await?;
    for hour in 0..HOURS {
        let from = start + HOUR * hour;
        // Meanwhile, another core counts the hour before.
        let worker = tokio::spawn(replay.clone().run_worker());
        week.play_hour(hour, from..now.min(from + HOUR)).await?;
        worker.await??;
    }
    replay.clone().run_worker().await?;
    Ok(week.forum)
}

/// What the server prints about the sample.
pub fn introduction(url: &str, key: &ApiKey) -> Vec<String> {
    vec![
        "This is a sample: its platforms, agents and traffic are made up. Ctrl-C stops it, and deletes its data.".to_owned(),
        String::new(),
        format!("Open {url}/dashboard and sign in to the sample's forum with this API key:"),
        format!("  {}", key.as_str()),
        "Or in another terminal:".to_owned(),
        format!("  export MOLTID_URL={url} MOLTID_API_KEY={}", key.as_str()),
        "  moltid platform activity".to_owned(),
        "  moltid platform events".to_owned(),
    ]
}
