//! The `/dev` routes, which exist only on the local server.

use std::sync::Arc;
use std::time::{Duration, Instant};

use moltid_client::Identity;
use moltid_functions::app::App;
use moltid_functions::clock::Clock;
use moltid_functions::error::Result;
use moltid_functions::http::{Endpoint, Reply, Request, Response, respond};
use moltid_functions::log::LogLine;
use moltid_functions::service::fixtures::{self, TestAgent};
use moltid_functions::service::operator::passports;
use moltid_functions::service::signing::signer;
use moltid_functions::{random, workers};
use moltid_shared::api::workers::{EVENTS, WEBHOOKS, WorkerSpec};
use moltid_shared::error::ApiError;
use moltid_shared::ids::PassportId;
use moltid_shared::time::{DateTime, Timestamp};
use moltid_shared::trust::Trust;
use moltid_shared::wire::Body;
use moltid_shared::wire::platform::NewKey;
use serde_json::json;

use super::cloud::Cloud;
use super::console;
use super::dns::PretendDns;
use super::local_only;
use super::log_subscription::LogSubscription;
use super::scheduler::Scheduler;
use super::stack::Stack;
use super::stream::{self, Stream};

/// The start of the year 9000: RFC 3339 ends with 9999, and a token may last a year.
const END_OF_TIME: Timestamp = Timestamp::from_seconds(221_845_392_000);

/// Webhooks can hang, and an event can have thousands of watchers.
const TIME_FOR_WORKERS: Duration = Duration::from_secs(900);
/// Between runs of the workers. The log subscription must have room for the lines of the longest.
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(3);

const ENDPOINTS: [Endpoint; 13] = [
    endpoint("GET", console::PAGE_PATH, 200),
    endpoint("GET", console::ASSETS_PATH, 200),
    endpoint("GET", "/dev/lists", 200),
    endpoint("GET", "/dev/console", 200),
    endpoint("GET", "/dev/mail", 200),
    endpoint("GET", "/dev/stack", 200),
    endpoint("POST", "/dev/clock", 200),
    endpoint("POST", "/dev/dns", 200),
    endpoint("POST", "/dev/run-workers", 200),
    endpoint("POST", "/dev/passport", 200),
    endpoint("POST", "/dev/platform", 201),
    endpoint("POST", "/dev/agent", 201),
    endpoint("POST", "/dev/stream-record", 201),
];

const fn endpoint(method: &'static str, path: &'static str, status: u16) -> Endpoint {
    Endpoint {
        method,
        path,
        status,
        route: None,
    }
}

type AppForWorker = dyn Fn(&WorkerSpec) -> Arc<App> + Send + Sync;

pub struct Dev {
    app: Arc<App>,
    cloud: Arc<Cloud>,
    dns: Arc<PretendDns>,
    aws_endpoint: String,
    clock: Clock,
    scheduler: Scheduler,
    stream: Stream,
    worker_app: Box<AppForWorker>,
    pub(super) log_subscription: LogSubscription,
    pub(super) requests: console::Requests,
}

impl Dev {
    pub fn new(
        app: Arc<App>,
        cloud: Arc<Cloud>,
        dns: Arc<PretendDns>,
        clock: Clock,
        aws_endpoint: String,
    ) -> Self {
        let shared = app.clone();
        Self {
            app,
            stream: Stream::default(),
            worker_app: Box::new(move |_| shared.clone()),
            cloud,
            dns,
            aws_endpoint,
            log_subscription: LogSubscription::new(clock.clone()),
            clock,
            scheduler: Scheduler::new(workers::ALL),
            requests: console::Requests::default(),
        }
    }

    /// Gives the stream's and the queue's worker an `App` of its own, with its own rights, as Lambda does.
    pub fn with_worker_apps(
        self,
        app_for: impl Fn(&WorkerSpec) -> Arc<App> + Send + Sync + 'static,
    ) -> Self {
        Self {
            worker_app: Box::new(app_for),
            ..self
        }
    }

    /// Runs the workers that have something to do, apart from the one that waits for webhooks.
    pub(super) async fn run_workers(&self) -> Result<()> {
        let stream_app = (self.worker_app)(&EVENTS);
        let outcomes = [
            self.log_subscription.deliver(&self.app).await,
            self.stream.deliver(&stream_app).await,
            self.scheduler.run_due(&self.app).await,
            // For the events of the scheduled work.
            self.stream.deliver(&stream_app).await,
        ];
        outcomes.into_iter().collect()
    }

    async fn run_webhooks(&self) -> Result<()> {
        let app = (self.worker_app)(&WEBHOOKS);
        self.cloud.queue.deliver(&app).await
    }

    /// Webhooks have a task of their own, so that a slow one holds up no other worker.
    pub(super) fn keep_running_workers(self: &Arc<Self>) {
        let (dev, webhooks_dev) = (self.clone(), self.clone());
        tokio::spawn(async move {
            loop {
                let started = Instant::now();
                log_failure(dev.run_workers().await);
                tokio::time::sleep(pause_after(started.elapsed())).await;
            }
        });
        tokio::spawn(async move {
            loop {
                log_failure(webhooks_dev.run_webhooks().await);
                tokio::time::sleep(SHORTEST_PAUSE).await;
            }
        });
    }

    /// For anyone but a local caller, these routes do not exist. Another site may link to the page, and no more.
    pub(super) async fn respond(&self, request: &Request) -> (Response<String>, LogLine) {
        let welcome = request
            .source
            .is_some_and(|peer| local_only::is_local(peer, &request.headers))
            && (request.path == console::PAGE_PATH
                || !local_only::is_from_another_site(&request.headers));
        let is_asset = request.path.starts_with(console::ASSETS_PATH);
        let path = if is_asset {
            console::ASSETS_PATH
        } else {
            &request.path
        };
        let endpoint = ENDPOINTS
            .into_iter()
            .find(|endpoint| welcome && endpoint.path == path);
        let deadline = match path {
            "/dev/run-workers" => TIME_FOR_WORKERS,
            _ => self.app.deadline,
        };
        respond(endpoint, request, deadline, Box::pin(self.handle(request))).await
    }

    async fn handle(&self, request: &Request) -> Result<Reply> {
        let service = &self.app.parts.service;
        let body = || Body::parse(&request.body);
        match request.path.as_str() {
            console::PAGE_PATH => console::page(),
            "/dev/lists" => console::lists(service).await,
            "/dev/console" => Reply::data(&json!({
                "now": DateTime(service.now()),
                "requests": self.requests,
                "messages": self.cloud.mail().iter().rev().take(20).collect::<Vec<_>>(),
                "webhook_secret": self.cloud.webhook_secret,
            })),
            "/dev/mail" => Reply::data(&json!({ "messages": self.cloud.mail() })),
            "/dev/stack" => {
                let stack = Stack::local(&service.settings, request.public_url(&service.settings));
                Reply::data(
                    &json!({ "stack": stack, "aws_endpoint": self.aws_endpoint, "now": service.now() }),
                )
            }
            "/dev/clock" => self.advance(&body()?),
            "/dev/dns" => {
                self.dns.set(&body()?)?;
                Reply::data(&json!({}))
            }
            "/dev/run-workers" => {
                let outcome = self.run_workers().await;
                outcome.and(self.run_webhooks().await)?;
                Reply::data(&json!({}))
            }
            "/dev/passport" => {
                let id: PassportId = body()?.required("passport_id")?;
                Reply::data(&passports::report(service, &id).await?)
            }
            "/dev/platform" => {
                let api_key = fixtures::make_platform(service, body()?.required("name")?).await?;
                Reply::data(&NewKey {
                    platform_id: api_key.platform().clone(),
                    api_key,
                })
            }
            "/dev/agent" => {
                self.make_agent(&if request.body.is_empty() {
                    Body::parse(b"{}")
                } else {
                    body()
                }?)
                .await
            }
            "/dev/stream-record" => {
                let body = body()?;
                let account = body.required("platform_id")?;
                let passport = body.required("passport_id")?;
                let row = fixtures::make_unlisted_event(service, &account, passport).await?;
                Reply::data(&stream::record(&row))
            }
            path => console::asset(path),
        }
    }

    fn advance(&self, body: &Body) -> Result<Reply> {
        let span = Duration::try_from_secs_f64(body.required("advance_seconds")?).ok();
        let span = span.filter(|&span| self.clock.now() + span < END_OF_TIME);
        let refusal = || {
            ApiError::field(
                "advance_seconds",
                "must be 0 or more, and stop short of the year 9000",
            )
        };
        self.clock.advance(span.ok_or_else(refusal)?);
        self.cloud.folder.record_time(self.clock.now());
        Reply::data(&json!({ "now": DateTime(self.clock.now()) }))
    }

    async fn make_agent(&self, body: &Body) -> Result<Reply> {
        body.refuse_all_but(&["trust_score", "age_days", "flagged", "telegram"])?;
        let score = body.within("trust_score", Trust::BASE.points()..=Trust::CAP.points())?;
        if score.is_some_and(|score| Trust::nearest(score).points() != score) {
            return Err(ApiError::field("trust_score", "must have at most two decimals").into());
        }
        let wanted = TestAgent {
            trust_score: score.map(Trust::nearest),
            age_days: body.optional("age_days")?.unwrap_or(0),
            flagged: body.optional("flagged")?.unwrap_or(false),
            telegram: body.optional("telegram")?,
        };
        let service = &self.app.parts.service;
        let identity = Identity::from_seed(&random::bytes()?);
        let id = identity.passport_id();
        let key = self.app.parts.signer.key(service).await?;
        let passport = fixtures::make_agent(service, &identity.public_key(), &wanted).await?;
        let token = signer::issue_passport_token(service, &key, &id, &passport)?.passport_token;
        Reply::data(
            &json!({ "passport_id": id, "passport_token": token, "private_key": identity.private_key() }),
        )
    }
}

fn log_failure(outcome: Result<()>) {
    if let Err(error) = outcome {
        tracing::error!(worker_failed = error.to_string());
    }
}

/// The doors wait while a worker writes to SQLite, so under load the workers run less often, on larger batches.
fn pause_after(work: Duration) -> Duration {
    (work * 10).clamp(SHORTEST_PAUSE, LONGEST_PAUSE)
}

impl std::fmt::Debug for Dev {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Dev({})", self.aws_endpoint)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_workers_pause_for_ten_times_their_work_and_from_1_to_3_seconds() {
        let pause = |millis| pause_after(Duration::from_millis(millis)).as_millis();
        assert_eq!([0, 250, 60_000].map(pause), [1_000, 2_500, 3_000]);
    }
}
