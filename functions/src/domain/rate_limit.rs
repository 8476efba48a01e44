//! Rate limits over a sliding hour, for mails and for blocks.

use std::net::{IpAddr, Ipv6Addr};

use moltid_shared::time::{HOUR, Timestamp};
use serde::{Deserialize, Serialize};

/// The most registration mails that one mailbox gets in any hour.
pub const MAILS_PER_MAILBOX_HOUR: u32 = 3;

/// Past this many entries, sends in one minute share an entry. That bounds the row whatever the limit is.
const EXACT_ENTRIES: usize = 60;

/// The last hour's sends, oldest first: when, and how many.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RateWindow {
    sends: Vec<(Timestamp, u32)>,
}

impl RateWindow {
    /// Counts one more send, or gives the seconds until there is room. A shared entry takes its latest time, so the
    /// limit holds in every hour, and room may come up to a minute late.
    pub fn admit(&mut self, limit: u32, now: Timestamp) -> Result<(), u64> {
        self.sends.retain(|&(at, _)| now < at + HOUR);
        let mut newer = 0;
        for &(at, count) in self.sends.iter().rev() {
            newer += count;
            if newer >= limit {
                return Err(now.seconds_until(at + HOUR));
            }
        }
        let crowded = self.sends.len() >= EXACT_ENTRIES;
        match self.sends.last_mut() {
            Some((at, count)) if crowded && at.seconds() / 60 >= now.seconds() / 60 => {
                (*at, *count) = (now.max(*at), *count + 1)
            }
            _ => self.sends.push((now, 1)),
        }
        Ok(())
    }
}

/// The key for rate limiting by IP: an IPv4 address, or an IPv6 /64, since one customer is given a whole /64.
pub fn source(address: Option<IpAddr>) -> String {
    match address.map(|address| address.to_canonical()) {
        Some(IpAddr::V4(v4)) => v4.to_string(),
        Some(IpAddr::V6(v6)) => format!("{}/64", Ipv6Addr::from_bits(v6.to_bits() >> 64 << 64)),
        None => "unknown".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::domain::samples::{NOW, just_before};
    use moltid_shared::time::MINUTE;

    #[test]
    fn the_hour_slides() {
        let mut sends = RateWindow::default();
        let second = Duration::from_secs(1);
        let times = [
            NOW,
            NOW + second,
            NOW + MINUTE,
            just_before(NOW + HOUR),
            NOW + HOUR,
            NOW + HOUR,
        ];
        assert_eq!(
            times.map(|now| sends.admit(3, now)),
            [Ok(()), Ok(()), Ok(()), Err(1), Ok(()), Err(1)]
        );
        assert_eq!(sends.admit(2, NOW + HOUR), Err(60));
    }

    #[test]
    fn a_large_limit_holds_in_every_hour_in_a_small_row() {
        let mut sends = RateWindow::default();
        let tries = (0..7_200).map(|n| NOW + Duration::from_secs(n * 3 / 2));
        let sent: Vec<_> = tries
            .filter(|&now| sends.admit(1_000, now).is_ok() && sends.sends.len() <= 121)
            .collect();
        assert_eq!(sent.len(), 3_000);
        assert!(
            sent.windows(1_001)
                .all(|run| run[1_000].since(run[0]) >= HOUR)
        );
        assert!(
            sent.windows(1_001)
                .all(|run| run[1_000].since(run[0]) <= HOUR + MINUTE)
        );
    }

    #[test]
    fn an_ipv6_source_is_its_64() {
        let seen = ["192.0.2.1", "::ffff:192.0.2.1", "2001:db8:1:2:3:4:5:6", ""]
            .map(|ip| source(ip.parse().ok()));
        assert_eq!(
            seen,
            ["192.0.2.1", "192.0.2.1", "2001:db8:1:2::/64", "unknown"]
        );
    }
}
