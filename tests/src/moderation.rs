//! Helpers for flags, appeals and blocks.

use crate::{Agent, Platform, Reply, Route, SECOND, Text, Value, json};

impl Platform {
    pub async fn flag(&self, agent: &Agent, public_reason: &str) {
        let fields =
            json!({ "passport_id": agent.id, "rating": -1, "public_reason": public_reason });
        self.call(Route::Attest, fields).await.created();
    }

    /// The passports whose appeals wait.
    pub async fn appellants(&self) -> Vec<String> {
        let page = self.call(Route::Appeals, json!({})).await.ok();
        page["appeals"]
            .as_array()
            .unwrap()
            .iter()
            .map(|appeal| appeal["passport_id"].text())
            .collect()
    }

    pub async fn answer(&self, agent: &Agent, uphold: bool) -> Reply {
        self.call(
            Route::AnswerAppeal,
            json!({ "passport_id": agent.id, "uphold": uphold }),
        )
        .await
    }

    pub async fn set_blocked(&self, ids: &[&str], blocked: bool) -> Reply {
        self.call(
            Route::Block,
            json!({ "passport_ids": ids, "blocked": blocked }),
        )
        .await
    }

    /// Makes its first block, of nobody, and waits until every door reads blocks.
    pub async fn start_blocking(&self) {
        self.set_blocked(&[&"0".repeat(64)], true).await.ok();
        self.app.advance(5 * SECOND);
    }
}

impl Agent {
    pub async fn flags(&self) -> Value {
        self.call(Route::OwnFlags).await.ok()["flags"].take()
    }

    pub async fn appeal(&self, platform: &Platform, text: &str) -> Reply {
        self.call_with(
            Route::Appeal,
            json!({ "platform_id": platform.id, "text": text }),
        )
        .await
    }
}
