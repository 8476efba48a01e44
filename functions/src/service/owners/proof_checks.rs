//! The daily check of each proof's record. Only a check lapses a proof, so a stopped worker costs no owner its standing.

use futures_util::future::join_all;

use super::proofs::{ProofKeys, look_up};
use crate::aws::mail::{Mailer, is_sent};
use crate::domain::owners::proof::{Finding, ProofHistory};
use crate::service::prelude::*;

const CHECKS_AT_ONCE: usize = 32;

/// Checks every proof that is due, the longest due first, and gives their count. If it is cut short, the next run goes on.
pub async fn check_due(service: &Service, mailer: &Mailer) -> Result<usize> {
    let now = service.now();
    let mut proofs = service
        .table
        .listed::<ProofHistory>(row_keys::PROOF_LIST, "")
        .in_pages_of(CHECKS_AT_ONCE);
    let mut checked = 0;
    let mut outcome = Ok(());
    loop {
        let mut due = Vec::<PlatformId>::new();
        while due.len() < CHECKS_AT_ONCE
            && let Some((key, history)) = proofs.next().await?
            && history.next_check() <= now
        {
            due.push(row_keys::id_in(&key.pk)?);
        }
        checked += due.len();
        // One account's failure does not stop the others.
        let checks = due.iter().map(|account| check(service, mailer, account));
        outcome = join_all(checks)
            .await
            .into_iter()
            .fold(outcome, Result::and);
        if due.len() < CHECKS_AT_ONCE {
            return outcome.map(|()| checked);
        }
    }
}

async fn check(service: &Service, mailer: &Mailer, account: &PlatformId) -> Result<()> {
    let (before, summary) = service
        .table
        .read((ProofKeys::of(account), row_keys::platform_summary(account)))
        .await?;
    let Some((domain, history)) = before.domain().zip(before.history.row.as_ref()) else {
        return Ok(());
    };
    let finding = match look_up(service, domain).await {
        Ok(values) if history.is_among(account, domain, &values) => Finding::Found,
        Ok(_) => Finding::Missing,
        Err(_) => Finding::NoAnswer,
    };
    let address = summary.row.and_then(|summary| summary.address);
    // A warning that fails is tried again at the next check.
    let mut has_warned = false;
    if let Some(address) = address
        .as_ref()
        .filter(|_| finding == Finding::Missing && !history.is_warned)
    {
        has_warned = is_sent(
            mailer
                .send_record_missing(address, account, &history.record(account, domain))
                .await,
        );
    }

    let attempt = || async {
        let rows = service.table.read(ProofKeys::of(account)).await?;
        let mut latest = rows.history.row.clone().unwrap_or_default();
        // A `prove` or another check has looked since, or the proof has ended.
        if latest.checked_at != history.checked_at || rows.domain() != Some(domain) {
            return Ok::<_, Error>(Change::none(false));
        }
        latest.is_warned |= has_warned;
        if latest.record_check(finding, service.now()) {
            return Ok(Change::new(rows.lapse(service, account)?, true));
        }
        Ok(Change::new(vec![rows.schedule(&latest)?], false))
    };
    let has_lapsed = service.table.transact(attempt).await?;
    if let Some(address) = address.filter(|_| has_lapsed) {
        is_sent(mailer.send_proof_lapsed(&address, account, domain).await);
    }
    Ok(())
}
