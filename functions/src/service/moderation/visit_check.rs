//! The setting `FLAGS_NEED_VISIT`: a platform can flag only an agent that has come to it.

use moltid_shared::wire::flags::RatingRequest;

use crate::service::access::UncheckedKey;
use crate::service::gate;
use crate::service::prelude::*;
use crate::table::activity_keys;

const TOKEN_IS_NO_VISIT: &str = "On this deployment a platform can flag only an agent that has come to it, and passport_token \
     is not a live token of that passport that your gate would take. To keep the agent out of your own platform, use block.";

/// Refuses unless the agent is the caller's visitor, or the request's token would make it one.
pub(super) async fn require_visit(
    service: &Service,
    key: &UncheckedKey,
    request: &RatingRequest,
) -> Result<()> {
    let passport = &request.attest.passport_id;
    let visitor = activity_keys::visitor(key.claimed_platform(), passport);
    let visits = service.table.read(visitor).await?.row;
    if visits.is_some_and(|visits| !visits.are_forgotten(service.now())) {
        return Ok(());
    }
    let Some(token) = &request.passport_token else {
        return Err(ErrorCode::NotAVisitor.into());
    };
    let shown = gate::would_be_visitor(service, key, token).await?;
    if shown.as_ref() != Some(passport) {
        return Err(ErrorCode::NotAVisitor.saying(TOKEN_IS_NO_VISIT).into());
    }
    Ok(())
}
