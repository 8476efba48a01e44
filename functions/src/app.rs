//! Every route in one process, for the local server. On AWS the gateway does this routing.

use std::time::Duration;

use moltid_shared::api::{self, Route};
use moltid_shared::error::ErrorCode;

use crate::aws::Aws;
use crate::clock::Clock;
use crate::dependencies::{AllDependencies, Dependencies};
use crate::error::Result;
use crate::http::{Reply, Request};
use crate::routes::handler::{Handler, run};
use crate::settings::{BadSetting, Settings};

#[derive(Debug)]
pub struct App {
    pub parts: AllDependencies,
    pub deadline: Duration,
}

impl App {
    pub fn new(aws: &Aws, settings: Settings, clock: Clock) -> Result<Self, BadSetting> {
        Ok(Self {
            parts: AllDependencies::new(aws, settings, clock)?,
            deadline: aws.deadline(),
        })
    }

    pub async fn handle(&self, route: Route, request: &Request) -> Result<Reply> {
        macro_rules! dispatch {
            ($($name:ident)*) => {
                match route {
                    $(Route::$name => self.run::<api::operations::$name>(request).await,)*
                    _ => Err(ErrorCode::NotFound.into()),
                }
            };
        }
        moltid_shared::for_each_route!(dispatch)
    }

    /// Boxed, or every request's future would be as large as the largest handler's.
    fn run<R: Handler>(&self, request: &Request) -> impl Future<Output = Result<Reply>> + Send {
        let dependencies = R::Dependencies::share(&self.parts);
        Box::pin(async move { run::<R>(&dependencies, request).await })
    }
}
