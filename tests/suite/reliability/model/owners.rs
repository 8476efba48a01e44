//! The model of owners. It notes each passport's loss of an owner as it happens, which the service works out at the door.

use std::collections::{BTreeMap, BTreeSet};

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::doors::PAGE;
use moltid_tests::*;

use super::Run;
use crate::rule;

const DOMAINS: [&str; 3] = ["example.com", "example.net", "example.org"];
const DAY_SECONDS: u64 = 86_400;
const NINETY_DAYS: u64 = 90 * DAY_SECONDS;

#[derive(Default)]
struct Account {
    /// The domain, and when it was proven.
    proof: Option<(&'static str, u64)>,
    last_domain: Option<&'static str>,
    moved_at: Option<u64>,
    /// The join code, and when it was made.
    code: Option<(String, u64)>,
    all_paused: bool,
    suspended: bool,
}

#[derive(Default)]
struct Passport {
    account: Option<usize>,
    paused: bool,
    released_at: Option<u64>,
    lost: BTreeMap<&'static str, u64>,
}

pub struct Owners {
    forum: Platform,
    keys: Vec<Platform>,
    agents: Vec<Agent>,
    accounts: [Account; 3],
    passports: [Passport; 4],
    blocked: BTreeSet<&'static str>,
}

impl Owners {
    /// Every account's record is published at every domain.
    pub async fn new(app: &TestApp) -> Self {
        let forum = app.platform("forum").await;
        forum.configure(json!({ "origins": [doors::SITE] })).await;
        forum.start_blocking().await;
        let mut keys = Vec::new();
        for name in ["acme", "globex", "initech"] {
            keys.push(app.platform(name).await);
        }
        for domain in DOMAINS {
            let mut records = Vec::new();
            for key in &keys {
                records.push(key.record_for(domain).await);
            }
            app.publish(domain, &records).await;
        }
        let mut agents = Vec::new();
        for _ in 0..4 {
            agents.push(app.agent().await);
        }
        Self {
            forum,
            keys,
            agents,
            accounts: Default::default(),
            passports: Default::default(),
            blocked: BTreeSet::new(),
        }
    }

    fn proof_of(&self, passport: usize) -> Option<(&'static str, u64)> {
        let account = &self.accounts[self.passports[passport].account?];
        account.proof.filter(|_| !account.suspended)
    }

    fn owner_of(&self, passport: usize) -> Option<&'static str> {
        self.proof_of(passport).map(|(domain, _)| domain)
    }

    /// One random change, and then a look at one passport from the forum's doors.
    pub async fn step(&mut self, run: &mut Run) {
        run.wait(10);
        let before = [0, 1, 2, 3].map(|passport| self.owner_of(passport));
        let changed_at = run.app.seconds();
        let (account, passport) = (run.random.usize(..3), run.random.usize(..4));
        let domain = run.pick(&DOMAINS);
        match run.random.u32(..40) {
            0..3 => self.block(run, domain).await,
            3 => self.toggle_suspension(account).await,
            4 => {
                let days = run.pick(&[8, 45, 89]);
                run.wait(days * DAY_SECONDS);
            }
            5..15 => self.join(run, account, passport).await,
            _ if self.accounts[account].suspended => self.toggle_suspension(account).await,
            15..21 => self.prove(run, account, domain).await,
            21 => self.remove_proof(run, account).await,
            22..28 => self.make_code(run, account).await,
            28..30 => self.set_all_paused(run, account).await,
            _ => self.update(run, account, passport).await,
        }
        for (passport, owner) in before.into_iter().enumerate() {
            if let Some(lost) = owner.filter(|_| self.owner_of(passport) != owner) {
                self.passports[passport].lost.insert(lost, changed_at);
            }
            let lost = &mut self.passports[passport].lost;
            lost.retain(|_, lost_at| run.app.seconds() < *lost_at + NINETY_DAYS);
        }
        self.look(run, passport).await;
    }

    async fn call(
        run: &mut Run,
        key: &Platform,
        route: Route,
        mut fields: Value,
        expected: &str,
    ) -> Reply {
        fields["api_key"] = key.key.as_str().into();
        Self::send(run, route, fields, expected).await
    }

    async fn send(run: &mut Run, route: Route, body: Value, expected: &str) -> Reply {
        let reply = run.send(route, &body).await;
        let outcome = reply.body["data"]["denial_code"]
            .as_str()
            .unwrap_or(reply.code());
        assert_eq!(outcome, expected, "{route:?} {body} gave {}", reply.text);
        *run.seen
            .entry(format!("{} {outcome}", route.binary()))
            .or_default() += 1;
        reply
    }

    async fn prove(&mut self, run: &mut Run, index: usize, domain: &'static str) {
        let now = run.app.seconds();
        let account = &mut self.accounts[index];
        let is_move = account.last_domain.is_some_and(|last| last != domain);
        let is_too_soon = is_move
            && account
                .moved_at
                .is_some_and(|moved_at| now < moved_at + NINETY_DAYS);
        let expected = if is_too_soon { "rate_limited" } else { "ok" };
        Self::call(
            run,
            &self.keys[index],
            Route::Prove,
            json!({ "domain": domain }),
            expected,
        )
        .await;
        if is_too_soon {
            return;
        }
        if is_move {
            account.moved_at = Some(now);
        }
        account.last_domain = Some(domain);
        account.proof = account.proof.filter(|_| !is_move).or(Some((domain, now)));
    }

    async fn remove_proof(&mut self, run: &mut Run, account: usize) {
        Self::call(
            run,
            &self.keys[account],
            Route::Prove,
            json!({ "remove": true }),
            "ok",
        )
        .await;
        self.accounts[account].proof = None;
    }

    async fn make_code(&mut self, run: &mut Run, account: usize) {
        let made = Self::call(
            run,
            &self.keys[account],
            Route::NewJoinCode,
            json!({}),
            "ok",
        )
        .await;
        self.accounts[account].code = Some((made.created()["join_code"].text(), run.app.seconds()));
    }

    async fn join(&mut self, run: &mut Run, index: usize, agent: usize) {
        let account = &self.accounts[index];
        let Some((code, made_at)) = account.code.clone() else {
            return;
        };
        let now = run.app.seconds();
        let is_live = now < made_at + 7 * DAY_SECONDS && !account.suspended;
        let passport = &mut self.passports[agent];
        let is_older_than_release = passport
            .released_at
            .is_some_and(|released_at| made_at < released_at);
        let lost = passport
            .lost
            .values()
            .filter(|lost_at| now < *lost_at + NINETY_DAYS);
        let expected = match passport.account {
            Some(own) if own != index && is_live => "owner_set",
            Some(_) => "ok",
            None if !is_live || is_older_than_release => "join_code_invalid",
            None if lost.count() >= 3 => "rate_limited",
            None => "ok",
        };
        Self::send(
            run,
            Route::Join,
            self.agents[agent].join_request(&code),
            expected,
        )
        .await;
        if expected == "ok" {
            passport.account.get_or_insert(index);
        }
    }

    async fn update(&mut self, run: &mut Run, account: usize, agent: usize) {
        let (field, value) = run.pick(&[("paused", true), ("paused", false), ("release", true)]);
        let passport = &mut self.passports[agent];
        let is_own = passport.account == Some(account);
        let expected = if is_own { "ok" } else { "passport_not_found" };
        let fields = json!({ "passport_ids": [self.agents[agent].id], field: value });
        Self::call(
            run,
            &self.keys[account],
            Route::UpdateAgents,
            fields,
            expected,
        )
        .await;
        if !is_own {
            return;
        }
        passport.paused = field == "paused" && value;
        if field == "release" {
            passport.account = None;
            passport.released_at = Some(run.app.seconds());
        }
    }

    async fn set_all_paused(&mut self, run: &mut Run, account: usize) {
        let all_paused = run.random.u32(..3) == 0;
        let fields = json!({ "all_paused": all_paused });
        Self::call(run, &self.keys[account], Route::UpdateAgents, fields, "ok").await;
        self.accounts[account].all_paused = all_paused;
    }

    async fn toggle_suspension(&mut self, index: usize) {
        let account = &mut self.accounts[index];
        account.suspended = !account.suspended;
        let ruling = if account.suspended {
            StatusChange::Suspend
        } else {
            StatusChange::Reinstate
        };
        rule(&self.keys[index], ruling).await;
    }

    async fn block(&mut self, run: &mut Run, domain: &'static str) {
        let blocked = !self.blocked.remove(domain);
        let fields = json!({ "owner_ids": [format!("domain:{domain}")], "blocked": blocked });
        Self::call(run, &self.forum, Route::Block, fields, "ok").await;
        self.blocked.extend(blocked.then_some(domain));
    }

    async fn look(&self, run: &mut Run, index: usize) {
        let passport = &self.passports[index];
        let is_all_paused = passport
            .account
            .is_some_and(|account| self.accounts[account].all_paused);
        let mut owners = passport.lost.keys().copied().chain(self.owner_of(index));
        let expected = if passport.paused || is_all_paused {
            "passport_inactive"
        } else if owners.any(|owner| self.blocked.contains(owner)) {
            "passport_blocked"
        } else {
            "ok"
        };
        let headers = Value::from_iter(self.agents[index].signed().headers());
        let request =
            json!({ "signed_request": { "method": "GET", "url": PAGE, "headers": headers } });
        let answer = Self::call(run, &self.forum, Route::Verify, request, expected)
            .await
            .ok();
        if expected == "ok" {
            let owner = self.proof_of(index).map(|(domain, proven_at)| {
                let age_days = (run.app.seconds() - proven_at) / DAY_SECONDS;
                json!({ "id": format!("domain:{domain}"), "name": domain, "age_days": age_days })
            });
            has!(answer, { "owner": owner });
        }
        if expected == "passport_blocked" && passport.account.is_none() {
            *run.seen.entry("a block follows".into()).or_default() += 1;
        }
    }
}
