//! Log lines as the doors write them, and their delivery to the activity worker.

use std::sync::Arc;
use std::time::Duration;

use moltid_functions::aws::Aws;
use moltid_functions::aws::log_batch::LogBatch;
use moltid_functions::error::Result;
use moltid_functions::service::Service;
use moltid_functions::workers::{self, WorkerActivity};
use moltid_shared::time::Timestamp;

use crate::{MINUTE, Platform, Route, TestApp, Value, json};

/// The id of a made-up passport.
pub fn passport(number: usize) -> String {
    format!("{number:064x}")
}

/// A log event for one visit. `result` is `allowed`, or a denial code.
pub fn visit(platform: &str, visitor: &str, result: &str, at: Timestamp) -> Value {
    let denial_code = Some(result).filter(|&result| result != "allowed");
    let line = json!({ "level": "INFO", "route": Route::Verify.path(), "status": 200, "platform": platform, "visitor": visitor, "shown": "token", "denial_code": denial_code });
    json!({ "id": fastrand::u128(..).to_string(), "timestamp": at, "message": line.to_string() })
}

/// The event that CloudWatch Logs would send.
pub fn batch(events: &[Value]) -> Value {
    json!(LogBatch::of(events).unwrap())
}

impl TestApp {
    /// Delivers a batch to a cold worker, which has the rights of its function.
    pub async fn deliver(&self, events: &[Value]) -> Result<Value> {
        self.deliver_with_timeout(events, MINUTE).await
    }

    pub async fn deliver_with_timeout(&self, events: &[Value], timeout: Duration) -> Result<Value> {
        let aws = Aws::emulated(&self.proxy.url, "worker-activity", timeout).unwrap();
        let service = Service::new(&aws, self.world.settings.clone(), self.world.clock.clone());
        workers::run::<WorkerActivity>(&Arc::new(service), batch(events)).await
    }

    /// Delivers what the local server's doors have logged.
    pub async fn run_workers(&self) {
        self.dev("run-workers", json!({})).await.ok();
    }
}

impl Platform {
    pub async fn hours(&self, count: u32) -> Value {
        self.call(Route::Activity, json!({ "hours": count }))
            .await
            .ok()["hours"]
            .take()
    }

    /// Every page.
    pub async fn visitors(&self, mut request: Value) -> Vec<Value> {
        let mut visitors = Vec::new();
        loop {
            let page = self.call(Route::Visitors, request.clone()).await.ok();
            visitors.extend(page["visitors"].as_array().unwrap().iter().cloned());
            if page["next_cursor"].is_null() {
                return visitors;
            }
            request["cursor"] = page["next_cursor"].clone();
        }
    }
}
