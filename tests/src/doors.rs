//! Helpers for forward auth, OAuth and signed requests. They follow the specifications, and do not use the product's
//! own signing code.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use ed25519_dalek::{Signer, SigningKey};
use sha2::{Digest, Sha256};

use crate::actors::merged;
use crate::{Agent, Platform, Reply, Route, SECOND, TestApp, Text, Value, json};

pub const SITE: &str = "https://forum.example";
pub const PAGE: &str = "https://forum.example/posts?page=2";

pub type Headers = Vec<(String, String)>;

pub fn jws(key: &SigningKey, header: Value, claims: &Value) -> String {
    let message = [&header, claims]
        .map(|part| URL_SAFE_NO_PAD.encode(part.to_string()))
        .join(".");
    format!(
        "{message}.{}",
        URL_SAFE_NO_PAD.encode(key.sign(message.as_bytes()).to_bytes())
    )
}

pub fn thumbprint(key: &SigningKey) -> String {
    let jwk =
        json!({ "crv": "Ed25519", "kty": "OKP", "x": URL_SAFE_NO_PAD.encode(key.verifying_key()) });
    URL_SAFE_NO_PAD.encode(Sha256::digest(jwk.to_string()))
}

/// Part 0 of a JWT is its header, and part 1 its claims.
pub fn jwt_part(token: &str, part: usize) -> Value {
    serde_json::from_slice(
        &URL_SAFE_NO_PAD
            .decode(token.split('.').nth(part).unwrap())
            .unwrap(),
    )
    .unwrap()
}

pub fn form(fields: &Value) -> String {
    let pairs = fields
        .as_object()
        .unwrap()
        .iter()
        .filter_map(|(name, value)| Some((name, value.as_str()?)));
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs)
        .finish()
}

pub fn token_request(assertion: &str, more: Value) -> Value {
    let kind = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
    merged(
        json!({ "grant_type": "client_credentials", "client_assertion_type": kind, "client_assertion": assertion }),
        more,
    )
}

impl TestApp {
    pub fn seconds(&self) -> u64 {
        self.service().now().seconds()
    }

    /// The URL that the service calls its own.
    pub fn public_url(&self) -> String {
        self.world
            .settings
            .public_url
            .clone()
            .unwrap_or(self.url.clone())
    }

    /// A service with a public URL, so that one assertion suits every instance; `forum`, at `SITE`; and an agent.
    pub async fn with_site() -> (Self, Platform, Agent) {
        let app = Self::with(&[("PUBLIC_URL", "https://id.example.com")]).await;
        let forum = app.platform("forum").await;
        forum.configure(json!({ "origins": [SITE] })).await;
        (app.clone(), forum, app.agent().await)
    }
}

impl Platform {
    /// Also moves the clock past the 5 seconds for which an instance caches a platform.
    pub async fn configure(&self, settings: Value) -> Value {
        let settings = self.call(Route::Configure, settings).await.ok();
        self.app.advance(5 * SECOND);
        settings
    }

    pub async fn named_key(&self, name: &str, role: &str) -> Self {
        self.with_key(
            &self
                .call(Route::CreateKey, json!({ "name": name, "role": role }))
                .await
                .created()["api_key"]
                .text(),
        )
    }

    pub fn issuer(&self) -> String {
        format!("{}/oauth/{}", self.app.public_url(), self.id)
    }

    /// Forward auth for a GET of `PAGE`, with the agent's `headers`.
    pub async fn forward(&self, headers: &[(String, String)]) -> Reply {
        let proxy = [
            ("x-moltid-key", self.key.as_str()),
            ("x-moltid-method", "GET"),
            ("x-moltid-host", "forum.example"),
            ("x-moltid-uri", "/posts?page=2"),
        ];
        let all: Vec<_> = headers
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
            .chain(proxy)
            .collect();
        self.app
            .send("GET", &Route::ForwardAuth.path_for(&self.id), &all, "")
            .await
    }

    pub async fn forward_token(&self, token: &str) -> Reply {
        self.forward(&[("authorization".into(), format!("Bearer {token}"))])
            .await
    }

    pub async fn ask_signed(&self, url: &str, headers: &Headers, options: Value) -> Value {
        let headers: Value = headers.iter().cloned().collect();
        let request =
            json!({ "signed_request": { "method": "GET", "url": url, "headers": headers } });
        self.call(Route::Verify, merged(request, options))
            .await
            .ok()
    }

    pub async fn redeem(&self, assertion: &str, more: Value) -> Reply {
        self.app
            .send(
                "POST",
                &Route::OAuthToken.path_for(&self.id),
                &[],
                form(&token_request(assertion, more)),
            )
            .await
    }

    pub async fn introspect(&self, token: &str) -> Reply {
        let fields = json!({ "token": token, "client_id": self.id, "client_secret": self.key });
        self.app
            .send(
                "POST",
                &Route::OAuthIntrospect.path_for(&self.id),
                &[],
                form(&fields),
            )
            .await
    }

    /// `allowed` or the code, from `verify`, forward auth and introspection by token, `verify` and forward auth by
    /// signature, the token route and `lookup`.
    pub async fn every_door(&self, agent: &Agent) -> [String; 7] {
        let code = |answer: &Value, yes: bool| {
            if yes {
                "allowed".into()
            } else {
                answer["denial_code"].text()
            }
        };
        let of_gate = |answer: Value| code(&answer, answer["allowed"] == true);
        let of_proxy = |reply: Reply| code(&reply.body["data"], reply.status == 200);
        let seen = self.introspect(&agent.token).await.body;
        let issued = self
            .redeem(&agent.assertion(self, json!({})), json!({}))
            .await;
        [
            self.verdict(&agent.token).await,
            of_proxy(self.forward_token(&agent.token).await),
            code(&seen, seen["active"] == true),
            of_gate(
                self.ask_signed(PAGE, &agent.signed().headers(), json!({}))
                    .await,
            ),
            of_proxy(self.forward(&agent.signed().headers()).await),
            if issued.status == 401 {
                issued.code().into()
            } else {
                code(&issued.body, issued.status == 200)
            },
            of_gate(
                self.call(Route::Lookup, json!({ "passport_id": agent.id }))
                    .await
                    .ok(),
            ),
        ]
    }
}

/// A signature on a GET of `PAGE`. A test changes one part.
pub struct Signing {
    pub key: SigningKey,
    pub agent_header: String,
    /// Each component's identifier and value.
    pub covers: Vec<(String, String)>,
    pub parameters: Value,
}

impl Signing {
    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.parameters[name] = value.into();
        self
    }

    pub fn covering(self, covers: &[(&str, &str)]) -> Self {
        Self {
            covers: covers
                .iter()
                .map(|(name, value)| (format!("\"{name}\""), value.to_string()))
                .collect(),
            ..self
        }
    }

    pub fn headers(&self) -> Headers {
        let names: Vec<_> = self.covers.iter().map(|(name, _)| name.as_str()).collect();
        let parameters = self
            .parameters
            .as_object()
            .unwrap()
            .iter()
            .filter(|(_, value)| !value.is_null());
        let parameters: String = parameters
            .map(|(name, value)| format!(";{name}={value}"))
            .collect();
        let input = format!("({}){parameters}", names.join(" "));
        let lines: String = self
            .covers
            .iter()
            .map(|(name, value)| format!("{name}: {value}\n"))
            .collect();
        let signature = self
            .key
            .sign(format!("{lines}\"@signature-params\": {input}").as_bytes());
        vec![
            ("Signature-Agent".into(), self.agent_header.clone()),
            ("Signature-Input".into(), format!("label={input}")),
            (
                "Signature".into(),
                format!("label=:{}:", STANDARD.encode(signature.to_bytes())),
            ),
        ]
    }
}

impl Agent {
    /// A good assertion, but for `changes` to its claims.
    pub fn assertion(&self, platform: &Platform, changes: Value) -> String {
        let jti = fastrand::u128(..).to_string();
        let usual = json!({ "iss": self.id, "sub": self.id, "aud": platform.issuer(), "exp": self.app.seconds() + 300, "jti": jti });
        jws(
            &self.key,
            json!({ "alg": "EdDSA" }),
            &merged(usual, changes),
        )
    }

    pub fn signed(&self) -> Signing {
        let member = format!(
            "\"https://any.example/agents/{}/jwks.json\";type=jwks_uri",
            self.id
        );
        let now = self.app.seconds();
        Signing {
            key: self.key.clone(),
            agent_header: format!("agent={member}"),
            covers: vec![
                ("\"@authority\"".into(), "forum.example".into()),
                ("\"signature-agent\";key=\"agent\"".into(), member),
            ],
            parameters: json!({ "created": now, "expires": now + 60, "keyid": thumbprint(&self.key), "tag": "web-bot-auth" }),
        }
    }
}
