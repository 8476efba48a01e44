//! A worker's part of the template, and its sample event.

use std::io::Read;

use anyhow::Result;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::read::GzEncoder;
use moltid_shared::api::Route;
use moltid_shared::api::workers::{Trigger, WorkerSpec};
use serde_json::{Value, json};

use crate::examples::long_value;
use crate::mappings;
use crate::template::{function_head, logical_id};

const TIMEOUT_SECONDS: u32 = 60;

/// The function, its trigger, and its queues. It has a log of its own, or a log's subscriber would feed itself.
pub fn resources(spec: &WorkerSpec) -> String {
    let name = logical_id(spec.binary);
    let event = |source: String| format!("      Events:\n        Trigger: {source}");
    let trigger = match spec.trigger {
        Trigger::Log { filter } => event(format!(
            "{{Type: CloudWatchLogs, Properties: {{LogGroupName: !Ref FunctionLogs, FilterPattern: {}}}}}",
            json!(filter)
        )),
        Trigger::Stream { filter } => mappings::of_stream(&name, filter),
        Trigger::Queue => mappings::of_queue(&name, TIMEOUT_SECONDS),
        Trigger::Schedule { every } => event(format!(
            "{{Type: Schedule, Properties: {{Schedule: rate({} minutes)}}}}",
            every.as_secs() / 60
        )),
        // SAM then publishes a version whenever the binary changes, which makes the deploy check run again.
        Trigger::Deploy => "      AutoPublishAlias: live".to_owned(),
    };
    let mut lines = function_head(spec.binary, spec.rights);
    lines.extend([
        format!("      Timeout: {TIMEOUT_SECONDS}"),
        format!("      LoggingConfig: {{LogGroup: !Ref {name}Logs}}"),
        trigger,
        log_group(&name),
    ]);
    lines.join("\n") + "\n\n"
}

fn log_group(worker: &str) -> String {
    format!(
        "
  {worker}Logs:
    Type: AWS::Logs::LogGroup
    Properties: {{RetentionInDays: !Ref LogRetentionDays}}"
    )
}

/// The table's stream, if any worker reads it.
pub fn stream(workers: &[WorkerSpec]) -> &'static str {
    let is_read = workers
        .iter()
        .any(|spec| matches!(spec.trigger, Trigger::Stream { .. }));
    if is_read {
        "      StreamSpecification: {StreamViewType: KEYS_ONLY}\n"
    } else {
        ""
    }
}

/// An event of the worker's trigger, for `sam local invoke`.
pub fn sample(spec: &WorkerSpec) -> Result<Value> {
    Ok(match spec.trigger {
        Trigger::Log { .. } => sample_log_batch()?,
        Trigger::Stream { .. } => json!({ "Records": [sample_change()] }),
        Trigger::Queue => json!({ "Records": [sample_message()?] }),
        Trigger::Schedule { .. } => {
            json!({ "source": "aws.events", "detail-type": "Scheduled Event", "time": "2027-01-15T08:00:00Z", "detail": {} })
        }
        Trigger::Deploy => json!({ "table_in_use": null, "is_restored": false }),
    })
}

/// The insert of an outbox row. The worker takes a row that it does not find for one that has been sent.
fn sample_change() -> Value {
    json!({
        "eventID": "7de3041dd709b024af6f29e4fa13d34c",
        "eventName": "INSERT",
        "eventVersion": "1.1",
        "eventSource": "aws:dynamodb",
        "eventSourceARN": "arn:aws:dynamodb:us-east-1:123456789012:table/moltid/stream/2027-01-01T00:00:00.000",
        "awsRegion": "us-east-1",
        "dynamodb": {
            "ApproximateCreationDateTime": 1_800_000_000,
            "Keys": { "pk": { "S": "OUTBOX#5f0c2a9e41b7d3860a1e9c4b7f2d6e38" }, "sk": { "S": "EVENT" } },
            "SequenceNumber": "4421584500000000017450439091",
            "SizeBytes": 48,
            "StreamViewType": "KEYS_ONLY",
        },
    })
}

/// A flag's delivery. No webhook has its endpoint's id, so the worker drops it and connects to nothing.
fn sample_message() -> Result<Value> {
    let event = json!({
        "id": "evt_9b1d4c7e2a5f8036c1e4b7a0d3f69258",
        "type": "passport.flagged",
        "timestamp": "2027-01-15T08:00:00.000Z",
        "data": { "passport_id": long_value("$id")?, "platform_id": "forum" },
    });
    let delivery = json!({
        "account": "myplatform",
        "endpoint_id": "3c8e1f6a9d2b4705",
        "queued_at": 1_800_000_000_000_u64,
        "event": event,
    });
    Ok(json!({
        "messageId": "c1a7e5d2-38b4-4f96-a0d7-6e2b9f4c8a13",
        "receiptHandle": "AQEBsampleReceiptHandle",
        "body": delivery.to_string(),
        "attributes": {
            "ApproximateReceiveCount": "1",
            "ApproximateFirstReceiveTimestamp": "1800000000020",
            "MessageGroupId": "myplatform",
            "SentTimestamp": "1800000000000",
        },
        "messageAttributes": {},
        "eventSource": "aws:sqs",
        "eventSourceARN": "arn:aws:sqs:us-east-1:123456789012:moltid-WorkerWebhooksQueue",
        "awsRegion": "us-east-1",
    }))
}

/// One admission. `moltid events` replaces it with one of a platform that exists.
fn sample_log_batch() -> Result<Value> {
    let line = json!({ "level": "INFO", "route": Route::Verify.path(), "status": 200, "platform": "myplatform", "visitor": long_value("$id")? });
    let event =
        json!({ "id": "1", "timestamp": 1_800_000_000_000_u64, "message": line.to_string() });
    let text = json!({ "messageType": "DATA_MESSAGE", "logEvents": [event] }).to_string();
    let mut packed = Vec::new();
    // Uncompressed, so that the file does not change with the library's version.
    GzEncoder::new(text.as_bytes(), Compression::none()).read_to_end(&mut packed)?;
    Ok(json!({ "awslogs": { "data": STANDARD.encode(packed) } }))
}

#[cfg(test)]
mod tests {
    use moltid_shared::time::DAY;

    use super::*;

    fn worker(trigger: Trigger) -> WorkerSpec {
        WorkerSpec {
            binary: "worker-sample",
            trigger,
            rights: &["ReadRows"],
        }
    }

    #[test]
    fn each_trigger_gets_its_event_source_its_rights_a_log_of_its_own_and_the_deploy_check() {
        for (trigger, expected) in [
            (
                Trigger::Log {
                    filter: r#"{ $.kind = "visit" }"#,
                },
                r#"FilterPattern: "{ $.kind = \"visit\" }""#,
            ),
            (
                Trigger::Stream { filter: "{}" },
                "Destination: !GetAtt WorkerSampleDeadLetters.Arn",
            ),
            (Trigger::Queue, "VisibilityTimeout: 360"),
            (Trigger::Schedule { every: DAY }, "rate(1440 minutes)"),
        ] {
            let yaml = resources(&worker(trigger));
            for part in [
                expected,
                "DependsOn: DeployCheck",
                "Policies: [!Ref ReadRows]",
                "LogGroup: !Ref WorkerSampleLogs",
            ] {
                assert!(yaml.contains(part), "{yaml} lacks {part}");
            }
        }
    }

    #[test]
    fn a_stream_or_queue_worker_has_no_condition_and_no_event_that_would_bring_sams_policy() {
        for trigger in [Trigger::Stream { filter: "{}" }, Trigger::Queue] {
            let yaml = resources(&worker(trigger));
            assert!(yaml.contains("AWS::Lambda::EventSourceMapping"), "{yaml}");
            assert!(!yaml.contains("Events:"), "{yaml}");
            assert!(!yaml.contains("Condition:"), "{yaml}");
        }
    }

    #[test]
    fn the_table_has_a_stream_only_while_a_worker_reads_it() {
        assert_eq!(stream(&[worker(Trigger::Queue)]), "");
        assert!(stream(&[worker(Trigger::Stream { filter: "{}" })]).contains("KEYS_ONLY"));
    }
}
