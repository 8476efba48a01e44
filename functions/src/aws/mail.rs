//! The mails that the service sends. Anyone can have a registration code sent to any address, so that mail holds
//! nothing that the caller wrote, not even the platform's id.

use aws_config::retry::RetryConfig;
use aws_config::timeout::TimeoutConfig;
use aws_sdk_sesv2::types::{Body, Content, Destination, EmailContent, Message};
use moltid_shared::address::Address;
use moltid_shared::ids::PlatformId;
use moltid_shared::owner::Domain;
use moltid_shared::secrets::Otp;
use moltid_shared::wire::owners::ProofRecord;

use super::config::Aws;
use super::send;
use crate::domain::owners::proof::record_name;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::settings::{BadSetting, Settings};

/// How the cause of a failed send starts, in the log.
pub const SEND: &str = "SendEmail";

#[derive(Debug)]
pub struct Mailer {
    client: aws_sdk_sesv2::Client,
    from: Address,
}

impl Mailer {
    pub fn new(aws: &Aws, settings: &Settings) -> Result<Self, BadSetting> {
        let from = settings.mail_from.clone();
        let from = from.ok_or_else(|| {
            BadSetting("MOLTID_MAIL_FROM is required: the sender's address, verified in SES".into())
        })?;
        // The one try includes a new connection. A limit that is not set here would be inherited.
        let limit = aws.attempt_timeout * 4;
        // A send that failed may still have arrived, and a second try would be a mail that no limit counted.
        let config = aws_sdk_sesv2::config::Builder::from(&aws.config)
            .retry_config(RetryConfig::disabled())
            .timeout_config(
                TimeoutConfig::builder()
                    .operation_attempt_timeout(limit)
                    .operation_timeout(limit)
                    .build(),
            )
            .http_client(aws.https.unpooled());
        Ok(Self {
            client: aws_sdk_sesv2::Client::from_conf(config.build()),
            from,
        })
    }

    /// How long a send may take.
    pub fn time_limit(&self) -> Option<std::time::Duration> {
        let limits = self.client.config().timeout_config()?;
        limits
            .operation_attempt_timeout()
            .min(limits.operation_timeout())
    }

    pub async fn send_registration_code(&self, to: &Address, code: &Otp) -> Result<()> {
        let purpose = "It registers an account to this address. It works once, within 10 minutes.";
        self.send_code(to, "Your MoltID code", code, purpose).await
    }

    /// `to` is the address that was verified when `platform` was registered.
    pub async fn send_recovery_code(
        &self,
        to: &Address,
        platform: &PlatformId,
        code: &Otp,
    ) -> Result<()> {
        let purpose = format!(
            "It gives the platform \"{platform}\" a new API key, retires all its others, and removes its webhook. It \
             lasts 70 minutes, and works once for each platform that is registered to this address."
        );
        self.send_code(to, "Your MoltID recovery code", code, &purpose)
            .await
    }

    /// `to` is the platform's current address. Its owner must see the new address before agreeing to the change.
    pub async fn send_handover_code(
        &self,
        to: &Address,
        platform: &PlatformId,
        new: &Address,
        code: &Otp,
    ) -> Result<()> {
        let purpose = format!(
            "It is the old address's code for handing the platform \"{platform}\" over to {new}. That mailbox could then \
             recover the platform, and this one could not. It works once, within an hour. Only an admin key can ask for \
             it: if nobody of yours did, recover the platform, which retires every key."
        );
        self.send_code(to, "Your MoltID handover code", code, &purpose)
            .await
    }

    /// `to` is whatever the caller typed, so this holds nothing that the caller wrote.
    pub async fn send_takeover_code(&self, to: &Address, code: &Otp) -> Result<()> {
        let purpose = "It is the new address's code for handing a platform over to this mailbox. It works once, within an hour.";
        self.send_code(to, "Your MoltID handover code", code, purpose)
            .await
    }

    /// It holds nothing that an agent wrote.
    pub async fn send_appeal_notice(&self, to: &Address, platform: &PlatformId) -> Result<()> {
        let text = format!(
            "Agents have appealed against flags of your platform \"{platform}\".\n\nRead the appeals with `moltid platform \
             appeals`, and answer each with `moltid platform answer-appeal`. One that is open for a week goes to the \
             operator.\n\nYou get this mail at most once a day, and later appeals that day bring none.\n"
        );
        self.send(to, "Appeals wait for your MoltID platform", &text)
            .await
    }

    /// `ruling` is a past participle, and `meaning` says what follows from it.
    pub async fn send_status_change(
        &self,
        to: &Address,
        platform: &PlatformId,
        ruling: &str,
        meaning: &str,
    ) -> Result<()> {
        let text =
            format!("The operator has {ruling} your platform \"{platform}\".\n\n{meaning}\n");
        self.send(to, &format!("Your MoltID platform is {ruling}"), &text)
            .await
    }

    /// To an account that has proven `domain`, when another has too.
    pub async fn send_other_proof(
        &self,
        to: &Address,
        account: &PlatformId,
        domain: &Domain,
        other: &PlatformId,
    ) -> Result<()> {
        let text = format!(
            "The account \"{other}\" has proven {domain}, as your account \"{account}\" did.\n\nPlatforms treat its agents as \
             that domain's. If it is not yours, delete its TXT record at {}, find out who could add it, and run `moltid \
             owner prove {domain}`. That ends every proof whose record is gone.\n",
            record_name(domain)
        );
        self.send(to, "Another MoltID account has proven your domain", &text)
            .await
    }

    pub async fn send_record_missing(
        &self,
        to: &Address,
        account: &PlatformId,
        record: &ProofRecord,
    ) -> Result<()> {
        let text = format!(
            "The DNS record that proves the domain of your account \"{account}\" is missing:\n\n{} TXT {}\n\nUnless it is \
             back within 7 days of the first miss, the proof lapses, and platforms see your agents with no owner.\n",
            record.name, record.value
        );
        self.send(to, "Your MoltID domain's record is missing", &text)
            .await
    }

    pub async fn send_proof_lapsed(
        &self,
        to: &Address,
        account: &PlatformId,
        domain: &Domain,
    ) -> Result<()> {
        let text = format!(
            "The DNS record of your account \"{account}\" for {domain} could not be found, and the proof has lapsed. Your \
             agents are still yours, but platforms see them with no owner.\n\nTo prove it again, run `moltid owner prove \
             {domain}`. Its age then starts again.\n"
        );
        self.send(to, "Your MoltID domain's proof has lapsed", &text)
            .await
    }

    /// It names no flagger, and holds nothing that one wrote.
    pub async fn send_flag_notice(&self, to: &Address, account: &PlatformId) -> Result<()> {
        let text = format!(
            "Agents of your account \"{account}\" have been flagged.\n\nSee which with `moltid owner events`. An agent reads \
             its flags with `moltid agent flags`, and can appeal against each.\n\nYou get this mail at most once a day, and \
             later flags that day bring none.\n"
        );
        self.send(to, "Your MoltID agents have been flagged", &text)
            .await
    }

    /// It leaves the URL out, which can hold a secret.
    pub async fn send_webhook_disabled(&self, to: &Address, account: &PlatformId) -> Result<()> {
        let text = format!(
            "The webhook of your account \"{account}\" is disabled: it answered 410, or had no success for 3 days.\n\nYour \
             feed keeps what it missed for 30 days: read it with `moltid platform events`. Once the endpoint works, revive \
             it with `moltid platform webhook --test`.\n"
        );
        self.send(to, "Your MoltID webhook is disabled", &text)
            .await
    }

    async fn send_code(
        &self,
        to: &Address,
        subject: &str,
        code: &Otp,
        purpose: &str,
    ) -> Result<()> {
        // The code comes first, because programs take the first run of digits and an id can hold digits too.
        let text = format!(
            "{subject} is {}\n\n{purpose}\n\nIf you did not ask for it, ignore this mail: nothing happens without the code.\n",
            code.as_str()
        );
        self.send(to, subject, &text).await
    }

    async fn send(&self, to: &Address, subject: &str, text: &str) -> Result<()> {
        let utf8 = |text: &str| {
            Content::builder()
                .data(text)
                .charset("UTF-8")
                .build()
                .map_err(|error| Error::failed(SEND, error))
        };
        let message = Message::builder()
            .subject(utf8(subject)?)
            .body(Body::builder().text(utf8(text)?).build());
        let sending = self
            .client
            .send_email()
            .from_email_address(self.from.as_str())
            .destination(Destination::builder().to_addresses(to.as_str()).build())
            .content(EmailContent::builder().simple(message.build()).build());
        send::send_email(sending)
            .await
            .map(drop)
            .map_err(|error| Failure::aws(SEND, &error).into())
    }
}

/// Logs a mail that failed, for a change that does not depend on its mail.
pub(crate) fn is_sent(outcome: Result<()>) -> bool {
    outcome
        .inspect_err(|failure| tracing::error!(mail_failed = failure.to_string()))
        .is_ok()
}
