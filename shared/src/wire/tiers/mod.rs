//! Tiers: the kinds of agent that a platform lets in, and each kind's rate limits.

pub mod preview;

use std::str::FromStr;

use super::policy::{Policy, Provider, finite};
use super::read::body::Body;
use super::read::field::Field;
use crate::types::error::ApiError;
use crate::types::owner::OwnerId;
use crate::types::text::{Invalid, as_typed, invalid, is_label};

const MOST_TIERS: usize = 8;
const MOST_OWNERS: usize = 50;
const MOST_CALLS: u32 = 1_000_000;
const LONGEST_WINDOW: u32 = 86_400;

growing_types! {
    /// One kind of agent. An agent's tier is the first whose conditions hold.
    pub struct Tier {
        /// Unique on this platform.
        pub name: TierName,
        /// All must hold. With none, the tier takes every agent.
        #[serde(default, skip_serializing_if = "is_default")]
        #[builder(default)]
        pub when: TierConditions,
        /// Deny only for this platform's own flag.
        #[serde(default, skip_serializing_if = "is_default")]
        #[builder(default)]
        pub ignore_flags: bool,
        /// Which calls the limits count. `all` unless given.
        #[serde(default, skip_serializing_if = "is_default")]
        #[builder(default)]
        pub counts: CountedCalls,
        /// For each passport.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub limit: Option<RateLimit>,
        /// For each owner's passports together. It skips those with no owner.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub owner_limit: Option<RateLimit>,
        /// For the whole tier together. It stops a wave of new keys, but a few keys can use it up for everyone.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub shared_limit: Option<RateLimit>,
    }

    /// What a tier asks of an agent. Ratings count as they do for the policy.
    #[derive(Default)]
    pub struct TierConditions {
        /// The lowest score.
        #[serde(default, skip_serializing_if = "Option::is_none", serialize_with = "finite")]
        #[cfg_attr(feature = "schema", schemars(range(min = 0, max = 100)))]
        pub min_trust: Option<f64>,
        /// The fewest whole days since the first solve.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub min_age_days: Option<u32>,
        /// The fewest platforms whose current rating is +1.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub min_positive_ratings: Option<u32>,
        /// Accounts that must vouch for the passport.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(min = 1)))]
        pub require_linked: Option<Vec<Provider>>,
        /// This platform's own rating is +1, even while the platform waits for approval.
        #[serde(default, skip_serializing_if = "is_default")]
        #[builder(default)]
        pub rated_by_us: bool,
        /// The agent has an owner.
        #[serde(default, skip_serializing_if = "is_default")]
        #[builder(default)]
        pub require_owner: bool,
        /// It has an owner whose proof is at least this many whole days old.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub min_owner_age_days: Option<u32>,
        /// It has one of these owners.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[cfg_attr(feature = "schema", schemars(length(min = 1, max = 50)))]
        pub owners: Option<Vec<OwnerId>>,
    }

    /// At most `calls` in each window. Windows start at multiples of `seconds`.
    #[derive(Copy)]
    pub struct RateLimit {
        /// How many a window admits.
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 1_000_000)))]
        pub calls: u32,
        /// A window's length.
        #[cfg_attr(feature = "schema", schemars(range(min = 1, max = 86_400)))]
        pub seconds: u32,
    }

    /// What is left of the limit that has least left.
    #[derive(Copy)]
    pub struct LimitLeft {
        /// Calls, after this one.
        pub remaining: u64,
        /// Seconds until its window ends.
        pub reset_in: u64,
    }
}

wire_types! {
    /// Which calls a tier's limits count.
    #[derive(Copy, Default, Eq)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum CountedCalls {
        /// Every call.
        #[default]
        All,
        /// All but GET, HEAD and OPTIONS. A call with no method counts.
        Writes,
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The name of one of a platform's tiers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TierName(String);

plain_text!(TierName, { "type": "string", "pattern": "^[a-z][a-z0-9-]{0,31}$", "examples": ["member"] });

read_from_text!(CountedCalls, TierName);

impl FromStr for TierName {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let name = as_typed(text);
        if !is_label(&name, 32) {
            return invalid("must be 1 to 32 of a-z, 0-9 and -, and start with a letter");
        }
        Ok(Self(name.into_owned()))
    }
}

impl FromStr for CountedCalls {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match as_typed(text).to_ascii_lowercase().as_str() {
            "all" => Ok(Self::All),
            "writes" => Ok(Self::Writes),
            _ => invalid("must be all or writes"),
        }
    }
}

impl TierConditions {
    /// The conditions' names, in the order in which they are checked.
    pub const NAMES: &[&str] = &[
        "min_trust",
        "min_age_days",
        "min_positive_ratings",
        "require_linked",
        "rated_by_us",
        "require_owner",
        "min_owner_age_days",
        "owners",
    ];

    /// The conditions that a policy has too.
    pub fn thresholds(&self) -> Policy {
        Policy {
            min_trust: self.min_trust,
            min_age_days: self.min_age_days,
            min_positive_ratings: self.min_positive_ratings,
            require_linked: self.require_linked.clone(),
            ..Policy::default()
        }
    }

    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.refuse_all_but(Self::NAMES)?;
        // A variable that was never set must not open a tier to everyone.
        if let Some(name) = Self::NAMES.iter().find(|name| body.is_null(name)) {
            return Err(ApiError::field(
                name,
                "is null. Give it a value, or leave it out",
            ));
        }
        let mut policy = Policy::from_body(body, Self::NAMES)?;
        if let Some(providers) = &mut policy.require_linked {
            providers.dedup();
            if providers.is_empty() {
                return Err(ApiError::field(
                    "require_linked",
                    "is empty. Name an account, or leave it out",
                ));
            }
        }
        let owners = body.list("owners", MOST_OWNERS, "ids")?;
        if owners.as_ref().is_some_and(Vec::is_empty) {
            return Err(ApiError::field(
                "owners",
                "is empty. Name an owner, or leave it out",
            ));
        }
        Ok(Self {
            min_trust: policy.min_trust,
            min_age_days: policy.min_age_days,
            min_positive_ratings: policy.min_positive_ratings,
            require_linked: policy.require_linked,
            rated_by_us: body.optional("rated_by_us")?.unwrap_or(false),
            require_owner: body.optional("require_owner")?.unwrap_or(false),
            min_owner_age_days: body.optional("min_owner_age_days")?,
            owners,
        })
    }
}

impl Tier {
    /// Whether any rate limit applies to it.
    pub fn has_limit(&self) -> bool {
        self.limit.is_some() || self.owner_limit.is_some() || self.shared_limit.is_some()
    }

    fn from_body(body: &Body) -> Result<Self, ApiError> {
        body.refuse_all_but(&[
            "name",
            "when",
            "ignore_flags",
            "counts",
            "limit",
            "owner_limit",
            "shared_limit",
        ])?;
        if body.is_null("when") {
            return Err(ApiError::field(
                "when",
                "is null. Give it conditions, or leave it out",
            ));
        }
        Ok(Self {
            name: body.required("name")?,
            when: body.optional("when")?.unwrap_or_default(),
            ignore_flags: body.optional("ignore_flags")?.unwrap_or(false),
            counts: body.optional("counts")?.unwrap_or_default(),
            limit: body.optional("limit")?,
            owner_limit: body.optional("owner_limit")?,
            shared_limit: body.optional("shared_limit")?,
        })
    }
}

impl Field for Tier {
    fn read(json: &str) -> Result<Self, Invalid> {
        Body::nested(json, Self::from_body)
    }
}

impl Field for TierConditions {
    fn read(json: &str) -> Result<Self, Invalid> {
        Body::nested(json, Self::from_body)
    }
}

impl Field for RateLimit {
    fn read(json: &str) -> Result<Self, Invalid> {
        Body::nested(json, |body| {
            body.refuse_all_but(&["calls", "seconds"])?;
            let up_to = |name, most| {
                body.within(name, 1..=most)?
                    .ok_or_else(|| ApiError::field(name, "is required"))
            };
            Ok(Self {
                calls: up_to("calls", MOST_CALLS)?,
                seconds: up_to("seconds", LONGEST_WINDOW)?,
            })
        })
    }
}

/// Reads the field `tiers`.
pub(crate) fn from_body(body: &Body) -> Result<Option<Vec<Tier>>, ApiError> {
    let Some(tiers) = body.list::<Tier>("tiers", MOST_TIERS, "tiers")? else {
        return Ok(None);
    };
    for (position, Tier { name, .. }) in tiers.iter().enumerate() {
        for earlier in &tiers[..position] {
            if earlier.name == *name {
                return Err(ApiError::field(
                    "tiers",
                    format_args!("has the name {name} twice"),
                ));
            }
            if is_default(&earlier.when) {
                let cause = format!(
                    "has {name} after {}, which has no conditions, so {name} could never apply",
                    earlier.name
                );
                return Err(ApiError::field("tiers", cause));
            }
        }
    }
    Ok(Some(tiers))
}
