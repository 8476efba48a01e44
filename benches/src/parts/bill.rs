//! What a warm door asks of the table, what it logs, and so the list price of a million calls.

use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use moltid_tests::binaries::committed;
use moltid_tests::cost::measure;
use moltid_tests::lambda::Function;
use moltid_tests::{Route, TestApp, json};
use tokio::io::{AsyncBufReadExt, BufReader};

use crate::parts::doors::calls::{Setup, Shown, Visitor, admit};
use crate::process::door;
use crate::report::{Group, Report, Target};
use crate::testbed::Testbed;

/// Dollars for a million.
const GATEWAY_CALLS: f64 = 1.0;
pub const LAMBDA_CALLS: f64 = 0.2;
pub const READ_UNITS: f64 = 0.125;
pub const WRITE_UNITS: f64 = 0.625;
/// At 256 MB.
pub const LAMBDA_SECONDS: f64 = 0.25 * 0.000_013_333_4 * 1e6;
/// At an assumed 6 ms.
const LAMBDA_TIME: f64 = LAMBDA_SECONDS * 0.006;
/// At 50 cents for a GiB.
const LOG_BYTES: f64 = 0.5 * 1e6 / (1 << 30) as f64;
/// What CloudWatch adds to the size of each line.
const EVENT_BYTES: f64 = 26.0;
/// As long as API Gateway's are.
const REQUEST_ID: &str = "Xk3vQhJ2oAMEb7w=";

pub async fn run(report: &mut Report) -> Result<()> {
    let (app, forum, agent) = TestApp::with_site().await;
    forum
        .configure(json!({ "policy": { "min_trust": 1 } }))
        .await;
    forum.every_door(&agent).await;
    let [_, units, _] = measure(&app, forum.ask(&agent.token, json!({}))).await;
    forum.start_blocking().await;
    forum.every_door(&agent).await;
    let verify = measure(&app, forum.ask(&agent.token, json!({}))).await;
    let lookup = measure(
        &app,
        forum.call(Route::Lookup, json!({ "passport_id": agent.id })),
    )
    .await;
    let assertion = agent.assertion(&forum, json!({}));
    for (name, [trips, ..], most) in [
        ("verify", verify, 1.0),
        ("lookup", lookup, 1.0),
        (
            "forward auth",
            measure(&app, forum.forward_token(&agent.token)).await,
            1.0,
        ),
        (
            "forward auth, signed",
            measure(&app, forum.forward(&agent.signed().headers())).await,
            1.0,
        ),
        (
            "introspect",
            measure(&app, forum.introspect(&agent.token)).await,
            1.0,
        ),
        (
            "token route",
            measure(&app, forum.redeem(&assertion, json!({}))).await,
            2.0,
        ),
    ] {
        report.figure(
            &format!("round trips with a policy and blocks: {name}"),
            trips as f64,
            Target::AtMost(most),
        );
    }

    let figures = vec![
        (
            "The function, with activity off".into(),
            function_line("off").await?.len() as f64,
        ),
        (
            "The function".into(),
            function_line("on").await?.len() as f64,
        ),
        ("The gateway".into(), gateway_line()?.len() as f64),
    ];
    report.groups.push(Group {
        title: "Log bytes for each gate call",
        figures,
    });
    let price = gate_call("off").await?;
    report.figure(
        "dollars for a million gate calls, with activity off",
        price,
        Target::AtMost(1.7),
    );
    report.figure(
        "dollars more with blocks",
        (verify[1] - units) as f64 * READ_UNITS,
        Target::None,
    );
    Ok(())
}

/// Dollars for a million calls to `verify`, with their log lines and without the worker. `activity` is the setting.
pub async fn gate_call(activity: &str) -> Result<f64> {
    let (app, forum, agent) = TestApp::trio().await;
    forum.gate(&agent.token).await;
    let [_, units, _] = measure(&app, forum.ask(&agent.token, json!({}))).await;
    let bytes = function_line(activity).await?.len() + gateway_line()?.len();
    let logs = (bytes as f64 + 2.0 * EVENT_BYTES) * LOG_BYTES;
    Ok(GATEWAY_CALLS + LAMBDA_CALLS + LAMBDA_TIME + logs + units as f64 * READ_UNITS)
}

/// What the real binary writes for an admission.
async fn function_line(activity: &str) -> Result<String> {
    let testbed = Testbed::new().await;
    let mut event = Visitor::new(&testbed, Setup::Policy)
        .await?
        .event(Route::Verify, Shown::SeenToken)?;
    event["requestContext"]["requestId"] = REQUEST_ID.into();
    let mut command = testbed.function(&door(Route::Verify.binary())?);
    command.env("MOLTID_ACTIVITY", activity);
    let mut function = Function::start(command.stdout(Stdio::piped()), &testbed.store_url).await;
    admit(&mut function, &event).await?;
    let mut line = String::new();
    let log = function.child.stdout.take().context("it has no output")?;
    BufReader::new(log).read_line(&mut line).await?;
    Ok(line)
}

/// The template's format, filled in for an admission.
fn gateway_line() -> Result<String> {
    let template = committed("template.yaml");
    let (_, rest) = template
        .split_once("Format: >-")
        .context("the template has no access log format")?;
    let (format, _) = rest.split_once('}').context("the format has no end")?;
    let mut line = format.split_whitespace().collect::<Vec<_>>().join(" ") + "}";
    for (variable, value) in [
        ("requestId", REQUEST_ID),
        ("requestTime", "25/Dec/2026:12:00:00 +0000"),
        ("routeKey", "POST /v1/platform/verify"),
        ("status", "200"),
        ("responseLatency", "12"),
        ("identity.sourceIp", "198.51.100.123"),
        ("error.responseType", "-"),
        ("integrationErrorMessage", "-"),
    ] {
        line = line.replace(&format!("$context.{variable}"), value);
    }
    ensure!(
        !line.contains('$'),
        "{line} has a variable with no value here"
    );
    Ok(line)
}
