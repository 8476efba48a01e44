//! Caches an agent's tokens, and renews them before they expire.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use moltid_shared::error::ErrorCode;
use moltid_shared::ids::PlatformId;
use moltid_shared::secrets::Token;
use moltid_shared::time::Timestamp;
use moltid_shared::wire::agent::{IssuedToken, ScopeRequest};
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::identity::Identity;
use crate::invitation::{Invitation, JoinState};
use crate::private_file;
use crate::solver::{Progress, Solver};
use crate::transport::Client;

/// After a renewal fails, a token that is still good is given for this long before the next try.
pub(crate) const RENEWAL_PAUSE: Duration = Duration::from_secs(10);
const MOST_SCOPED_TOKENS: usize = 1_000;

/// Caches a token, and solves for a new one when a tenth of its life is left. Callers that ask at once share a solve.
pub struct TokenSource {
    client: Client,
    identity: Identity,
    pub(crate) file: Option<PathBuf>,
    pub(crate) solver: Solver,
    clock: Box<dyn Fn() -> Timestamp + Send + Sync>,
    cache: Mutex<Cache>,
    /// Locked during a solve. A caller waits for it only when there is no good token to give.
    solving: tokio::sync::Mutex<()>,
    /// The error says what is wrong with the environment's.
    pub(crate) invitation: Result<Option<Invitation>, String>,
    pub(crate) joining: tokio::sync::Mutex<JoinState>,
}

#[derive(Default)]
struct Cache {
    token: Option<CachedToken>,
    scoped: HashMap<Scope, CachedToken>,
}

/// Whom a token is for.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    Platform(PlatformId),
    Origin(String),
}

/// The times are on this machine's clock, so it need not agree with the service's.
#[derive(Clone, Serialize, Deserialize)]
struct CachedToken {
    /// A token is never shown to another deployment, or taken for another passport's.
    owner: String,
    token: Token,
    renew_at: Timestamp,
    expires_at: Timestamp,
}

impl CachedToken {
    /// The token, if it can stand in for the one that `error` kept from being issued.
    fn use_despite(&mut self, error: &Error, now: Timestamp) -> Option<Token> {
        if !error.is_temporary() || now >= self.expires_at {
            return None;
        }
        self.renew_at = now + RENEWAL_PAUSE;
        Some(self.token.clone())
    }
}

impl TokenSource {
    /// A source that caches in memory only. It makes no call until a token is asked for.
    ///
    /// If `MOLTID_JOIN_CODE` is set, the agent joins that owner, as `MOLTID_AGENT_NAME`, before its first token is
    /// given. A code or a name that is refused is an error then.
    pub fn new(client: Client, identity: Identity) -> Self {
        Self {
            client,
            identity,
            file: None,
            solver: Solver::default(),
            clock: Box::new(crate::clock::now),
            cache: Mutex::default(),
            solving: Default::default(),
            invitation: Invitation::from_env(),
            joining: Default::default(),
        }
    }

    /// Joins with this invitation in place of the environment's. `None` joins no one.
    pub fn with_invitation(self, invitation: Option<Invitation>) -> Self {
        Self {
            invitation: Ok(invitation),
            ..self
        }
    }

    /// Keeps the token in a file as well, for the next process. A file that cannot be read or written is ignored.
    pub fn with_cache_file(self, path: PathBuf) -> Self {
        Self {
            file: Some(path),
            ..self
        }
    }

    /// `report` is called about ten times a second during a solve, and once at its end.
    pub fn with_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            solver: self.solver.with_progress(Arc::new(report)),
            ..self
        }
    }

    /// For tests of expiry.
    pub fn with_clock(self, clock: impl Fn() -> Timestamp + Send + Sync + 'static) -> Self {
        Self {
            clock: Box::new(clock),
            ..self
        }
    }

    /// The client that it calls the service with.
    pub fn client(&self) -> &Client {
        &self.client
    }

    /// The key that it gets tokens for.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// A token that has not expired. While the service is down, the old one is given for as long as it lasts.
    pub async fn token(&self) -> Result<Token, Error> {
        if self.invitation()?.is_none() {
            return self.cached_or_new_token().await;
        }
        let had_token = self.live_token().is_some();
        let token = self.cached_or_new_token().await?;
        if had_token {
            self.join_once_if_reachable().await?;
        } else {
            self.join_once().await?;
        }
        Ok(token)
    }

    async fn cached_or_new_token(&self) -> Result<Token, Error> {
        let Some(cached) = self.live_token() else {
            let _solving = self.solving.lock().await;
            return match self.live_token() {
                Some(cached) => Ok(cached.token),
                None => Ok(self.store(self.enrol_with(&self.client).await?.token)),
            };
        };
        if self.now() < cached.renew_at {
            return Ok(cached.token);
        }
        // One caller tries to renew, once. The others go on with the token that there is.
        let Ok(_solving) = self.solving.try_lock() else {
            return Ok(cached.token);
        };
        match self.enrol_with(&self.client.clone().with_attempts(1)).await {
            Ok(solved) => Ok(self.store(solved.token)),
            Err(error) => {
                let now = self.now();
                self.cache()
                    .token
                    .as_mut()
                    .and_then(|cached| cached.use_despite(&error, now))
                    .ok_or(error)
            }
        }
    }

    /// Solves for a new token now, and caches it.
    pub async fn renew(&self) -> Result<Token, Error> {
        let token = self.solve_and_store(&self.client).await?;
        self.join_once().await?;
        Ok(token)
    }

    pub(crate) async fn solve_and_store(&self, client: &Client) -> Result<Token, Error> {
        let _solving = self.solving.lock().await;
        let token = self.store(self.enrol_with(client).await?.token);
        self.cache().scoped.clear();
        Ok(token)
    }

    pub(crate) fn now(&self) -> Timestamp {
        (self.clock)()
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn live_token(&self) -> Option<CachedToken> {
        let mut cache = self.cache();
        if cache.token.is_none() {
            cache.token = self
                .read_file()
                .filter(|cached| cached.owner == self.owner());
        }
        cache
            .token
            .clone()
            .filter(|cached| self.now() < cached.expires_at)
    }

    fn store(&self, issued: IssuedToken) -> Token {
        let cached = self.cache_entry(issued.passport_token, issued.expires_in);
        if let (Some(path), Ok(text)) = (&self.file, serde_json::to_string(&cached)) {
            let _ = private_file::replace(path, &text);
        }
        self.cache().token.insert(cached).token.clone()
    }

    fn cache_entry(&self, token: Token, expires_in: u64) -> CachedToken {
        let now = self.now();
        let life = Duration::from_secs(expires_in);
        CachedToken {
            owner: self.owner(),
            token,
            renew_at: now + life / 10 * 9,
            expires_at: now + life,
        }
    }

    fn owner(&self) -> String {
        format!("{} at {}", self.identity.passport_id(), self.client.url())
    }

    /// Drops `token` from the cache, for when a platform says that it is invalid or revoked. It may be a scoped one.
    pub async fn forget(&self, token: &Token) {
        let mut cache = self.cache();
        // Scoped tokens die with their parent.
        let was_parent = cache
            .token
            .take_if(|cached| cached.token == *token)
            .is_some();
        cache
            .scoped
            .retain(|_, cached| !was_parent && cached.token != *token);
        if let Some(path) = self.file.as_ref().filter(|_| {
            self.read_file()
                .is_some_and(|cached| cached.token == *token)
        }) {
            let _ = std::fs::remove_file(path);
        }
    }

    /// Makes a call with the token, and once more with a new one if the service says that it is dead.
    pub async fn call<T, F: Future<Output = Result<T, Error>>>(
        &self,
        call: impl Fn(Token) -> F,
    ) -> Result<T, Error> {
        use ErrorCode::{PassportNotFound, TokenInvalid, TokenRevoked};
        let token = self.token().await?;
        match call(token.clone()).await {
            Err(error)
                if matches!(
                    error.code(),
                    Some(TokenInvalid | TokenRevoked | PassportNotFound)
                ) =>
            {
                self.forget(&token).await;
                call(self.token().await?).await
            }
            outcome => outcome,
        }
    }

    /// A new token that only `audience` accepts, for up to 15 minutes.
    pub async fn scoped_token(&self, audience: &PlatformId) -> Result<IssuedToken, Error> {
        self.call(|passport_token| async {
            self.client
                .scope_token(&ScopeRequest {
                    passport_token,
                    audience: audience.clone(),
                })
                .await
        })
        .await
    }

    /// As [`scoped_token`](Self::scoped_token), but cached for each audience until a tenth of its life is left. While
    /// the service is down, the old one is given for as long as it lasts.
    pub async fn cached_scoped_token(&self, audience: &PlatformId) -> Result<Token, Error> {
        let issue = async {
            let issued = self.scoped_token(audience).await?;
            Ok((issued.passport_token, issued.expires_in))
        };
        self.cached(Scope::Platform(audience.clone()), issue).await
    }

    /// `issue` gives a new token and its life in seconds. It is run only if one is needed.
    pub(crate) async fn cached(
        &self,
        scope: Scope,
        issue: impl Future<Output = Result<(Token, u64), Error>>,
    ) -> Result<Token, Error> {
        let now = self.now();
        if let Some(cached) = self
            .cache()
            .scoped
            .get_mut(&scope)
            .filter(|cached| now < cached.expires_at)
        {
            if now < cached.renew_at {
                return Ok(cached.token.clone());
            }
            // This caller renews it, and the others need not wait.
            cached.renew_at = now + RENEWAL_PAUSE;
        }
        let issued = issue.await;
        let now = self.now();
        let scoped = &mut self.cache().scoped;
        let cached = match issued {
            Ok((token, expires_in)) => self.cache_entry(token, expires_in),
            Err(error) => {
                return scoped
                    .get_mut(&scope)
                    .and_then(|cached| cached.use_despite(&error, now))
                    .ok_or(error);
            }
        };
        if scoped.len() >= MOST_SCOPED_TOKENS {
            scoped.clear();
        }
        scoped.insert(scope, cached.clone());
        Ok(cached.token)
    }

    fn read_file(&self) -> Option<CachedToken> {
        serde_json::from_str(&private_file::read(self.file.as_ref()?).ok()?).ok()
    }
}

impl std::fmt::Debug for TokenSource {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "TokenSource({:?})", self.identity)
    }
}
