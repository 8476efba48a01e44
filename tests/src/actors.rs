//! A test platform and a test agent. They follow the API reference, and do not use the client crate.

use std::sync::atomic::{AtomicU64, Ordering};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ed25519_dalek::{Signer, SigningKey};
use sha2::{Digest, Sha256};

use crate::{Reply, Route, TestApp, Text, Value, json};

pub(crate) fn merged(mut fields: Value, more: Value) -> Value {
    fields
        .as_object_mut()
        .unwrap()
        .extend(more.as_object().unwrap().clone());
    fields
}

/// A private message from `user`, whose username is `owner_<user>`.
pub fn update(user: i64, text: &str) -> Value {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    let from = json!({ "id": user, "is_bot": false, "username": format!("Owner_{user}") });
    let message = json!({ "message_id": 1, "from": from, "chat": { "id": user, "type": "private" }, "text": text });
    json!({ "update_id": NEXT.fetch_add(1, Ordering::Relaxed), "message": message })
}

#[derive(Clone)]
pub struct Platform {
    pub app: TestApp,
    pub id: String,
    pub key: String,
}

#[derive(Clone)]
pub struct Agent {
    pub app: TestApp,
    pub key: SigningKey,
    pub public_key: String,
    pub id: String,
    pub token: String,
}

impl TestApp {
    /// Registered by mail, to `<name>@example.com`.
    pub async fn platform(&self, name: &str) -> Platform {
        self.platform_at(name, &format!("{name}@example.com")).await
    }

    pub async fn platform_at(&self, name: &str, address: &str) -> Platform {
        let id = self.ask_for_code(name, address).await.ok()["platform_id"].text();
        Platform {
            app: self.clone(),
            key: self.confirm(&id, self.last_code()).await.ok()["api_key"].text(),
            id,
        }
    }

    /// An agent with a new key, which has solved no challenge yet.
    pub fn unenrolled_agent(&self) -> Agent {
        let key = SigningKey::from_bytes(&std::array::from_fn(|_| fastrand::u8(..)));
        let public_key = STANDARD.encode(key.verifying_key());
        Agent {
            app: self.clone(),
            key,
            id: hex::encode(Sha256::digest(&public_key)),
            public_key,
            token: String::new(),
        }
    }

    pub async fn agent(&self) -> Agent {
        let mut agent = self.unenrolled_agent();
        agent.solve().await;
        agent
    }

    /// A new service, with the platform `forum` and an agent that has solved once.
    pub async fn trio() -> (Self, Platform, Agent) {
        let app = Self::new().await;
        (app.clone(), app.platform("forum").await, app.agent().await)
    }
}

impl Platform {
    pub fn on(&self, app: &TestApp) -> Self {
        Self {
            app: app.clone(),
            ..self.clone()
        }
    }

    pub fn with_key(&self, key: &str) -> Self {
        Self {
            key: key.into(),
            ..self.clone()
        }
    }

    pub async fn call(&self, route: Route, fields: Value) -> Reply {
        self.app
            .post(route, merged(json!({ "api_key": self.key }), fields))
            .await
    }

    pub async fn ask(&self, token: &str, options: Value) -> Reply {
        self.call(
            Route::Verify,
            merged(json!({ "passport_token": token }), options),
        )
        .await
    }

    pub async fn gate(&self, token: &str) -> Value {
        self.ask(token, json!({})).await.ok()
    }

    /// `allowed`, or the denial's code.
    pub async fn verdict_with(&self, token: &str, options: Value) -> String {
        let answer = self.ask(token, options).await.ok();
        if answer["allowed"] == true {
            "allowed".into()
        } else {
            answer["denial_code"].text()
        }
    }

    pub async fn verdict(&self, token: &str) -> String {
        self.verdict_with(token, json!({})).await
    }

    pub async fn rate(&self, agent: &Agent, rating: i64) -> Value {
        self.call(
            Route::Attest,
            json!({ "passport_id": agent.id, "rating": rating }),
        )
        .await
        .created()
    }

    pub async fn revoke(&self, token: &str) -> Reply {
        self.call(Route::Revoke, json!({ "passport_token": token }))
            .await
    }

    /// `active` or `pending`.
    pub async fn status(&self) -> String {
        self.call(Route::Me, json!({})).await.ok()["status"].text()
    }

    pub async fn key_works(&self) -> bool {
        self.ask("", json!({})).await.status == 200
    }
}

impl Agent {
    pub fn on(&self, app: &TestApp) -> Self {
        Self {
            app: app.clone(),
            ..self.clone()
        }
    }

    pub fn with_token(&self, token: &str) -> Self {
        Self {
            token: token.into(),
            ..self.clone()
        }
    }

    pub async fn challenge(&self) -> Reply {
        self.app
            .post(
                Route::Challenge,
                json!({ "public_key": self.public_key, "passport_id": self.id }),
            )
            .await
    }

    /// The body of a solve whose digest has exactly `short` zero bits too few.
    pub fn answer_to(&self, challenge: &Value, short: u64) -> Value {
        let id = challenge["challenge_id"].text();
        let nonce = challenge["nonce"].text();
        let zeros = |n: &u64| {
            u64::from_be_bytes(*Sha256::digest(format!("{nonce}{n}")).first_chunk().unwrap())
                .leading_zeros()
        };
        let solution = (0..)
            .find(|n| u64::from(zeros(n)) + short == challenge["difficulty"])
            .unwrap();
        let signature = STANDARD.encode(
            self.key
                .sign(format!("moltid-solve:{id}:{nonce}").as_bytes())
                .to_bytes(),
        );
        json!({ "challenge_id": id, "passport_id": self.id, "pow_solution": solution.to_string(), "signature": signature })
    }

    pub async fn answer(&self) -> Value {
        self.answer_to(&self.challenge().await.created(), 0)
    }

    pub async fn solve(&mut self) -> Value {
        let solved = self.app.post(Route::Solve, self.answer().await).await.ok();
        self.token = solved["passport_token"].text();
        solved
    }

    pub async fn call_with(&self, route: Route, fields: Value) -> Reply {
        self.app
            .post(
                route,
                merged(json!({ "passport_token": self.token }), fields),
            )
            .await
    }

    pub async fn call(&self, route: Route) -> Reply {
        self.call_with(route, json!({})).await
    }

    pub async fn status(&self) -> Value {
        self.call(Route::VerifyToken).await.ok()
    }

    pub async fn scoped(&self, audience: &str) -> String {
        self.call_with(Route::ScopeToken, json!({ "audience": audience }))
            .await
            .created()["passport_token"]
            .text()
    }

    /// The code for `user` to send.
    pub async fn connect(&self, user: i64) -> String {
        let fields = json!({ "telegram_handle": format!("owner_{user}") });
        self.call_with(Route::TelegramConnect, fields)
            .await
            .created()["code"]
            .text()
    }

    /// Whether `user`'s account then vouches for the passport.
    pub async fn link(&self, user: i64) -> bool {
        self.app.tell_bot(user, &self.connect(user).await).await;
        self.call(Route::TelegramVerify).await.ok()["status"] == "verified"
    }
}
