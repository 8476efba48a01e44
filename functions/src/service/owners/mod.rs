//! Owners: an account proves a domain, agents join it, and it can list and stop them.

pub mod agents;
pub mod joining;
pub mod proof_checks;
pub mod proofs;

use moltid_shared::owner::OwnerId;
use moltid_shared::wire::tiers::Tier;

use super::prelude::*;
use crate::domain::owners::proof::check_registrable;

/// Refuses an id that no agent could have, such as a subdomain's, since a block or a tier that names it would do nothing.
pub(crate) fn check_could_exist<'a>(
    field: &str,
    owners: impl IntoIterator<Item = &'a OwnerId>,
) -> Result<(), ApiError> {
    for domain in owners.into_iter().filter_map(OwnerId::domain) {
        check_registrable(&domain)
            .map_err(|cause| ApiError::field(&format!("An id in {field}"), cause))?;
    }
    Ok(())
}

/// [`check_could_exist`], for every owner that the tiers name.
pub(crate) fn check_tiers<'a>(tiers: impl Iterator<Item = &'a Tier>) -> Result<(), ApiError> {
    check_could_exist("tiers", tiers.flat_map(|tier| &tier.when.owners).flatten())
}
