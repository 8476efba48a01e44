//! Helpers for feeds, the stream's records, and an endpoint for webhooks.

use std::sync::{Arc, Mutex};

use axum::body::to_bytes;
use axum::http::{HeaderMap, StatusCode};
use axum::response::IntoResponse;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use moltid::serve::spawn_http;
use moltid_functions::aws::Aws;
use moltid_functions::dependencies::Dependencies;
use moltid_functions::settings::Settings;
use moltid_functions::sync::lock;
use moltid_functions::workers::{self, Worker, WorkerEvents};
use sha2::{Digest, Sha256};

use crate::{MILLISECOND, MINUTE, Platform, Route, TestApp, Text, Value, json, loopback};

impl TestApp {
    /// Runs a cold worker, which has the rights of its function.
    pub async fn run_worker<W: Worker>(&self, event: Value) -> Value {
        self.run_worker_with::<W>(self.world.settings.clone(), event)
            .await
    }

    pub async fn run_worker_with<W: Worker>(&self, settings: Settings, event: Value) -> Value {
        let aws = Aws::emulated(&self.proxy.url, W::SPEC.binary, MINUTE).unwrap();
        let with = W::Dependencies::new(&aws, settings, self.world.clock.clone()).unwrap();
        workers::run::<W>(&with, event).await.unwrap()
    }

    /// Keeps running the workers, as `moltid serve` does, for something that waits for them.
    pub async fn while_workers_run<T>(&self, waiting: impl Future<Output = T>) -> T {
        let mut waiting = std::pin::pin!(waiting);
        loop {
            if let Ok(outcome) = tokio::time::timeout(100 * MILLISECOND, &mut waiting).await {
                return outcome;
            }
            self.run_workers().await;
        }
    }

    /// The stream's record for each row that is in the outbox.
    pub async fn outbox(&self) -> Vec<Value> {
        let mut rows = Vec::new();
        for number in 0..8 {
            let query = json!({
                "IndexName": "lists",
                "KeyConditionExpression": "list_pk = :list",
                "ExpressionAttributeValues": { ":list": { "S": format!("OUTBOX#{number}") } },
            });
            let page = self.table.call("Query", query).await;
            rows.extend(page["Items"].as_array().unwrap().iter().cloned());
        }
        rows.sort_by_key(|row| row["list_sk"].to_string());
        let record = |row: &Value| {
            let keys = json!({ "pk": row["pk"], "sk": row["sk"] });
            json!({ "eventName": "INSERT", "dynamodb": { "Keys": keys, "SequenceNumber": row["pk"]["S"] } })
        };
        rows.iter().map(record).collect()
    }

    /// Gives the ids of the records that failed.
    pub async fn stream(&self, records: &[Value]) -> Vec<String> {
        let answer = self.run_worker::<WorkerEvents>(json!({ "Records": records }));
        failures_in(&answer.await)
    }
}

pub fn failures_in(answer: &Value) -> Vec<String> {
    let failures = answer["batchItemFailures"].as_array().unwrap().iter();
    Vec::from_iter(failures.map(|failed| failed["itemIdentifier"].text()))
}

impl Platform {
    /// Reads pages until there are no more, and leaves the last cursor in `request`.
    pub async fn read_feed(&self, request: &mut Value) -> Vec<Value> {
        let mut events = Vec::new();
        loop {
            let page = self.call(Route::Events, request.clone()).await.ok();
            events.extend(page["events"].as_array().unwrap().iter().cloned());
            request["cursor"] = page["next_cursor"].clone();
            if page["has_more"] == false {
                return events;
            }
        }
    }

    /// Runs the workers, and gives the feed's events whose type starts with `prefix`.
    pub async fn events(&self, prefix: &str) -> Vec<Value> {
        self.app.run_workers().await;
        let mut events = self.read_feed(&mut json!({ "limit": 100 })).await;
        events.retain(|event| event["type"].text().starts_with(prefix));
        events
    }

    /// As `events`, each as its type and its data, in the order of their times.
    pub async fn told(&self, prefix: &str) -> Value {
        let mut events = self.events(prefix).await;
        events.sort_by_key(|event| event["timestamp"].text());
        let gist = |event: &Value| json!([event["type"], event["data"]]);
        events.iter().map(gist).collect()
    }

    pub async fn webhook(&self, fields: Value) -> Value {
        self.call(Route::Webhook, fields).await.ok()
    }

    /// Sets the webhook's URL, and gives the queue's message for its test.
    pub async fn queued_test(&self, url: &str) -> Value {
        let app = &self.app;
        self.webhook(json!({ "url": url })).await;
        app.proxy.take_calls();
        app.stream(&app.outbox().await).await;
        let calls = app.proxy.take_calls();
        let sent = calls.iter().find(|call| call.operation == "SendMessage");
        let body = &sent.unwrap().request["MessageBody"];
        json!({ "messageId": self.id, "receiptHandle": "none", "body": body })
    }

    /// A new endpoint that has passed its test, and its secret.
    pub async fn subscribe(&self) -> (Endpoint, String) {
        let endpoint = Endpoint::start().await;
        let secret = self.webhook(json!({ "url": endpoint.url })).await["secret"].text();
        self.app.run_workers().await;
        assert_eq!(endpoint.take_types(), ["webhook.test"]);
        (endpoint, secret)
    }
}

/// A webhook's receiver. Each answer has a `Location` too, so a 3xx is a redirect.
pub struct Endpoint {
    pub url: String,
    state: Arc<Mutex<(u16, Vec<Received>)>>,
}

#[derive(Debug)]
pub struct Received {
    pub headers: HeaderMap,
    pub body: String,
}

impl Endpoint {
    pub async fn start() -> Self {
        let (listener, url) = loopback().await;
        let state = Arc::new(Mutex::new((204, Vec::new())));
        let shared = state.clone();
        spawn_http(listener, move |_, request| {
            let state = shared.clone();
            async move {
                let (head, body) = request.into_parts();
                let body = to_bytes(body, usize::MAX).await.unwrap();
                let (status, received) = &mut *lock(&state);
                received.push(Received {
                    headers: head.headers,
                    body: String::from_utf8(body.into()).unwrap(),
                });
                let status = StatusCode::from_u16(*status).unwrap();
                (status, [("location", "/moved")]).into_response()
            }
        });
        Self {
            url: format!("{url}/hook"),
            state,
        }
    }

    pub fn answer_with(&self, status: u16) {
        lock(&self.state).0 = status;
    }

    /// What it has received since the last call.
    pub fn take(&self) -> Vec<Received> {
        std::mem::take(&mut lock(&self.state).1)
    }

    pub fn take_types(&self) -> Vec<String> {
        Vec::from_iter(self.take().iter().map(|one| one.event()["type"].text()))
    }
}

impl Received {
    pub fn event(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }

    /// It follows Standard Webhooks and RFC 2104, without the product's code.
    pub fn is_signed_by(&self, secret: &str) -> bool {
        let mut key = STANDARD.decode(&secret["whsec_".len()..]).unwrap();
        key.resize(64, 0);
        let hash = |pad: u8, text: &[u8]| {
            let padded = Vec::from_iter(key.iter().map(|byte| byte ^ pad));
            Sha256::digest([&padded, text].concat())
        };
        let [id, time] = ["webhook-id", "webhook-timestamp"].map(|name| self.header(name));
        let inner = hash(0x36, format!("{id}.{time}.{}", self.body).as_bytes());
        let signature = format!("v1,{}", STANDARD.encode(hash(0x5c, &inner)));
        let mut given = self.header("webhook-signature").split(' ');
        given.any(|given| given == signature)
    }
}
