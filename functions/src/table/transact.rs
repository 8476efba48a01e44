//! `transact`: every change is atomic, and idempotent when it is retried.

use aws_sdk_dynamodb::error::ProvideErrorMetadata;
use aws_sdk_dynamodb::operation::transact_write_items::TransactWriteItemsError;
use aws_sdk_dynamodb::operation::update_item::UpdateItemError;
use aws_sdk_dynamodb::types::ReturnValuesOnConditionCheckFailure::AllOld;
use aws_sdk_dynamodb::types::{TransactWriteItem, Update};

use super::backoff::Backoff;
use super::batch::ReadKeyRing;
use super::client::Table;
use super::expression::{action, was_written_by};
use super::item::Item;
use super::write::Write;
use crate::aws::send;
use crate::failure::Failure;
use crate::random;

const WRITE_ID_BYTES: usize = 6;
/// DynamoDB's codes for a throttled call, and then for a throttled part of a transaction.
const THROTTLED: [&str; 5] = [
    "ThrottlingException",
    "ProvisionedThroughputExceededException",
    "RequestLimitExceeded",
    "ThrottlingError",
    "ProvisionedThroughputExceeded",
];

/// What a use case has decided: the writes, and the result to give once they are committed.
#[derive(Debug)]
pub struct Change<T> {
    writes: Vec<Write>,
    /// `None` asks for another try.
    result: Option<T>,
    retry: Retry,
}

/// What a commit does when the table does not take its writes at once. The methods of `Change` explain each.
#[derive(Clone, Copy, Debug, Default)]
struct Retry {
    urgent: bool,
    patient: bool,
    reread_on_conflict: bool,
}

impl<T> Change<T> {
    pub fn new(writes: Vec<Write>, result: T) -> Self {
        Self {
            writes,
            result: Some(result),
            retry: Retry::default(),
        }
    }

    /// The rows changed while they were being read.
    pub fn try_again() -> Self {
        Self {
            writes: Vec::new(),
            result: None,
            retry: Retry::default(),
        }
    }

    /// For a change that an agent must not be able to starve. It retries without backing off, while the agent's
    /// own writes do back off.
    pub fn with_short_backoff(mut self) -> Self {
        self.retry.urgent = true;
        self
    }

    /// For one row of an operator's long command: it waits while the table throttles it. A request fails instead, so
    /// that it does not hold a function for long.
    pub fn retry_when_throttled(mut self) -> Self {
        self.retry.patient = true;
        self
    }

    /// For a change that relies on a row which none of its conditions checks, such as the one with the API key.
    /// Each try after a cancelled transaction then starts from a new read.
    pub fn reread_on_conflict(mut self) -> Self {
        self.retry.reread_on_conflict = true;
        self
    }

    /// Nothing needs writing.
    pub fn none(result: T) -> Self {
        Self::new(Vec::new(), result)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("it needs table format {0}")]
    FormatTooOld(u32),
    #[error(transparent)]
    Failed(#[from] Failure),
}

enum Outcome {
    Done,
    /// A condition failed. These are the rows that it failed on.
    Refused(Vec<Item>),
    /// Another transaction held a row. The SDK does not retry that.
    Busy,
    /// This very transaction, sent before, has not ended yet.
    InProgress,
    /// The table throttled a part of the transaction. The SDK does not retry that either.
    PartThrottled,
    /// The table throttled each of the SDK's tries.
    Throttled(Failure),
}

impl Table {
    /// Runs `attempt`, which reads rows and says what to write, and commits that if those rows have not changed. If one
    /// has, it runs `attempt` again, until the deadline.
    pub(crate) async fn transact<T, E, F>(&self, attempt: impl Fn() -> F) -> Result<T, E>
    where
        F: Future<Output = Result<Change<T>, E>>,
        E: From<Failure> + From<WriteError>,
    {
        let mut backoff = self.write_backoff();
        loop {
            let Change {
                writes,
                result,
                retry,
            } = attempt().await?;
            backoff.urgent = retry.urgent;
            if let Some(result) = result
                && (writes.is_empty() || self.commit(&writes, retry, &mut backoff).await?)
            {
                return Ok(result);
            }
            backoff.pause("writing").await?;
        }
    }

    /// For an operator's write that needs no new read if it is refused. Says whether its condition held.
    pub(crate) async fn write_once(&self, write: Write) -> Result<bool, WriteError> {
        let mut backoff = self.write_backoff();
        backoff.urgent = true;
        let retry = Retry {
            patient: true,
            ..Retry::default()
        };
        self.commit(&[write], retry, &mut backoff).await
    }

    fn write_backoff(&self) -> Backoff {
        Backoff::new(self.attempt_timeout * 6)
    }

    /// `false` means that the rows must be read again.
    ///
    /// A write whose answer was lost is sent again, and then fails its condition against its own first try. So each
    /// commit stamps its id on the rows, and a refusal that shows that id is a success.
    async fn commit(
        &self,
        writes: &[Write],
        retry: Retry,
        backoff: &mut Backoff,
    ) -> Result<bool, WriteError> {
        let needed = writes.iter().map(|write| write.format).max().unwrap_or(1);
        // A refusal never rests on the cache, so an upgrade applies at once.
        if self.read(ReadKeyRing::Cached).await?.format < needed
            && self.key_ring().await?.format < needed
        {
            return Err(WriteError::FormatTooOld(needed));
        }
        let id = random::hex::<WRITE_ID_BYTES>()?;
        let actions = writes.iter().map(|write| action(&self.name, write, &id));
        let actions = actions.collect::<Result<Vec<_>, _>>()?;
        loop {
            let is_cancelled = match self.send(&actions).await? {
                Outcome::Done => return Ok(true),
                Outcome::Refused(rows) => {
                    return Ok(rows.iter().any(|row| was_written_by(row, &id)));
                }
                Outcome::Throttled(failure) if !retry.patient => return Err(failure.into()),
                Outcome::Throttled(_) | Outcome::PartThrottled => {
                    // Trying sooner would only keep the partition full.
                    backoff.urgent = false;
                    true
                }
                Outcome::Busy => true,
                Outcome::InProgress => false,
            };
            if is_cancelled && retry.reread_on_conflict {
                return Ok(false);
            }
            // The same writes go again, because the transaction in the way may be this one's first try.
            backoff.pause("writing").await?;
        }
    }

    async fn send(&self, actions: &[TransactWriteItem]) -> Result<Outcome, Failure> {
        match actions {
            // A transaction costs twice as much.
            [
                TransactWriteItem {
                    update: Some(update),
                    ..
                },
            ] => self.update_item(update.clone()).await,
            _ => self.transact_write_items(actions.to_vec()).await,
        }
    }

    async fn update_item(&self, update: Update) -> Result<Outcome, Failure> {
        let request = (self.client.update_item())
            .table_name(update.table_name)
            .set_key(Some(update.key))
            .update_expression(update.update_expression)
            .set_condition_expression(update.condition_expression)
            .set_expression_attribute_names(update.expression_attribute_names)
            .set_expression_attribute_values(update.expression_attribute_values)
            .return_values_on_condition_check_failure(AllOld);
        let Err(error) = send::update_item(request).await else {
            return Ok(Outcome::Done);
        };
        match error.as_service_error() {
            Some(UpdateItemError::ConditionalCheckFailedException(failure)) => {
                Ok(Outcome::Refused(failure.item.iter().cloned().collect()))
            }
            Some(UpdateItemError::TransactionConflictException(_)) => Ok(Outcome::Busy),
            _ if error.code().is_some_and(|code| THROTTLED.contains(&code)) => {
                Ok(Outcome::Throttled(Failure::aws("UpdateItem", &error)))
            }
            _ => Err(Failure::aws("UpdateItem", &error)),
        }
    }

    async fn transact_write_items(
        &self,
        actions: Vec<TransactWriteItem>,
    ) -> Result<Outcome, Failure> {
        let request = self
            .client
            .transact_write_items()
            .set_transact_items(Some(actions));
        let Err(error) = send::transact_write_items(request).await else {
            return Ok(Outcome::Done);
        };
        let reasons = match error.as_service_error() {
            Some(TransactWriteItemsError::TransactionCanceledException(cancelled)) => {
                cancelled.cancellation_reasons()
            }
            _ if error.code() == Some("TransactionInProgressException") => {
                return Ok(Outcome::InProgress);
            }
            _ => &[],
        };
        let any = |codes: &[&str]| {
            reasons
                .iter()
                .any(|reason| reason.code().is_some_and(|code| codes.contains(&code)))
        };
        // A refusal comes last: a row that was busy has not said whether it holds this commit's id.
        if any(&THROTTLED) {
            Ok(Outcome::PartThrottled)
        } else if any(&["TransactionConflict"]) {
            Ok(Outcome::Busy)
        } else if any(&["ConditionalCheckFailed"]) {
            Ok(Outcome::Refused(
                reasons
                    .iter()
                    .filter_map(|reason| reason.item.clone())
                    .collect(),
            ))
        } else {
            Err(Failure::aws("TransactWriteItems", &error))
        }
    }
}
