//! Gets a token for an app from its URL alone: the app's 401 names its platform as the realm.
//!
//! The realm is only the app's claim. The token comes from this agent's own service, with the app's origin as its
//! `resource`, and the service refuses unless that platform lists the origin. So an app that names another platform
//! gets nothing.

use http_auth::ChallengeParser;
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::ids::PlatformId;
use moltid_shared::secrets::Token;
use moltid_shared::wire::oauth::AccessToken;
use reqwest::Method;
use reqwest::header::{HeaderMap, WWW_AUTHENTICATE};
use url::Url;

use crate::error::Error;
use crate::http::{http_client, no_answer_from, parse_http_url, retry_after};
use crate::token_source::{Scope, TokenSource};

impl TokenSource {
    /// An access token for the app at `url`. Send it to that origin alone, and never after a redirect to another.
    ///
    /// It sends `method` to `url` with no credential and no body, and reads the platform's id from the 401. The token
    /// is cached for the origin, as [`cached_scoped_token`](Self::cached_scoped_token) caches for an audience. If the
    /// app answers it with a 401, call [`forget`](Self::forget) and ask once more.
    pub async fn token_for_url(&self, method: &str, url: &str) -> Result<Token, Error> {
        let url = parse_http_url(url).ok_or_else(|| {
            Error::Setup("the app's URL must look like https://forum.example/posts, with no user name or password".into())
        })?;
        let method = Method::from_bytes(method.to_ascii_uppercase().as_bytes())
            .map_err(|_| Error::Setup("the method must be a word such as GET".into()))?;
        let origin = url.origin().ascii_serialization();
        let issue = async {
            let platform = self.ask_realm(method, url, &origin).await?;
            let issued = self.enrolled_access_token(&platform, &origin).await;
            let issued = issued.map_err(|error| explain(error, &platform, &origin))?;
            Ok((issued.access_token, issued.expires_in))
        };
        self.cached(Scope::Origin(origin.clone()), issue).await
    }

    /// Errors name the origin and not the URL, whose path or query may be a secret.
    async fn ask_realm(&self, method: Method, url: Url, origin: &str) -> Result<PlatformId, Error> {
        let request = http_client(origin)?.request(method, url);
        let response = request.timeout(self.client().timeout()).send().await;
        let response = response.map_err(|error| no_answer_from(origin, error))?;
        let status = response.status().as_u16();
        let cause = match status {
            401 => match bearer_realm(response.headers()) {
                Some(platform) => return Ok(platform),
                None => "its 401 has no Bearer challenge with a platform's id as the realm".into(),
            },
            429 => return Err(too_many_requests(origin, retry_after(response.headers()))),
            500.. => {
                return Err(Error::NoAnswer {
                    url: origin.into(),
                    cause: format!("its status was {status}"),
                });
            }
            300..=399 => {
                format!("it answered {status}, and no redirect is followed. Give the final URL")
            }
            _ => format!("it answered {status}, not 401. Give a URL and method that need a token"),
        };
        Err(Error::NoRealm {
            origin: origin.into(),
            cause,
        })
    }

    /// The token route knows a key only once it has solved a challenge.
    async fn enrolled_access_token(
        &self,
        platform: &PlatformId,
        origin: &str,
    ) -> Result<AccessToken, Error> {
        match self.access_token(platform, Some(origin)).await {
            Err(error) if error.code() == Some(ErrorCode::InvalidClient) => {
                self.renew().await?;
                self.access_token(platform, Some(origin)).await
            }
            outcome => outcome,
        }
    }
}

fn too_many_requests(origin: &str, retry_after: Option<u64>) -> Error {
    let when = retry_after.map_or("later".to_owned(), |seconds| format!("in {seconds} s"));
    let refusal =
        ErrorCode::RateLimited.saying(format!("{origin} answered 429. Try again {when}."));
    ApiError {
        retry_after,
        ..refusal
    }
    .into()
}

fn bearer_realm(headers: &HeaderMap) -> Option<PlatformId> {
    headers
        .get_all(WWW_AUTHENTICATE)
        .iter()
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| ChallengeParser::new(value).map_while(Result::ok))
        .filter(|challenge| challenge.scheme.eq_ignore_ascii_case("Bearer"))
        .flat_map(|challenge| challenge.params)
        .filter(|(name, _)| name.eq_ignore_ascii_case("realm"))
        .find_map(|(_, realm)| realm.to_unescaped().parse().ok())
}

/// The caller named neither the platform nor the resource, so a refusal has to say what they were.
fn explain(error: Error, platform: &PlatformId, origin: &str) -> Error {
    let Error::Api(refusal) = error else {
        return error;
    };
    let cause = match refusal.code {
        ErrorCode::InvalidTarget => {
            "That platform does not list this origin as its own, so the site may be posing as it."
        }
        _ => &refusal.message,
    };
    let message = format!("{origin} names the platform {platform}. {cause}");
    ApiError { message, ..refusal }.into()
}
