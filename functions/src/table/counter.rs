//! The counters of tiers' rate limits: the one kind of write that is not safe to send twice.
//!
//! If the SDK sends one again after a lost answer, it counts twice. That admits fewer calls, and never more.

use aws_sdk_dynamodb::types::ReturnValue;
use moltid_shared::time::Timestamp;

use super::client::Table;
use super::item::{RawKey, TTL, number};
use crate::aws::send;
use crate::failure::Failure;

const CALLS: &str = "calls";

impl Table {
    /// Adds one, unless the counter has reached `most`. Gives the new count, or `None` if it was full.
    pub(crate) async fn count_up_to(
        &self,
        key: &RawKey,
        most: u64,
        expiry: Timestamp,
    ) -> Result<Option<u64>, Failure> {
        let request = (self.client.update_item())
            .table_name(&self.name)
            .set_key(Some(key.item()))
            .update_expression("SET #ttl = :expiry ADD #calls :one")
            .condition_expression("attribute_not_exists(#calls) OR #calls < :most")
            .expression_attribute_names("#ttl", TTL)
            .expression_attribute_names("#calls", CALLS)
            .expression_attribute_values(":expiry", number(expiry.seconds()))
            .expression_attribute_values(":one", number(1))
            .expression_attribute_values(":most", number(most))
            .return_values(ReturnValue::UpdatedNew);
        match send::update_item(request).await {
            Ok(answer) => {
                let count = answer
                    .attributes()
                    .and_then(|row| row.get(CALLS)?.as_n().ok()?.parse().ok());
                count
                    .map(Some)
                    .ok_or_else(|| Failure::new("UpdateItem", "the answer has no count"))
            }
            Err(error)
                if error
                    .as_service_error()
                    .is_some_and(|error| error.is_conditional_check_failed_exception()) =>
            {
                Ok(None)
            }
            Err(error) => Err(Failure::aws("UpdateItem", &error)),
        }
    }
}
