//! A proxy between the AWS SDK and the emulators. It records each call, checks it against the template's IAM policies,
//! and injects the faults that AWS has and emulators lack.
//!
//! `MOLTID_TEST_DYNAMODB` names another emulator to use for the table.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock, Mutex};

use axum::body::{Bytes, to_bytes};
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use moltid::serve::spawn_http;
use moltid_functions::sync::lock;
use tokio::sync::{RwLock, oneshot};

use crate::app::World;
use crate::{Text, Value, json, loopback, template, weaken};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Throttle,
    FailBefore,
    FailAfter,
    DropAfter,
    Conflict,
    /// A batch's last key is left unprocessed.
    Unprocessed,
    /// A batch's every key is.
    AllUnprocessed,
    Hang,
    HangAfter,
    OneItemPages,
    /// A transaction is cancelled because one of its items is throttled.
    PartThrottled,
    /// An earlier try of the same transaction has not ended.
    InProgress,
}

impl Fault {
    /// Those that the fault matrix and the model use. The other two have a test of their own.
    pub const ALL: [Self; 10] = {
        use Fault::*;
        [
            Throttle,
            FailBefore,
            FailAfter,
            DropAfter,
            Conflict,
            Unprocessed,
            AllUnprocessed,
            Hang,
            HangAfter,
            OneItemPages,
        ]
    };

    /// Whether the caller gets no answer until its own time-out.
    pub fn hangs(self) -> bool {
        matches!(self, Self::Hang | Self::HangAfter)
    }

    pub fn applies_to(self, operation: &str) -> bool {
        match self {
            Self::Conflict => matches!(operation, "UpdateItem" | "TransactWriteItems"),
            Self::Unprocessed | Self::AllUnprocessed => operation == "BatchGetItem",
            Self::PartThrottled | Self::InProgress => operation == "TransactWriteItems",
            Self::OneItemPages => matches!(operation, "Query" | "Scan"),
            _ => true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    /// The function's binary, or `local` for the operator.
    pub caller: String,
    pub operation: String,
    pub request: Value,
    pub answer: Value,
}

impl Call {
    /// What IAM sees. A secret's action is followed by the secret's name in the template.
    pub fn actions(&self) -> BTreeSet<String> {
        match self.operation.as_str() {
            "SendEmail" => ["ses:SendEmail".into()].into(),
            operation @ ("GetSecretValue" | "PutSecretValue") => {
                let secret = match self.request["SecretId"].text().as_str() {
                    id if id.contains("signing") => "Signing",
                    id if id.contains("rsa") => "Rsa",
                    id if id.contains("delivery") => "Delivery",
                    _ => "Webhook",
                };
                [format!("secretsmanager:{operation} {secret}Secret")].into()
            }
            "UpdateItem" if self.request["Key"]["pk"]["S"] == "SIGNINGKEYS" => {
                ["dynamodb:UpdateItem SIGNINGKEYS".into()].into()
            }
            "UpdateItem"
                if self.request["Key"]["pk"]["S"]
                    .text()
                    .starts_with("COUNTER#") =>
            {
                ["dynamodb:UpdateItem COUNTER".into()].into()
            }
            "UpdateItem"
                if self.request["Key"]["pk"]["S"]
                    .text()
                    .starts_with("DELIVERY#") =>
            {
                ["dynamodb:UpdateItem DELIVERY".into()].into()
            }
            operation @ ("SendMessage" | "ChangeMessageVisibility") => {
                [format!("sqs:{operation} WorkerWebhooksQueue.Arn")].into()
            }
            "Query" if self.request["IndexName"].is_string() => {
                ["dynamodb:Query lists".into()].into()
            }
            // IAM may judge a transaction's keys together, and then no statement would allow this.
            "TransactWriteItems" if self.request.to_string().contains("SIGNINGKEYS") => {
                ["a transaction on the key ring".into()].into()
            }
            "TransactWriteItems" => {
                let parts = self.request["TransactItems"].as_array().unwrap().iter();
                parts
                    .flat_map(|part| part.as_object().unwrap().keys())
                    .map(|kind| format!("dynamodb:{kind}Item"))
                    .collect()
            }
            operation => [format!("dynamodb:{operation}")].into(),
        }
    }
}

type Plan = Box<dyn FnMut(usize, &Call) -> Option<Fault> + Send>;
type Stub = Box<dyn Fn(&str) -> Option<(u16, Value)> + Send>;

/// Pauses one call until the test releases it.
struct Hold {
    operation: &'static str,
    after_it_lands: bool,
    reached: oneshot::Sender<()>,
    released: oneshot::Receiver<()>,
}

pub struct Proxy {
    pub url: String,
    world: Arc<World>,
    calls: Mutex<Vec<Call>>,
    plan: Mutex<Option<Plan>>,
    stub: Mutex<Option<Stub>>,
    hold: Mutex<Option<Hold>>,
    /// Each call in flight holds a read guard. It is false once the proxy is closed.
    open: RwLock<bool>,
}

impl Proxy {
    pub async fn start(world: Arc<World>) -> Arc<Self> {
        let (listener, url) = loopback().await;
        let (calls, plan, stub) = Default::default();
        let proxy = Arc::new(Self {
            url,
            world,
            calls,
            plan,
            stub,
            hold: Mutex::default(),
            open: RwLock::new(true),
        });
        let serving = proxy.clone();
        spawn_http(listener, move |_, request| serving.clone().answer(request));
        proxy
    }

    /// Forgets the calls so far, and from now on asks `plan` about each, with its number.
    pub fn plan(&self, plan: impl FnMut(usize, &Call) -> Option<Fault> + Send + 'static) {
        self.take_calls();
        *lock(&self.plan) = Some(Box::new(plan));
    }

    pub fn fail(&self, operation: &'static str, fault: Fault) {
        self.plan(move |_, call| (call.operation == operation).then_some(fault));
    }

    pub fn clear_faults(&self) {
        self.plan(|_, _| None);
    }

    /// Answers instead of the emulator, for states that it does not have. It is given SES's path or DynamoDB's call.
    pub fn stub(&self, stub: impl Fn(&str) -> Option<(u16, Value)> + Send + 'static) {
        *lock(&self.stub) = Some(Box::new(stub));
    }

    /// Holds back the next such call until the sender is dropped. The receiver hears when the call has arrived.
    pub fn hold(&self, operation: &'static str) -> (oneshot::Sender<()>, oneshot::Receiver<()>) {
        self.set_hold(operation, false)
    }

    /// As `hold`, but the call lands, and only its answer is held back.
    pub fn hold_answer(
        &self,
        operation: &'static str,
    ) -> (oneshot::Sender<()>, oneshot::Receiver<()>) {
        self.set_hold(operation, true)
    }

    fn set_hold(
        &self,
        operation: &'static str,
        after_it_lands: bool,
    ) -> (oneshot::Sender<()>, oneshot::Receiver<()>) {
        let (release, released) = oneshot::channel();
        let (reached, arrival) = oneshot::channel();
        *lock(&self.hold) = Some(Hold {
            operation,
            after_it_lands,
            reached,
            released,
        });
        (release, arrival)
    }

    async fn wait_if_held(&self, operation: &str, has_landed: bool) {
        let hold = lock(&self.hold)
            .take_if(|hold| hold.operation == operation && hold.after_it_lands == has_landed);
        if let Some(Hold {
            reached, released, ..
        }) = hold
        {
            let _ = reached.send(());
            let _ = released.await;
        }
    }

    pub fn take_calls(&self) -> Vec<Call> {
        std::mem::take(&mut lock(&self.calls))
    }

    /// Waits for the calls in flight, and lets no more through, so that no write lands late.
    pub async fn close(&self) {
        *self.open.write().await = false;
    }

    async fn answer(self: Arc<Self>, request: Request) -> Response {
        let (head, body) = request.into_parts();
        let header = |name| {
            head.headers
                .get(name)
                .map_or("", |value| value.to_str().unwrap())
        };
        let caller = header("authorization")
            .split(['=', '/'])
            .nth(1)
            .unwrap_or("local")
            .to_owned();
        let operation = header("x-amz-target")
            .split_once('.')
            .map_or("SendEmail", |(_, name)| name)
            .to_owned();
        let request = serde_json::from_slice(&to_bytes(body, usize::MAX).await.unwrap_or_default())
            .unwrap_or_default();
        let mut call = Call {
            caller,
            operation,
            request,
            answer: Value::Null,
        };
        if call.request.is_null() && head.method == "POST" {
            return error(400, "SerializationException");
        }
        if let Some(granted) = template::GRANTS.get(&call.caller) {
            let iam_violations = call
                .actions()
                .into_iter()
                .filter(|action| !granted.contains(action));
            lock(&self.world.iam_violations)
                .extend(iam_violations.map(|action| format!("{} {action}", call.caller)));
        }
        if let Some((status, body)) = lock(&self.stub).as_ref().and_then(|stub| {
            stub(if head.uri.path() == "/" {
                &call.operation
            } else {
                head.uri.path()
            })
        }) {
            return reply(status, &body);
        }
        let (number, fault) = {
            let mut calls = lock(&self.calls);
            calls.push(call.clone());
            (
                calls.len() - 1,
                lock(&self.plan)
                    .as_mut()
                    .and_then(|plan| plan(calls.len() - 1, &call)),
            )
        };
        let fault = fault.filter(|fault| fault.applies_to(&call.operation));
        let table = self.world.settings.table.clone();
        let mut unprocessed = Vec::new();
        match fault {
            Some(Fault::Throttle) => return error(400, "ThrottlingException"),
            Some(Fault::FailBefore) => return error(500, "InternalServerError"),
            Some(Fault::Conflict) => return conflict(&call),
            Some(Fault::PartThrottled) => return cancelled(&call, "ThrottlingError"),
            Some(Fault::InProgress) => return error(400, "TransactionInProgressException"),
            Some(Fault::Hang) => std::future::pending().await,
            Some(Fault::OneItemPages) => call.request["Limit"] = 1.into(),
            Some(fault @ (Fault::Unprocessed | Fault::AllUnprocessed)) => {
                let keys = call.request["RequestItems"][&table]["Keys"]
                    .as_array_mut()
                    .unwrap();
                unprocessed = keys.split_off(if fault == Fault::Unprocessed {
                    keys.len() - 1
                } else {
                    0
                });
            }
            _ => {}
        }
        weaken::apply(&call.caller, &mut call.request);
        let operation = call.operation.clone();
        if matches!(operation.as_str(), "UpdateItem" | "TransactWriteItems") {
            self.world.write_barrier.hold_write().await;
        }
        self.wait_if_held(&operation, false).await;
        // A task of its own, because a write goes on when its caller hangs up.
        let (status, mut answer) = tokio::spawn(self.clone().read_or_forward(head, call))
            .await
            .unwrap();
        self.wait_if_held(&operation, true).await;
        if !unprocessed.is_empty() {
            answer["UnprocessedKeys"] =
                json!({ table: { "Keys": unprocessed, "ConsistentRead": true } });
        }
        lock(&self.calls)
            .get_mut(number)
            .into_iter()
            .for_each(|call| call.answer = answer.clone());
        match fault {
            Some(Fault::FailAfter) => error(500, "InternalServerError"),
            Some(Fault::HangAfter) => std::future::pending().await,
            // Ends the connection's task, and so the connection, with no answer.
            Some(Fault::DropAfter) => std::panic::resume_unwind(Box::new(())),
            _ => reply(status, &answer),
        }
    }

    /// In every test, a read that does not ask for consistency sees the table as it was at first: empty.
    async fn read_or_forward(
        self: Arc<Self>,
        head: Parts,
        Call {
            operation, request, ..
        }: Call,
    ) -> (u16, Value) {
        let table = &self.world.settings.table;
        let open = self.open.read().await;
        let batch = &request["RequestItems"][table];
        match operation.as_str() {
            _ if !*open => (500, json!({})),
            "BatchGetItem" if batch["ConsistentRead"] != true || batch["Keys"] == json!([]) => {
                (200, json!({ "Responses": { table: [] } }))
            }
            "GetItem" | "Query" | "Scan"
                if request["ConsistentRead"] != true && request["IndexName"].is_null() =>
            {
                (200, json!({}))
            }
            _ => self.forward(&head, request.to_string().into()).await,
        }
    }

    /// A call of the test's own: no fault, and no record.
    pub async fn dynamodb(&self, operation: &str, request: Value) -> Value {
        let head =
            Request::post("/").header("x-amz-target", format!("DynamoDB_20120810.{operation}"));
        let (status, answer) = self
            .forward(
                &head.body(()).unwrap().into_parts().0,
                request.to_string().into(),
            )
            .await;
        assert_eq!(status, 200, "{answer}");
        answer
    }

    async fn forward(&self, head: &Parts, body: Bytes) -> (u16, Value) {
        // moto's transactions are not isolated from other threads, so it is given one call at a time.
        static ONE_AT_A_TIME: tokio::sync::Mutex<()> = tokio::sync::Mutex::const_new(());
        static ELSEWHERE: LazyLock<Option<String>> =
            LazyLock::new(|| std::env::var("MOLTID_TEST_DYNAMODB").ok());
        let target = head
            .headers
            .get("x-amz-target")
            .filter(|target| target.as_bytes().starts_with(b"DynamoDB"));
        let (status, body) = match ELSEWHERE.as_ref().zip(target) {
            Some((url, target)) => {
                let request = moltid_client::http_client(url)
                    .unwrap()
                    .post(url)
                    .header("x-amz-target", target)
                    .body(body);
                let request = request.header("content-type", "application/x-amz-json-1.0");
                let request = request.header(
                    "authorization",
                    "AWS4-HMAC-SHA256 Credential=local/20270101/us-east-1/dynamodb/aws4_request",
                );
                let _turn = ONE_AT_A_TIME.lock().await;
                let response = request.send().await.unwrap();
                (response.status(), response.bytes().await.unwrap())
            }
            None => {
                let response = self.world.cloud.clone().answer(head, body).await;
                (
                    response.status(),
                    to_bytes(response.into_body(), usize::MAX).await.unwrap(),
                )
            }
        };
        (
            status.as_u16(),
            serde_json::from_slice(&body).unwrap_or_else(|_| panic!("{body:?}")),
        )
    }
}

fn conflict(call: &Call) -> Response {
    if call.operation == "TransactWriteItems" {
        cancelled(call, "TransactionConflict")
    } else {
        error(400, "TransactionConflictException")
    }
}

/// Cancels a transaction because of its first item.
fn cancelled(call: &Call, reason: &str) -> Response {
    let parts = call.request["TransactItems"].as_array().unwrap();
    let reasons =
        (0..parts.len()).map(|at| json!({ "Code": if at == 0 { reason } else { "None" } }));
    reply(
        400,
        &json!({ "__type": "TransactionCanceledException", "CancellationReasons": reasons.collect::<Vec<_>>() }),
    )
}

fn error(status: u16, kind: &str) -> Response {
    reply(status, &json!({ "__type": kind, "message": "injected" }))
}

fn reply(status: u16, body: &Value) -> Response {
    (
        StatusCode::from_u16(status).unwrap(),
        [("content-type", "application/x-amz-json-1.0")],
        body.to_string(),
    )
        .into_response()
}
