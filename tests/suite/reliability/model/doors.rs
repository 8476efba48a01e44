//! The steps of stored settings, and a visit to every door.

use moltid_tests::doors::SITE;
use moltid_tests::*;

use super::state::{Key, Policy, Tier, first_denial, points, refuse_if};
use super::{Run, tiers};

impl Run {
    /// Sends an admin's request, and gives its data if the key is the platform's newest.
    async fn as_admin(&mut self, key: &Key, route: Route, mut body: Value) -> Option<Value> {
        body["api_key"] = key.text.as_str().into();
        let allowed = self.model.authenticate(key).and(refuse_if(
            key.until != u64::MAX,
            403,
            "key_not_allowed",
        ));
        let reply = self.send(route, &body).await;
        assert_eq!(
            (reply.status, reply.code()),
            allowed.err().unwrap_or((route.status(), "ok"))
        );
        self.wait(5);
        allowed.ok().map(|()| reply.body["data"].clone())
    }

    pub async fn configure(&mut self) -> Option<()> {
        let key = self.key()?;
        let policy = Policy {
            min_trust: self.pick(&[0, 0, 0, 200]),
            require_audience: self.random.u32(..6) == 0,
            require_signature: self.random.u32(..8) == 0,
        };
        let has_origin = self.random.u32(..4) > 0;
        let tiers = self.pick(&tiers::CHOICES);
        let body = json!({
            "tiers": Vec::from_iter(tiers.iter().map(Tier::json)),
            "policy": { "min_trust": points(policy.min_trust), "require_audience": policy.require_audience, "require_signature": policy.require_signature },
            "origins": Vec::from_iter(has_origin.then_some(SITE)),
        });
        if self.as_admin(&key, Route::Configure, body).await.is_some() {
            let site = self.model.platforms.get_mut(&key.platform)?;
            site.policy = policy;
            site.tiers = tiers;
            site.has_origin = has_origin;
        }
        Some(())
    }

    pub async fn toggle_proxy_key(&mut self) -> Option<()> {
        let key = self.key()?;
        let old = self.model.platforms[&key.platform].proxy_key.clone();
        let route = if old.is_some() {
            Route::DeleteKey
        } else {
            Route::CreateKey
        };
        if let Some(answer) = self
            .as_admin(&key, route, json!({ "name": "proxy", "role": "gate" }))
            .await
        {
            self.model.platforms.get_mut(&key.platform)?.proxy_key =
                answer["api_key"].as_str().map(Into::into);
            let reply = self
                .send(
                    Route::Me,
                    &json!({ "api_key": old.as_deref().or(answer["api_key"].as_str()) }),
                )
                .await;
            assert_eq!(reply.status, if old.is_some() { 401 } else { 200 });
        }
        Some(())
    }

    pub async fn every_door(&mut self) -> Option<()> {
        let key = self
            .key()
            .filter(|key| self.model.authenticate(key).is_ok())?;
        let at = self.recent(self.model.tokens.len())?;
        let model = &self.model;
        let token = &model.tokens[at];
        let site = &model.platforms[&key.platform];
        let state = &model.passports[token.passport];
        let merit = model.merit(token.passport, |_| true);
        let placing = model.place(&key.platform, token.passport, &merit);
        let by_id = first_denial([
            (!state.active, "passport_inactive"),
            (site.blocks.contains(&token.passport), "passport_blocked"),
            (placing.is_flagged, "passport_flagged"),
            (merit.score < site.policy.min_trust, "trust_too_low"),
        ])
        .or(placing.unmet);
        let is_foreign = token
            .scope
            .as_ref()
            .map_or(site.policy.require_audience, |(audience, _)| {
                *audience != key.platform
            });
        let by_token = first_denial([
            (model.now >= token.until, "token_invalid"),
            (site.policy.require_signature, "signature_required"),
            (is_foreign, "wrong_audience"),
            (model.is_revoked(token), "token_revoked"),
        ]);
        let by_signature = first_denial([(!site.has_origin, "wrong_audience")]);
        let by_assertion = first_denial([(site.policy.require_signature, "signature_required")]);
        let own_denials = [
            by_token,
            by_token,
            by_token,
            by_signature,
            by_signature,
            by_assertion,
            None,
        ];
        let mut expected = own_denials.map(|denial| denial.or(by_id).unwrap_or("allowed"));
        let platform = Platform {
            app: self.app.clone(),
            id: key.platform.clone(),
            key: site.proxy_key.clone().unwrap_or(key.text),
        };
        let (passport, agent) = (token.passport, state.agent.with_token(&token.text));
        if let Some(tier) = placing.tier.filter(|tier| tier.is_limited) {
            // The doors that count, in the order in which they are asked.
            for door in [2, 0, 1, 3, 4] {
                if expected[door] == "allowed"
                    && self.model.count(&platform.id, passport, tier).is_none()
                {
                    expected[door] = "limit_reached";
                }
            }
        }
        assert_eq!(platform.every_door(&agent).await, expected);
        *self
            .seen
            .entry(format!("every door {}", expected[3]))
            .or_default() += 1;
        Some(())
    }
}
