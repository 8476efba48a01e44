//! An owner's routes, and a platform's blocks of owners.

use moltid_shared::api::{Route, operations};
use moltid_shared::owner::OwnerId;
use moltid_shared::secrets::ApiKey;
use moltid_shared::wire::BlockNote;
use moltid_shared::wire::blocks::{BlockRequest, BlocksRequest, OwnerBlocks};
use moltid_shared::wire::owners::{
    AgentsUpdated, JoinCodeRequest, NewJoinCode, OwnedAgents, OwnedAgentsRequest, ProofState,
    ProveRequest, UpdateAgentsRequest,
};

use crate::error::Error;
use crate::transport::Client;

const LARGEST_PAGE: u32 = 100;

/// An owner's routes.
impl Client {
    /// Gives the TXT record that proves a domain, and looks for it. Publish the record, and call this again.
    pub async fn prove(&self, key: &ApiKey, request: &ProveRequest) -> Result<ProofState, Error> {
        self.call_with_key::<operations::Prove>(key, request).await
    }

    /// Makes the code with which agents join, and ends the last one. It is shown only this once.
    pub async fn new_join_code(
        &self,
        key: &ApiKey,
        request: &JoinCodeRequest,
    ) -> Result<NewJoinCode, Error> {
        self.call_with_key::<operations::NewJoinCode>(key, request)
            .await
    }

    /// One page of the account's agents.
    pub async fn owned_agents(
        &self,
        key: &ApiKey,
        request: &OwnedAgentsRequest,
    ) -> Result<OwnedAgents, Error> {
        self.call_with_key::<operations::OwnedAgents>(key, request)
            .await
    }

    /// Pauses, resumes, renames or releases up to 50 agents, or pauses or resumes the whole account.
    pub async fn update_agents(
        &self,
        key: &ApiKey,
        request: &UpdateAgentsRequest,
    ) -> Result<AgentsUpdated, Error> {
        self.call_with_key::<operations::UpdateAgents>(key, request)
            .await
    }
}

/// A platform's blocks of owners.
impl Client {
    /// Blocks or unblocks up to 50 owners, with all of their agents. Gives how many were not so already.
    pub async fn set_owners_blocked(
        &self,
        key: &ApiKey,
        owners: &[OwnerId],
        blocked: bool,
        note: Option<BlockNote>,
    ) -> Result<u32, Error> {
        let request = BlockRequest::builder()
            .passport_ids(Vec::new())
            .owner_ids(owners.to_vec())
            .blocked(blocked)
            .maybe_note(note)
            .build();
        let answer = self.call_with_key::<operations::Block>(key, &request);
        Ok(answer.await?.changed)
    }

    /// One page of the owners that the platform blocks. `cursor` is the `next_cursor` of the page before.
    pub async fn owner_blocks(
        &self,
        key: &ApiKey,
        cursor: Option<&OwnerId>,
    ) -> Result<OwnerBlocks, Error> {
        let request = BlocksRequest::builder()
            .owners(true)
            .limit(LARGEST_PAGE)
            .maybe_cursor(cursor.map(OwnerId::to_string))
            .build();
        self.exchange(Route::Blocks, Some(key), &request).await
    }
}
