//! The integration tests.
//!
//! - `routes`: each HTTP route, laid out like `functions/src/routes`.
//! - `cli`: the `moltid` command for agents and platforms, and the local server.
//! - `operator`: `moltid admin`.
//! - `contract`: what others rely on, such as the OpenAPI file, the template, stored data and the client crate.
//! - `reliability`: races, faults, crashes, forgeries and the model test.
#![expect(clippy::unwrap_used, reason = "a failure here fails a test")]

mod cli {
    mod activity;
    pub mod agent;
    mod ban_lists;
    mod configure;
    mod dev_routes;
    mod doors;
    pub mod events;
    mod identity;
    mod joining;
    mod moderation;
    mod network;
    mod owner_story;
    mod owners;
    pub mod platform;
    mod rotate_key;
    mod serve;
    mod tiers;
    mod warnings;
    mod webhook;
}
mod contract {
    mod client;
    mod client_discovery;
    mod client_events;
    mod client_owners;
    mod cost;
    mod formats;
    pub mod lambda;
    mod openapi;
    mod template;
    mod vectors;
    mod workers;
}
mod operator {
    pub mod admin;
    mod deploy_check;
    pub mod doctor;
    mod domain_bans;
    mod events;
    mod gateway_probe;
    mod moderation;
    mod rings;
    mod search;
    mod upgrade;
}
mod reliability {
    mod activity;
    mod crashes;
    mod events;
    mod faults;
    mod key_races;
    mod limits;
    mod model;
    mod moderation_races;
    mod owner_races;
    mod parsers;
    mod races;
    mod scale;
    mod tokens;
}
mod routes {
    mod agent {
        mod challenge;
        mod guardian;
        mod heartbeat;
        mod revoke_tokens;
        mod rotate_key;
        mod scope_token;
        mod solve;
        mod telegram_connect;
        mod telegram_verify;
        mod verify_token;
    }
    mod every_route;
    mod oauth;
    mod owner {
        mod agents;
        mod doors;
        mod prove;
    }
    pub mod platform {
        mod activity;
        pub mod appeals;
        mod attest;
        mod attestations;
        mod block;
        pub mod change_contact;
        mod configure;
        pub mod directory;
        mod events;
        mod flags;
        mod flags_need_visit;
        mod forward_auth;
        mod lookup;
        mod preview;
        mod recovery;
        mod request_otp;
        mod revoke;
        mod rotate_key;
        mod signed_requests;
        mod tiers;
        mod verify;
        mod verify_otp;
        mod webhook;
    }
    mod rs256;
    mod site {
        mod documents;
        mod pages;
    }
    mod telegram {
        mod webhook;
    }
}

use std::ops::ControlFlow;

use moltid_functions::service::audit::Subject;
use moltid_functions::service::operator::platforms::{self, StatusChange};
use moltid_functions::service::operator::{audit_log, passports, ratings};
use moltid_shared::wire::Reason;
use moltid_tests::{Agent, Platform, Reply, Route, TestApp, Value};

fn audit_reason() -> Reason {
    "a test".parse().unwrap()
}

async fn set_active(agent: &Agent, active: bool) {
    passports::set_active(
        agent.app.service(),
        &agent.id.parse().unwrap(),
        active,
        &audit_reason(),
    )
    .await
    .unwrap();
}

/// Applies the operator's ruling to a platform and its ratings, then moves the clock past the 5-second platform cache.
async fn rule(platform: &Platform, ruling: StatusChange) {
    let service = platform.app.service();
    let id = platform.id.parse().unwrap();
    platforms::change_status(service, &id, ruling, &audit_reason())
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
    audit_log::each_entry(app.service(), &subject, Default::default(), keep)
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
