//! A client for the local server's `/dev` routes and its Telegram webhook, which `demo` and `events` use.

use anyhow::{Context, Result};
use moltid_client::{http_client, read_body};
use moltid_functions::routes::telegram::webhook::SECRET_HEADER;
use moltid_shared::api::Route;
use moltid_shared::secrets::Otp;
use moltid_shared::time::MINUTE;
use serde_json::Value;

pub struct DevClient {
    http: reqwest::Client,
    url: String,
}

impl DevClient {
    pub fn new(url: &str) -> Result<Self> {
        Ok(Self {
            http: http_client(url)?,
            url: url.into(),
        })
    }

    async fn get(&self, path: &str) -> Result<Value> {
        self.send(path, self.http.get(format!("{}{path}", self.url)))
            .await
    }

    pub async fn post(&self, path: &str, body: Value) -> Result<Value> {
        self.send(
            path,
            self.http
                .post(format!("{}{path}", self.url))
                .body(body.to_string()),
        )
        .await
    }

    pub async fn webhook_secret(&self) -> Result<String> {
        Ok(self.get("/dev/console").await?["webhook_secret"]
            .as_str()
            .unwrap_or_default()
            .into())
    }

    pub async fn tell_bot(&self, update: Value) -> Result<Value> {
        let path = Route::TelegramWebhook.path();
        let request = self
            .http
            .post(format!("{}{path}", self.url))
            .header(SECRET_HEADER, self.webhook_secret().await?);
        self.send(path, request.body(update.to_string())).await
    }

    pub async fn latest_code_to(&self, address: &str) -> Result<Otp> {
        let inbox = self.get("/dev/mail").await?;
        let text = inbox["messages"]
            .as_array()
            .and_then(|all| all.iter().rfind(|mail| mail["to"] == address)?["text"].as_str())
            .context("no mail arrived")?;
        text.split_whitespace()
            .find_map(|word| word.parse().ok())
            .context("the mail has no code")
    }

    async fn send(&self, path: &str, request: reqwest::RequestBuilder) -> Result<Value> {
        let response = request
            .timeout(MINUTE)
            .send()
            .await
            .with_context(|| format!("is `moltid serve` running at {}?", self.url))?;
        let body = read_body(response)
            .await?
            .context("the answer is too long")?;
        let mut answer: Value = serde_json::from_slice(&body).context("the answer is not JSON")?;
        anyhow::ensure!(
            answer["error"].is_null(),
            "{path} answered {}",
            answer["error"]["message"]
        );
        Ok(answer.get_mut("data").map(Value::take).unwrap_or(answer))
    }
}
