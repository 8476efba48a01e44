//! The steps that a platform takes, and the operator's rulings on one. Each gives `None` if it can't be taken yet.

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_shared::time::Timestamp;
use moltid_tests::*;

use super::Run;
use super::state::{Key, Request, Site, first_denial, points, refuse_if};

impl Run {
    pub fn key(&mut self) -> Option<Key> {
        let count = self.model.keys.len();
        (count > 0).then(|| self.model.keys[self.random.usize(..count)].clone())
    }

    fn mailbox(&mut self) -> String {
        format!("box{}@example.com", self.random.u32(..3))
    }

    fn name(&mut self) -> String {
        format!(
            "site{}",
            self.random.usize(..self.model.platforms.len() + 2)
        )
    }

    fn add_key(&mut self, platform: &str, answer: Option<Value>, grace: Option<u64>) {
        let Some(answer) = answer else { return };
        if grace.is_none() {
            self.model.platforms.get_mut(platform).unwrap().proxy_key = None;
        }
        for key in self
            .model
            .keys
            .iter_mut()
            .filter(|key| key.platform == platform)
        {
            key.until = grace.map_or(0, |grace| {
                if key.until == u64::MAX {
                    self.model.now + grace
                } else {
                    key.until
                }
            });
        }
        self.model.keys.push(Key {
            text: answer["api_key"].text(),
            platform: platform.into(),
            until: u64::MAX,
        });
        self.wait(5);
    }

    pub async fn request_otp(&mut self) -> Option<()> {
        let name = self.name();
        let mailbox = self.mailbox();
        let model = &self.model;
        let held = model
            .requests
            .get(&name)
            .is_some_and(|open| model.now < open.until && open.mailbox != mailbox);
        let sent: Vec<_> = model
            .mails
            .iter()
            .filter(|(_, at)| model.now < at + 3_600)
            .collect();
        let expected = refuse_if(
            held || model.platforms.contains_key(&name),
            409,
            "name_taken",
        )
        .and(refuse_if(
            sent.len() >= 6 || sent.iter().filter(|(to, _)| *to == mailbox).count() >= 3,
            429,
            "rate_limited",
        ))
        .map(|()| json!({ "platform_id": name, "email_hint": "b***@example.com" }));
        if self
            .check(
                Route::RequestOtp,
                json!({ "name": name, "contact_email": mailbox }),
                expected,
            )
            .await
            .is_some()
        {
            self.model.mails.push((mailbox.clone(), self.model.now));
            self.model.requests.insert(
                name,
                Request {
                    mailbox,
                    code: self.app.last_code(),
                    until: self.model.now + 600,
                    wrong: 0,
                },
            );
        }
        Some(())
    }

    pub async fn verify_otp(&mut self) -> Option<()> {
        let name = self.name();
        let right = self.random.bool();
        let now = self.model.now;
        let mut otp = "000000".to_owned();
        let expected = self
            .model
            .requests
            .get_mut(&name)
            .ok_or((404, "otp_not_found"))
            .and_then(|open| {
                otp = format!(
                    "{:06}",
                    (open.code.parse::<u32>().unwrap() + u32::from(!right)) % 1_000_000
                );
                refuse_if(open.wrong >= 3, 423, "otp_locked").and(refuse_if(
                    now >= open.until,
                    410,
                    "otp_expired",
                ))?;
                open.wrong += u32::from(!right);
                refuse_if(!right, 400, "otp_incorrect").map(|()| json!({ "platform_id": name }))
            });
        let answer = self
            .check(
                Route::VerifyOtp,
                json!({ "platform_id": name, "otp": otp }),
                expected,
            )
            .await;
        if answer.is_some() {
            let mailbox = self.model.requests.remove(&name)?.mailbox;
            let is_tainted = self
                .model
                .platforms
                .values()
                .any(|site| site.suspended && site.mailbox == mailbox);
            self.model.platforms.insert(
                name.clone(),
                Site {
                    mailbox,
                    approved: !self.model.manual && !is_tainted,
                    ..Site::default()
                },
            );
        }
        self.add_key(&name, answer, None);
        Some(())
    }

    pub async fn recover(&mut self) -> Option<()> {
        let name = self.name();
        let mailbox = self.mailbox();
        let now = self.model.now;
        let mails = self.app.mail().len();
        let same_address = self
            .model
            .platforms
            .values()
            .filter(|site| site.mailbox == mailbox);
        let sent = same_address
            .flat_map(|site| &site.recoveries)
            .filter(|&at| now < at + 3_600)
            .count();
        let site = self.model.platforms.get_mut(&name);
        let expected = refuse_if(site.is_none(), 404, "platform_not_found")
            .map(|()| json!({ "platform_id": name, "email_hint": "b***@example.com" }));
        let site = site.filter(|site| site.mailbox == mailbox && sent < 3);
        let mailed = site.map(|site| site.recoveries.push(now)).is_some();
        self.check(
            Route::RequestOtp,
            json!({ "name": name, "contact_email": mailbox, "recover": true }),
            expected,
        )
        .await;
        assert_eq!(self.app.mail().len(), mails + usize::from(mailed));
        if mailed {
            let delay = self.pick(&[0, 0, 4_199, 4_200]);
            self.wait(delay);
            let expected = refuse_if(delay == 4_200, 410, "otp_expired")
                .map(|()| json!({ "platform_id": name }));
            let answer = self
                .check(
                    Route::VerifyOtp,
                    json!({ "platform_id": name, "otp": self.app.last_code() }),
                    expected,
                )
                .await;
            self.add_key(&name, answer, None);
        }
        Some(())
    }

    pub async fn rotate_key(&mut self) -> Option<()> {
        let key = self.key()?;
        let grace = self.pick(&[0, 3_600, 604_800]);
        let expected = self.model.authenticate(&key).and(refuse_if(
            key.until != u64::MAX,
            401,
            "invalid_api_key",
        ));
        let expected = expected.map(|()| json!({ "platform_id": key.platform }));
        let answer = self
            .check(
                Route::RotateKey,
                json!({ "api_key": key.text, "grace_seconds": grace }),
                expected,
            )
            .await;
        self.add_key(&key.platform, answer, Some(grace));
        Some(())
    }

    pub async fn gate(&mut self) -> Option<()> {
        let key = self.key()?;
        let token = self
            .recent(self.model.tokens.len())
            .filter(|_| self.random.u32(..4) > 0);
        let token = token.map(|at| self.model.tokens[at].clone());
        let passport = token
            .as_ref()
            .map_or(self.random.usize(..5), |token| token.passport);
        let trust = self.pick(&[0, 0, 0, 101, 601]);
        let age = self.pick(&[0, 0, 0, 0, 1]);
        let ratings = self.pick(&[0, 0, 0, 0, 1]);
        let link = self.random.u32(..5) == 0;
        let scoped = self.random.u32(..8) == 0;
        let trusted = self.random.bool().then(|| vec![self.name()]);
        let mut body = json!({
            "api_key": key.text, "min_trust": points(trust), "min_age_days": age, "min_positive_ratings": ratings,
            "require_linked": link.then_some(["telegram"]), "trusted_platforms": trusted,
        });
        let model = &self.model;
        let state = &self.model.passports[passport];
        let merit = model.merit(passport, |by| {
            trusted
                .as_ref()
                .is_none_or(|trusted| by == key.platform || by == trusted[0])
        });
        let on_token =
            |test: &dyn Fn(&super::state::Token) -> bool| token.as_ref().is_some_and(test);
        let policy = model.platforms[&key.platform].policy;
        let placing = model.place(&key.platform, passport, &merit);
        let denial = first_denial([
            (on_token(&|token| model.now >= token.until), "token_invalid"),
            (
                token.is_some() && policy.require_signature,
                "signature_required",
            ),
            (
                on_token(&|token| {
                    token
                        .scope
                        .as_ref()
                        .map_or(scoped || policy.require_audience, |(audience, _)| {
                            *audience != key.platform
                        })
                }),
                "wrong_audience",
            ),
            (on_token(&|token| model.is_revoked(token)), "token_revoked"),
            (state.solves.is_empty(), "passport_not_found"),
            (!state.active, "passport_inactive"),
            (
                model.platforms[&key.platform].blocks.contains(&passport),
                "passport_blocked",
            ),
            (placing.is_flagged, "passport_flagged"),
            (merit.score < trust.max(policy.min_trust), "trust_too_low"),
            (merit.age < age, "too_young"),
            (merit.positive < ratings, "too_few_ratings"),
            (link && state.linked.is_none(), "link_required"),
        ])
        .or(placing.unmet);
        let mut answer = model.profile(passport, &merit);
        match denial {
            Some("token_invalid") => answer = json!({ "allowed": false, "denial_code": denial }),
            Some(code) => {
                answer =
                    json!({ "allowed": false, "denial_code": code, "passport_id": state.agent.id })
            }
            None => {
                (
                    answer["allowed"],
                    answer["challenge_count"],
                    answer["platform_id"],
                ) = (json!(true), json!(state.solves.len()), json!(key.platform))
            }
        }
        let id = state.agent.id.clone();
        if let Some(tier) = placing.tier.filter(|_| denial.is_none()) {
            answer["tier"] = tier.name.into();
            if merit.flags > 0 {
                answer["flags_ignored"] = merit.flags.into();
            }
            if tier.is_limited {
                answer["limited"] = true.into();
            }
            if tier.is_limited && token.is_some() && model.authenticate(&key).is_ok() {
                let reset_in = model.reset_in();
                match self.model.count(&key.platform, passport, tier) {
                    Some(remaining) => {
                        answer["limit"] = json!({ "remaining": remaining, "reset_in": reset_in })
                    }
                    None => {
                        answer = json!({ "allowed": false, "denial_code": "limit_reached", "passport_id": id, "tier": tier.name, "retry_in": reset_in })
                    }
                }
            }
        }
        let model = &self.model;
        if let Some(unknown) = trusted
            .iter()
            .flatten()
            .find(|id| !model.platforms.contains_key(*id))
        {
            answer["warnings"] = json!([format!(
                "trusted_platforms names \"{unknown}\", which is not registered. Check its spelling: no flag counts \
                 under it, and anyone can register it."
            )]);
        }
        match &token {
            Some(token) => {
                (body["passport_token"], body["require_audience"]) =
                    (json!(token.text), json!(scoped))
            }
            None => body["passport_id"] = json!(id),
        }
        let expected = model.authenticate(&key).map(|()| answer);
        self.check(
            if token.is_some() {
                Route::Verify
            } else {
                Route::Lookup
            },
            body,
            expected,
        )
        .await;
        Some(())
    }

    pub async fn attest(&mut self) -> Option<()> {
        let key = self.key()?;
        let passport = self.random.usize(..5);
        let rating = self.pick(&[-1, -1, 0, 1, 1, 1]);
        let metadata = self.pick(&[json!(null), json!({ "n": 1 })]);
        let model = &mut self.model;
        let id = model.passports[passport].agent.id.clone();
        let allowed = model.authenticate(&key).and(refuse_if(
            model.passports[passport].solves.is_empty(),
            404,
            "passport_not_found",
        ));
        let expected = allowed.map(|()| {
            let ratings = &mut model.passports[passport].ratings;
            if ratings.get(&key.platform).is_none_or(|old| (old.0, &old.1) != (rating, &metadata)) {
                ratings.insert(key.platform.clone(), (rating, metadata.clone(), model.now));
            }
            model.passports[passport].follow_flags(model.now);
            let merit = model.merit(passport, |_| true);
            let mut answer = json!({ "passport_id": id, "platform": key.platform, "rating": rating, "trust_score": points(merit.score), "abuse_flags": merit.flags });
            if model.manual || !model.counts(&key.platform) {
                answer["counted"] = model.counts(&key.platform).into();
            }
            answer
        });
        self.check(
            Route::Attest,
            json!({ "api_key": key.text, "passport_id": id, "rating": rating, "metadata": metadata }),
            expected,
        )
        .await;
        Some(())
    }

    pub async fn attestations(&mut self) -> Option<()> {
        let key = self.key()?;
        let limit = self.random.usize(1..4);
        let row = |passport: &super::state::Passport| {
            let (rating, metadata, at) = passport.ratings.get(&key.platform)?;
            Some(
                json!({ "passport_id": passport.agent.id, "rating": rating, "metadata": metadata, "updated_at": Timestamp::from_seconds(*at).to_string() }),
            )
        };
        let mut rows: Vec<_> = self.model.passports.iter().filter_map(row).collect();
        rows.sort_by_key(|row| row["passport_id"].text());
        let cursor = (rows.len() > limit).then(|| rows[limit - 1]["passport_id"].clone());
        rows.truncate(limit);
        let expected = self
            .model
            .authenticate(&key)
            .map(|()| json!({ "attestations": rows, "next_cursor": cursor }));
        self.check(
            Route::Attestations,
            json!({ "api_key": key.text, "limit": limit }),
            expected,
        )
        .await;
        Some(())
    }

    pub async fn revoke(&mut self) -> Option<()> {
        let key = self.key()?;
        let at = self.recent(self.model.tokens.len())?;
        let token = self.model.tokens[at].clone();
        let foreign = token
            .scope
            .is_some_and(|(audience, _)| audience != key.platform);
        let expected = self
            .model
            .authenticate(&key)
            .and(refuse_if(foreign, 403, "wrong_audience"));
        self.model.tokens[at].revoked |= expected.is_ok();
        if let Some(connect) = self.model.passports[token.passport]
            .connect
            .as_mut()
            .filter(|_| expected.is_ok())
        {
            connect.revoked |= connect.token == at;
        }
        let expected = expected.map(
            |()| json!({ "revoked": true, "passport_id": self.model.passports[token.passport].agent.id, "reason": "" }),
        );
        self.check(
            Route::Revoke,
            json!({ "api_key": key.text, "passport_token": token.text }),
            expected,
        )
        .await;
        Some(())
    }

    pub async fn rule(&mut self) -> Option<()> {
        let id = self.key()?.platform;
        let ruling = self.pick(&[
            StatusChange::Approve,
            StatusChange::Suspend,
            StatusChange::Reinstate,
            StatusChange::Reinstate,
        ]);
        let site = self.model.platforms.get_mut(&id)?;
        match ruling {
            StatusChange::Approve => site.approved = true,
            ruling => site.suspended = ruling == StatusChange::Suspend,
        }
        crate::rule(
            &Platform {
                app: self.app.clone(),
                id,
                key: String::new(),
            },
            ruling,
        )
        .await;
        self.model.now += 5;
        Some(())
    }
}
