//! A platform's settings, as `me` gives them and `configure` takes them.

use super::directory::ListingSetting;
use super::oauth::TokenAlgorithm;
use super::owners::Owner;
use super::policy::Policy;
use super::read::body::{Body, FromBody};
use super::settings::KeyInfo;
use super::tiers::{self, Tier};
use crate::types::error::ApiError;
use crate::types::ids::{PlatformId, PlatformName};
use crate::types::origin::Origin;
use crate::types::roles::Role;

const MOST_ORIGINS: usize = 20;

growing_types! {
    /// A platform as it sees itself.
    pub struct PlatformSettings {
        /// The slug of its name.
        pub platform_id: PlatformId,
        /// Null once the operator has erased it.
        pub name: Option<PlatformName>,
        /// `active`, or `pending` while it waits for the operator's approval.
        pub status: String,
        /// Such as `g***@example.com`. Null once the operator has erased it.
        pub email_hint: Option<String>,
        /// The URL of its OAuth issuer.
        pub issuer: String,
        /// What every door asks of an agent.
        pub policy: Policy,
        /// The kinds of agent that it lets in. With none, it lets in all that pass the policy.
        #[serde(default)]
        #[builder(default)]
        pub tiers: Vec<Tier>,
        /// The addresses at which it answers.
        pub origins: Vec<Origin>,
        /// Its entry in the directory, or false.
        pub listing: ListingSetting,
        /// How its issuer signs access tokens.
        #[serde(default)]
        #[builder(default)]
        pub token_algorithm: TokenAlgorithm,
        /// Rises with each change that `configure` makes. Send it to `configure` as `if_version`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub settings_version: Option<u64>,
        /// The domain that it has proven, as an owner of agents.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner: Option<Owner>,
        /// Whether it has stopped all of its own agents.
        #[serde(default)]
        #[builder(default)]
        pub all_paused: bool,
        /// The role of the key that called.
        pub role: Role,
        /// Its keys. Only an admin is told.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub keys: Option<Vec<KeyInfo>>,
    }


    /// Each field that is given replaces the stored one whole.
    pub struct ConfigureRequest {
        /// `{}` means none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub policy: Option<Policy>,
        /// `[]` means none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(max = 8)))]
        pub tiers: Option<Vec<Tier>>,
        /// At most 20.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub origins: Option<Vec<Origin>>,
        /// An entry in the directory, or false for none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub listing: Option<ListingSetting>,
        /// How the issuer signs access tokens from now on.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub token_algorithm: Option<TokenAlgorithm>,
        /// Change nothing unless `settings_version` is still this. Send it when you write back what you have read.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(with = "Option<u32>"))]
        pub if_version: Option<u64>,
    }

}

impl FromBody for ConfigureRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.refuse_all_but(&[
            "api_key",
            "policy",
            "tiers",
            "origins",
            "listing",
            "token_algorithm",
            "if_version",
        ])?;
        Ok(Self {
            policy: body.optional("policy")?,
            tiers: tiers::from_body(body)?,
            origins: body.list("origins", MOST_ORIGINS, "origins")?,
            listing: body.optional("listing")?,
            token_algorithm: body.optional("token_algorithm")?,
            if_version: body.optional::<u32>("if_version")?.map(u64::from),
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::samples::request;

    #[test]
    fn a_platform_has_at_most_20_origins() {
        let with = |count| {
            request::<ConfigureRequest>(json!({ "origins": vec!["https://a.example"; count] }))
        };
        assert_eq!(with(20).unwrap().origins.unwrap().len(), 20);
        assert_eq!(
            with(21).unwrap_err(),
            "origins must have at most 20 origins."
        );
    }

    #[test]
    fn a_listing_is_an_object_or_false() {
        let with = |listing| {
            request::<ConfigureRequest>(json!({ "listing": listing }))
                .map(|request| request.listing.unwrap())
        };
        let listed = with(json!({ "description": "A forum", "url": "https://a.example" })).unwrap();
        assert_eq!(listed.listing().unwrap().description.as_str(), "A forum");
        assert_eq!(with(json!(false)).unwrap().listing(), None);
        assert!(
            with(json!(true))
                .unwrap_err()
                .starts_with("listing must be false, or an object")
        );
    }
}
