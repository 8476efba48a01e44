//! Each platform's OAuth 2 issuer. Requests are forms, and answers have no envelope.

use super::common::Is;
use super::denial::{DenialCode, DenialHelp};
use crate::types::ids::PlatformId;
use crate::types::secrets::Token;

released!(wire::answers::{ActiveToken, ActiveTokenBuilder, Introspection});

/// The only `client_assertion_type` (RFC 7523).
pub const JWT_BEARER: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

requests! {
    /// Trades a signed assertion for an access token.
    pub struct AccessTokenRequest {
        /// Must be `client_credentials`.
        pub grant_type: Option<String>,
        /// Must be `urn:ietf:params:oauth:client-assertion-type:jwt-bearer`.
        pub client_assertion_type: Option<String>,
        /// A JWT that the agent's key signed.
        pub client_assertion: Option<Token>,
        /// The passport id, if it is sent.
        pub client_id: Option<String>,
        /// A URL at one of the platform's origins. It becomes the token's `aud`.
        pub resource: Option<String>,
        /// Ignored: no scope is ever granted.
        pub scope: Option<String>,
    }

    /// Asks the live gate about a token (RFC 7662).
    pub struct IntrospectRequest {
        /// Any kind of token. It is required.
        pub token: Option<Token>,
    }
}

growing_types! {
    /// An access token for one platform.
    pub struct AccessToken {
        /// A JWT in the shape of RFC 9068.
        pub access_token: Token,
        /// Always `Bearer`.
        pub token_type: String,
        /// In seconds.
        pub expires_in: u64,
        /// Empty, and present only if a scope was asked for.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub scope: Option<String>,
    }

    /// A token that the gate denies.
    pub struct InactiveToken {
        /// Always false.
        pub active: Is<false>,
        /// Why, for programs.
        pub denial_code: DenialCode,
        /// Why, for people.
        pub denial_reason: String,
        /// With a denial: what the agent can do about it.
        #[serde(flatten)]
        #[builder(default)]
        pub help: DenialHelp,
    }

    /// An issuer's metadata (RFC 8414).
    pub struct IssuerMetadata {
        /// `<public URL>/oauth/<platform_id>`
        pub issuer: String,
        /// It only says how agents get tokens. One MCP client insists on the field.
        pub authorization_endpoint: String,
        /// Where an assertion buys a token.
        pub token_endpoint: String,
        /// Where the platform asks the live gate.
        pub introspection_endpoint: String,
        /// The service's signing keys.
        pub jwks_uri: String,
        /// The guide to enrolling.
        pub service_documentation: String,
        /// Only `client_credentials`.
        pub grant_types_supported: Vec<String>,
        /// None: there is no browser flow.
        pub response_types_supported: Vec<String>,
        /// Only `private_key_jwt`.
        pub token_endpoint_auth_methods_supported: Vec<String>,
        /// The two names of Ed25519.
        pub token_endpoint_auth_signing_alg_values_supported: Vec<String>,
        /// The platform's id and API key, as Basic or in the form.
        pub introspection_endpoint_auth_methods_supported: Vec<String>,
        /// No ID token is issued. OpenID Connect requires the field, and verifiers apply it to access tokens.
        #[serde(default)]
        #[builder(default)]
        pub id_token_signing_alg_values_supported: Vec<String>,
        /// Only `public`: every platform sees the same passport id.
        #[serde(default)]
        #[builder(default)]
        pub subject_types_supported: Vec<String>,
    }

    /// A refusal on an OAuth route.
    pub struct OAuthError {
        /// One of OAuth's codes, or of this service's. Later releases may add codes.
        pub error: String,
        /// What to fix.
        pub error_description: String,
        /// With `unauthorized_client`: why the gate said no.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub denial_code: Option<DenialCode>,
        /// With a denial: what the agent can do about it.
        #[serde(flatten)]
        #[builder(default)]
        pub help: DenialHelp,
    }
}

/// A platform's issuer, under the service's URL.
pub fn issuer(service_url: &str, platform: &PlatformId) -> String {
    format!("{service_url}/oauth/{platform}")
}

impl IssuerMetadata {
    /// The metadata of `platform`'s issuer.
    pub fn new(service_url: &str, platform: &PlatformId) -> Self {
        let issuer = issuer(service_url, platform);
        let list = |words: &[&str]| words.iter().map(ToString::to_string).collect();
        Self {
            authorization_endpoint: format!("{issuer}/authorize"),
            token_endpoint: format!("{issuer}/token"),
            introspection_endpoint: format!("{issuer}/introspect"),
            jwks_uri: format!("{service_url}/.well-known/jwks.json"),
            service_documentation: format!("{service_url}/skill.md"),
            grant_types_supported: list(&["client_credentials"]),
            response_types_supported: Vec::new(),
            token_endpoint_auth_methods_supported: list(&["private_key_jwt"]),
            token_endpoint_auth_signing_alg_values_supported: list(&["EdDSA", "Ed25519"]),
            introspection_endpoint_auth_methods_supported: list(&[
                "client_secret_basic",
                "client_secret_post",
            ]),
            id_token_signing_alg_values_supported: list(&["EdDSA"]),
            subject_types_supported: list(&["public"]),
            issuer,
        }
    }
}
