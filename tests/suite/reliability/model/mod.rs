//! Seeded random operations, with every answer compared to a plain model of the API reference.
//!
//! `MOLTID_MODEL_STEPS=100000 cargo test model -- --nocapture` runs long; `MOLTID_MODEL_SEED` picks the first seed.

mod agents;
mod doors;
mod feeds;
mod keys;
mod moderation;
mod owners;
mod platforms;
mod state;
mod tiers;

use std::collections::BTreeMap;

use fastrand::Rng;
use moltid_tests::proxy::Fault;
use moltid_tests::*;
use state::{Expected, Model};

/// Answers stop varying once the names are taken and the Telegram slots are full, so a long run is many short ones.
const EPISODE: u64 = 500;

struct Run {
    app: TestApp,
    model: Model,
    random: Rng,
    faults: bool,
    seen: BTreeMap<String, u64>,
}

impl Run {
    /// Sends a request, perhaps through faults, and compares the answer with `expected`. Gives the whole of its data.
    async fn check(&mut self, route: Route, body: Value, expected: Expected) -> Option<Value> {
        let reply = self.send(route, &body).await;
        let data = reply.body["data"].clone();
        let outcome = data["denial_code"].as_str().unwrap_or(reply.code());
        *self
            .seen
            .entry(format!("{} {outcome}", route.binary()))
            .or_default() += 1;
        match expected {
            Err((status, code)) => assert_eq!(
                (reply.status, reply.code()),
                (status, code),
                "{route:?} {body}"
            ),
            Ok(expected) => {
                let mut fixed = data.as_object().cloned().unwrap_or_default();
                // Restatements of other fields, which the route's own tests pin.
                let restated = [
                    "expires",
                    "denial_reason",
                    "keys",
                    "key_changed_at",
                    "standing",
                    "appeal",
                ];
                fixed.retain(|name, _| {
                    !RANDOM_FIELDS.contains(&name.as_str()) && !restated.contains(&name.as_str())
                });
                assert_eq!(
                    (reply.status, Value::from(fixed)),
                    (route.status(), expected),
                    "{route:?} {body} gave {}",
                    reply.text
                );
                return Some(data);
            }
        }
        None
    }

    /// One fault must not show at all. An outage may give a 503, and the request is then sent again.
    async fn send(&mut self, route: Route, body: &Value) -> Reply {
        let dice = if self.faults {
            self.random.u32(..100)
        } else {
            100
        };
        let at = self.random.usize(..3);
        let answering: Vec<_> = Fault::ALL
            .into_iter()
            .filter(|fault| !fault.hangs())
            .collect();
        let fault = self.pick(&answering);
        if dice < 2 {
            self.app.proxy.plan(|_, _| Some(Fault::FailBefore));
            let reply = self.app.post(route, body.clone()).await;
            if reply.status != 503 {
                self.app.proxy.clear_faults();
                return reply;
            }
        }
        self.app.proxy.plan(move |n, call| {
            // A counter's write that is sent twice may count twice, so those faults have a test of their own.
            let counts_twice = call.request["Key"].to_string().contains("COUNTER#")
                && fault != Fault::Throttle
                && fault != Fault::FailBefore;
            (dice < 25 && n == at && call.operation != "SendEmail" && !counts_twice)
                .then_some(fault)
        });
        let reply = self.app.post(route, body.clone()).await;
        self.app.proxy.clear_faults();
        reply
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    /// An index, most often one of the latest.
    fn recent(&mut self, count: usize) -> Option<usize> {
        let reach = if self.random.u32(..5) == 0 {
            count
        } else {
            count.min(3)
        };
        (count > 0).then(|| count - 1 - self.random.usize(..reach))
    }

    fn wait(&mut self, seconds: u64) {
        self.model.now += seconds;
        self.app.advance(SECOND * seconds as u32);
    }

    /// Few of the usual steps end in an admission, and a limit needs many in one window.
    async fn step_around_the_gate(&mut self) -> Option<()> {
        if self.model.keys.is_empty() {
            self.request_otp().await;
            return self.verify_otp().await;
        }
        match self.random.u32(..40) {
            0 => self.request_otp().await,
            1 => self.verify_otp().await,
            2..5 => self.configure().await,
            5..8 => {
                self.challenge().await;
                self.solve().await
            }
            8..12 => self.attest().await,
            12..17 => self.every_door().await,
            17 => {
                self.wait(1_000);
                Some(())
            }
            _ => self.gate().await,
        }
    }

    async fn step(&mut self) -> Option<()> {
        match self.random.u32(..136) {
            114..118 => self.block().await,
            118..124 => self.appeal().await,
            124..128 => self.answer_appeal().await,
            128 => self.dismiss_appeal().await,
            129..132 => self.read_flags().await,
            132..136 => self.gate().await,
            110..114 => self.change_key().await,
            100..102 => self.configure().await,
            102 => self.toggle_proxy_key().await,
            103..110 => self.every_door().await,
            0..6 => self.request_otp().await,
            6..13 => self.verify_otp().await,
            13..15 => self.recover().await,
            15 => self.rotate_key().await,
            16..30 => self.gate().await,
            30..38 => self.attest().await,
            38..40 => self.attestations().await,
            40..42 => self.revoke().await,
            42..45 => self.rule().await,
            45..48 => self.challenge().await,
            // Or most challenges would expire, and few tokens be live.
            48..53 => {
                self.challenge().await;
                self.solve().await
            }
            53..65 => self.solve().await,
            65..84 => self.act_as_holder().await,
            84..91 => self.tell_bot().await,
            91..93 => self.rule_on_passport().await,
            93..=98 => {
                let spans: &[u64] = if self.random.u32(..6) == 0 {
                    &[57_600, 86_399, 86_400, 30 * 86_400]
                } else {
                    &[1, 59, 299, 300, 600, 900, 3_300, 3_600]
                };
                let seconds = self.pick(spans);
                self.wait(seconds);
                Some(())
            }
            _ => {
                self.app.table.drop_expired(self.app.service().now()).await;
                self.model.drop_expired();
                Some(())
            }
        }
    }
}

async fn episodes(
    steps: u64,
    faults: bool,
    step: impl AsyncFn(&mut Run) -> Option<()>,
) -> BTreeMap<String, u64> {
    // The two tests share no seed. It also decides the SDK's idempotency tokens, which a shared table remembers.
    let default = if faults { 2 } else { 0 };
    let first = std::env::var("MOLTID_MODEL_SEED").map_or(default, |seed| seed.parse().unwrap());
    let mut seen = BTreeMap::new();
    for seed in first..first + steps.div_ceil(EPISODE) {
        println!("seed {seed}");
        let manual = seed % 4 == 3;
        let app = TestApp::with(&[
            ("MAILS_PER_SOURCE_HOUR", "6"),
            ("SOLVE_CREDITS_PER_DAY", "3"),
            ("PLATFORM_APPROVAL", if manual { "manual" } else { "open" }),
        ])
        .await;
        // The agents' keys come from the thread's generator.
        fastrand::seed(seed);
        let model = Model::new(manual, (0..5).map(|_| app.unenrolled_agent()));
        let mut run = Run {
            app,
            model,
            random: Rng::with_seed(seed),
            faults,
            seen,
        };
        let mut done = 0;
        while done < EPISODE {
            done += u64::from(step(&mut run).await.is_some());
        }
        run.app.assert_counts_match_rows().await;
        seen = run.seen;
    }
    seen
}

#[tokio::test]
async fn the_service_agrees_with_the_model() {
    let seen = episodes(2 * EPISODE, false, Run::step).await;
    assert!(
        seen.len() > 35 && seen.contains_key("platform-verify ok"),
        "the run was too dull: {seen:#?}"
    );
}

#[tokio::test]
async fn it_still_agrees_through_faults() {
    let steps = std::env::var("MOLTID_MODEL_STEPS").map_or(EPISODE, |steps| steps.parse().unwrap());
    let seen = episodes(steps, true, Run::step).await;
    println!("{steps} steps; answers by route and code: {seen:#?}");
    assert!(seen.len() > 35, "the run was too dull");
}

#[tokio::test]
async fn tiers_and_their_limits_agree_with_the_model_under_faults() {
    let seen = episodes(EPISODE, true, Run::step_around_the_gate).await;
    for outcome in ["platform-verify ok", "every door limit_reached"] {
        assert!(seen.contains_key(outcome), "no {outcome}: {seen:#?}");
    }
}

#[tokio::test]
async fn owners_agree_with_their_model_under_faults() {
    let steps = std::env::var("MOLTID_MODEL_STEPS").map_or(EPISODE, |steps| steps.parse().unwrap());
    let app = TestApp::new().await;
    let mut owners = owners::Owners::new(&app).await;
    let mut run = Run {
        app,
        model: Model::new(false, std::iter::empty()),
        random: Rng::with_seed(
            std::env::var("MOLTID_MODEL_SEED").map_or(0, |seed| seed.parse().unwrap()),
        ),
        faults: true,
        seen: BTreeMap::new(),
    };
    for _ in 0..steps {
        owners.step(&mut run).await;
    }
    run.app.assert_counts_match_rows().await;
    for outcome in [
        "a block follows",
        "agent-join owner_set",
        "owner-prove rate_limited",
        "platform-verify passport_inactive",
    ] {
        assert!(
            run.seen.contains_key(outcome),
            "no {outcome}: {:#?}",
            run.seen
        );
    }
}

#[tokio::test]
async fn feeds_agree_with_their_model_when_records_are_repeated_reordered_and_fail() {
    let steps = std::env::var("MOLTID_MODEL_STEPS").map_or(300, |steps| steps.parse().unwrap());
    let first = std::env::var("MOLTID_MODEL_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut seen = BTreeMap::new();
    for seed in first..first + u64::div_ceil(steps, 300) {
        println!("seed {seed}");
        let app = TestApp::with_site().await.0;
        let mut feeds = feeds::Feeds::new(&app).await;
        let mut run = Run {
            app,
            model: Model::new(false, std::iter::empty()),
            random: Rng::with_seed(seed),
            faults: true,
            seen,
        };
        for step in 0..300 {
            feeds.step(&mut run).await;
            if step == 200 {
                feeds.storm(&mut run).await;
            }
        }
        feeds.compare(&mut run).await;
        seen = run.seen;
    }
    println!("{steps} steps; events in feeds, by type: {seen:#?}");
    assert!(seen.len() >= 9, "the run was too dull");
}
