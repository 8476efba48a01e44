//! `moltid admin doctor`: the checks on AWS, and probes of forward auth, the webhook and the bot from outside.

use std::time::Duration;

use anyhow::{anyhow, ensure};
use moltid_client::api::Route;
use moltid_client::{describe_failure, http_client, read_body};
use moltid_functions::http::proxy::KEY_HEADER;
use moltid_functions::routes::telegram::webhook::SECRET_HEADER;
use moltid_functions::service::operator::doctor::Finding::{self, Good, Skipped};
use moltid_functions::service::operator::doctor::{self, Check};
use reqwest::Method;
use serde_json::Value;

use super::bot_api::{Bot, BotApi, TOKEN_VARIABLE};
use super::target::Target;
use crate::commands::prelude::*;
use crate::terminal::output::table;

pub async fn run(target: &Target, api: &BotApi) -> Result<Output> {
    let mut checks = doctor::check_aws(&target.service, &target.aws).await;
    let fix_gateway = "check that the domain reaches the API with no rewriting, then deploy again";
    checks.push(Check::new(
        "forward auth",
        forward_auth(target).await,
        fix_gateway,
    ));
    let fix_webhook = "check the domain's DNS and the function's log; a changed secret takes 5 minutes to be seen";
    checks.push(Check::new("webhook", webhook(target).await, fix_webhook));
    checks.push(Check::new(
        "bot",
        bot(target, api).await,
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

/// A proxy may ask by any method. With a made-up key, each must reach the function and be refused there.
async fn forward_auth(target: &Target) -> Result<Finding> {
    let Some(service_url) = &target.url else {
        return Ok(Skipped("give the service's URL with --url".into()));
    };
    let url = format!("{service_url}{}", Route::ForwardAuth.path_for("doctor"));
    let lost = |error| anyhow!("{url}: {}", describe_failure(&url, error));
    for method in [Method::GET, Method::POST, Method::DELETE] {
        let request = http_client(&url)?
            .request(method.clone(), &url)
            .header(KEY_HEADER, "pk_live_doctor_probe");
        let response = request
            .timeout(Duration::from_secs(15))
            .send()
            .await
            .map_err(lost)?;
        let status = response.status();
        let body = read_body(response).await.map_err(lost)?.unwrap_or_default();
        let answer: Value = serde_json::from_slice(&body).unwrap_or_default();
        ensure!(
            status == 400 && answer["error"]["code"] == "invalid_api_key",
            "{method} {url} answered {status}, not 400 invalid_api_key"
        );
    }
    Ok(Good(
        "it is reached by any method, and refuses a wrong key".into(),
    ))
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
