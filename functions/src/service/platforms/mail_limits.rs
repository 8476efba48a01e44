//! The rate limits on mail that a caller asks for: by mailbox, by source, and for the whole service.

use std::collections::BTreeMap;
use std::net::IpAddr;

use moltid_shared::address::Address;
use moltid_shared::text::sha256_hex;
use moltid_shared::time::{HOUR, Timestamp};

use crate::domain::rate_limit::{self, MAILS_PER_MAILBOX_HOUR, RateWindow};
use crate::service::prelude::*;
use crate::settings::Settings;

pub(crate) struct MailLimits(Vec<Limit>);

struct Limit {
    counter: Key<RateWindow>,
    per_hour: u32,
    /// How many mails the request counts for.
    mails: usize,
    when_full: &'static str,
}

impl MailLimits {
    /// For a request that sends one mail to each address.
    pub fn new(settings: &Settings, addresses: &[&Address], source: Option<IpAddr>) -> Self {
        let mut mailboxes = BTreeMap::<String, usize>::new();
        for address in addresses {
            *mailboxes.entry(address.mailbox()).or_default() += 1;
        }
        let of_mailbox = |(mailbox, mails): (String, usize)| Limit {
            counter: row_keys::sends("mailbox", &mailbox),
            per_hour: MAILS_PER_MAILBOX_HOUR,
            mails,
            when_full: "This mailbox has had its codes for the hour",
        };
        let mut all: Vec<_> = mailboxes.into_iter().map(of_mailbox).collect();
        all.push(Limit {
            counter: row_keys::sends("source", &sha256_hex(&rate_limit::source(source))),
            per_hour: settings.mails_per_source_hour,
            mails: addresses.len(),
            when_full: "Your network has asked for its codes for the hour",
        });
        all.push(Limit {
            counter: row_keys::sends("service", "all"),
            per_hour: settings.mails_per_hour,
            mails: addresses.len(),
            when_full: "The service has sent its codes for the hour",
        });
        Self(all)
    }

    pub fn keys(&self) -> Vec<&Key<RateWindow>> {
        self.0.iter().map(|limit| &limit.counter).collect()
    }

    /// The writes that count the mails, or a 429 with the longest wait.
    pub fn count(
        &self,
        counters: Vec<Versioned<RateWindow>>,
        now: Timestamp,
    ) -> Result<Vec<Write>> {
        let mut writes = Vec::new();
        let mut longest_wait = None;
        for (limit, versioned) in self.0.iter().zip(counters) {
            let mut sends = versioned.row.clone().unwrap_or_default();
            for _ in 0..limit.mails {
                if let Err(seconds) = sends.admit(limit.per_hour, now) {
                    longest_wait = longest_wait.max(Some((seconds, limit.when_full)));
                }
            }
            writes.push(versioned.save(&sends)?.needed_until(now + HOUR));
        }
        match longest_wait {
            Some((seconds, message)) => Err(ApiError::rate_limited(message, seconds).into()),
            None => Ok(writes),
        }
    }
}
