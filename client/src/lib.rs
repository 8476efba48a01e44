//! A client for MoltID.
//!
//! A platform asks the gate about a token that it was shown:
//!
//! ```no_run
//! # async fn gate(key: &str, shown: &str) -> Result<(), Box<dyn std::error::Error>> {
//! use moltid_client::Client;
//! use moltid_client::wire::policy::Policy;
//! use moltid_client::wire::verify::{Verdict, VerifyRequest};
//!
//! let client = Client::new("https://id.example.com")?;
//! let policy = Policy::builder().min_trust(2.0).require_audience(true).build();
//! let request = VerifyRequest::builder().passport_token(shown.into()).policy(policy).build();
//! match client.check(&key.parse()?, &request).await? {
//!     Verdict::Allowed(admission) => println!("Welcome, {}", admission.agent.passport_id),
//!     Verdict::Denied(denial) => match denial.help.retry_in {
//!         Some(seconds) => println!("A rate limit is reached. Come back in {seconds} seconds"),
//!         None => println!("{}", denial.denial_reason),
//!     },
//! }
//! # Ok(()) }
//! ```
//!
//! An agent keeps a [`TokenSource`], which solves a challenge whenever it needs a new token:
//!
//! ```no_run
//! # async fn enrol() -> Result<(), Box<dyn std::error::Error>> {
//! use moltid_client::{Client, Identity, TokenSource};
//!
//! let (identity, _created) = Identity::load_or_create("identity.json".as_ref())?;
//! let tokens = TokenSource::new(Client::new("https://id.example.com")?, identity);
//! let for_the_forum = tokens.scoped_token(&"forum".parse()?).await?;
//! let for_the_shop = tokens.token_for_url("GET", "https://shop.example/orders").await?;
//! # Ok(()) }
//! ```

#![warn(missing_docs)]

mod clock;
#[cfg(not(feature = "_without-compat"))]
mod compat;
mod discovery;
mod enrol;
mod error;
mod events;
mod http;
mod identity;
mod invitation;
mod joining;
mod key_changes;
mod key_formats;
mod owners;
pub mod private_file;
mod routes;
mod signing;
pub mod solver;
mod token_source;
mod transport;

pub use error::Error;
pub use events::{EventFeed, verify_delivery};
#[doc(hidden)]
pub use http::{describe_failure, http_client, proxy_for, read_body, root_cause};
pub use identity::{Identity, IdentityError};
pub use invitation::Invitation;
pub use key_changes::NewGuardian;
#[doc(hidden)]
pub use key_changes::statement_claims;
pub use moltid_shared::api;
pub use moltid_shared::error::{ApiError, ErrorCode};
pub use moltid_shared::ids::{PassportId, PlatformId};
pub use moltid_shared::owner::{AgentName, Domain, JoinCode, OwnerId};
pub use moltid_shared::secrets::{ApiKey, Token};
pub use moltid_shared::time::Timestamp;
pub use moltid_shared::trust::{Rating, Trust};
pub use moltid_shared::wire;
pub use token_source::TokenSource;
pub use transport::Client;
