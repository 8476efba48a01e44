//! Owners: proving a domain, letting agents join, and listing and stopping them.

use super::key_changes::GuardianKind;
use super::paging::PassportPage;
use super::read::body::{Body, FromBody};
use super::read::field::Field;
use crate::types::error::ApiError;
use crate::types::ids::{PassportId, PlatformId};
use crate::types::owner::{AgentName, Domain, JoinCode, OwnerId};
use crate::types::secrets::Token;
use crate::types::text::{Invalid, invalid, trim};
use crate::types::time::DateTime;
use crate::types::trust::Trust;

const MOST_IDS: usize = 50;

growing_types! {
    /// Who answers for an agent. It shows that a ban costs a domain, not that there is a person behind it.
    pub struct Owner {
        /// Such as `domain:example.com`. Later releases may add other kinds.
        pub id: OwnerId,
        /// Such as `example.com`, in punycode.
        pub name: String,
        /// Whole days since this account's proof.
        pub age_days: u64,
    }

    /// Proves a domain, or removes the proof. Call it, publish the record, and call it again.
    #[derive(Default)]
    pub struct ProveRequest {
        /// A registrable domain, such as `example.com`. A pasted URL will do.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub domain: Option<Domain>,
        /// True, with no `domain`, ends the proof.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        #[builder(default)]
        pub remove: bool,
    }

    /// What came of looking for the record.
    pub struct ProofState {
        /// Whether the record was found this time.
        pub status: ProofStatus,
        /// The TXT record to publish, and to keep.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub record: Option<ProofRecord>,
        /// The account's owner, while an earlier proof or this one stands.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner: Option<Owner>,
        /// With `pending`: what happened, in plain words.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub message: Option<String>,
        /// With `pending`: the first few TXT values that are there. They are the domain's own text.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub found: Option<Vec<String>>,
    }

    /// A TXT record.
    pub struct ProofRecord {
        /// `_moltid-challenge.<domain>`
        pub name: String,
        /// It belongs to this account and domain, and stays the same.
        pub value: String,
    }

    /// Makes the account's join code, and ends the last one.
    #[derive(Default)]
    pub struct JoinCodeRequest {
        /// In seconds: a week unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 31_536_000)))]
        pub expires_in: Option<u32>,
        /// How many agents may join with it: 1,000 unless given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 10_000)))]
        pub uses: Option<u32>,
    }

    /// A new join code.
    pub struct NewJoinCode {
        /// Shown once: only its hash is stored.
        pub join_code: JoinCode,
        /// When it ends.
        pub expires_at: DateTime,
        /// How many agents may join with it.
        pub uses: u32,
    }

    /// The passport is the account's.
    pub struct Joined {
        /// The account.
        pub platform_id: PlatformId,
        /// The agent's name, if it has one.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub name: Option<AgentName>,
        /// Absent unless the account has proven a domain.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner: Option<Owner>,
    }

    /// Asks for one page of the account's agents.
    #[derive(Default)]
    pub struct OwnedAgentsRequest {
        /// Only this passport.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub passport_id: Option<PassportId>,
        /// Which page.
        #[serde(flatten)]
        #[builder(default)]
        pub page: PassportPage,
    }

    /// One page of the account's agents. One that joined a moment ago may be missing.
    pub struct OwnedAgents {
        /// In the order of their passport ids.
        pub agents: Vec<OwnedAgent>,
        /// Null on the last page. A page before it may be short.
        pub next_cursor: Option<PassportId>,
    }

    /// An agent as its owner sees it.
    pub struct OwnedAgent {
        /// Its lasting id.
        pub passport_id: PassportId,
        /// Absent if it has none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub name: Option<AgentName>,
        /// When it joined this account.
        pub joined_at: DateTime,
        /// Its own pause, whatever `all_paused` is.
        pub paused: bool,
        /// With every platform's ratings.
        pub trust_score: Trust,
        /// Whole days since its first solve.
        pub age_days: u64,
        /// How many platforms flag it.
        pub abuse_flags: u64,
        /// When its working key last changed, if it has.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub key_changed_at: Option<DateTime>,
        /// Present if it has a guardian.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub guardian: Option<GuardianKind>,
    }

    /// Send `passport_ids` with one of `paused`, `name` and `release`, or `all_paused` alone. Only pausing is open to a
    /// `moderate` key.
    #[derive(Default)]
    pub struct UpdateAgentsRequest {
        /// Nothing changes unless all of them are this account's.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(min = 1, max = 50)))]
        pub passport_ids: Option<Vec<PassportId>>,
        /// True revokes their tokens, and stops them until it is set to false.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub paused: Option<bool>,
        /// For one passport. `""` means none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[builder(into)]
        pub name: Option<String>,
        /// True lets them go, which also ends a pause and the name.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        #[builder(default)]
        pub release: bool,
        /// Stops every agent of the account, or lets them go on. It revokes no token.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub all_paused: Option<bool>,
    }

    /// The agents are now as was asked.
    pub struct AgentsUpdated {
        /// How many were not so already. For `all_paused`, 1 or 0.
        pub changed: u32,
    }
}

requests! {
    /// Makes a passport an account's, for good unless the account releases it.
    pub struct JoinRequest {
        /// A JWS with the claims `join_code` and `name?`, signed by the recovery key if there is one, or else the working key.
        pub statement: Token,
    }
}

wire_types! {
    /// Where a proof stands.
    #[derive(Copy, Eq)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum ProofStatus {
        /// The record was not found, or DNS did not answer.
        Pending,
        /// The record is there.
        Proven,
        /// The proof has been removed.
        None,
    }
}

read_from_text!(AgentName, Domain);

impl Field for OwnerId {
    fn read(json: &str) -> Result<Self, Invalid> {
        let id: Self = String::read(json)?.parse()?;
        match id.domain() {
            Some(_) => Ok(id),
            None => invalid("must be an owner's id, such as domain:example.com"),
        }
    }
}

impl Owner {
    /// The owner that is this domain.
    pub fn of_domain(domain: &Domain, age_days: u64) -> Self {
        Self {
            id: domain.into(),
            name: domain.to_string(),
            age_days,
        }
    }
}

impl FromBody for ProveRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.refuse_all_but(&["api_key", "domain", "remove"])?;
        let domain: Option<Domain> = body.optional("domain")?;
        let remove = body.optional("remove")?.unwrap_or(false);
        match (&domain, remove) {
            (None, false) => Err(ApiError::field(
                "domain",
                "is required, unless remove is true",
            )),
            (Some(_), true) => Err(ApiError::field(
                "remove",
                "ends the account's one proof, so it takes no domain",
            )),
            _ => Ok(Self { domain, remove }),
        }
    }
}

impl FromBody for JoinCodeRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.refuse_all_but(&["api_key", "expires_in", "uses"])?;
        Ok(Self {
            expires_in: body.within("expires_in", 1..=31_536_000)?,
            uses: body.within("uses", 1..=10_000)?,
        })
    }
}

impl FromBody for OwnedAgentsRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        // A misspelled filter must not give the whole fleet to a script that releases what it gets.
        body.refuse_all_but(&["api_key", "passport_id", "limit", "cursor"])?;
        Ok(Self {
            passport_id: body.optional("passport_id")?,
            page: PassportPage::from_body(body)?,
        })
    }
}

impl UpdateAgentsRequest {
    /// The most passports in one request.
    pub const MOST_IDS: usize = MOST_IDS;

    /// `Some(None)` removes the name.
    pub fn new_name(&self) -> Result<Option<Option<AgentName>>, ApiError> {
        let read = |text: &str| match trim(text) {
            "" => Ok(None),
            name => name
                .parse()
                .map(Some)
                .map_err(|cause| ApiError::field("name", cause)),
        };
        self.name.as_deref().map(read).transpose()
    }
}

impl FromBody for UpdateAgentsRequest {
    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.refuse_all_but(&[
            "api_key",
            "passport_ids",
            "paused",
            "name",
            "release",
            "all_paused",
        ])?;
        let request = Self {
            passport_ids: body.list("passport_ids", MOST_IDS, "ids")?,
            paused: body.optional("paused")?,
            name: body.optional("name")?,
            release: body.optional("release")?.unwrap_or(false),
            all_paused: body.optional("all_paused")?,
        };
        let changes = [
            request.paused.is_some(),
            request.new_name()?.is_some(),
            request.release,
        ];
        let changes = changes.into_iter().filter(|&is_given| is_given).count();
        let ids = request.passport_ids.as_ref().map(Vec::len);
        let (field, cause) = match (request.all_paused, ids, changes) {
            (Some(_), None, 0) => return Ok(request),
            (Some(_), _, _) => ("all_paused", "is for every agent, and must be sent alone"),
            (None, None | Some(0), _) => (
                "passport_ids",
                "must have from 1 to 50 ids, unless you send all_paused",
            ),
            (None, Some(2..), 1) if request.name.is_some() => {
                ("name", "is for one passport at a time")
            }
            (None, _, 1) => return Ok(request),
            (None, _, _) => (
                "passport_ids",
                "must come with exactly one of paused, name and release: true",
            ),
        };
        Err(ApiError::field(field, cause))
    }
}
