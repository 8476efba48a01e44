//! What a worker is, and how an event reaches it.

use futures_util::future::BoxFuture;
use moltid_shared::api::workers::WorkerSpec;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::dependencies::{AllDependencies, Dependencies};
use crate::error::{Error, Result};

pub trait Worker: 'static {
    const SPEC: &WorkerSpec;
    type Dependencies: Dependencies;
    /// As AWS sends it.
    type Event: DeserializeOwned + Send;
    /// For Lambda, such as the records of a batch that failed.
    type Answer: Serialize;

    /// After an error, the whole event is delivered again.
    fn handle(
        dependencies: &Self::Dependencies,
        event: Self::Event,
    ) -> impl Future<Output = Result<Self::Answer>> + Send;
}

/// Parses the event, runs the handler, and renders its answer.
pub async fn run<W: Worker>(dependencies: &W::Dependencies, event: Value) -> Result<Value> {
    // serde's message can quote a value.
    let unreadable = |_| Error::failed(W::SPEC.binary, "the event is not its trigger's");
    let event = serde_json::from_value(event).map_err(unreadable)?;
    let answer = W::handle(dependencies, event).await?;
    serde_json::to_value(answer).map_err(|error| Error::failed(W::SPEC.binary, error))
}

/// A worker that shares one process with the routes.
#[derive(Debug)]
pub struct LocalWorker {
    pub spec: &'static WorkerSpec,
    pub run: fn(&AllDependencies, Value) -> BoxFuture<'static, Result<Value>>,
}

impl LocalWorker {
    pub const fn of<W: Worker>() -> Self {
        Self {
            spec: W::SPEC,
            run: |all, event| {
                let dependencies = W::Dependencies::share(all);
                Box::pin(async move { run::<W>(&dependencies, event).await })
            },
        }
    }
}
