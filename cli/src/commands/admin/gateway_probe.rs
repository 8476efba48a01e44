//! `doctor`'s checks of forward auth, made from outside: whether it is reached, and what the gateway does to its headers.

use std::time::Duration;

use anyhow::{anyhow, ensure};
use moltid_client::api::Route;
use moltid_client::{describe_failure, http_client, read_body};
use moltid_functions::http::probe::{self, Need, Report, Sample};
use moltid_functions::http::proxy::KEY_HEADER;
use moltid_functions::service::operator::doctor::Check;
use moltid_functions::service::operator::doctor::Finding::{self, Bad, Due, Good, Skipped};
use reqwest::Method;
use reqwest::header::HeaderMap;
use serde_json::Value;

use crate::commands::prelude::*;

const FIX: &str = "check that the domain reaches the API with no rewriting, then deploy again";
const FIX_HEADERS: &str = "remove any rewriting between the domain and the API; until this passes, \
    use another door than forward auth, or, if it is only due, Caddy or Traefik instead of nginx";

pub async fn checks(service_url: Option<&str>) -> [Check; 3] {
    let not_probed = |reached: Result<Finding>| {
        let skipped = |name| {
            let finding = Skipped("forward auth was not reached".into());
            Check::new(name, anyhow::Ok(finding), FIX_HEADERS)
        };
        [
            Check::new("forward auth", reached, FIX),
            skipped("request headers"),
            skipped("response headers"),
        ]
    };
    let Some(service_url) = service_url else {
        return not_probed(Ok(Skipped("give the service's URL with --url".into())));
    };
    let headers = match probe_by_each_method(service_url).await {
        Ok(headers) => headers,
        Err(error) => return not_probed(Err(error)),
    };
    let reached = Good("it is reached by any method, and refuses a wrong key".into());
    let inbound = report_in(&headers).map(|report| judge(probe::REQUEST_HEADERS, &report));
    let outbound = report_in(&headers).map(|_| {
        let value = |name: &str| Some(headers.get(name)?.to_str().ok()?.to_owned());
        let report = Report::of(probe::RESPONSE_HEADERS, value);
        judge(probe::RESPONSE_HEADERS, &report)
    });
    [
        Check::new("forward auth", anyhow::Ok(reached), FIX),
        Check::new("request headers", inbound, FIX_HEADERS),
        Check::new("response headers", outbound, FIX_HEADERS),
    ]
}

/// A proxy may ask by any method. Gives the headers of the answer to GET, which is what proxies use by default.
async fn probe_by_each_method(service_url: &str) -> Result<HeaderMap> {
    let url = format!("{service_url}{}", Route::ForwardAuth.path_for("doctor"));
    let headers = send_probe(Method::GET, &url).await?;
    send_probe(Method::POST, &url).await?;
    send_probe(Method::DELETE, &url).await?;
    Ok(headers)
}

/// With a made-up key, the request must reach the function and be refused there.
async fn send_probe(method: Method, url: &str) -> Result<HeaderMap> {
    let lost = |error| anyhow!("{url}: {}", describe_failure(url, error));
    let mut request = http_client(url)?
        .request(method.clone(), url)
        .header(KEY_HEADER, probe::KEY)
        .timeout(Duration::from_secs(15));
    for sample in probe::REQUEST_HEADERS {
        request = request.header(sample.name, sample.value);
    }
    let response = request.send().await.map_err(lost)?;
    let (status, headers) = (response.status(), response.headers().clone());
    let body = read_body(response).await.map_err(lost)?.unwrap_or_default();
    let answer: Value = serde_json::from_slice(&body).unwrap_or_default();
    ensure!(
        status == 400 && answer["error"]["code"] == "invalid_api_key",
        "{method} {url} answered {status}, not 400 invalid_api_key"
    );
    Ok(headers)
}

fn report_in(headers: &HeaderMap) -> Result<Report> {
    let report = headers.get(probe::REPORT_HEADER);
    let report = report.and_then(|report| serde_json::from_slice(report.as_bytes()).ok());
    report.context(
        "the probe got no report: the gateway drops X-MoltID headers, or an earlier release is deployed",
    )
}

fn judge(samples: &[Sample], report: &Report) -> Finding {
    let effects = [
        ("drops or renames", &report.missing),
        ("changes", &report.changed),
        ("adds", &report.added),
    ];
    let effects: Vec<_> = (effects.iter().filter(|(_, names)| !names.is_empty()))
        .map(|(verb, names)| format!("{verb} {}", names.join(", ")))
        .collect();
    if effects.is_empty() {
        return Good(format!("all {} pass unchanged", samples.len()));
    }
    let detail = format!("the gateway {}", effects.join("; "));
    let affects = |need| {
        (report.missing.iter().chain(&report.changed))
            .any(|name| (samples.iter()).any(|sample| sample.name == name && sample.need == need))
    };
    if affects(Need::Essential) {
        Bad(format!("{detail}, so forward auth cannot work in full"))
    } else if !report.added.is_empty() {
        Bad(format!("{detail}, which the gate can refuse as forged"))
    } else if affects(Need::Refusal) {
        Due(format!(
            "{detail}, so behind nginx a forged header can reach the app"
        ))
    } else {
        Good(format!("{detail}, which proxy-config's configs allow for"))
    }
}
