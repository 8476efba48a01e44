//! The service under test: the real handlers and store, over HTTP, behind a proxy that can fail.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use moltid::serve::{Api, Cloud, Dev, Mail, PretendDns, local_settings};
use moltid_client::{Client, http_client};
use moltid_functions::app::App;
use moltid_functions::aws::Aws;
use moltid_functions::clock::Clock;
use moltid_functions::service::Service;
use moltid_functions::service::operator::check;
use moltid_functions::settings::Settings;
use moltid_functions::sync::lock;
use moltid_shared::api::Route;
use moltid_shared::time::Timestamp;
use moltid_shared::token::TokenKey;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::lambda::Functions;
use crate::overlap::WriteBarrier;
use crate::proxy::Proxy;
use crate::table::Table;
use crate::{Reply, Text, loopback};

/// 2127-01-15T08:00:00Z. It is in the future, so that no emulator's own TTL sweep drops a row.
pub const START: Timestamp = Timestamp::from_seconds(4_955_673_600);
pub const WEBHOOK_SECRET: &str = "the-tests-webhook-secret";
/// So long that no time-out fires on a busy machine.
const LONG_TIMEOUT: Duration = Duration::from_secs(30);

/// What the instances of one test share.
pub struct World {
    pub clock: Clock,
    pub cloud: Arc<Cloud>,
    pub dns: Arc<PretendDns>,
    pub settings: Settings,
    pub variables: BTreeMap<String, String>,
    pub log: Mutex<Vec<String>>,
    pub iam_violations: Mutex<Vec<String>>,
    pub(crate) write_barrier: WriteBarrier,
    secrets: Mutex<BTreeSet<String>>,
    _folder: TempDir,
}

/// What runs the handlers.
#[derive(Clone, Copy, Debug)]
pub enum Host {
    LocalServer,
    Lambda,
}

/// One instance of the service. Each route has its own caches and its own rights, as its function does.
#[derive(Clone)]
pub struct TestApp {
    pub url: String,
    pub world: Arc<World>,
    pub proxy: Arc<Proxy>,
    pub table: Table,
    pub operator: Arc<App>,
    http: reqwest::Client,
    functions: Option<Arc<Functions>>,
    _final_checks: Arc<FinalChecks>,
}

impl TestApp {
    pub async fn new() -> Self {
        Self::with(&[]).await
    }

    /// Settings are named without `MOLTID_`.
    pub async fn with(settings: &[(&str, &str)]) -> Self {
        Self::start(settings, Clock::stopped_at(START)).await
    }

    /// For a test of what the command signs, since the command reads the real clock.
    pub async fn at_the_real_time(settings: &[(&str, &str)]) -> Self {
        Self::start(settings, Clock::default()).await
    }

    /// Finish with one app before making the next: on a deployed stack, they all use the same table.
    pub async fn on(host: Host) -> Self {
        match host {
            Host::LocalServer => Self::new().await,
            Host::Lambda => Self::on_lambda(&[]).await,
        }
    }

    /// Requests go to the built Lambda binaries, as gateway events. They read the real clock.
    pub async fn on_lambda(settings: &[(&str, &str)]) -> Self {
        let app = Self::start(settings, Clock::default()).await;
        Self {
            functions: Some(Arc::new(Functions::new(app.world.clone(), &app.proxy.url))),
            ..app
        }
    }

    async fn start(overrides: &[(&str, &str)], clock: Clock) -> Self {
        let table = std::env::var("MOLTID_TEST_TABLE")
            .unwrap_or_else(|_| format!("test-{}", moltid_functions::random::hex::<8>().unwrap()));
        let dns = PretendDns::start().await.unwrap();
        let dns_server = dns.address.to_string();
        let defaults = [
            ("DNS_SERVER", dns_server.as_str()),
            ("POW_DIFFICULTY", "6"),
            ("MAIL_FROM", "moltid@example.com"),
            ("TABLE", &table),
            ("TELEGRAM_BOT_NAME", "MoltIDBot"),
            ("TELEGRAM_WEBHOOK_SECRET", WEBHOOK_SECRET),
        ];
        let variables: BTreeMap<_, _> = defaults
            .iter()
            .chain(overrides)
            .map(|(name, value)| (format!("MOLTID_{name}"), value.to_string()))
            .collect();
        let settings = local_settings(&|name| variables.get(name).cloned()).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let cloud = Cloud::open(
            folder.path(),
            &settings,
            variables.get("MOLTID_TELEGRAM_WEBHOOK_SECRET").cloned(),
            |_| {},
        )
        .unwrap();
        let log = Mutex::default();
        let iam_violations = Mutex::default();
        let secrets = Mutex::new([WEBHOOK_SECRET.into()].into());
        let world = Arc::new(World {
            clock,
            cloud,
            dns,
            settings,
            variables,
            log,
            iam_violations,
            write_barrier: WriteBarrier::default(),
            secrets,
            _folder: folder,
        });
        let app = Self::instance(
            world.clone(),
            Arc::new(FinalChecks(world)),
            LONG_TIMEOUT,
            None,
        )
        .await;
        match std::env::var_os("MOLTID_TEST_TABLE") {
            Some(_) => app.table.restore(&[]).await,
            None => app.service().table.create_if_missing().await.unwrap(),
        }
        app
    }

    /// A cold instance on the same table and clock, with a proxy of its own.
    pub async fn another(&self) -> Self {
        self.another_with_timeout(LONG_TIMEOUT).await
    }

    pub async fn another_with_timeout(&self, attempt_timeout: Duration) -> Self {
        Self::instance(
            self.world.clone(),
            self._final_checks.clone(),
            attempt_timeout,
            None,
        )
        .await
    }

    /// A cold instance whose handlers find AWS at `endpoint`, and not behind the proxy.
    pub async fn another_at(&self, endpoint: &str, attempt_timeout: Duration) -> Self {
        Self::instance(
            self.world.clone(),
            self._final_checks.clone(),
            attempt_timeout,
            Some(endpoint),
        )
        .await
    }

    async fn instance(
        world: Arc<World>,
        final_checks: Arc<FinalChecks>,
        attempt_timeout: Duration,
        endpoint: Option<&str>,
    ) -> Self {
        let proxy = Proxy::start(world.clone()).await;
        let app_as = {
            let world = world.clone();
            let endpoint = endpoint.unwrap_or(&proxy.url).to_owned();
            move |identity: &str| {
                let aws = Aws::emulated(&endpoint, identity, attempt_timeout).unwrap();
                Arc::new(App::new(&aws, world.settings.clone(), world.clock.clone()).unwrap())
            }
        };
        let operator = app_as("local");
        let apps = Mutex::new(BTreeMap::new());
        let logged = world.clone();
        let log = moltid_functions::log::subscriber(world.settings.log_level, move || {
            LogWriter(logged.clone())
        });
        let dev = Dev::new(
            operator.clone(),
            world.cloud.clone(),
            world.dns.clone(),
            world.clock.clone(),
            proxy.url.clone(),
        );
        let worker_as = app_as.clone();
        let dev = dev.with_worker_apps(move |worker| worker_as(worker.binary));
        let app_for = move |route: Route| {
            lock(&apps)
                .entry(route)
                .or_insert_with(|| app_as(route.binary()))
                .clone()
        };
        let (listener, url) = loopback().await;
        Api::new(Arc::new(dev), app_for, move |line| {
            tracing::dispatcher::with_default(&log, || line.emit(None))
        })
        .serve(listener);
        let table = Table::new(proxy.clone(), &world.settings.table);
        let http = http_client(&url).unwrap();
        Self {
            url,
            world,
            proxy,
            table,
            operator,
            http,
            functions: None,
            _final_checks: final_checks,
        }
    }

    /// The service as the operator's commands use it.
    pub fn service(&self) -> &Service {
        &self.operator.parts.service
    }

    pub async fn signing_key(&self) -> Arc<TokenKey> {
        self.operator
            .parts
            .signer
            .key(self.service())
            .await
            .unwrap()
    }

    pub fn client(&self) -> Client {
        Client::new(&self.url)
            .unwrap()
            .with_timeout(LONG_TIMEOUT * 4)
    }

    pub fn functions(&self) -> &Functions {
        self.functions.as_ref().unwrap()
    }

    pub fn advance(&self, span: Duration) {
        self.world.clock.advance(span);
    }

    pub async fn send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: impl Into<Vec<u8>>,
    ) -> Reply {
        let reply = match &self.functions {
            Some(functions) => functions.request(method, path, headers, &body.into()).await,
            None => {
                let request = self
                    .http
                    .request(method.parse().unwrap(), format!("{}{path}", self.url));
                let request = headers.iter().fold(request, |request, (name, value)| {
                    request.header(*name, *value)
                });
                let response = request
                    .body(body.into())
                    .timeout(LONG_TIMEOUT * 10)
                    .send()
                    .await
                    .unwrap();
                Reply::new(
                    response.status().as_u16(),
                    response.headers().clone(),
                    response.text().await.unwrap(),
                )
            }
        };
        let given = [
            "api_key",
            "passport_token",
            "code",
            "private_key",
            "join_code",
            "secret",
        ]
        .map(|name| reply.body["data"][name].as_str());
        lock(&self.world.secrets).extend(given.into_iter().flatten().map(Into::into));
        reply
    }

    pub async fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], "").await
    }

    /// The webhook is sent its secret.
    pub async fn post(&self, route: Route, body: Value) -> Reply {
        let secret = [("x-telegram-bot-api-secret-token", WEBHOOK_SECRET)];
        let headers = if route == Route::TelegramWebhook {
            &secret[..]
        } else {
            &[]
        };
        self.send(route.method(), route.path(), headers, body.to_string())
            .await
    }

    pub async fn dev(&self, name: &str, body: Value) -> Reply {
        self.send("POST", &format!("/dev/{name}"), &[], body.to_string())
            .await
    }

    pub async fn ask_for_code(&self, name: &str, address: &str) -> Reply {
        self.post(
            Route::RequestOtp,
            json!({ "name": name, "contact_email": address }),
        )
        .await
    }

    pub async fn confirm(&self, platform: &str, otp: impl Into<Value>) -> Reply {
        self.post(
            Route::VerifyOtp,
            json!({ "platform_id": platform, "otp": otp.into() }),
        )
        .await
    }

    pub fn mail(&self) -> Vec<Mail> {
        self.world.cloud.mail()
    }

    pub fn last_code(&self) -> String {
        code_in(self.mail().last().unwrap()).unwrap()
    }

    /// The latest code that `address` was mailed.
    pub fn code_to(&self, address: &str) -> String {
        self.mail()
            .iter()
            .rev()
            .filter(|mail| mail.to == address)
            .find_map(code_in)
            .unwrap()
    }

    /// The same length as the last code, and not it.
    pub fn wrong_code(&self) -> String {
        self.last_code()
            .chars()
            .map(|digit| if digit == '0' { '1' } else { '0' })
            .collect()
    }

    /// The bot's reply to a message from `user`, whose username is `owner_<user>`.
    pub async fn tell_bot(&self, user: i64, text: &str) -> String {
        let reply = self
            .post(Route::TelegramWebhook, crate::update(user, text))
            .await;
        crate::has!(reply.body, { "method": "sendMessage", "chat_id": user });
        reply.body["text"].text()
    }

    pub async fn assert_counts_match_rows(&self) {
        let mut differences = Vec::new();
        let found = check::recount(self.service(), None, Default::default(), |found| {
            differences.push(found)
        })
        .await
        .unwrap();
        assert_eq!((differences, found.platform_differences), (vec![], vec![]));
    }
}

struct LogWriter(Arc<World>);

impl std::io::Write for LogWriter {
    fn write(&mut self, line: &[u8]) -> std::io::Result<usize> {
        lock(&self.0.log).push(String::from_utf8_lossy(line).trim_end().to_owned());
        Ok(line.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// The first run of digits, in a mail that has a code.
fn code_in(mail: &Mail) -> Option<String> {
    let mut runs = mail.text.split(|c: char| !c.is_ascii_digit());
    runs.find(|run| !run.is_empty())
        .filter(|_| mail.subject.ends_with("code"))
        .map(Into::into)
}

/// Ends every test with two checks: no function went beyond its policy, and no log line holds a secret.
struct FinalChecks(Arc<World>);

impl Drop for FinalChecks {
    fn drop(&mut self) {
        if std::thread::panicking() {
            return;
        }
        assert_eq!(
            *lock(&self.0.iam_violations),
            [""; 0],
            "template.yaml does not allow these calls"
        );
        // A random id can hold any six digits.
        let without_id = |line: &String| {
            line.split(',')
                .filter(|part| !part.contains("\"request_id\"") && !part.contains("Timestamp"))
                .collect()
        };
        let log = Vec::from_iter(
            lock(&self.0.log)
                .iter()
                .map(without_id)
                .collect::<BTreeSet<String>>(),
        )
        .join("\n");
        let secrets = lock(&self.0.secrets).clone().into_iter().chain(
            self.0
                .cloud
                .mail()
                .into_iter()
                .filter_map(|mail| code_in(&mail)),
        );
        for secret in secrets.chain(["pk_live_".into(), "eyJ".into()]) {
            assert!(!log.contains(&secret), "a log line holds {secret}");
        }
    }
}
