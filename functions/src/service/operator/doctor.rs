//! `doctor`'s checks on AWS. They change nothing, and one's failure does not stop the others.

use std::fmt::Display;

use Finding::{Bad, Due, Good, Skipped};
use moltid_shared::token::FORMAT;
use serde::Serialize;

use crate::aws::Aws;
use crate::failure::Failure;
use crate::service::prelude::*;
use crate::service::signing::signer::Signer;
use crate::table::{INDEX, TTL, TableState};

#[derive(Debug, Serialize)]
pub struct Check {
    pub check: &'static str,
    /// `ok`, `skipped`, `due` or `failed`
    pub status: &'static str,
    pub detail: String,
    /// What to do, if it failed or is due.
    pub fix: Option<String>,
}

#[derive(Debug)]
pub enum Finding {
    Good(String),
    Skipped(String),
    /// Nothing is broken, but there is something to do.
    Due(String),
    Bad(String),
}

impl Check {
    /// A check that could not be made has failed.
    pub fn new(check: &'static str, outcome: Result<Finding, impl Display>, fix: &str) -> Self {
        let (status, detail, fix) = match outcome.unwrap_or_else(|error| Bad(format!("{error:#}")))
        {
            Good(detail) => ("ok", detail, None),
            Skipped(detail) => ("skipped", detail, None),
            Due(detail) => ("due", detail, Some(fix.to_owned())),
            Bad(detail) => ("failed", detail, Some(fix.to_owned())),
        };
        Self {
            check,
            status,
            detail,
            fix,
        }
    }
}

pub async fn check_aws(service: &Service, aws: &Aws) -> Vec<Check> {
    let ses = aws_sdk_sesv2::Client::new(&aws.config);
    let name = &service.settings.table;
    let from = service
        .settings
        .mail_from
        .as_ref()
        .map_or("", |from| from.as_str());
    let state = service.table.state().await;
    let redeploy = "check your AWS rights, then deploy again, or set RestoredTableName to a restored MoltID table";
    let enable_ttl = format!(
        "aws dynamodb update-time-to-live --table-name {name} \
         --time-to-live-specification Enabled=true,AttributeName={TTL}"
    );
    let enable_backups = format!(
        "aws dynamodb update-continuous-backups --table-name {name} \
         --point-in-time-recovery-specification PointInTimeRecoveryEnabled=true"
    );
    let verify_sender = format!(
        "aws sesv2 create-email-identity --email-identity {from}, then follow the mail's link"
    );
    let leave_sandbox =
        "ask for production access on the SES console's account page, in this region";
    vec![
        Check::new("table", table(service, state.as_ref()).await, redeploy),
        Check::new(
            "format",
            format(service).await,
            "moltid admin upgrade --reason TEXT",
        ),
        Check::new("ttl", state.as_ref().map(ttl), &enable_ttl),
        Check::new("backups", backups(service).await, &enable_backups),
        Check::new(
            "signing key",
            signing_key(service, aws).await,
            "moltid admin keys rotate --reason TEXT",
        ),
        Check::new(
            "RSA key",
            rsa_key(service).await,
            "moltid admin keys rotate --algorithm RS256 --now --reason TEXT",
        ),
        Check::new("sender", sender(&ses, from).await, &verify_sender),
        Check::new("sandbox", sandbox(&ses).await, leave_sandbox),
    ]
}

async fn table(service: &Service, state: Result<&TableState, &Failure>) -> Result<Finding> {
    Ok(match state {
        Err(failure) => Bad(failure.to_string()),
        Ok(state) if !state.has_keys => Bad("its keys are not pk and sk".into()),
        Ok(state) if !state.has_index => Bad(format!(
            "it has no index named {INDEX}, so platforms cannot be listed"
        )),
        Ok(state) if !state.active => Bad("it is not active yet".into()),
        Ok(_) => {
            let format = service.table.key_ring().await?.format;
            Good(format!(
                "{} is active, in format {format}",
                service.settings.table
            ))
        }
    })
}

async fn format(service: &Service) -> Result<Finding> {
    Ok(match service.table.key_ring().await?.format {
        FORMAT => Good(format!("it is the latest, {FORMAT}")),
        1 => Due(
            "it is 1, so policies, named keys, blocks and key changes get 501 upgrade_needed"
                .into(),
        ),
        older => Due(format!(
            "it is {older}, so tiers and owners get 501 upgrade_needed"
        )),
    })
}

fn ttl(state: &TableState) -> Finding {
    if state.has_ttl {
        Good("expired rows are dropped".into())
    } else {
        Bad("it is off, as it is after a restore, so old rows pile up".into())
    }
}

async fn backups(service: &Service) -> Result<Finding> {
    Ok(match service.table.has_point_in_time_recovery().await? {
        None => Skipped("a local table has no point-in-time recovery".into()),
        Some(true) => Good("point-in-time recovery is on".into()),
        Some(false) => Bad("point-in-time recovery is off, as it is after a restore".into()),
    })
}

async fn signing_key(service: &Service, aws: &Aws) -> Result<Finding> {
    let key = Signer::new(aws, &service.settings).key_in_secret().await?;
    let ring = service.table.key_ring().await?;
    let kid = key.kid();
    Ok(if !ring.keys.contains_key(kid) {
        Good(format!("{kid} will be published before it first signs"))
    } else if ring.live_key(kid).is_none() {
        Bad(format!(
            "the secret holds {kid}, which is retired, so no token can be issued"
        ))
    } else if ring.current.as_deref() != Some(kid) {
        Bad(format!("a rotation to {kid} did not finish"))
    } else {
        Good(format!("{kid} signs, and is published"))
    })
}

/// Its secret is not read, since a private RSA key reaches only the token route.
async fn rsa_key(service: &Service) -> Result<Finding> {
    let ring = service.table.key_ring().await?;
    let is_held = ring.can_sign_rsa_with(&service.settings.rsa_secret_id, service.now());
    Ok(match ring.current_rsa_kid(service.now()) {
        Some(kid) if is_held => Good(format!("{kid} signs, and is published")),
        Some(kid) => Bad(format!(
            "{kid} is in another stack's secret, so no RS256 token can be issued"
        )),
        None => Due("there is none, so no RS256 token can be issued".into()),
    })
}

async fn sender(ses: &aws_sdk_sesv2::Client, from: &str) -> Result<Finding, Failure> {
    let Some((_, domain)) = from.split_once('@') else {
        return Ok(Bad("the stack names no sender".into()));
    };
    // A verified domain covers its subdomains.
    let parents = std::iter::successors(Some(domain), |domain| Some(domain.split_once('.')?.1));
    for identity in std::iter::once(from).chain(parents.filter(|domain| domain.contains('.'))) {
        match ses
            .get_email_identity()
            .email_identity(identity)
            .send()
            .await
        {
            Ok(found) if found.verified_for_sending_status => {
                return Ok(Good(format!("{identity} is verified")));
            }
            Ok(_) => {}
            Err(error)
                if error
                    .as_service_error()
                    .is_some_and(|error| error.is_not_found_exception()) => {}
            Err(error) => return Err(Failure::aws("GetEmailIdentity", &error)),
        }
    }
    Ok(Bad(format!(
        "neither {from} nor its domain is verified in SES in this region"
    )))
}

async fn sandbox(ses: &aws_sdk_sesv2::Client) -> Result<Finding, Failure> {
    let account = ses
        .get_account()
        .send()
        .await
        .map_err(|error| Failure::aws("GetAccount", &error))?;
    Ok(if !account.production_access_enabled {
        Bad("SES is in its sandbox, so only verified addresses get codes".into())
    } else if !account.sending_enabled {
        Bad("SES has paused this account's sending".into())
    } else {
        Good("mail can go to anyone".into())
    })
}
