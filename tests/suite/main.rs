//! The integration tests. The files under `platform` and `agent` mirror the routes.
#![expect(clippy::unwrap_used, reason = "a failure here fails a test")]

mod agent {
    mod challenge;
    mod heartbeat;
    mod revoke_tokens;
    mod scope_token;
    mod solve;
    mod telegram_connect;
    mod telegram_verify;
    mod verify_token;
}
mod cli {
    pub mod admin;
    pub mod agent;
    mod ban_lists;
    mod configure;
    pub mod doctor;
    mod doors;
    mod identity;
    mod network;
    pub mod platform;
    mod serve;
    mod warnings;
}
mod client;
mod cost;
mod dev;
mod doors {
    mod format;
    mod forward_auth;
    mod oauth;
    mod settings;
    mod signatures;
}
mod everywhere;
mod keys {
    mod command;
    mod guardians;
    mod races;
    mod rotation;
}
mod lambda;
mod moderation {
    pub mod appeals;
    mod blocks;
    mod command;
    mod directory;
    mod flags;
    pub mod handover;
    mod operator;
    mod races;
}
mod openapi;
mod pages;
mod platform {
    mod attest;
    mod attestations;
    mod lookup;
    mod recovery;
    mod request_otp;
    mod revoke;
    mod rotate_key;
    mod verify;
    mod verify_otp;
}
mod realm;
mod reliability {
    mod crashes;
    mod faults;
    mod formats;
    mod model;
    mod parsers;
    mod races;
    mod tokens;
}
mod scale;
mod site;
mod telegram;
mod template;
mod vectors;

use std::ops::ControlFlow;

use moltid_functions::service::audit::Subject;
use moltid_functions::service::operator::platforms::{self, Ruling};
use moltid_functions::service::operator::{passports, ratings, records};
use moltid_shared::wire::Reason;
use moltid_tests::{Agent, Platform, Reply, Route, TestApp, Value};

fn why() -> Reason {
    "a test".parse().unwrap()
}

async fn set_active(agent: &Agent, active: bool) {
    passports::set_active(
        agent.app.service(),
        &agent.id.parse().unwrap(),
        active,
        &why(),
    )
    .await
    .unwrap();
}

/// Rules on a platform, sweeps its ratings, and lets the 5 seconds pass in which an instance may not know.
async fn rule(platform: &Platform, ruling: Ruling) {
    let service = platform.app.service();
    let id = platform.id.parse().unwrap();
    platforms::rule_on(service, &id, ruling, &why())
        .await
        .unwrap();
    ratings::sweep(service, &id, Default::default())
        .await
        .unwrap();
    platform.app.advance(5 * moltid_tests::SECOND);
}

/// A passport's audit log, an entry to a line, sorted.
async fn audit(app: &TestApp, agent: &Agent) -> Vec<String> {
    let subject = Subject::Passport(agent.id.parse().unwrap());
    let mut entries = Vec::new();
    let keep = |entry| {
        entries.push(entry);
        ControlFlow::Continue(())
    };
    records::each_entry(app.service(), &subject, Default::default(), keep)
        .await
        .unwrap();
    let mut lines: Vec<_> = entries
        .into_iter()
        .map(|e| {
            format!(
                "{} {} {} {}",
                e.actor,
                e.action,
                e.detail,
                e.reason.unwrap_or_default()
            )
            .trim_end()
            .to_owned()
        })
        .collect();
    lines.sort();
    lines
}

/// Lets `meanwhile` run between the reads of a request and its write.
async fn interrupted<T>(
    app: &TestApp,
    (route, body): (Route, Value),
    meanwhile: impl Future<Output = T>,
) -> (Reply, T, usize) {
    let slow = app.another().await;
    let (release, arrival) = slow.proxy.hold("TransactWriteItems");
    let (reply, outcome) = tokio::join!(slow.post(route, body), async {
        arrival.await.unwrap();
        let outcome = meanwhile.await;
        drop(release);
        outcome
    });
    let calls = slow.proxy.take_calls();
    let writes = calls
        .iter()
        .filter(|call| call.operation == "TransactWriteItems");
    (reply, outcome, writes.count())
}
