//! Builds an API Gateway event for each door and each kind of credential.

use std::sync::Arc;

use anyhow::{Result, ensure};
use moltid_functions::domain::passport::Passport;
use moltid_functions::service::passports;
use moltid_functions::service::signing::signer;
use moltid_shared::token::TokenKey;
use moltid_tests::doors::{PAGE, SITE, form, token_request};
use moltid_tests::lambda::{Function, event};
use moltid_tests::{Agent, Platform, Route, Value, json};

use crate::testbed::Testbed;

/// What the agent shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shown {
    SeenToken,
    NewToken,
    Signature,
    /// At `lookup`.
    Id,
    /// At the token route.
    Assertion,
}

/// How the platform and the agent are set up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setup {
    /// A stored policy, and an agent with no owner.
    Policy,
    /// Three tiers too, and an agent whose owner puts it in the second.
    Tiers,
    /// That tier also has a rate limit.
    Counted,
}

impl Setup {
    pub const ALL: [Self; 3] = [Self::Policy, Self::Tiers, Self::Counted];

    fn owner_domain(self) -> Option<&'static str> {
        match self {
            Self::Policy => None,
            Self::Tiers => Some("example.com"),
            Self::Counted => Some("example.org"),
        }
    }

    fn settings(self) -> Value {
        let mut settings = json!({ "origins": [SITE], "policy": { "min_trust": 1 } });
        if self != Self::Policy {
            settings["tiers"] = json!([
                { "name": "member", "when": { "rated_by_us": true }, "ignore_flags": true },
                { "name": "owned", "when": { "require_owner": true } },
                { "name": "newcomer", "when": { "min_age_days": 1 } },
            ]);
        }
        if self == Self::Counted {
            settings["tiers"][1]["limit"] = json!({ "calls": 1_000_000, "seconds": 3_600 });
        }
        settings
    }
}

pub struct Visitor {
    pub forum: Platform,
    pub agent: Agent,
    passport: Passport,
    signing_key: Arc<TokenKey>,
}

impl Visitor {
    pub async fn new(testbed: &Testbed, setup: Setup) -> Result<Self> {
        let number = setup as usize;
        let forum = testbed.platform(&format!("forum{number}")).await;
        forum.call(Route::Configure, setup.settings()).await.ok();
        let agent = testbed.agents(1).await?.remove(0);
        if let Some(domain) = setup.owner_domain() {
            let owner = testbed.app.owner(&format!("acme{number}"), domain).await;
            agent.join(&owner.join_code().await).await.ok();
        }
        Ok(Self {
            passport: passports::get(testbed.app.service(), &agent.id.parse()?).await?,
            signing_key: testbed.app.signing_key().await,
            forum,
            agent,
        })
    }

    fn token(&self, shown: Shown) -> Result<String> {
        if shown != Shown::NewToken {
            return Ok(self.agent.token.clone());
        }
        let id = self.agent.id.parse()?;
        let issued = signer::issue_passport_token(
            self.agent.app.service(),
            &self.signing_key,
            &id,
            &self.passport,
        )?;
        Ok(issued.passport_token.as_str().into())
    }

    pub fn event(&self, door: Route, shown: Shown) -> Result<Value> {
        let Platform { id, key, .. } = &self.forum;
        let token = self.token(shown)?;
        let signature = || {
            self.agent
                .signed()
                .with("nonce", fastrand::u64(..).to_string())
                .headers()
        };
        let mut headers = Vec::new();
        let body = match door {
            Route::Verify if shown == Shown::Signature => {
                let signed = json!({ "method": "GET", "url": PAGE, "headers": Value::from_iter(signature()) });
                json!({ "api_key": key, "signed_request": signed }).to_string()
            }
            Route::Verify => {
                json!({ "api_key": key, "passport_token": token, "min_trust": 1 }).to_string()
            }
            Route::Lookup => json!({ "api_key": key, "passport_id": self.agent.id }).to_string(),
            Route::OAuthIntrospect => {
                form(&json!({ "token": token, "client_id": id, "client_secret": key }))
            }
            Route::OAuthToken => form(&token_request(
                &self.agent.assertion(&self.forum, json!({})),
                json!({}),
            )),
            _ => {
                headers = match shown {
                    Shown::Signature => signature(),
                    _ => vec![("authorization".into(), format!("Bearer {token}"))],
                };
                let from_proxy = [
                    ("key", key.as_str()),
                    ("method", "GET"),
                    ("host", "forum.example"),
                    ("uri", "/"),
                ];
                headers.extend(
                    from_proxy.map(|(name, value)| (format!("x-moltid-{name}"), value.to_owned())),
                );
                String::new()
            }
        };
        let headers: Vec<_> = headers
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
            .collect();
        Ok(event(
            &door.method().replace("ANY", "GET"),
            &door.path_for(id),
            &headers,
            body.as_bytes(),
        ))
    }
}

/// Fails unless the door lets the agent in.
pub async fn admit(door: &mut Function, event: &Value) -> Result<()> {
    let reply = door.invoke(event).await;
    let is_admitted = reply.body["data"]["allowed"] == true
        || reply.body["active"] == true
        || reply.body["access_token"].is_string();
    ensure!(
        reply.status == 200 && is_admitted,
        "{}: {}",
        event["rawPath"],
        reply.text
    );
    Ok(())
}
