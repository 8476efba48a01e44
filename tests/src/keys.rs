//! Helpers that change an agent's key or guardian. They sign as the specification says, without the product's code.

use crate::actors::merged;
use crate::doors::jws;
use crate::{Agent, Reply, Route, Value, json};

impl Agent {
    /// This passport with a new key, which the service has not been told of.
    pub fn with_new_key(&self) -> Self {
        Self {
            id: self.id.clone(),
            ..self.app.unenrolled_agent()
        }
    }

    /// A statement for `route`, with `claims` on top of the usual ones, and its proof.
    pub fn statement(&self, route: Route, claims: Value, prover: Option<&Agent>) -> Value {
        let usual = json!({
            "sub": self.id,
            "aud": self.app.public_url() + route.path(),
            "exp": self.app.seconds() + 300,
            "jti": fastrand::u128(..).to_string(),
        });
        let claims = merged(usual, claims);
        let signed_by = |agent: &Agent| jws(&agent.key, json!({ "alg": "EdDSA" }), &claims);
        json!({ "statement": signed_by(self), "proof": prover.map(signed_by) })
    }

    pub fn rotation_request(&self, new: &Agent) -> Value {
        let claims = json!({ "new_key": new.public_key });
        self.statement(Route::RotateAgentKey, claims, Some(new))
    }

    pub async fn rotate_to(&self, new: &Agent) -> Reply {
        self.app
            .post(Route::RotateAgentKey, self.rotation_request(new))
            .await
    }

    /// This passport with a new working key, which has solved once.
    pub async fn rotated(&self) -> Self {
        let mut new = self.with_new_key();
        self.rotate_to(&new).await.ok();
        new.solve().await;
        new
    }

    pub fn guardian_request(&self, recovery: &Agent) -> Value {
        let claims = json!({ "guardian": { "public_key": recovery.public_key } });
        self.statement(Route::Guardian, claims, Some(recovery))
    }

    /// Names a new recovery key, and gives it.
    pub async fn recovery_key(&self) -> Self {
        let recovery = self.with_new_key();
        let reply = self
            .app
            .post(Route::Guardian, self.guardian_request(&recovery));
        crate::has!(reply.await.ok(), { "guardian": "key" });
        recovery
    }

    /// For a guardian that needs no proof.
    pub async fn set_guardian(&self, guardian: Value) -> Reply {
        let body = self.statement(Route::Guardian, json!({ "guardian": guardian }), None);
        self.app.post(Route::Guardian, body).await
    }

    /// Links `user`'s Telegram account, and makes it the guardian.
    pub async fn guard_with(&self, user: i64) {
        assert!(self.link(user).await);
        let guardian = json!({ "telegram": format!("owner_{user}") });
        crate::has!(self.set_guardian(guardian).await.ok(), { "guardian": "telegram" });
    }

    /// What the owner sends to the bot to make this key the working key.
    pub fn recover_line(&self) -> String {
        format!("/recover {:.8} {}", self.id, self.public_key)
    }

    /// Asserts that this key and its token get nothing, by any route.
    pub async fn assert_shut_out(&self, platform: &crate::Platform) {
        let shown = if self.token.is_empty() {
            self.with_token("none")
        } else {
            self.clone()
        };
        let doors = platform.every_door(&shown).await;
        assert!(!doors[..6].contains(&"allowed".into()), "{doors:?}");
        // A first key still gets a challenge, which costs no read, and is refused when it solves.
        let mut refusal = self.challenge().await;
        if refusal.status == 201 {
            refusal = self
                .app
                .post(Route::Solve, self.answer_to(&refusal.created(), 0))
                .await;
        }
        assert_ne!(refusal.code(), "ok");
        assert_ne!(self.call(Route::Heartbeat).await.code(), "ok");
        self.rotate_to(&self.with_new_key())
            .await
            .fails(401, "statement_invalid");
        self.set_guardian(Value::Null)
            .await
            .fails(401, "statement_invalid");
    }
}
