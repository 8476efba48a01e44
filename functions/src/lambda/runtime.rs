//! A binary's `main`: start-up, and the loop that takes events.

use std::convert::Infallible;
use std::pin::Pin;
use std::process::ExitCode;
use std::time::Duration;

use futures_util::future::BoxFuture;
use lambda_runtime::{LambdaEvent, service_fn};
use moltid_shared::api::Route;
use moltid_shared::error::ErrorCode;
use serde_json::value::RawValue;

use super::event::{read_event, write_response};
use crate::aws::Aws;
use crate::clock::Clock;
use crate::dependencies::Dependencies;
use crate::error::Result;
use crate::http::{Reply, Request, respond};
use crate::log;
use crate::routes::handler::{Handler, run};
use crate::settings::{BadSetting, Settings, env};
use crate::workers::{self, Worker};

type Boxed<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;
type AnyHandler<'h> = &'h dyn for<'a> Fn(&'a Request) -> Boxed<'a, Result<Reply>>;

/// The whole `main` of a route's binary.
pub fn main<R: Handler>() -> ExitCode {
    start(Box::pin(async {
        let (settings, aws) = configure()?;
        let dependencies: &'static R::Dependencies = Box::leak(Box::new(Dependencies::new(
            &aws,
            settings,
            Clock::default(),
        )?));
        warm_up(&aws, Box::pin(dependencies.warm_up())).await;
        serve(Some(R::ROUTE), aws.deadline(), &|request| {
            Box::pin(run::<R>(dependencies, request))
        })
        .await
    }))
}

/// The whole `main` of a worker's binary. A failure fails the invocation, so that its trigger tries again.
pub fn worker_main<W: Worker>() -> ExitCode {
    start(Box::pin(async {
        let (settings, aws) = configure()?;
        let dependencies = &W::Dependencies::new(&aws, settings, Clock::default())?;
        warm_up(&aws, Box::pin(dependencies.warm_up())).await;
        lambda_runtime::run(service_fn(
            |event: LambdaEvent<serde_json::Value>| async move {
                // Erasing the future's type keeps it within the compiler's limit on depth.
                let work: BoxFuture<'_, _> =
                    Box::pin(workers::run::<W>(dependencies, event.payload));
                work.await.map_err(|error| error.to_string())
            },
        ))
        .await
    }))
}

/// The `main` of the gateway's catch-all, which answers a wrong path or method in our envelope.
pub fn catch_all() -> ExitCode {
    start(Box::pin(async {
        let (_, aws) = configure()?;
        serve(None, aws.deadline(), &|_| {
            Box::pin(async { Err(ErrorCode::NotFound.into()) })
        })
        .await
    }))
}

// The functions below are not generic, so they are compiled once and not again for each binary.

fn start(function: Boxed<'_, Result<(), lambda_runtime::Error>>) -> ExitCode {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_io()
        .enable_time()
        .build();
    match runtime
        .map_err(Into::into)
        .and_then(|runtime| runtime.block_on(function))
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // The log may not be set up yet.
            let line = serde_json::json!({ "level": "ERROR", "fatal": error.to_string() });
            eprintln!("{line}");
            ExitCode::FAILURE
        }
    }
}

fn configure() -> Result<(Settings, Aws), BadSetting> {
    let settings = Settings::from_env()?;
    let subscriber = log::subscriber(settings.log_level, std::io::stdout);
    tracing::dispatcher::set_global_default(subscriber)
        .map_err(|error| BadSetting(error.to_string()))?;
    Ok((settings, Aws::from_lambda_env()?))
}

/// Start-up has more CPU than a call does, so connections are opened here, within Lambda's ten seconds. If that fails,
/// the function still starts: its calls try again, and answer 503 for as long as they fail.
async fn warm_up(aws: &Aws, calls: Boxed<'_, Result<()>>) {
    match tokio::time::timeout(aws.attempt_timeout * 6, calls).await {
        Ok(Ok(())) => {}
        Ok(Err(error)) => tracing::error!(warm_up_failed = error.to_string()),
        Err(_) => tracing::error!(warm_up_failed = "timed out"),
    }
}

/// Boxed, since an `async fn` is compiled again in each binary that awaits it.
fn serve(
    own_route: Option<Route>,
    deadline: Duration,
    handler: AnyHandler<'_>,
) -> Boxed<'_, Result<(), lambda_runtime::Error>> {
    Box::pin(take_events(own_route, deadline, handler))
}

async fn take_events(
    own_route: Option<Route>,
    deadline: Duration,
    handler: AnyHandler<'_>,
) -> Result<(), lambda_runtime::Error> {
    if env("AWS_LAMBDA_RUNTIME_API").is_none() {
        return Err("AWS_LAMBDA_RUNTIME_API is not set: this is a Lambda function. `moltid serve` runs it locally".into());
    }
    let stack = env("MOLTID_STACK").filter(|stack| !stack.is_empty());
    let stack = stack.as_deref().unwrap_or("local");
    let answer = move |event: LambdaEvent<Box<RawValue>>| async move {
        let unreadable = || Request {
            id: event.context.request_id,
            ..Request::default()
        };
        let request = read_event(event.payload.get()).unwrap_or_else(unreadable);
        let route =
            Route::at(&request.path).filter(|&asked| own_route.is_none_or(|own| own == asked));
        let (response, line) =
            respond(route.map(Into::into), &request, deadline, handler(&request)).await;
        line.emit(Some(stack));
        Ok::<_, Infallible>(write_response(response))
    };
    lambda_runtime::run(service_fn(answer)).await
}
