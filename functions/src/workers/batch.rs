//! How Lambda hands over a stream's or a queue's records, and hears which ones failed.

use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
pub struct Records<R> {
    #[serde(rename = "Records")]
    pub records: Vec<R>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Failures {
    batch_item_failures: Vec<FailedRecord>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct FailedRecord {
    item_identifier: String,
}

impl Failures {
    pub fn of(ids: impl IntoIterator<Item = String>) -> Self {
        let record = |item_identifier| FailedRecord { item_identifier };
        Self {
            batch_item_failures: ids.into_iter().map(record).collect(),
        }
    }

    pub fn has(&self, id: &str) -> bool {
        let mut failures = self.batch_item_failures.iter();
        failures.any(|failed| failed.item_identifier == id)
    }
}
