//! Changes to the key ring, which holds the public halves of the keys that sign tokens.

use std::sync::Arc;

use moltid_shared::token::TokenKey;

use crate::domain::key_ring::KeyRing;
use crate::service::prelude::*;

/// For a signer whose key the table has never seen: the stack is new, or its secret was replaced.
pub(crate) async fn adopt(service: &Service, key: &TokenKey) -> Result<Arc<KeyRing>> {
    let publish = |ring: &mut KeyRing| {
        if ring.publish(key, service.now()) {
            ring.current = Some(key.kid().to_owned());
        }
        Ok(())
    };
    change_ring(service, publish, || Ok(None)).await
}

/// `log` gives the audit entry, if the change has one.
pub(crate) async fn change_ring(
    service: &Service,
    edit: impl Fn(&mut KeyRing) -> Result<(), ApiError>,
    log: impl Fn() -> Result<Option<Write>>,
) -> Result<Arc<KeyRing>> {
    let attempt = || async {
        let read_at = service.now();
        let versioned = service.table.read(&row_keys::key_ring()).await?;
        let before = versioned.row.clone().unwrap_or_default();
        let mut ring = before.clone();
        edit(&mut ring)?;
        let mut writes = Vec::new();
        if ring != before {
            writes.push(versioned.save(&ring)?);
            writes.extend(log()?);
        }
        Ok::<_, Error>(Change::new(writes, (ring, read_at)))
    };
    let (ring, read_at) = service.table.transact(attempt).await?;
    Ok(service.table.remember_ring(ring, read_at)?)
}
