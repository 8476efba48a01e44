//! The steps of blocks and appeals.

use moltid_tests::*;

use super::Run;
use super::state::{Appeal, Refusal, refuse_if};

impl Run {
    pub async fn block(&mut self) -> Option<()> {
        let key = self.key()?;
        let passport = self.random.usize(..5);
        let blocked = self.random.u32(..3) == 0;
        let allowed = self.model.authenticate(&key);
        let blocks = &mut self.model.platforms.get_mut(&key.platform)?.blocks;
        let expected = allowed.map(|()| {
            let changed = if blocked {
                blocks.insert(passport)
            } else {
                blocks.remove(&passport)
            };
            json!({ "changed": u8::from(changed) })
        });
        let id = &self.model.passports[passport].agent.id;
        let body = json!({ "api_key": key.text, "passport_ids": [id], "blocked": blocked });
        self.check(Route::Block, body, expected).await;
        self.wait(5);
        Some(())
    }

    /// A recent token, its passport, and whether it may act for it.
    fn holder(&mut self) -> Option<(String, usize, Result<(), Refusal>)> {
        let at = self.recent(self.model.tokens.len())?;
        let model = &self.model;
        let token = &model.tokens[at];
        let allowed = refuse_if(model.now >= token.until, 401, "token_invalid")
            .and(refuse_if(token.scope.is_some(), 403, "token_scoped"))
            .and(refuse_if(model.is_revoked(token), 401, "token_revoked"))
            .and(refuse_if(
                !model.passports[token.passport].active,
                403,
                "passport_inactive",
            ));
        Some((token.text.clone(), token.passport, allowed))
    }

    pub async fn appeal(&mut self) -> Option<()> {
        let (token, passport, allowed) = self.holder()?;
        let state = &mut self.model.passports[passport];
        let rater = self.random.choice(state.ratings.keys())?.clone();
        let expected = allowed
            .and(refuse_if(
                !state.is_flagged_by(&rater),
                404,
                "flag_not_found",
            ))
            .and_then(|()| {
                let appeal = state.appeals.entry(rater.clone()).or_insert(Appeal {
                    status: "open",
                    set_aside: None,
                });
                refuse_if(appeal.status == "dismissed", 409, "appeal_closed")
                    .map(|()| json!({ "status": appeal.status }))
            });
        let body = json!({ "passport_token": token, "platform_id": rater, "text": "Fixed" });
        self.check(Route::Appeal, body, expected).await;
        Some(())
    }

    /// A passport and a platform that it has appealed to at some time.
    fn some_appeal(&mut self) -> Option<(usize, String)> {
        let passports = self.model.passports.iter().enumerate();
        let all: Vec<_> = passports
            .flat_map(|(at, state)| state.appeals.keys().map(move |by| (at, by.clone())))
            .collect();
        self.random.choice(all)
    }

    pub async fn answer_appeal(&mut self) -> Option<()> {
        let (passport, platform) = self.some_appeal()?;
        let key = self
            .model
            .keys
            .iter()
            .rfind(|key| key.platform == platform)?
            .clone();
        let uphold = self.random.bool();
        let allowed = self.model.authenticate(&key);

        let mut waiting: Vec<_> = self
            .model
            .passports
            .iter_mut()
            .filter_map(|state| {
                (state.undecided_appeal(&platform)?.status == "open")
                    .then(|| state.agent.id.clone())
            })
            .collect();
        waiting.sort();
        if allowed.is_ok() {
            let caller = Platform {
                app: self.app.clone(),
                id: platform.clone(),
                key: key.text.clone(),
            };
            assert_eq!(caller.appellants().await, waiting);
        }

        let now = self.model.now;
        let state = &mut self.model.passports[passport];
        let expected = allowed.and_then(|()| {
            let appeal = state
                .undecided_appeal(&platform)
                .ok_or((404, "appeal_not_found"))?;
            appeal.status = if uphold { "upheld" } else { "open" };
            if !uphold {
                let rating = state.ratings.get_mut(&platform).unwrap();
                rating.0 = 0;
                rating.2 = now;
                state.follow_flags(now);
            }
            Ok(json!({ "status": if uphold { "upheld" } else { "lifted" } }))
        });
        let body = json!({ "api_key": key.text, "passport_id": state.agent.id, "uphold": uphold });
        self.check(Route::AnswerAppeal, body, expected).await;
        Some(())
    }

    pub async fn dismiss_appeal(&mut self) -> Option<()> {
        let (passport, platform) = self.some_appeal()?;
        let state = &mut self.model.passports[passport];
        if let Some(appeal) = state.undecided_appeal(&platform) {
            appeal.status = "dismissed";
        }
        let found = crate::routes::platform::appeals::dismiss(&state.agent, &platform).await;
        assert_eq!(found, state.is_flagged_by(&platform));
        Some(())
    }

    pub async fn read_flags(&mut self) -> Option<()> {
        let (token, passport, _) = self.holder().filter(|(_, _, allowed)| allowed.is_ok())?;
        let page = self
            .send(Route::OwnFlags, &json!({ "passport_token": token }))
            .await
            .ok();
        let gist = |flag: &Value| {
            json!([
                flag["platform_id"],
                flag["counted"],
                flag["appeal"]["status"]
            ])
        };
        let state = &self.model.passports[passport];
        let flaggers = state
            .ratings
            .keys()
            .filter(|platform| state.is_flagged_by(platform));
        let expected = flaggers.map(|platform| {
            json!([
                platform,
                self.model.counts(platform),
                state.appeals.get(platform).map(|appeal| appeal.status)
            ])
        });
        assert_eq!(
            Vec::from_iter(page["flags"].as_array()?.iter().map(gist)),
            Vec::from_iter(expected)
        );
        Some(())
    }
}
