//! A platform's webhook, for `moltid admin platform show`.

use moltid_functions::service::Service;
use moltid_functions::service::operator::events::reports;
use moltid_shared::ids::PlatformId;
use serde_json::Value;
use url::Url;

use crate::commands::prelude::*;

/// Adds its status and host to `data`, and gives the same as a line. The rest of a URL can hold a secret.
pub async fn add_summary(service: &Service, id: &PlatformId, data: &mut Value) -> Result<String> {
    let webhook = reports::webhook(service, id).await?;
    let url = webhook.url.and_then(|url| Url::parse(url.as_str()).ok());
    let host = url.as_ref().and_then(Url::host_str);
    let status = webhook.status.as_str();
    data["webhook"] = json!({ "status": status, "host": host });
    Ok(match host {
        Some(host) => format!("Its webhook: {status}, at {host}."),
        None => format!("Its webhook: {status}."),
    })
}
