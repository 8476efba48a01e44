//! Each platform's OAuth 2 issuer. Requests are forms, and answers have no envelope.

use std::fmt;
use std::str::FromStr;

use super::common::Is;
use super::denial::{DenialCode, DenialHelp};
use crate::types::ids::PlatformId;
use crate::types::secrets::Token;
use crate::types::text::{Invalid, as_typed, invalid};

released!(wire::answers::{ActiveToken, ActiveTokenBuilder, Introspection});

/// The only `client_assertion_type` (RFC 7523).
pub const JWT_BEARER: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

wire_types! {
    /// How an issuer signs its access tokens. Later releases may add algorithms.
    #[derive(Copy, Default, Eq)]
    #[non_exhaustive]
    pub enum TokenAlgorithm {
        /// Ed25519.
        #[default]
        #[serde(rename = "EdDSA")]
        EdDsa,
        /// RSA 2048, for verifiers that take nothing else, such as API Gateway's.
        #[serde(rename = "RS256")]
        Rs256,
        /// One from a later release than this.
        #[serde(other, rename = "unknown")]
        #[cfg_attr(feature = "schema", schemars(skip))]
        Unknown,
    }
}

read_from_text!(TokenAlgorithm);

impl fmt::Display for TokenAlgorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::EdDsa => "EdDSA",
            Self::Rs256 => "RS256",
            Self::Unknown => "unknown",
        })
    }
}

impl FromStr for TokenAlgorithm {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match as_typed(text).to_ascii_lowercase().as_str() {
            "eddsa" => Ok(Self::EdDsa),
            "rs256" => Ok(Self::Rs256),
            _ => invalid("must be EdDSA or RS256"),
        }
    }
}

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
        /// The keys of the issuer's algorithm, and no others.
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

    /// Every RSA key that is not retired. After a rotation, a key is listed for over two hours before it signs.
    pub struct RsaJwkSet {
        /// To verify a token, use the key whose `kid` is in the token's header.
        pub keys: Vec<RsaJwk>,
    }

    /// An RSA public key, as RFC 7518 writes one.
    pub struct RsaJwk {
        /// The key type. Always `RSA`.
        pub kty: String,
        /// The signature algorithm. Always `RS256`.
        pub alg: String,
        /// What the key is for. Always `sig`.
        #[serde(rename = "use")]
        pub key_use: String,
        /// The key's id, as a token's header gives it.
        pub kid: String,
        /// The modulus, in base64url.
        pub n: String,
        /// The exponent, in base64url.
        pub e: String,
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
    /// The metadata of `platform`'s issuer, if it signs with EdDSA.
    pub fn new(service_url: &str, platform: &PlatformId) -> Self {
        Self::with_algorithm(service_url, platform, TokenAlgorithm::EdDsa)
    }

    /// The metadata of `platform`'s issuer.
    pub fn with_algorithm(
        service_url: &str,
        platform: &PlatformId,
        algorithm: TokenAlgorithm,
    ) -> Self {
        let issuer = issuer(service_url, platform);
        // Some clients fail on a key set that mixes key types.
        let key_set = match algorithm {
            TokenAlgorithm::Rs256 => "rsa-jwks.json",
            _ => "jwks.json",
        };
        let list = |words: &[&str]| words.iter().map(ToString::to_string).collect();
        Self {
            authorization_endpoint: format!("{issuer}/authorize"),
            token_endpoint: format!("{issuer}/token"),
            introspection_endpoint: format!("{issuer}/introspect"),
            jwks_uri: format!("{service_url}/.well-known/{key_set}"),
            service_documentation: format!("{service_url}/skill.md"),
            grant_types_supported: list(&["client_credentials"]),
            response_types_supported: Vec::new(),
            token_endpoint_auth_methods_supported: list(&["private_key_jwt"]),
            token_endpoint_auth_signing_alg_values_supported: list(&["EdDSA", "Ed25519"]),
            introspection_endpoint_auth_methods_supported: list(&[
                "client_secret_basic",
                "client_secret_post",
            ]),
            id_token_signing_alg_values_supported: vec![algorithm.to_string()],
            subject_types_supported: list(&["public"]),
            issuer,
        }
    }
}
