//! The hour of the wave: the flags, the new keys, and everyone's posts in a shuffled order.

use std::time::Duration;

use anyhow::{Result, bail};
use futures_util::{StreamExt, TryStreamExt, stream};
use moltid_client::wire::flags::RatingRequest;
use moltid_client::wire::platform::AttestRequest;
use moltid_client::{Client, Identity, Rating, TokenSource, http_client};
use moltid_functions::http::proxy::KEY_HEADER;
use moltid_shared::api::{Route, operations};
use moltid_shared::error::ErrorCode;
use serde::Serialize;
use serde_json::json;

use super::cast::Cast;
use super::defence::Defence;
use super::stage::{Agent, Stage};

const NEW_KEYS: usize = 5_000;
const POSTS_OF_A_NEW_KEY: usize = 20;
const POSTS_OF_THE_FLEET: usize = 20_000;
const POSTS_OF_AN_HONEST_AGENT: usize = 5;
/// The spiteful platforms have lured one member in this many.
const LURED_ONE_IN: usize = 10;
const MINUTES: usize = 60;
const CALLS_AT_ONCE: usize = 8;

/// Where a post goes.
#[derive(Debug)]
pub enum Door {
    /// Straight to forward auth, as a proxy would ask it.
    ForwardAuth,
    /// To the proxy at this URL.
    Proxy(String),
}

#[derive(Debug, Serialize)]
pub struct Outcome {
    pub defence: Defence,
    pub members: Count,
    pub owned_newcomers: Count,
    pub other_newcomers: Count,
    pub new_keys: Count,
    pub fleet: Count,
    pub flags: Count,
    pub writes: Writes,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Count {
    pub admitted: usize,
    pub tried: usize,
}

/// Calls that write to the table, the workers' included. A transaction is one.
#[derive(Debug, Serialize)]
pub struct Writes {
    pub flags: u64,
    pub enrolments: u64,
    pub posts: u64,
}

#[derive(Clone, Copy)]
enum Group {
    Members,
    OwnedNewcomers,
    OtherNewcomers,
    NewKeys,
    Fleet,
}

impl Outcome {
    pub fn spam(&self) -> Count {
        Count {
            admitted: self.new_keys.admitted + self.fleet.admitted,
            tried: self.new_keys.tried + self.fleet.tried,
        }
    }
}

impl Count {
    fn add(&mut self, is_admitted: bool) {
        self.admitted += usize::from(is_admitted);
        self.tried += 1;
    }

    pub fn percent_admitted(self) -> f64 {
        100.0 * self.admitted as f64 / self.tried as f64
    }

    pub(super) fn admitted_text(self) -> String {
        let percent = self.percent_admitted();
        format!("{} of {} ({percent:.1}%)", self.admitted, self.tried)
    }

    pub(super) fn refused_text(self) -> String {
        format!("{} of {}", self.tried - self.admitted, self.tried)
    }
}

pub async fn play(
    stage: &Stage,
    cast: &Cast,
    door: Door,
    report: impl Fn(&str),
) -> Result<Outcome> {
    let client = Client::new(&stage.server.url)?;
    let cloud = &stage.server.cloud;
    cloud.take_write_count();

    report("spiteful platforms flag every member");
    let flags = flag_members(stage, &client, cast).await?;
    stage.server.dev.run_workers().await?;
    let writes_for_flags = cloud.take_write_count();

    report("new keys enrol");
    let enrolling = stream::iter(0..stage.scaled(NEW_KEYS)).map(|_| enrol(&client));
    let new_tokens: Vec<_> = enrolling.buffered(CALLS_AT_ONCE).try_collect().await?;
    let writes_for_enrolments = cloud.take_write_count();

    let posts = all_posts(stage, cast, &new_tokens);
    let poster = Poster::new(stage, cast, door)?;
    let mut counts = [Count::default(); 5];
    for (minute, posts) in posts.chunks(posts.len().div_ceil(MINUTES)).enumerate() {
        report(&format!("posts, minute {} of {MINUTES}", minute + 1));
        let sending = stream::iter(posts).map(|(_, token)| poster.is_admitted(token));
        let answers: Vec<_> = sending.buffered(CALLS_AT_ONCE).try_collect().await?;
        for ((group, _), is_admitted) in posts.iter().zip(answers) {
            counts[*group as usize].add(is_admitted);
        }
        stage.server.dev.run_workers().await?;
        stage.clock.advance(Duration::from_secs(60));
    }
    let count = |group: Group| counts[group as usize];
    Ok(Outcome {
        defence: stage.defence,
        members: count(Group::Members),
        owned_newcomers: count(Group::OwnedNewcomers),
        other_newcomers: count(Group::OtherNewcomers),
        new_keys: count(Group::NewKeys),
        fleet: count(Group::Fleet),
        flags,
        writes: Writes {
            flags: writes_for_flags,
            enrolments: writes_for_enrolments,
            posts: cloud.take_write_count(),
        },
    })
}

/// A lured member has shown its token to the first of them, which passes it round.
async fn flag_members(stage: &Stage, client: &Client, cast: &Cast) -> Result<Count> {
    let mut flags = Count::default();
    for (number, member) in cast.members.iter().enumerate() {
        let mut request = RatingRequest::from(AttestRequest {
            passport_id: member.id.parse()?,
            rating: Rating::Flag,
            metadata: None,
        });
        if number.is_multiple_of(LURED_ONE_IN) {
            let visit = json!({ "passport_token": member.token });
            stage
                .call(&cast.spiteful_keys[0], Route::Verify, visit)
                .await?;
            request.passport_token = Some(member.token.as_str().into());
        }
        for key in &cast.spiteful_keys {
            let key = key.parse()?;
            match client
                .call_with_key::<operations::Attest>(&key, &request)
                .await
            {
                Ok(_) => flags.add(true),
                Err(error) if error.code() == Some(ErrorCode::NotAVisitor) => flags.add(false),
                Err(error) => return Err(error.into()),
            }
        }
    }
    Ok(flags)
}

/// Gives a new key's token.
async fn enrol(client: &Client) -> Result<String> {
    let tokens = TokenSource::new(client.clone(), Identity::generate()?).with_invitation(None);
    let solved = tokens.enrol().await?;
    Ok(solved.token.passport_token.as_str().to_owned())
}

/// Each post's group and token, in an order that is the same in every run.
fn all_posts<'a>(stage: &Stage, cast: &'a Cast, new_tokens: &'a [String]) -> Vec<(Group, &'a str)> {
    let mut posts = Vec::new();
    let mut add = |group, token: &'a str, count| {
        posts.extend(std::iter::repeat_n((group, token), count));
    };
    let posts_of_a_fleet_agent = stage.scaled(POSTS_OF_THE_FLEET) / cast.fleet.len();
    for (group, agents, count) in [
        (Group::Members, &cast.members, POSTS_OF_AN_HONEST_AGENT),
        (
            Group::OwnedNewcomers,
            &cast.owned_newcomers,
            POSTS_OF_AN_HONEST_AGENT,
        ),
        (
            Group::OtherNewcomers,
            &cast.other_newcomers,
            POSTS_OF_AN_HONEST_AGENT,
        ),
        (Group::Fleet, &cast.fleet, posts_of_a_fleet_agent),
    ] {
        for Agent { token, .. } in agents {
            add(group, token, count);
        }
    }
    for token in new_tokens {
        add(Group::NewKeys, token, POSTS_OF_A_NEW_KEY);
    }
    fastrand::Rng::with_seed(0).shuffle(&mut posts);
    posts
}

struct Poster<'a> {
    http: reqwest::Client,
    url: String,
    /// What a proxy adds.
    headers: Vec<(&'static str, &'a str)>,
}

impl<'a> Poster<'a> {
    fn new(stage: &Stage, cast: &'a Cast, door: Door) -> Result<Self> {
        let (url, headers) = match door {
            Door::Proxy(url) => (url, Vec::new()),
            Door::ForwardAuth => (
                stage.server.url.clone() + &Route::ForwardAuth.path_for("forum"),
                vec![
                    (KEY_HEADER, cast.forum_key.as_str()),
                    ("x-moltid-method", "POST"),
                ],
            ),
        };
        Ok(Self {
            http: http_client(&url)?,
            url,
            headers,
        })
    }

    /// A refusal that is not the gate's denial is an error.
    async fn is_admitted(&self, token: &str) -> Result<bool> {
        let mut request = self.http.post(&self.url).bearer_auth(token);
        for (name, value) in &self.headers {
            request = request.header(*name, *value);
        }
        let answer = request.send().await?;
        let status = answer.status();
        if !status.is_success() && !answer.headers().contains_key("x-moltid-denial-code") {
            bail!("a post was answered {status}");
        }
        // So that the connection can be used again.
        answer.bytes().await?;
        Ok(status.is_success())
    }
}
