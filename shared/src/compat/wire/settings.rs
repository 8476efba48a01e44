//! Settings, with the policy that nests its options.

use super::convert::convert;
use super::doors::Policy;
use crate::types::error::ApiError;
use crate::types::ids::{PlatformId, PlatformName};
use crate::types::origin::Origin;
use crate::types::roles::Role;
use crate::wire::configure;
use crate::wire::directory::ListingSetting;
use crate::wire::read::body::{Body, FromBody};
use crate::wire::settings::KeyInfo;

growing_types! {
    pub struct PlatformSettings {
        pub platform_id: PlatformId,
        pub name: Option<PlatformName>,
        pub status: String,
        pub email_hint: Option<String>,
        pub issuer: String,
        pub policy: Policy,
        pub origins: Vec<Origin>,
        pub listing: ListingSetting,
        pub role: Role,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub keys: Option<Vec<KeyInfo>>,
    }


    pub struct ConfigureRequest {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub policy: Option<Policy>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub origins: Option<Vec<Origin>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub listing: Option<ListingSetting>,
    }

}

impl FromBody for ConfigureRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        // This type cannot carry `if_version`, and dropping it would make a conditional write unconditional.
        body.refuse_all_but(&["api_key", "policy", "origins", "listing"])?;
        convert(configure::ConfigureRequest::from_body(body)?)
    }
}
