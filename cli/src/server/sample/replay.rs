//! Sends calls through the real handlers and the real worker, on a clock that is set in the past.

use std::sync::Arc;

use anyhow::{Result, ensure};
use moltid_client::{Identity, statement_claims};
use moltid_functions::app::App;
use moltid_functions::aws::Aws;
use moltid_functions::clock::Clock;
use moltid_functions::domain::passport::Passport;
use moltid_functions::http::{Request, respond};
use moltid_functions::service::fixtures::{self, TestAgent};
use moltid_functions::service::signing::signer;
use moltid_functions::settings::Settings;
use moltid_shared::api::Route;
use moltid_shared::ids::PassportId;
use moltid_shared::secrets::{ApiKey, Token};
use moltid_shared::time::{MINUTE, Timestamp};
use moltid_shared::trust::Trust;
use serde_json::{Value, json};

use crate::server::log_subscription::LogSubscription;

/// It shares the server's table. A clock cannot go back, so it has one of its own, and the server's stays right.
pub struct Replay {
    app: App,
    clock: Clock,
    log: LogSubscription,
}

pub struct Agent {
    pub id: PassportId,
    passport: Passport,
    identity: Identity,
}

impl Replay {
    pub fn starting_at(start: Timestamp, aws: &Aws, settings: Settings) -> Result<Self> {
        let clock = Clock::stopped_at(start);
        Ok(Self {
            app: App::new(aws, settings, clock.clone())?,
            log: LogSubscription::new(clock.clone()),
            clock,
        })
    }

    pub fn advance_to(&self, time: Timestamp) {
        self.clock.advance(time.since(self.clock.now()));
    }

    pub async fn platform(&self, name: &str) -> Result<ApiKey> {
        Ok(fixtures::make_platform(&self.app.parts.service, name.parse()?).await?)
    }

    /// With no `trust_score`, it has a new passport's.
    pub async fn agent(&self, age_days: u32, trust_score: Option<f64>) -> Result<Agent> {
        let identity = Identity::generate()?;
        let key = identity.public_key();
        let wanted = TestAgent {
            trust_score: trust_score.map(Trust::nearest),
            age_days,
            ..TestAgent::default()
        };
        Ok(Agent {
            id: key.passport_id(),
            passport: fixtures::make_agent(&self.app.parts.service, &key, &wanted).await?,
            identity,
        })
    }

    pub async fn token(&self, agent: &Agent) -> Result<Token> {
        let service = &self.app.parts.service;
        let key = self.app.parts.signer.key(service).await?;
        let issued = signer::issue_passport_token(service, &key, &agent.id, &agent.passport)?;
        Ok(issued.passport_token)
    }

    pub async fn join(&self, agent: &Agent, code: &Value, name: &str) -> Result<()> {
        let url = Request::default().public_url(&self.app.parts.service.settings);
        let mut claims = statement_claims(&url, Route::Join, &agent.id, "join_code", code.clone())?;
        claims["name"] = name.into();
        claims["exp"] = (self.clock.now() + MINUTE).seconds().into();
        let statement = agent.identity.sign_jws(&claims);
        self.call(Route::Join, json!({ "statement": statement }))
            .await
    }

    pub async fn call_with_key(&self, key: &ApiKey, route: Route, fields: Value) -> Result<()> {
        self.ask_with_key(key, route, fields).await.map(drop)
    }

    /// Gives the answer's `data`.
    pub async fn ask_with_key(
        &self,
        key: &ApiKey,
        route: Route,
        mut fields: Value,
    ) -> Result<Value> {
        fields["api_key"] = json!(key);
        self.ask(route, fields).await
    }

    pub async fn call(&self, route: Route, fields: Value) -> Result<()> {
        self.ask(route, fields).await.map(drop)
    }

    /// A denial is an answer like any other. A refused request is an error.
    async fn ask(&self, route: Route, fields: Value) -> Result<Value> {
        let request = Request {
            method: route.method().into(),
            path: route.path().into(),
            body: fields.to_string().into(),
            ..Request::default()
        };
        let handler = self.app.handle(route, &request);
        let (response, line) =
            respond(Some(route.into()), &request, self.app.deadline, handler).await;
        ensure!(
            response.status().is_success(),
            "{} answered {}",
            route.path(),
            response.body()
        );
        self.log.offer(&line);
        Ok(serde_json::from_str::<Value>(response.body())?["data"].take())
    }

    pub async fn run_worker(self: Arc<Self>) -> Result<()> {
        Ok(self.log.deliver(&self.app).await?)
    }
}
