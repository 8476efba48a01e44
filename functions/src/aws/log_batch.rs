//! What a CloudWatch Logs subscription sends to a function: JSON, in gzip, in base64.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::read::{GzDecoder, GzEncoder};
use moltid_shared::time::Timestamp;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::failure::Failure;

#[derive(Debug, Serialize, Deserialize)]
pub struct LogBatch {
    awslogs: Packed,
}

#[derive(Debug, Serialize, Deserialize)]
struct Packed {
    data: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Unpacked {
    message_type: String,
    log_events: Vec<Value>,
}

/// One line of a log.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LogEvent {
    /// The same at each delivery.
    pub id: String,
    pub timestamp: Timestamp,
    pub message: String,
}

impl LogBatch {
    /// The batch that AWS would send for these lines.
    pub fn of(events: &[impl Serialize]) -> Result<Self, Failure> {
        let text = json!({ "messageType": "DATA_MESSAGE", "logEvents": events }).to_string();
        let mut packed = Vec::new();
        GzEncoder::new(text.as_bytes(), Compression::fast())
            .read_to_end(&mut packed)
            .map_err(|error| Failure::new("packing log lines", error))?;
        Ok(Self {
            awslogs: Packed {
                data: STANDARD.encode(packed),
            },
        })
    }

    /// Each should be a [`LogEvent`]. They are left as JSON, so that one that is not cannot fail the rest.
    pub fn events(&self) -> Result<Vec<Value>, Failure> {
        let damaged = || Failure::new("unpacking log lines", "the batch is damaged");
        let packed = STANDARD.decode(&self.awslogs.data).map_err(|_| damaged())?;
        let mut text = Vec::new();
        GzDecoder::new(packed.as_slice())
            .read_to_end(&mut text)
            .map_err(|_| damaged())?;
        let batch: Unpacked = serde_json::from_slice(&text).map_err(|_| damaged())?;
        // The other kind only checks that the function can be reached.
        if batch.message_type == "DATA_MESSAGE" {
            Ok(batch.log_events)
        } else {
            Ok(Vec::new())
        }
    }
}
