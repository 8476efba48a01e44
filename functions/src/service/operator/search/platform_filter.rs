//! Lists the platforms that meet some conditions, with no scan.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use moltid_shared::owner::Domain;
use moltid_shared::time::Timestamp;
use moltid_shared::trust::Rating;

use crate::domain::owners::ban::is_at;
use crate::service::moderation::ratings;
use crate::service::operator::job::PAGE_ROWS;
use crate::service::operator::owners;
use crate::service::operator::platforms::{PlatformReport, each_platform};
use crate::service::prelude::*;
use crate::service::{paging, passports};

/// A platform must meet every condition that is given.
#[derive(Debug, Default)]
pub struct PlatformFilter {
    pub status: Option<String>,
    pub registered_since: Option<Timestamp>,
    pub registered_before: Option<Timestamp>,
    /// It takes in subdomains.
    pub mail_domain: Option<Domain>,
    pub proven_domain: Option<Domain>,
    pub rated: Option<PassportId>,
    /// With `rated`.
    pub rating: Option<Rating>,
}

impl PlatformFilter {
    fn accepts(&self, platform: &PlatformReport) -> bool {
        let registered = platform.created_at.0;
        let has_mail_at = |domain| {
            let address = platform.contact_email.as_ref();
            address.is_some_and(|address| is_at(address, domain))
        };
        self.status
            .as_deref()
            .is_none_or(|status| status == platform.status)
            && self
                .registered_since
                .is_none_or(|since| registered >= since)
            && self
                .registered_before
                .is_none_or(|before| registered < before)
            && self.mail_domain.as_ref().is_none_or(has_mail_at)
    }

    /// The platforms that `rated` and `proven_domain` leave, or `None` if neither is given.
    async fn candidates(&self, service: &Service) -> Result<Option<BTreeSet<PlatformId>>> {
        let mut candidates: Option<BTreeSet<_>> = None;
        if let Some(passport) = &self.rated {
            passports::get(service, passport).await?;
            let mut raters = ratings::of_passport(service, passport).await?;
            raters.retain(|(_, given)| self.rating.is_none_or(|rating| rating == given.rating));
            candidates = Some(raters.into_iter().map(|(id, _)| id).collect());
        }
        if let Some(domain) = &self.proven_domain {
            let accounts = owners::accounts_of(service, domain).await?;
            let mut ids =
                BTreeSet::from_iter(accounts.into_iter().map(|account| account.platform_id));
            ids.retain(|id| candidates.as_ref().is_none_or(|raters| raters.contains(id)));
            candidates = Some(ids);
        }
        Ok(candidates)
    }
}

/// By id.
pub async fn each_match(
    service: &Service,
    filter: &PlatformFilter,
    mut visit: impl FnMut(PlatformReport) -> ControlFlow<()>,
) -> Result<()> {
    let mut visit_if_accepted = |platform| {
        if filter.accepts(&platform) {
            visit(platform)
        } else {
            ControlFlow::Continue(())
        }
    };
    let Some(candidates) = filter.candidates(service).await? else {
        return each_platform(service, visit_if_accepted).await;
    };
    for ids in Vec::from_iter(candidates).chunks(PAGE_ROWS) {
        for (id, platform) in paging::rows_of(service, ids.to_vec(), row_keys::platform).await? {
            if visit_if_accepted(PlatformReport::new(id, &platform)).is_break() {
                return Ok(());
            }
        }
    }
    Ok(())
}
