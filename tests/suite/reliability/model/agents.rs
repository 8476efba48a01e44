//! The steps that an agent and its owner take, and the operator's rulings on a passport.

use moltid_tests::*;

use super::Run;
use super::state::{Challenge, Connect, Token, first_denial, points, refuse_if};

const PLACE_KEPT: u64 = 30 * 86_400;

impl Run {
    pub async fn challenge(&mut self) -> Option<()> {
        let passport = self.random.usize(..5);
        let Agent { public_key, id, .. } = &self.model.passports[passport].agent;
        let expected =
            json!({ "difficulty": 6, "expires_in": 300, "algorithm": "sha256-leading-zero-bits" });
        let given = self
            .check(
                Route::Challenge,
                json!({ "public_key": public_key, "passport_id": id }),
                Ok(expected),
            )
            .await?;
        self.model.challenges.push(Challenge {
            given,
            passport,
            until: self.model.now + 300,
            used: false,
            gone: false,
        });
        Some(())
    }

    pub async fn solve(&mut self) -> Option<()> {
        let at = self.recent(self.model.challenges.len())?;
        let flaw = self.random.u32(..12);
        let Challenge {
            given,
            passport,
            until,
            used,
            gone,
        } = self.model.challenges[at].clone();
        let model = &mut self.model;
        let mut body = model.passports[passport]
            .agent
            .answer_to(&given, u64::from(flaw == 0));
        let other = model.passports[(passport + 1) % 5]
            .agent
            .answer_to(&given, 0);
        ["signature", "passport_id"]
            .into_iter()
            .zip(1..)
            .filter(|&(_, n)| n == flaw)
            .for_each(|(name, _)| body[name] = other[name].clone());
        let expected = refuse_if(gone || flaw == 2, 404, "challenge_not_found")
            .and(refuse_if(model.now >= until, 410, "challenge_expired"))
            .and(refuse_if(used, 409, "challenge_used"))
            .and(refuse_if(flaw == 0, 400, "pow_invalid"))
            .and(refuse_if(flaw == 1, 401, "signature_invalid"))
            .and(refuse_if(!model.passports[passport].active, 403, "passport_inactive"))
            .map(|()| {
                model.challenges[at].used = true;
                model.passports[passport].solves.push(model.now);
                let merit = model.merit(passport, |_| true);
                json!({ "trust_score": points(merit.score), "age_days": merit.age, "expires_in": 86_400 })
            });
        if let Some(solved) = self.check(Route::Solve, body, expected).await {
            let text = solved["passport_token"].text();
            let until = self.model.now + 86_400;
            self.model.tokens.push(Token {
                text,
                passport,
                until,
                revoked: false,
                scope: None,
            });
        }
        Some(())
    }

    pub async fn act_as_holder(&mut self) -> Option<()> {
        use Route::*;
        let at = self.recent(self.model.tokens.len())?;
        let user = self.random.i64(1..3);
        let audience = format!("site{}", self.random.u32(..3));
        let mut route = self.pick(&[
            VerifyToken,
            VerifyToken,
            Heartbeat,
            Heartbeat,
            ScopeToken,
            TelegramConnect,
            TelegramConnect,
            TelegramVerify,
            RevokeTokens,
        ]);
        if route == RevokeTokens && self.random.bool() {
            route = TelegramVerify;
        }
        let token = self.model.tokens[at].clone();
        let now = self.model.now;
        let model = &mut self.model;
        let passport = token.passport;
        let body = json!({ "passport_token": token.text, "audience": audience, "telegram_handle": format!("owner_{user}") });
        let standing = refuse_if(now >= token.until, 401, "token_invalid")
            .and(refuse_if(
                token.scope.is_some() && route != VerifyToken,
                403,
                "token_scoped",
            ))
            .and(refuse_if(model.is_revoked(&token), 401, "token_revoked"))
            .and(refuse_if(
                !model.passports[passport].active,
                403,
                "passport_inactive",
            ));
        let expected = match route {
            VerifyToken => {
                let merit = model.merit(passport, |_| true);
                let mut valid = model.profile(passport, &merit);
                valid["valid"] = true.into();
 if model.passports[passport].recovery_key.is_some() { valid["guardian"] = "key".into(); }
                let denial = standing.err().map(|(_, code)| code).or(first_denial([(merit.flags > 0, "passport_flagged")]));
                Ok(denial.map_or(valid, |code| json!({ "valid": false, "denial_code": code })))
            }
            Heartbeat => standing.map(|()| {
                let beats = &mut model.passports[passport].beats;
                let credited = beats.last().is_none_or(|last| now >= last + 3_300);
                beats.extend(credited.then_some(now));
                let next = beats[beats.len() - 1] + 3_300 - now;
                let merit = model.merit(passport, |_| true);
                json!({ "credited": credited, "next_credit_in": next, "trust_score": points(merit.score), "abuse_flags": merit.flags })
            }),
            ScopeToken => standing
                .and(refuse_if(!model.platforms.contains_key(&audience), 404, "platform_not_found"))
                .map(|()| json!({ "expires_in": (token.until - now).min(900) })),
            RevokeTokens => standing.map(|()| {
                model.tokens.iter_mut().for_each(|token| token.revoked |= token.passport == passport);
                model.passports[passport].connect.iter_mut().for_each(|connect| connect.until = 0);
                json!({ "revoked": true })
            }),
            TelegramConnect => standing.map(|()| json!({ "expires_in": 900 })),
            _ => standing.and(model.passports[passport].connect.clone().ok_or((404, "link_not_requested"))).and_then(|connect| {
                let handle = format!("owner_{}", connect.user);
                match connect.confirmed {
                    true => Ok(json!({ "status": "verified", "telegram_handle": handle })),
                    false if connect.revoked || now >= connect.until => Err((410, "link_expired")),
                    false => Ok(json!({ "status": "pending", "telegram_handle": handle, "expires_in": connect.until - now })),
                }
            }),
        };
        match (route, self.check(route, body, expected).await) {
            (ScopeToken, Some(scoped)) => {
                let text = scoped["passport_token"].text();
                let until = token.until.min(now + 900);
                self.model.tokens.push(Token {
                    text,
                    until,
                    scope: Some((audience, at)),
                    ..token
                });
            }
            (TelegramConnect, Some(made)) => {
                self.model.link_codes.push((made["code"].text(), passport));
                self.model.passports[passport].connect = Some(Connect {
                    user,
                    code: made["code"].text(),
                    until: now + 900,
                    confirmed: false,
                    token: at,
                    revoked: false,
                });
            }
            _ => {}
        }
        Some(())
    }

    /// Sends a code or an unlink, and then compares the account's list with the model's.
    pub async fn tell_bot(&mut self) -> Option<()> {
        let at = self.recent(self.model.link_codes.len())?;
        let user = self.random.i64(1..3);
        let unlink = self.random.u32(..5) == 0;
        let (code, passport) = self.model.link_codes[at].clone();
        let now = self.model.now;
        let model = &mut self.model;
        let state = &mut model.passports[passport];
        let unexpired = state
            .connect
            .as_ref()
            .filter(|connect| !connect.confirmed && now < connect.until);
        let mine = unexpired.is_some_and(|connect| {
            !connect.revoked && connect.code == code && connect.user == user
        });
        let text = format!("/unlink {:.8}", state.agent.id);
        let held: Vec<_> = model
            .places
            .iter()
            .filter(|&(&(by, _), &until)| by == user && now < until)
            .map(|(place, _)| place.1)
            .collect();
        if unlink && state.linked == Some(user) {
            (state.linked, state.connect) = (None, unexpired.cloned());
            model.places.insert((user, passport), now + PLACE_KEPT);
        } else if !unlink && mine && state.active && (held.len() < 3 || held.contains(&passport)) {
            model.places.extend(
                state
                    .linked
                    .replace(user)
                    .map(|earlier| ((earlier, passport), now + PLACE_KEPT)),
            );
            model.places.insert((user, passport), u64::MAX);
            state.connect.as_mut()?.confirmed = true;
        }
        let reply = self
            .send(
                Route::TelegramWebhook,
                &update(user, if unlink { &text } else { &code }),
            )
            .await;
        has!(reply.body, { "chat_id": user });
        *self
            .seen
            .entry(format!(
                "telegram-webhook {:.16}",
                reply.body["text"].text()
            ))
            .or_default() += 1;
        let listed = self
            .send(Route::TelegramWebhook, &update(user, "/agents"))
            .await
            .text;
        for state in &self.model.passports {
            assert_eq!(listed.contains(&state.agent.id), state.linked == Some(user));
        }
        Some(())
    }

    pub async fn rule_on_passport(&mut self) -> Option<()> {
        let passport = self.random.usize(..5);
        let ruling = self.random.u32(..6);
        let state =
            Some(&mut self.model.passports[passport]).filter(|state| !state.solves.is_empty())?;
        if ruling < 2 {
            state
                .ratings
                .values_mut()
                .filter(|rating| rating.0 == -1)
                .for_each(|rating| (rating.0, rating.2) = (0, self.model.now));
            state.follow_flags(self.model.now);
            moltid_functions::service::operator::ratings::clear_flags(
                self.app.service(),
                &state.agent.id.parse().unwrap(),
                None,
                &crate::audit_reason(),
            )
            .await
            .unwrap();
        } else {
            state.active = ruling > 2;
            crate::set_active(&state.agent, state.active).await;
        }
        Some(())
    }
}
