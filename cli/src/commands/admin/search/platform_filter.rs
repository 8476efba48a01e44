//! The conditions of `moltid admin platform list`.

use moltid_functions::service::operator::search::platform_filter::PlatformFilter;
use moltid_shared::ids::PassportId;
use moltid_shared::owner::Domain;
use moltid_shared::time::Timestamp;
use moltid_shared::trust::Rating;
use moltid_shared::wire::Field;

use crate::terminal::since::Since;

#[derive(clap::Args)]
pub struct FilterFlags {
    #[arg(long, value_parser = ["active", "pending", "suspended"])]
    status: Option<String>,
    /// Registered from this time on: 2027-01-15, 2027-01-15T08:00:00Z, or 30m, 12h or 7d ago
    #[arg(long, value_name = "TIME")]
    registered_since: Option<Since>,
    /// Registered before this time
    #[arg(long, value_name = "TIME")]
    registered_before: Option<Since>,
    /// With a contact address at this domain, or at a subdomain of it
    #[arg(long, value_name = "DOMAIN")]
    mail_domain: Option<Domain>,
    /// With a proof of this domain
    #[arg(long, value_name = "DOMAIN")]
    proven_domain: Option<Domain>,
    /// With a rating of this passport
    #[arg(long, value_name = "PASSPORT_ID")]
    rated: Option<PassportId>,
    /// With --rated: only this rating, 1, 0 or -1
    #[arg(long, requires = "rated", allow_negative_numbers = true, value_parser = Rating::read)]
    rating: Option<Rating>,
}

impl FilterFlags {
    pub fn filter_at(self, now: Timestamp) -> PlatformFilter {
        PlatformFilter {
            status: self.status,
            registered_since: self.registered_since.map(|time| time.at(now)),
            registered_before: self.registered_before.map(|time| time.at(now)),
            mail_domain: self.mail_domain,
            proven_domain: self.proven_domain,
            rated: self.rated,
            rating: self.rating,
        }
    }
}
