//! `moltid demo`: registers a platform, then enrols, checks, rates and revokes an agent on a temporary server.

use std::fmt::Debug;
use std::time::Instant;

use anyhow::ensure;
use moltid_client::wire::agent::{ConnectRequest, LinkState};
use moltid_client::wire::configure::ConfigureRequest;
use moltid_client::wire::oauth::IntrospectRequest;
use moltid_client::wire::platform::{AttestRequest, OtpRequest, RevokeRequest, VerifyOtpRequest};
use moltid_client::wire::policy::Policy;
use moltid_client::wire::verify::{Introspection, SignedRequest, Verdict, VerifyRequest};
use moltid_client::{Identity, Rating, TokenSource, Trust};

use super::prelude::*;
use super::wave;
use crate::server::Server;
use crate::server::dev_client::DevClient;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Run an hour of a spam wave against three defences, and compare them
    Wave(wave::Args),
}

struct Demo {
    client: Client,
    dev: DevClient,
    json: bool,
}

pub async fn run(args: Args, json: bool) -> Result<Output> {
    if let Some(Command::Wave(args)) = args.command {
        return wave::run(args).await;
    }
    let folder = tempfile::tempdir().context("making a temporary folder")?;
    let server = Server::quiet(folder.path()).await?;
    let demo = Demo {
        client: Client::new(&server.url)?,
        dev: DevClient::new(&server.url)?,
        json,
    };
    demo.say(format!(
        "A MoltID server is running at {}, on a temporary folder.",
        server.url
    ))?;
    demo.story(&demo.register().await?).await?;
    Output::new(&json!({ "passed": true }), ["Every answer was right."])
}

fn expect<T: PartialEq + Debug>(what: &str, got: T, wanted: T) -> Result<()> {
    ensure!(got == wanted, "{what} should be {wanted:?}, but is {got:?}");
    Ok(())
}

impl Demo {
    fn say(&self, step: String) -> Result<()> {
        Output::new(&json!({ "step": step }), [&step])?
            .print(self.json)
            .map(drop)
    }

    async fn register(&self) -> Result<ApiKey> {
        let request = OtpRequest {
            name: "Demo Forum".parse()?,
            contact_email: "gate@example.com".parse()?,
            recover: false,
        };
        let sent = self.client.request_otp(&request).await?;
        let otp = self
            .dev
            .latest_code_to(request.contact_email.as_str())
            .await?;
        let key = self
            .client
            .verify_otp(&VerifyOtpRequest {
                platform_id: sent.platform_id,
                otp,
            })
            .await?;
        expect("the platform's id", key.platform_id.as_str(), "demo-forum")?;
        self.say(format!(
            "Platform  registers as {} with the code mailed to {}, and gets its key.",
            key.platform_id, sent.email_hint
        ))?;
        Ok(key.api_key)
    }

    async fn story(&self, key: &ApiKey) -> Result<()> {
        let client = &self.client;
        let identity = Identity::generate()?;
        let started = Instant::now();
        let id = identity.passport_id();
        let tokens = TokenSource::new(client.clone(), identity).with_invitation(None);
        let solved = tokens.enrol().await?;
        expect("a first score", solved.trust_score, Trust(101))?;
        let token = solved.token.passport_token;
        let took = started.elapsed().as_millis();
        self.say(format!("Agent     makes a key and solves a challenge in {took} ms: passport {id:.12}, trust 1.01."))?;

        let gate = async |wanted: &str| {
            let request = VerifyRequest::builder()
                .passport_token(token.clone())
                .policy(Policy::builder().min_trust(2.0).build());
            let said = match client.check(key, &request.build()).await? {
                Verdict::Allowed(admission) => {
                    format!("allowed, with trust {}", admission.agent.trust_score)
                }
                Verdict::Denied(denial) => format!("denied: {}", denial.denial_reason),
            };
            expect("the gate's answer", said.as_str(), wanted)?;
            self.say(format!("  Gate    at min_trust 2, {said}."))
        };
        let rate = async |rating, doing: &str, score, flags| {
            let rated = client
                .attest(
                    key,
                    &AttestRequest {
                        passport_id: id.clone(),
                        rating,
                        metadata: None,
                    },
                )
                .await?;
            expect(
                "the score and flags",
                (rated.trust_score, rated.abuse_flags),
                (Trust(score), flags),
            )?;
            self.say(format!(
                "Platform  {doing}: trust {}, flags {flags}.",
                rated.trust_score
            ))
        };
        gate("denied: Trust score 1.01 is below required minimum 2").await?;

        let connect = ConnectRequest {
            passport_token: token.clone(),
            telegram_handle: "@the_owner".parse()?,
        };
        self.tell_bot(client.telegram_connect(&connect).await?.code.as_str())
            .await?;
        expect(
            "the link",
            client.telegram_verify(&token).await?.status,
            LinkState::Verified,
        )?;
        self.say(
            "Owner     sends the agent's code to the Telegram bot as @the_owner: 5 points.".into(),
        )?;
        rate(Rating::Positive, "rates the agent +1", 1_101, 0).await?;
        gate("allowed, with trust 11.01").await?;
        self.other_doors(key, &tokens).await?;

        rate(Rating::Flag, "changes its rating to -1", 601, 1).await?;
        gate("denied: Passport is flagged for abuse").await?;
        rate(Rating::Neutral, "clears its flag by rating 0", 601, 0).await?;
        gate("allowed, with trust 6.01").await?;

        client
            .revoke(
                key,
                &RevokeRequest {
                    passport_token: token.clone(),
                    reason: "leaked".parse()?,
                },
            )
            .await?;
        self.say("Platform  revokes the token.".into())?;
        gate("denied: Token has been revoked").await
    }

    /// The same decision, as a proxy, an OAuth server and a verifier of signatures ask for it.
    async fn other_doors(&self, key: &ApiKey, tokens: &TokenSource) -> Result<()> {
        let page = "https://forum.example/posts";
        let policy = Policy::builder().min_trust(2.0).build();
        let settings = ConfigureRequest::builder()
            .policy(policy)
            .origins(vec!["https://forum.example".parse()?])
            .build();
        self.client
            .call_with_key::<operations::Configure>(key, &settings)
            .await?;
        self.say(
            "Platform  stores min_trust 2 as its policy, and https://forum.example as its origin."
                .into(),
        )?;
        let is_allowed = |verdict| matches!(verdict, Verdict::Allowed(_));

        let token = tokens
            .access_token(key.platform(), Some(page))
            .await?
            .access_token;
        self.say(
            "Agent     gets an OAuth access token from the platform's issuer, with its key alone."
                .into(),
        )?;
        expect(
            "forward auth's answer",
            is_allowed(self.client.check_as_proxy(key, &token).await?),
            true,
        )?;
        self.say("  Gate    as a proxy's forward auth, allowed.".into())?;
        let request = IntrospectRequest::builder().token(token).build();
        let seen = self
            .client
            .call_at::<operations::OAuthIntrospect>(key.platform().as_str(), Some(key), &request)
            .await?;
        expect(
            "introspection's answer",
            matches!(seen, Introspection::Active(_)),
            true,
        )?;
        self.say("  Gate    as token introspection, active.".into())?;

        let headers = tokens
            .sign_request("GET", page)?
            .map(|(name, value)| (name.to_owned(), value));
        let signed = SignedRequest::builder()
            .method("GET")
            .url(page)
            .headers(headers.into())
            .build();
        let request = VerifyRequest::builder().signed_request(signed).build();
        expect(
            "a signature's answer",
            is_allowed(self.client.check(key, &request).await?),
            true,
        )?;
        self.say("  Gate    on a signed request with no token, allowed.".into())
    }

    async fn tell_bot(&self, text: &str) -> Result<()> {
        let message = json!({ "from": { "id": 1, "username": "the_owner" }, "chat": { "id": 1, "type": "private" }, "text": text });
        let reply = self
            .dev
            .tell_bot(json!({ "update_id": 1, "message": message }))
            .await?;
        expect(
            "the bot's method",
            reply["method"].as_str(),
            Some("sendMessage"),
        )
    }
}
