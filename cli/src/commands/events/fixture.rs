//! Creates a platform and an agent for one sample event, in the state that the event's route needs.

use moltid_client::{Identity, TokenSource, statement_claims};
use moltid_functions::http::proxy::KEY_HEADER;
use moltid_functions::random;
use moltid_functions::routes::telegram::webhook::SECRET_HEADER;
use moltid_shared::api::Route;
use serde_json::Value;

use crate::commands::prelude::*;
use crate::server::dev_client::DevClient;

/// The sample events' `Host`. An assertion's `aud` is under it.
const SAMPLE_URL: &str = "https://id.example.com";

pub struct Fixture<'a> {
    dev: &'a DevClient,
    client: &'a Client,
    platform_id: String,
    api_key: String,
    identity: Identity,
    token: String,
}

impl<'a> Fixture<'a> {
    pub async fn new(dev: &'a DevClient, client: &'a Client) -> Result<Self> {
        let platform_id = format!("event-{}", random::hex::<4>()?);
        let platform = dev
            .post("/dev/platform", json!({ "name": platform_id }))
            .await?;
        let agent = dev
            .post("/dev/agent", json!({ "telegram": "my_owner" }))
            .await?;
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        Ok(Self {
            dev,
            client,
            platform_id,
            api_key: text(&platform["api_key"]),
            token: text(&agent["passport_token"]),
            identity: agent.to_string().parse()?,
        })
    }

    /// Live values, by the name of their field or header.
    pub fn common_fields(&self) -> Value {
        json!({
            "api_key": self.api_key,
            "audience": self.platform_id,
            "authorization": format!("Bearer {}", self.token),
            "client_id": self.platform_id,
            "client_secret": self.api_key,
            "passport_id": self.identity.passport_id(),
            "passport_token": self.token,
            "platform_id": self.platform_id,
            "public_key": self.identity.public_key(),
            "token": self.token,
            KEY_HEADER: self.api_key,
        })
    }

    /// Does what must come before a call to `route`, and gives the live values that are its own.
    pub async fn prepare(&self, route: Route) -> Result<Value> {
        let new_name = format!("{}-new", self.platform_id);
        let new_address = format!("{new_name}@example.com");
        let claim = json!({ "name": new_name, "contact_email": new_address });
        let tokens =
            TokenSource::new(self.client.clone(), self.identity.clone()).with_invitation(None);
        Ok(match route {
            Route::RequestOtp => claim,
            Route::VerifyOtp => {
                self.call(Route::RequestOtp, claim).await?;
                json!({ "platform_id": new_name, "otp": self.dev.latest_code_to(&new_address).await? })
            }
            Route::Solve => json!(tokens.answer().await?),
            Route::TelegramWebhook => json!({ SECRET_HEADER: self.dev.webhook_secret().await? }),
            Route::DeleteKey | Route::Events => {
                self.call(Route::CreateKey, json!({ "name": "proxy", "role": "gate" }))
                    .await?;
                json!({})
            }
            Route::OwnFlags | Route::Appeal | Route::Flags => self.flag().await?,
            Route::Appeals | Route::AnswerAppeal => {
                self.flag().await?;
                let mut appeal = self.common_fields();
                appeal["text"] = "The bug is fixed.".into();
                self.call(Route::Appeal, appeal).await?;
                json!({})
            }
            Route::ChangeContact => claim,
            Route::ConfirmContact => {
                self.call(Route::ChangeContact, claim).await?;
                let old_code = self
                    .dev
                    .latest_code_to(&format!("{}@example.com", self.platform_id))
                    .await?;
                json!({ "old_code": old_code, "new_code": self.dev.latest_code_to(&new_address).await? })
            }
            Route::OAuthToken => {
                let issuer = format!("{SAMPLE_URL}/oauth/{}", self.platform_id);
                json!({ "client_assertion": tokens.assertion(&issuer)? })
            }
            Route::RotateAgentKey => {
                self.statement(route, "new_key", |key| json!(key.public_key()))?
            }
            Route::Guardian => self.statement(
                route,
                "guardian",
                |key| json!({ "public_key": key.public_key() }),
            )?,
            Route::Join => self.join_request(SAMPLE_URL).await?,
            Route::OwnedAgents | Route::UpdateAgents => {
                let request = self.join_request(self.client.url()).await?;
                self.dev.post(Route::Join.path(), request).await?;
                json!({ "passport_ids": [self.identity.passport_id()] })
            }
            _ => json!({}),
        })
    }

    /// A batch from the table's stream, whose one row waits for the function that is given it.
    pub async fn stream_batch(&self) -> Result<Value> {
        let about =
            json!({ "platform_id": self.platform_id, "passport_id": self.identity.passport_id() });
        let record = self.dev.post("/dev/stream-record", about).await?;
        Ok(json!({ "Records": [record] }))
    }

    async fn join_request(&self, service_url: &str) -> Result<Value> {
        let code = self.call(Route::NewJoinCode, json!({})).await?["join_code"].take();
        let passport = self.identity.passport_id();
        let claims = statement_claims(service_url, Route::Join, &passport, "join_code", code)?;
        Ok(json!({ "statement": self.identity.sign_jws(&claims) }))
    }

    async fn flag(&self) -> Result<Value> {
        self.call(
            Route::Attest,
            json!({ "passport_id": self.identity.passport_id(), "rating": -1 }),
        )
        .await?;
        Ok(json!({}))
    }

    /// A statement whose claim names a new key, and that key's proof.
    fn statement(&self, route: Route, name: &str, claim: fn(&Identity) -> Value) -> Result<Value> {
        let key = Identity::generate()?;
        let claims = statement_claims(
            SAMPLE_URL,
            route,
            &self.identity.passport_id(),
            name,
            claim(&key),
        )?;
        Ok(json!({ "statement": self.identity.sign_jws(&claims), "proof": key.sign_jws(&claims) }))
    }

    async fn call(&self, route: Route, mut fields: Value) -> Result<Value> {
        fields["api_key"] = self.api_key.as_str().into();
        self.dev.post(route.path(), fields).await
    }
}
