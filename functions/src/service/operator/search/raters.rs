//! Who a passport's raters are. It is apart from the passport's report, which an export gives to the agent's holder.

use moltid_shared::address::Address;
use moltid_shared::owner::Domain;
use moltid_shared::time::DateTime;
use moltid_shared::trust::Rating;
use serde::Serialize;

use crate::service::operator::passports::RatingReport;
use crate::service::prelude::*;

#[derive(Debug, Serialize)]
pub struct RaterReport {
    pub platform_id: PlatformId,
    pub rating: Rating,
    pub counted: bool,
    pub registered_at: Option<DateTime>,
    /// Absent once its address is erased.
    pub mail_domain: Option<String>,
    pub proven_domain: Option<Domain>,
}

/// In the order in which they registered, which puts a ring's members side by side.
pub async fn describe(service: &Service, ratings: &[RatingReport]) -> Result<Vec<RaterReport>> {
    let keys = ratings.iter().map(|given| {
        (
            row_keys::platform_summary(&given.platform),
            row_keys::owner_standing(&given.platform),
        )
    });
    let rows = service.table.read(Vec::from_iter(keys)).await?;
    let mut raters = Vec::new();
    for (given, (summary, standing)) in ratings.iter().zip(rows) {
        let platform = summary.row.as_ref();
        let address = platform.and_then(|platform| platform.address.as_ref());
        let proof = standing.row.and_then(|standing| standing.proof);
        raters.push(RaterReport {
            platform_id: given.platform.clone(),
            rating: given.rating,
            counted: given.counted,
            registered_at: platform.map(|platform| DateTime(platform.created_at)),
            mail_domain: address.map(Address::domain),
            proven_domain: proof.map(|proof| proof.domain),
        });
    }
    raters.sort_by_key(|rater| rater.registered_at);
    Ok(raters)
}
