//! Runs a function's binary as Lambda does: as a process that polls a Runtime API for gateway events.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use axum::body::to_bytes;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use moltid::serve::spawn_http;
use moltid_functions::sync::lock;
use tokio::io::{AsyncBufReadExt, AsyncRead, BufReader};
use tokio::process::{Child, Command};
use tokio::sync::{Mutex, mpsc};

use crate::app::World;
use crate::binaries::{built, isolated};
use crate::{Reply, Route, Text, Value, json, loopback};

pub struct Function {
    pub child: Child,
    events: mpsc::Sender<String>,
    answers: mpsc::Receiver<Vec<u8>>,
}

impl Function {
    /// `endpoint` is where it finds AWS.
    pub async fn start(command: &mut Command, endpoint: &str) -> Self {
        let (listener, _) = loopback().await;
        command
            .env(
                "AWS_LAMBDA_RUNTIME_API",
                listener.local_addr().unwrap().to_string(),
            )
            .envs([
                ("AWS_ENDPOINT_URL", endpoint),
                ("AWS_REGION", "us-east-1"),
                ("AWS_DEFAULT_REGION", "us-east-1"),
                ("AWS_LAMBDA_FUNCTION_NAME", "function"),
                ("AWS_LAMBDA_FUNCTION_MEMORY_SIZE", "256"),
                ("AWS_LAMBDA_FUNCTION_VERSION", "$LATEST"),
            ]);
        let (events, waiting) = mpsc::channel(1);
        let (answered, answers) = mpsc::channel(1);
        let waiting = Arc::new(Mutex::new(waiting));
        spawn_http(listener, move |_, request| {
            let waiting = waiting.clone();
            let answered = answered.clone();
            async move {
                if request.uri().path().ends_with("/next") {
                    let headers = [
                        ("lambda-runtime-aws-request-id", "invocation"),
                        ("lambda-runtime-deadline-ms", "9999999999999"),
                        (
                            "lambda-runtime-invoked-function-arn",
                            "arn:aws:lambda:us-east-1:000000000000:function:function",
                        ),
                        ("content-type", "application/json"),
                    ];
                    let Some(event) = waiting.lock().await.recv().await else {
                        return StatusCode::GONE.into_response();
                    };
                    return (headers, event).into_response();
                }
                let _ = answered
                    .send(
                        to_bytes(request.into_body(), usize::MAX)
                            .await
                            .unwrap()
                            .into(),
                    )
                    .await;
                StatusCode::ACCEPTED.into_response()
            }
        });
        Self {
            child: command.spawn().unwrap(),
            events,
            answers,
        }
    }

    pub async fn invoke(&mut self, event: &Value) -> Reply {
        as_reply(&self.answer(event).await)
    }

    /// What the function returns, or its error.
    pub async fn answer(&mut self, event: &Value) -> Value {
        self.events.send(event.to_string()).await.unwrap();
        tokio::select! {
            answer = self.answers.recv() => serde_json::from_slice(&answer.unwrap()).unwrap(),
            status = self.child.wait() => panic!("the function ended with {status:?}"),
        }
    }
}

fn as_reply(answer: &Value) -> Reply {
    let headers = answer["headers"].as_object().into_iter().flatten();
    let headers = headers
        .map(|(name, value)| (name.parse().unwrap(), value.text().parse().unwrap()))
        .collect();
    Reply::new(
        answer["statusCode"]
            .as_u64()
            .unwrap_or_else(|| panic!("{answer}")) as u16,
        headers,
        answer["body"].as_str().unwrap_or_default().into(),
    )
}

/// An HTTP API event, payload 2.0. As on AWS, a body that is not text comes in base64.
pub fn event(method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Value {
    let usual = [
        ("host", "id.example.com"),
        ("x-forwarded-proto", "https"),
        ("user-agent", "tests"),
        ("accept", "*/*"),
    ];
    let (path, query) = path.split_once('?').unwrap_or((path, ""));
    let http = json!({ "method": method, "path": path, "protocol": "HTTP/1.1", "sourceIp": "192.0.2.1", "userAgent": "tests" });
    let text = str::from_utf8(body).ok();
    json!({
        "version": "2.0", "routeKey": format!("{method} {path}"), "rawPath": path, "rawQueryString": query,
        "headers": usual.iter().chain(headers).copied().collect::<BTreeMap<_, _>>(),
        "requestContext": { "requestId": "gateway-id", "stage": "$default", "http": http, "timeEpoch": 0 },
        "body": text.map_or_else(|| STANDARD.encode(body), Into::into), "isBase64Encoded": text.is_none(),
    })
}

/// Every function, each started at its first event. `MOLTID_TEST_FUNCTIONS` names a folder of other builds to prefer.
pub struct Functions {
    world: Arc<World>,
    endpoint: String,
    running: Mutex<BTreeMap<String, Function>>,
}

impl Functions {
    pub(crate) fn new(world: Arc<World>, endpoint: &str) -> Self {
        Self {
            world,
            endpoint: endpoint.into(),
            running: Mutex::default(),
        }
    }

    pub async fn request(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Reply {
        let binary = Route::at(path.split('?').next().unwrap())
            .filter(|route| {
                [method.replace("HEAD", "GET").as_str(), "ANY"].contains(&route.method())
            })
            .map_or("site-not-found", Route::binary);
        self.invoke(binary, &event(method, path, headers, body))
            .await
    }

    pub async fn invoke(&self, binary: &str, event: &Value) -> Reply {
        as_reply(&self.answer(binary, event).await)
    }

    /// What the function gives Lambda, for one that does not answer the gateway.
    pub async fn answer(&self, binary: &str, event: &Value) -> Value {
        let mut running = self.running.lock().await;
        if !running.contains_key(binary) {
            let other = std::env::var_os("MOLTID_TEST_FUNCTIONS")
                .map(|folder| PathBuf::from(folder).join(binary));
            let mut command = isolated(
                &other
                    .filter(|path| path.exists())
                    .unwrap_or_else(|| built(binary)),
            );
            let mut function = Function::start(
                command
                    .envs(&self.world.variables)
                    .env("AWS_ACCESS_KEY_ID", binary),
                &self.endpoint,
            )
            .await;
            self.collect(function.child.stdout.take().unwrap());
            self.collect(function.child.stderr.take().unwrap());
            running.insert(binary.into(), function);
        }
        running.get_mut(binary).unwrap().answer(event).await
    }

    /// The first line of the log that has `words`. A line is written before its answer, but read a moment after.
    pub async fn logged(&self, words: &str) -> Value {
        let find = async {
            loop {
                if let Some(line) = lock(&self.world.log)
                    .iter()
                    .find(|line| line.contains(words))
                {
                    return serde_json::from_str(line).unwrap();
                }
                tokio::task::yield_now().await;
            }
        };
        tokio::time::timeout(crate::MINUTE, find).await.unwrap()
    }

    fn collect(&self, output: impl AsyncRead + Unpin + Send + 'static) {
        let world = self.world.clone();
        let mut lines = BufReader::new(output).lines();
        tokio::spawn(async move {
            while let Ok(Some(line)) = lines.next_line().await {
                lock(&world.log).push(line);
            }
        });
    }
}
