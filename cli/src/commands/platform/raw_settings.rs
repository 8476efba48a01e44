//! A platform's settings with the policy and tiers as the service wrote them, so that fields this build does not know survive.

use moltid_client::api::{Operation, Route, callers};
use moltid_client::wire::Empty;
use moltid_client::wire::configure::PlatformSettings;
use serde_json::{Map, Value};

use crate::commands::prelude::*;

pub type Object = Map<String, Value>;

pub struct RawSettings {
    /// Its `policy` and `tiers` are left empty.
    pub known: PlatformSettings,
    pub policy: Object,
    pub tiers: Vec<Object>,
    /// The whole answer.
    pub json: Object,
}

struct RawMe;

impl Operation for RawMe {
    const ROUTE: Route = Route::Me;
    type Caller = callers::Platform;
    type Request = Empty;
    type Answer = Object;
}

struct RawConfigure;

impl Operation for RawConfigure {
    const ROUTE: Route = Route::Configure;
    type Caller = callers::Platform;
    type Request = Value;
    type Answer = Object;
}

impl RawSettings {
    pub async fn read(client: &Client, key: &ApiKey) -> Result<Self> {
        Self::from_json(
            client
                .call_with_key::<RawMe>(key, &Empty::default())
                .await?,
        )
    }

    /// `request` is the body for `configure`.
    pub async fn write(client: &Client, key: &ApiKey, request: &Value) -> Result<Self> {
        Self::from_json(client.call_with_key::<RawConfigure>(key, request).await?)
    }

    pub fn from_typed(settings: &PlatformSettings) -> Result<Self> {
        Self::from_json(serde_json::from_value(serde_json::to_value(settings)?)?)
    }

    fn from_json(json: Object) -> Result<Self> {
        const UNREADABLE: &str = "the service's answer is not a platform's settings";
        let mut rest = json.clone();
        let policy = rest.insert("policy".into(), Object::new().into());
        let tiers = rest.remove("tiers").unwrap_or(json!([]));
        Ok(Self {
            known: serde_json::from_value(rest.into()).context(UNREADABLE)?,
            policy: serde_json::from_value(policy.unwrap_or_default()).context(UNREADABLE)?,
            tiers: serde_json::from_value(tiers).context(UNREADABLE)?,
            json,
        })
    }
}
