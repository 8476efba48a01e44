//! The model of feeds: each acknowledged change is noted for the accounts that must hear of it.
//!
//! The stream runs late, and its records are repeated, shuffled and failed. Each account follows its feed with one cursor.

use std::collections::{BTreeMap, BTreeSet};

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_shared::time::Timestamp;
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use super::Run;
use crate::routes::platform::appeals::dismiss;
use crate::{rule, set_active};

const ACCOUNTS: usize = 4;

struct Account {
    key: Platform,
    is_suspended: bool,
    /// The one account in its `trusted_platforms`, if it has that option.
    trusts: Option<usize>,
    expected: Vec<String>,
    reader: Value,
    read: Vec<Value>,
}

struct Passport {
    agent: Agent,
    owner: Option<usize>,
    is_paused: bool,
    is_deactivated: bool,
    visited: BTreeSet<usize>,
    ratings: [i64; ACCOUNTS],
    /// The status of its appeal against each account. An appeal outlasts its flag.
    appeals: BTreeMap<usize, &'static str>,
}

pub struct Feeds {
    accounts: Vec<Account>,
    passports: Vec<Passport>,
    /// Every record so far, since any may come again.
    records: Vec<Value>,
}

/// An event's second, type and data.
fn gist(time: &str, kind: &str, data: &Value) -> String {
    format!("{time:.19} {kind} {data}")
}

impl Feeds {
    pub async fn new(app: &TestApp) -> Self {
        let mut accounts = Vec::new();
        for number in 0..ACCOUNTS {
            accounts.push(Account {
                key: app.platform(&format!("site{number}")).await,
                is_suspended: false,
                trusts: None,
                expected: Vec::new(),
                reader: json!({ "limit": 7 }),
                read: Vec::new(),
            });
        }
        let mut passports = Vec::new();
        for _ in 0..3 {
            passports.push(Passport {
                agent: app.agent().await,
                owner: None,
                is_paused: false,
                is_deactivated: false,
                visited: BTreeSet::new(),
                ratings: [0; ACCOUNTS],
                appeals: BTreeMap::new(),
            });
        }
        Self {
            accounts,
            passports,
            records: Vec::new(),
        }
    }

    pub async fn step(&mut self, run: &mut Run) {
        run.wait(200);
        let (account, passport) = (run.random.usize(..ACCOUNTS), run.random.usize(..3));
        match run.random.u32(..40) {
            0 => self.toggle_suspension(run, account).await,
            1..3 => self.toggle_deactivation(run, passport).await,
            3..6 => self.rotate(run, passport).await,
            6..9 => self.run_stream_badly(run).await,
            _ if self.accounts[account].is_suspended => self.toggle_suspension(run, account).await,
            9..12 => self.read(account).await,
            12..14 => self.visit(run, account, passport).await,
            14..16 => self.trust(run, account).await,
            16..21 => self.act_as_owner(run, account, passport).await,
            21..30 => self.appeal_or_answer(run, account, passport).await,
            _ => {
                let rating = run.pick(&[-1, -1, -1, 0, 1]);
                self.rate(run, account, passport, rating).await;
            }
        }
    }

    fn tell(&mut self, run: &Run, to: impl IntoIterator<Item = usize>, kind: &str, data: Value) {
        let now = Timestamp::from_seconds(run.app.seconds()).to_string();
        for account in BTreeSet::from_iter(to) {
            self.accounts[account]
                .expected
                .push(gist(&now, kind, &data));
        }
    }

    fn watchers(&self, passport: usize) -> Vec<usize> {
        let state = &self.passports[passport];
        let watches =
            |account: &usize| state.visited.contains(account) || state.ratings[*account] == 1;
        (0..ACCOUNTS).filter(watches).collect()
    }

    fn tell_all(&mut self, run: &Run, passport: usize, kind: &str, mut data: Value) {
        let state = &self.passports[passport];
        data["passport_id"] = state.agent.id.as_str().into();
        let to = self.watchers(passport).into_iter().chain(state.owner);
        self.tell(run, to, kind, data);
    }

    fn tell_of_flag(&mut self, run: &Run, rater: usize, passport: usize, counts: bool) {
        let mut to = self.watchers(passport);
        to.retain(|&to| to != rater && self.accounts[to].trusts.is_none_or(|only| only == rater));
        let state = &self.passports[passport];
        to.extend(state.owner);
        let data =
            json!({ "passport_id": state.agent.id, "platform_id": self.accounts[rater].key.id });
        let kind = if counts {
            "passport.flagged"
        } else {
            "passport.unflagged"
        };
        self.tell(run, to, kind, data);
    }

    fn tell_of_stop(&mut self, run: &Run, passport: usize, is_stopped: bool, by: &str) {
        let kind = if is_stopped {
            "passport.stopped"
        } else {
            "passport.resumed"
        };
        self.tell_all(run, passport, kind, json!({ "by": by }));
    }

    async fn call(&self, run: &mut Run, account: usize, route: Route, mut fields: Value) -> Value {
        fields["api_key"] = self.accounts[account].key.key.as_str().into();
        run.send(route, &fields).await.data(route.status())
    }

    async fn rate(&mut self, run: &mut Run, account: usize, passport: usize, rating: i64) {
        let old = self.passports[passport].ratings[account];
        if old == 1 || rating == 1 {
            self.drain(run).await;
        }
        let fields = json!({ "passport_id": self.passports[passport].agent.id, "rating": rating });
        self.call(run, account, Route::Attest, fields).await;
        self.passports[passport].ratings[account] = rating;
        if (old == -1) != (rating == -1) {
            self.tell_of_flag(run, account, passport, rating == -1);
        }
    }

    async fn toggle_suspension(&mut self, run: &mut Run, account: usize) {
        let was_suspended = self.accounts[account].is_suspended;
        self.accounts[account].is_suspended = !was_suspended;
        for passport in 0..self.passports.len() {
            if self.passports[passport].ratings[account] == -1 {
                self.tell_of_flag(run, account, passport, was_suspended);
            }
        }
        let ruling = if was_suspended {
            StatusChange::Reinstate
        } else {
            StatusChange::Suspend
        };
        rule(&self.accounts[account].key, ruling).await;
    }

    async fn toggle_deactivation(&mut self, run: &mut Run, passport: usize) {
        let state = &mut self.passports[passport];
        set_active(&state.agent, state.is_deactivated).await;
        state.is_deactivated = !state.is_deactivated;
        let is_stopped = state.is_deactivated;
        self.tell_of_stop(run, passport, is_stopped, "operator");
    }

    fn can_act(&self, passport: usize) -> bool {
        let state = &self.passports[passport];
        !state.is_paused && !state.is_deactivated
    }

    async fn rotate(&mut self, run: &mut Run, passport: usize) {
        if !self.can_act(passport) {
            return;
        }
        let agent = &mut self.passports[passport].agent;
        let new = agent.with_new_key();
        let reply = run
            .send(Route::RotateAgentKey, &agent.rotation_request(&new))
            .await;
        // A passport changes its key ten times a day at most.
        if reply.code() != "rate_limited" {
            reply.ok();
            *agent = new;
            self.tell_all(run, passport, "passport.key_changed", json!({}));
        }
    }

    async fn visit(&mut self, run: &mut Run, account: usize, passport: usize) {
        self.drain(run).await;
        let state = &mut self.passports[passport];
        let platform = &self.accounts[account].key.id;
        let line = activity::visit(
            platform,
            &state.agent.id,
            "allowed",
            run.app.service().now(),
        );
        run.app.deliver(&[line]).await.unwrap();
        state.visited.insert(account);
    }

    async fn trust(&mut self, run: &mut Run, account: usize) {
        self.drain(run).await;
        let new = run.random.bool().then(|| run.random.usize(..ACCOUNTS));
        let old = std::mem::replace(&mut self.accounts[account].trusts, new);
        let [before, after] = [old, new].map(|trusted| match trusted {
            Some(only) => json!({ "policy": { "trusted_platforms": [format!("site{only}")] } }),
            None => json!({ "policy": {} }),
        });
        self.call(run, account, Route::Configure, after.clone())
            .await;
        if old != new {
            let data = json!({ "key": "default", "before": before, "after": after });
            self.tell(run, [account], "settings.changed", data);
        }
    }

    async fn act_as_owner(&mut self, run: &mut Run, account: usize, passport: usize) {
        let state = &self.passports[passport];
        let id = state.agent.id.clone();
        let Some(owner) = state.owner else {
            if self.can_act(passport) {
                let code = self.accounts[account].key.join_code().await;
                run.send(Route::Join, &state.agent.join_request(&code))
                    .await
                    .ok();
                self.passports[passport].owner = Some(account);
                self.tell(run, [account], "agent.joined", json!({ "passport_id": id }));
            }
            return;
        };
        if self.accounts[owner].is_suspended {
            return;
        }
        let changes = [
            ("paused", true),
            ("paused", false),
            ("paused", false),
            ("release", true),
        ];
        let (field, value) = run.pick(&changes);
        let fields = json!({ "passport_ids": [id], field: value });
        self.call(run, owner, Route::UpdateAgents, fields).await;
        let is_paused = field == "paused" && value;
        if std::mem::replace(&mut self.passports[passport].is_paused, is_paused) != is_paused {
            self.tell_of_stop(run, passport, is_paused, "owner");
        }
        self.passports[passport]
            .owner
            .take_if(|_| field == "release");
    }

    /// Takes the appeal against the account's flag one step on.
    async fn appeal_or_answer(&mut self, run: &mut Run, account: usize, passport: usize) {
        let can_act = self.can_act(passport);
        let rater = self.accounts[account].key.id.clone();
        let state = &mut self.passports[passport];
        let (id, owner) = (state.agent.id.clone(), state.owner);
        let status = match state.appeals.get(&account) {
            _ if state.ratings[account] != -1 => return,
            None if can_act => {
                state.agent.solve().await;
                let body = json!({ "passport_token": state.agent.token, "platform_id": rater, "text": "Fixed" });
                run.send(Route::Appeal, &body).await.created();
                state.appeals.insert(account, "open");
                return self.tell(
                    run,
                    [account],
                    "appeal.opened",
                    json!({ "passport_id": id }),
                );
            }
            Some(&"open") => run.pick(&["upheld", "lifted", "lifted"]),
            Some(&"upheld") => "dismissed",
            _ => return,
        };
        if status == "lifted" {
            state.ratings[account] = 0;
            self.tell_of_flag(run, account, passport, false);
        } else {
            state.appeals.insert(account, status);
        }
        if status == "dismissed" {
            dismiss(&self.passports[passport].agent, &rater).await;
        } else {
            let fields = json!({ "passport_id": id, "uphold": status == "upheld" });
            self.call(run, account, Route::AnswerAppeal, fields).await;
        }
        let data = json!({ "passport_id": id, "platform_id": rater, "status": status });
        self.tell(run, owner, "appeal.answered", data);
    }

    /// Two workers get the new records and some old ones, each in an order of its own, and may stop at any call.
    async fn run_stream_badly(&mut self, run: &mut Run) {
        let mut first = run.app.outbox().await;
        self.records.extend(first.clone());
        first.extend(run.random.choose_multiple(self.records.iter().cloned(), 3));
        let mut second = first.clone();
        run.random.shuffle(&mut first);
        run.random.shuffle(&mut second);
        second.truncate(2);
        let at = run.random.usize(..20 * first.len() + 1);
        let fault = run.pick(&[Fault::FailBefore, Fault::FailAfter, Fault::DropAfter]);
        // Three in a row outlast the SDK's retries.
        let is_down = move |number| (at..at + 3).contains(&number);
        run.app
            .proxy
            .plan(move |number, _| is_down(number).then_some(fault));
        tokio::join!(run.app.stream(&first), run.app.stream(&second));
        run.app.proxy.clear_faults();
    }

    /// Watchers are found when an event is sent, so the outbox must be empty before they change.
    async fn drain(&mut self, run: &mut Run) {
        while !run.app.outbox().await.is_empty() {
            self.run_stream_badly(run).await;
        }
    }

    async fn read(&mut self, account: usize) {
        let account = &mut self.accounts[account];
        account
            .read
            .extend(account.key.read_feed(&mut account.reader).await);
    }

    /// An account turns a flag on and off 110 times in one hour. Each feed gets 100 of those, and then the latest.
    pub async fn storm(&mut self, run: &mut Run) {
        self.compare(run).await;
        self.rate(run, 0, 0, 0).await;
        self.rate(run, 1, 0, 1).await;
        if self.accounts[1].trusts.is_some() {
            self.trust_all(run, 1).await;
        }
        self.compare(run).await;
        run.wait(3_600 - run.app.seconds() % 3_600);
        for number in 0..110 {
            run.wait(1);
            self.rate(run, 0, 0, number % 2 - 1).await;
        }
        self.drain(run).await;
        run.wait(3_600);
        run.app.run_workers().await;
        assert_eq!(self.accounts[1].expected.len(), 110);
        for account in 0..ACCOUNTS {
            let (expected, read) = self.take_both(run, account).await;
            let most = if account == 0 { 110 } else { 101 };
            assert_eq!(read.len(), expected.len().min(most));
            assert!(
                read.is_sorted_by(|a, b| a < b) && read.iter().all(|one| expected.contains(one))
            );
            assert_eq!(read.last(), expected.last());
        }
    }

    async fn trust_all(&mut self, run: &mut Run, account: usize) {
        while self.accounts[account].trusts.is_some() {
            run.wait(1);
            self.trust(run, account).await;
        }
    }

    /// What an account should have read since this was last called, and what it has, each sorted.
    async fn take_both(&mut self, run: &mut Run, index: usize) -> (Vec<String>, Vec<String>) {
        self.read(index).await;
        let account = &mut self.accounts[index];
        let mut read = Vec::new();
        for event in std::mem::take(&mut account.read) {
            *run.seen.entry(event["type"].text()).or_default() += 1;
            read.push(gist(
                &event["timestamp"].text(),
                &event["type"].text(),
                &event["data"],
            ));
        }
        let mut expected = std::mem::take(&mut account.expected);
        expected.sort();
        read.sort();
        (expected, read)
    }

    pub async fn compare(&mut self, run: &mut Run) {
        for account in 0..ACCOUNTS {
            if self.accounts[account].is_suspended {
                self.toggle_suspension(run, account).await;
            }
        }
        self.drain(run).await;
        for account in 0..ACCOUNTS {
            let (expected, read) = self.take_both(run, account).await;
            assert_eq!(read, expected, "site{account}");
        }
    }
}
