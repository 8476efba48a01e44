//! `moltid admin doctor`: the checks on AWS and the workers, and probes of forward auth, the webhook and the bot from outside.

use std::time::Duration;

use anyhow::{anyhow, ensure};
use moltid_client::{describe_failure, http_client};
use moltid_functions::routes::telegram::webhook::SECRET_HEADER;
use moltid_functions::service::operator::doctor::Finding::{self, Due, Good, Skipped};
use moltid_functions::service::operator::doctor::{self, Check};
use moltid_functions::service::operator::events::doctor::{
    check_event_workers, check_proof_worker,
};

use super::bot_api::{Bot, BotApi, TOKEN_VARIABLE};
use super::gateway_probe;
use super::target::Target;
use crate::commands::prelude::*;
use crate::terminal::output::table;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    api: BotApi,
    /// How long the table's stream has to take a probe
    #[arg(long, value_name = "SECONDS", default_value_t = 15, value_parser = clap::value_parser!(u64).range(1..=120))]
    stream_timeout: u64,
}

pub async fn run(target: &Target, args: &Args) -> Result<Output> {
    let mut checks = doctor::check_aws(&target.service, &target.aws).await;
    checks.extend(workers(target, Duration::from_secs(args.stream_timeout)).await);
    checks.extend(gateway_probe::checks(target.url.as_deref()).await);
    checks.push(issuer(target));
    let fix_webhook = "check the domain's DNS and the function's log; a changed secret takes 5 minutes to be seen";
    checks.push(Check::new("webhook", webhook(target).await, fix_webhook));
    checks.push(Check::new(
        "bot",
        bot(target, &args.api).await,
        "moltid admin telegram setup --reason TEXT",
    ));
    let row = |check: &Check| {
        [
            check.check.into(),
            check.status.into(),
            check.detail.clone(),
        ]
    };
    let mut lines = table(["check", "status", "detail"], checks.iter().map(row));
    for check in &checks {
        if let Some(fix) = &check.fix {
            lines.push(format!("To fix {}: {fix}", check.check));
        }
    }
    Ok(Output::new(&checks, lines)?
        .succeeds_if(checks.iter().all(|check| check.status != "failed")))
}

async fn workers(target: &Target, stream_timeout: Duration) -> Vec<Check> {
    let mut checks = if target.has_event_workers {
        check_event_workers(&target.service, &target.aws, stream_timeout).await
    } else {
        let finding = Due("the stack has no output DeliveryQueueUrl, so it sends no events".into());
        vec![Check::new(
            "event stream",
            anyhow::Ok(finding),
            "deploy this release",
        )]
    };
    checks.push(check_proof_worker(&target.service).await);
    checks
}

/// Without `PublicUrl`, an OAuth issuer is named after the address that was asked, and a domain is a second address.
fn issuer(target: &Target) -> Check {
    let Some(domain) = &target.domain_without_public_url else {
        let finding = Good("no domain gives a platform a second OAuth issuer".into());
        return Check::new("issuer", anyhow::Ok(finding), "");
    };
    let finding = Due(format!(
        "{domain} and the gateway's own address give each platform two OAuth issuers"
    ));
    let fix = format!("deploy again with PublicUrl=https://{domain}");
    Check::new("issuer", anyhow::Ok(finding), &fix)
}

/// An empty update changes nothing, and shows that the route is up and knows the secret.
async fn webhook(target: &Target) -> Result<Finding> {
    let Ok(url) = target.webhook_url() else {
        return Ok(Skipped("give the service's URL with --url".into()));
    };
    let request = http_client(&url)?
        .post(&url)
        .header(SECRET_HEADER, target.webhook_secret().await?)
        .body("{}");
    let response = request.timeout(Duration::from_secs(15)).send().await;
    let status = response
        .map_err(|error| anyhow!("{url}: {}", describe_failure(&url, error)))?
        .status();
    ensure!(status == 200, "{url} answered {status}");
    Ok(Good(format!("{url} takes its secret")))
}

async fn bot(target: &Target, api: &BotApi) -> Result<Finding> {
    let Some(name) = &target.service.settings.bot_name else {
        return Ok(Skipped("this deployment has no bot".into()));
    };
    let Some(bot) = Bot::from_env(api)? else {
        return Ok(Skipped(format!("set {TOKEN_VARIABLE} to ask Telegram")));
    };
    let me = bot.call("getMe", json!({})).await?;
    let info = bot.call("getWebhookInfo", json!({})).await?;
    ensure!(
        me["username"]
            .as_str()
            .is_some_and(|me| me.eq_ignore_ascii_case(name)),
        "the token is not @{name}'s"
    );
    ensure!(
        info["url"] == target.webhook_url()?,
        "Telegram sends @{name}'s messages to {}",
        info["url"]
    );
    // Telegram keeps its last error after it has recovered.
    let stuck =
        info["pending_update_count"].as_u64() > Some(0) && info["last_error_message"].is_string();
    ensure!(
        !stuck,
        "messages are waiting, and Telegram's last error was {}",
        info["last_error_message"]
    );
    Ok(Good(format!("@{name} sends its messages here")))
}
