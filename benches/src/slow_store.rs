//! A proxy that adds DynamoDB's latency and conflicts to the emulator: each call takes 5 ms, a transaction locks its items
//! for that time, and a write that meets a locked item is cancelled. Reads never conflict.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::body::to_bytes;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use moltid::serve::{Cloud, spawn_http};
use moltid_functions::sync::lock;
use moltid_tests::{Value, json, loopback};

pub const LATENCY: Duration = Duration::from_millis(5);

struct SlowStore {
    cloud: Arc<Cloud>,
    latency: Duration,
    /// The keys of the items that are in a transaction.
    held: Mutex<HashSet<String>>,
}

/// Gives its URL.
pub async fn start(cloud: Arc<Cloud>, latency: Duration) -> String {
    let (listener, url) = loopback().await;
    let store = Arc::new(SlowStore {
        cloud,
        latency,
        held: Mutex::default(),
    });
    spawn_http(listener, move |_, request| {
        // A task of its own, so that a caller who hangs up leaves no item held.
        let answering = tokio::spawn(store.clone().answer(request));
        async {
            answering
                .await
                .unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
        }
    });
    url
}

impl SlowStore {
    async fn answer(self: Arc<Self>, request: Request) -> Response {
        let (head, body) = request.into_parts();
        let body = to_bytes(body, usize::MAX).await.unwrap_or_default();
        let parsed = || serde_json::from_slice::<Value>(&body).unwrap_or_default();
        let target = head
            .headers
            .get("x-amz-target")
            .and_then(|target| target.to_str().ok());
        let outcome = match target.and_then(|target| target.strip_prefix("DynamoDB_20120810.")) {
            Some("TransactWriteItems") => self.hold(&parsed()),
            Some("UpdateItem") if lock(&self.held).contains(&parsed()["Key"].to_string()) => {
                Err(json!({ "__type": "TransactionConflictException" }))
            }
            _ => Ok(Vec::new()),
        };
        tokio::time::sleep(self.latency).await;
        match outcome {
            Ok(keys) => {
                lock(&self.held).retain(|key| !keys.contains(key));
                self.cloud.clone().answer(&head, body).await
            }
            Err(refusal) => (StatusCode::BAD_REQUEST, refusal.to_string()).into_response(),
        }
    }

    /// Takes every item of the transaction, or none.
    fn hold(&self, transaction: &Value) -> Result<Vec<String>, Value> {
        let parts = transaction["TransactItems"]
            .as_array()
            .into_iter()
            .flatten();
        let writes = parts
            .filter_map(Value::as_object)
            .flat_map(|part| part.values());
        let keys: Vec<_> = writes.map(|write| write["Key"].to_string()).collect();
        let mut held = lock(&self.held);
        if keys.iter().any(|key| held.contains(key)) {
            let reason = |key| json!({ "Code": if held.contains(key) { "TransactionConflict" } else { "None" } });
            let reasons: Vec<_> = keys.iter().map(reason).collect();
            return Err(
                json!({ "__type": "TransactionCanceledException", "CancellationReasons": reasons }),
            );
        }
        held.extend(keys.iter().cloned());
        Ok(keys)
    }
}
