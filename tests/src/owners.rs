//! Helpers for owners and their agents.

use moltid_functions::aws::Aws;
use moltid_functions::dependencies::{Dependencies, WithMailer};
use moltid_functions::error::Result;
use moltid_functions::workers::{self, WorkerProofCheck};

use crate::{Agent, MINUTE, Platform, Reply, Route, TestApp, Text, Value, json};

impl TestApp {
    /// An account that has proven `domain`.
    pub async fn owner(&self, name: &str, domain: &str) -> Platform {
        let account = self.platform(name).await;
        self.publish(domain, &[account.record_for(domain).await])
            .await;
        crate::has!(account.prove(domain).await.ok(), { "status": "proven" });
        account
    }

    /// Replaces the TXT records that prove `domain`.
    pub async fn publish(&self, domain: &str, values: &[String]) {
        let body = json!({ "name": format!("_moltid-challenge.{domain}"), "values": values });
        // A test on Lambda has no `/dev` routes.
        let local = self.another().await;
        local.dev("dns", body).await.ok();
    }

    /// Runs the check of proofs once, with the rights of its function.
    pub async fn check_proofs(&self) -> Result<Value> {
        let aws = Aws::emulated(&self.proxy.url, "worker-proof-check", MINUTE).unwrap();
        let with = WithMailer::new(&aws, self.world.settings.clone(), self.world.clock.clone());
        workers::run::<WorkerProofCheck>(&with.unwrap(), json!({})).await
    }
}

impl Platform {
    pub async fn prove(&self, domain: &str) -> Reply {
        self.call(Route::Prove, json!({ "domain": domain })).await
    }

    pub async fn record_for(&self, domain: &str) -> String {
        self.prove(domain).await.ok()["record"]["value"].text()
    }

    /// The `owner` that `me` shows.
    pub async fn shown_owner(&self) -> Value {
        self.call(Route::Me, json!({})).await.ok()["owner"].take()
    }

    pub async fn join_code(&self) -> String {
        self.call(Route::NewJoinCode, json!({})).await.created()["join_code"].text()
    }

    /// A new agent of this account's, named `scout`.
    pub async fn member(&self) -> Agent {
        let agent = self.app.agent().await;
        agent.join(&self.join_code().await).await.ok();
        agent
    }

    pub async fn update_agent(&self, agent: &Agent, mut change: Value) -> Reply {
        change["passport_ids"] = json!([agent.id]);
        self.call(Route::UpdateAgents, change).await
    }

    pub async fn set_all_paused(&self, all_paused: bool) -> Reply {
        self.call(Route::UpdateAgents, json!({ "all_paused": all_paused }))
            .await
    }

    /// The first page of this account's agents.
    pub async fn agents(&self) -> Vec<Value> {
        let page = self.call(Route::OwnedAgents, json!({})).await.ok();
        page["agents"].as_array().unwrap().clone()
    }

    pub async fn set_owner_blocked(&self, domain: &str, blocked: bool) -> Reply {
        let fields = json!({ "owner_ids": [format!("domain:{domain}")], "blocked": blocked });
        self.call(Route::Block, fields).await
    }

    pub async fn look_up(&self, agent: &Agent) -> Value {
        self.call(Route::Lookup, json!({ "passport_id": agent.id }))
            .await
            .ok()
    }
}

impl Agent {
    pub fn join_request(&self, code: &str) -> Value {
        self.statement(
            Route::Join,
            json!({ "join_code": code, "name": "scout" }),
            None,
        )
    }

    pub async fn join(&self, code: &str) -> Reply {
        self.app.post(Route::Join, self.join_request(code)).await
    }
}
