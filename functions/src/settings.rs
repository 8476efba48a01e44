//! The `MOLTID_…` environment variables.

use std::fmt::Display;
use std::net::SocketAddr;
use std::ops::RangeInclusive;
use std::time::Duration;

use moltid_shared::address::Address;
use moltid_shared::telegram::{Handle, username_in};
use moltid_shared::text::{as_typed, printable};
use tracing::level_filters::LevelFilter;

use crate::domain::feed::targets::WebhookTargets;

#[derive(Clone, Debug)]
pub struct Settings {
    pub pow_difficulty: u32,
    pub token_lifetime: Duration,
    pub heartbeat_interval: Duration,
    pub solve_credits_per_day: u32,
    pub mails_per_source_hour: u32,
    pub mails_per_hour: u32,
    pub mail_from: Option<Address>,
    pub public_url: Option<String>,
    pub bot_name: Option<String>,
    pub passports_per_telegram_account: usize,
    pub manual_approval: bool,
    pub records_activity: bool,
    pub flags_need_visit: bool,
    /// Whom to ask for owners' records and webhooks' addresses, in place of the system's resolver.
    pub dns_server: Option<SocketAddr>,
    pub webhook_targets: WebhookTargets,
    /// How long a webhook has to answer. No variable sets it.
    pub webhook_timeout: Duration,
    pub issuer: String,
    pub support_contact: Option<String>,
    pub log_level: LevelFilter,
    /// True on the local server alone. No variable sets it.
    pub has_console: bool,
    /// What the stack made. The template sets these; the defaults are the local server's names.
    pub table: String,
    pub signing_secret_id: String,
    pub rsa_secret_id: String,
    /// Telegram's.
    pub webhook_secret_id: String,
    pub delivery_secret_id: String,
    pub delivery_queue_url: String,
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadSetting(pub String);

impl Settings {
    pub fn from_env() -> Result<Self, BadSetting> {
        Self::read(&env)
    }

    /// `variable` is asked for full names. An empty value means the default, as an unset template parameter gives one.
    pub fn read(variable: &dyn Fn(&str) -> Option<String>) -> Result<Self, BadSetting> {
        let read = Reader(variable);
        let seconds = |name, default, range| {
            read.number(name, default, range)
                .map(|n| Duration::from_secs(n.into()))
        };
        let name = |name, default: &str| {
            read.text(name, 2_048)
                .map(|text| text.unwrap_or_else(|| default.to_owned()))
        };
        let settings = Self {
            pow_difficulty: read.number("POW_DIFFICULTY", 20, 0..=40)?,
            token_lifetime: seconds("TOKEN_TTL_SECONDS", 86_400, 1..=31_536_000)?,
            heartbeat_interval: seconds("HEARTBEAT_INTERVAL_SECONDS", 3_300, 0..=31_536_000)?,
            solve_credits_per_day: read.number("SOLVE_CREDITS_PER_DAY", 10, 0..=1_000_000)?,
            mails_per_source_hour: read.number("MAILS_PER_SOURCE_HOUR", 20, 1..=1_000_000)?,
            mails_per_hour: read.number("MAILS_PER_HOUR", 1_000, 1..=1_000_000)?,
            mail_from: read.parsed("MAIL_FROM", str::parse)?,
            public_url: read.parsed("PUBLIC_URL", |text| {
                base_url(text).ok_or(
                    "must be an http or https URL with no query, such as https://id.example.com",
                )
            })?,
            bot_name: read.parsed("TELEGRAM_BOT_NAME", |text| {
                text.parse::<Handle>()
                    .map(|_| username_in(&as_typed(text)).to_owned())
            })?,
            passports_per_telegram_account: read.number(
                "PASSPORTS_PER_TELEGRAM_ACCOUNT",
                3,
                1..=50,
            )? as usize,
            manual_approval: read
                .parsed("PLATFORM_APPROVAL", |text| match text {
                    "open" => Ok(false),
                    "manual" => Ok(true),
                    _ => Err("must be open or manual"),
                })?
                .unwrap_or(false),
            records_activity: read
                .parsed("ACTIVITY", |text| match text {
                    "on" => Ok(true),
                    "off" => Ok(false),
                    _ => Err("must be on or off"),
                })?
                .unwrap_or(true),
            flags_need_visit: read
                .parsed("FLAGS_NEED_VISIT", |text| {
                    text.parse().or(Err("must be true or false"))
                })?
                .unwrap_or(false),
            dns_server: read.parsed("DNS_SERVER", |text| {
                text.parse().or(Err(
                    "must be an IP address and a port, such as 127.0.0.1:5353",
                ))
            })?,
            webhook_targets: read
                .parsed("WEBHOOK_TARGETS", str::parse)?
                .unwrap_or(WebhookTargets::Public),
            webhook_timeout: Duration::from_secs(15),
            issuer: read
                .text("ISSUER", 200)?
                .unwrap_or_else(|| "moltid".to_owned()),
            support_contact: read.text("SUPPORT_CONTACT", 500)?,
            log_level: read
                .parsed("LOG_LEVEL", |text| {
                    match text.to_ascii_lowercase().as_str() {
                        "info" => Ok(LevelFilter::INFO),
                        "warn" => Ok(LevelFilter::WARN),
                        "error" => Ok(LevelFilter::ERROR),
                        _ => Err("must be info, warn or error"),
                    }
                })?
                .unwrap_or(LevelFilter::INFO),
            has_console: false,
            table: name("TABLE", "moltid")?,
            signing_secret_id: name("SIGNING_SECRET_ID", "moltid-signing-seed")?,
            rsa_secret_id: name("RSA_SECRET_ID", "moltid-rsa-keys")?,
            webhook_secret_id: name("WEBHOOK_SECRET_ID", "moltid-webhook-secret")?,
            delivery_secret_id: name("DELIVERY_SECRET_ID", "moltid-delivery-seed")?,
            delivery_queue_url: name("DELIVERY_QUEUE_URL", "moltid-deliveries")?,
        };
        if settings.flags_need_visit && !settings.records_activity {
            let cause = "MOLTID_FLAGS_NEED_VISIT cannot be true while MOLTID_ACTIVITY is off, since no visit is recorded";
            return Err(BadSetting(cause.to_owned()));
        }
        Ok(settings)
    }
}

/// A variable that is not Unicode is still set, and is refused by name instead of being taken for its default.
pub fn env(name: &str) -> Option<String> {
    std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
}

/// The URL without a closing slash, if it is safe to put into a page, into JSON and into sample code as it is.
pub fn base_url(text: &str) -> Option<String> {
    let rest = text
        .strip_prefix("https://")
        .or(text.strip_prefix("http://"))?;
    let plain = rest
        .bytes()
        .all(|b| b.is_ascii_alphanumeric() || b"-._~:/[]".contains(&b));
    (plain && !rest.is_empty() && !rest.starts_with('/'))
        .then(|| text.trim_end_matches('/').to_owned())
}

struct Reader<'a>(&'a dyn Fn(&str) -> Option<String>);

impl Reader<'_> {
    fn parsed<T, E: Display>(
        &self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Option<T>, BadSetting> {
        let name = format!("MOLTID_{name}");
        let value = (self.0)(&name).unwrap_or_default();
        let parsed = Some(value.trim())
            .filter(|value| !value.is_empty())
            .map(parse)
            .transpose();
        parsed.map_err(|cause| {
            BadSetting(format!(
                "{name} {cause}, but it is \"{}\"",
                printable(&value)
            ))
        })
    }

    fn number(
        &self,
        name: &str,
        default: u32,
        range: RangeInclusive<u32>,
    ) -> Result<u32, BadSetting> {
        let cause = || {
            format!(
                "must be a whole number from {} to {}",
                range.start(),
                range.end()
            )
        };
        Ok(self
            .parsed(name, |text| {
                text.parse()
                    .ok()
                    .filter(|n| range.contains(n))
                    .ok_or_else(cause)
            })?
            .unwrap_or(default))
    }

    fn text(&self, name: &str, longest: usize) -> Result<Option<String>, BadSetting> {
        self.parsed(name, |text| {
            let fits = text.len() <= longest
                && !text.contains(|c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER);
            fits.then(|| text.to_owned())
                .ok_or_else(|| format!("must be one line of at most {longest} bytes"))
        })
    }
}
