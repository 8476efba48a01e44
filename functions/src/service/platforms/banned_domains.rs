//! Whether a contact address is at a domain that the operator has banned.

use moltid_shared::address::Address;

use crate::domain::owners::ban::domains_of;
use crate::service::prelude::*;

pub(super) async fn is_banned(service: &Service, address: &Address) -> Result<bool> {
    let domains = domains_of(address);
    let keys = Vec::from_iter(domains.iter().map(|domain| row_keys::domain_ban(domain)));
    let bans = service.table.read(keys).await?;
    Ok(bans.iter().any(|ban| ban.row.is_some()))
}

/// For a change of contact. Without it, one outside mailbox could register active platforms and hand each over.
pub(super) async fn refuse_if_banned(service: &Service, address: &Address) -> Result<()> {
    if is_banned(service, address).await? {
        let cause = "is at a domain that the operator has banned. Use another address";
        return Err(ApiError::field("contact_email", cause).into());
    }
    Ok(())
}
