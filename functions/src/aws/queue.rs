//! The SQS queue of webhook deliveries.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::config::{Aws, own_retry_budget};
use super::send;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::settings::{BadSetting, Settings};

#[derive(Debug)]
pub struct Queue {
    client: aws_sdk_sqs::Client,
    url: String,
}

/// A message as Lambda hands it over.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Message {
    pub message_id: String,
    pub receipt_handle: String,
    pub body: String,
}

impl Queue {
    pub fn new(aws: &Aws, settings: &Settings) -> Result<Self, BadSetting> {
        let config =
            aws_sdk_sqs::config::Builder::from(&aws.config).retry_partition(own_retry_budget());
        Ok(Self {
            client: aws_sdk_sqs::Client::from_conf(config.build()),
            url: settings.delivery_queue_url.clone(),
        })
    }

    /// SQS shares the worker fairly among the `tenant`s, so one's backlog does not delay another's.
    pub async fn send(&self, tenant: &str, body: &impl Serialize) -> Result<()> {
        let body = serde_json::to_string(body).map_err(|error| Error::failed("queuing", error))?;
        let request = (self.client.send_message())
            .queue_url(&self.url)
            .message_group_id(tenant)
            .message_body(body);
        match send::send_message(request).await {
            Ok(_) => Ok(()),
            Err(error) => Err(Failure::aws("SendMessage", &error).into()),
        }
    }

    /// Sending the message again with a delay could trip Lambda's loop detection.
    pub async fn hide(&self, message: &Message, span: Duration) -> Result<()> {
        let request = (self.client.change_message_visibility())
            .queue_url(&self.url)
            .receipt_handle(&message.receipt_handle)
            .set_visibility_timeout(span.as_secs().try_into().ok());
        match send::change_message_visibility(request).await {
            Ok(_) => Ok(()),
            Err(error) => Err(Failure::aws("ChangeMessageVisibility", &error).into()),
        }
    }
}
