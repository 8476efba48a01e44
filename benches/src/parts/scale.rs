//! What the gate costs as the table and a passport's ratings grow.

use std::time::Instant;

use anyhow::{Result, ensure};
use moltid_shared::text::sha256_hex;
use moltid_shared::token::TokenId;
use moltid_tests::cost::measure;
use moltid_tests::{Agent, DAY, Platform, TestApp, json};

use crate::report::{Report, Target};

const CALLS: usize = 500;
const ROUNDS: usize = 11;

pub async fn run(report: &mut Report) -> Result<()> {
    let small = with_passports(10_000).await?;
    let large = with_passports(1_000_000).await?;
    compare(
        report,
        "Table size: µs for each gate call",
        ["10,000 passports", "1,000,000 passports"],
        [small.clone(), large],
    )
    .await?;

    let forum = small.0.clone();
    let app = &small.0.app;
    let plain = app.agent().await;
    let rated = app.agent().await;
    for n in 0..1_000 {
        let key = moltid_functions::service::fixtures::make_platform(
            app.service(),
            format!("site{n}").parse()?,
        )
        .await?;
        forum.with_key(key.as_str()).rate(&rated, 1).await;
    }
    let side = |agent: Agent| (forum.clone(), vec![agent.token]);
    compare(
        report,
        "Ratings: µs for each gate call",
        ["no ratings", "1,000 ratings"],
        [side(plain), side(rated)],
    )
    .await
}

/// Copies of a real passport's row under other ids, and tokens for a random sample of them.
async fn with_passports(count: usize) -> Result<(Platform, Vec<String>)> {
    let (app, forum, agent) = TestApp::trio().await;
    let row: dynoxide::Item = serde_json::from_value(
        app.table
            .row(&format!("PASSPORT#{}", agent.id), "PROFILE")
            .await,
    )?;
    let id = |n: usize| sha256_hex(&n.to_string());
    let copy = |n| {
        let mut copy = row.clone();
        copy.insert(
            "pk".into(),
            dynoxide::AttributeValue::S(format!("PASSPORT#{}", id(n))),
        );
        copy
    };
    for first in (0..count).step_by(100_000) {
        let rows = (first..count.min(first + 100_000)).map(copy).collect();
        app.world
            .cloud
            .table
            .import_items(&app.world.settings.table, rows, Default::default())?;
    }
    let passport =
        moltid_functions::service::passports::get(app.service(), &agent.id.parse()?).await?;
    let key = app.signing_key().await;
    let mut random = fastrand::Rng::with_seed(1);
    let token = |_| -> Result<String> {
        let id = id(random.usize(..count)).parse()?;
        let jti = TokenId(random.u128(..).to_be_bytes());
        let claims = passport.claims(&id, "moltid", jti, DAY, app.service().now());
        Ok(key.sign(&claims)?.as_str().into())
    };
    Ok((
        forum,
        (0..CALLS * ROUNDS).map(token).collect::<Result<_>>()?,
    ))
}

async fn compare(
    report: &mut Report,
    title: &'static str,
    names: [&str; 2],
    sides: [(Platform, Vec<String>); 2],
) -> Result<()> {
    let mut times = [Vec::new(), Vec::new()];
    let mut units = [0.0; 2];
    for round in 0..ROUNDS {
        for (side, (forum, tokens)) in sides.iter().enumerate() {
            let started = Instant::now();
            for n in 0..CALLS {
                ensure!(
                    forum
                        .verdict(&tokens[(round * CALLS + n) % tokens.len()])
                        .await
                        == "allowed"
                );
            }
            times[side].push(started.elapsed().as_secs_f64() * 1e6 / CALLS as f64);
            units[side] = measure(&forum.app, forum.ask(&tokens[0], json!({}))).await[1] as f64;
        }
    }
    report.medians(title, names, &times);
    let [few, many] = names;
    report.ratio(
        &format!("gate time: {many} / {few}"),
        &times[1],
        &times[0],
        Target::AtMost(1.2),
    );
    report.figure(
        &format!("gate read units: {many} / {few}"),
        units[1] / units[0],
        Target::AtMost(1.0),
    );
    Ok(())
}
