//! All that a door needs to know of an agent's account, and which owners' blocks follow a passport.

use std::time::Duration;

use moltid_shared::ids::PlatformId;
use moltid_shared::owner::{AgentName, Domain};
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::wire::owners::Owner;
use serde::{Deserialize, Serialize};

/// How long a block of an owner follows a passport that has lost that owner.
pub const BLOCK_FOLLOWS: Duration = Duration::from_secs(90 * 86_400);

/// An account as an owner. Doors read it live, so it is small and seldom written.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct OwnerStanding {
    pub proof: Option<Proof>,
    /// A copy of the account's suspension, so that a door need not read the account's own row.
    pub suspended_at: Option<Timestamp>,
    pub all_paused: bool,
    /// The domains whose proofs have ended of late. All its agents lose one in a single write.
    pub lost: Vec<LostOwner>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    pub domain: Domain,
    pub proven_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LostOwner {
    pub domain: Domain,
    pub at: Timestamp,
}

/// A passport's place in an account.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Membership {
    pub account: PlatformId,
    pub joined_at: Timestamp,
    pub name: Option<AgentName>,
    pub paused: bool,
}

impl OwnerStanding {
    /// `None` while the account has no proof, or is suspended.
    pub fn owner(&self, now: Timestamp) -> Option<Owner> {
        let proof = self
            .proof
            .as_ref()
            .filter(|_| self.suspended_at.is_none())?;
        let age_days = now.since(proof.proven_at).as_secs() / DAY.as_secs();
        Some(Owner::of_domain(&proof.domain, age_days))
    }

    pub fn has_proven(&self, domain: &Domain) -> bool {
        self.proof
            .as_ref()
            .is_some_and(|proof| proof.domain == *domain)
    }

    pub fn end_proof(&mut self, now: Timestamp) {
        self.lost = self.lost_if_ended(now);
        self.proof = None;
    }

    /// The owners that an agent would have lost if it left now.
    pub fn owners_of(&self, member: &Membership, now: Timestamp) -> Vec<LostOwner> {
        let mut owners = self.lost_if_ended(now);
        owners.retain(|lost| lost.at >= member.joined_at);
        owners
    }

    fn lost_if_ended(&self, now: Timestamp) -> Vec<LostOwner> {
        let present = self.proof.as_ref().map(|proof| LostOwner {
            domain: proof.domain.clone(),
            at: self.suspended_at.unwrap_or(now),
        });
        still_following(self.lost.iter().cloned().chain(present), now)
    }
}

/// Those whose blocks still follow, each domain once with its latest loss, the earliest first.
pub fn still_following(
    owners: impl IntoIterator<Item = LostOwner>,
    now: Timestamp,
) -> Vec<LostOwner> {
    let mut owners = Vec::from_iter(
        owners
            .into_iter()
            .filter(|lost| now < lost.at + BLOCK_FOLLOWS),
    );
    owners.sort_by_key(|lost| lost.at);
    let mut kept: Vec<LostOwner> = Vec::new();
    for lost in owners {
        kept.retain(|earlier| earlier.domain != lost.domain);
        kept.push(lost);
    }
    kept
}

#[cfg(test)]
mod tests;
