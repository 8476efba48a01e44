//! Mails that an account gets at most once a day.

use moltid_shared::address::Address;
use moltid_shared::time::DAY;

use super::prelude::*;
use crate::domain::markers::Notice;

/// The address to mail, unless the row at `notice_key` is under a day old. The mail is counted here, before it is sent.
pub(crate) async fn claim(
    service: &Service,
    id: &PlatformId,
    notice_key: Key<Notice>,
) -> Result<Option<Address>> {
    let platform_key = row_keys::platform_summary(id);
    let attempt = || async {
        let (platform, notice) = service.table.read((&platform_key, &notice_key)).await?;
        let address = platform
            .row
            .filter(|platform| !platform.suspended)
            .and_then(|platform| platform.address);
        let now = service.now();
        if address.is_none()
            || notice
                .row
                .as_ref()
                .is_some_and(|last| now < last.mailed_at + DAY)
        {
            return Ok(Change::none(None));
        }
        let write = notice
            .save(&Notice { mailed_at: now })?
            .needed_until(now + DAY);
        Ok(Change::new(vec![write], address))
    };
    service.table.transact(attempt).await
}
