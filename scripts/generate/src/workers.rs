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
use crate::template::{function_head, logical_id};

const TIMEOUT_SECONDS: u32 = 60;

/// The function, its trigger, and its queues. It has a log of its own, or a log's subscriber would feed itself.
pub fn resources(spec: &WorkerSpec) -> String {
    let name = logical_id(spec.binary);
    let dead_letters = format!("!GetAtt {name}DeadLetters.Arn");
    let event = |source: String| format!("      Events:\n        Trigger: {source}");
    let trigger = match spec.trigger {
        Trigger::Log { filter } => event(format!(
            "{{Type: CloudWatchLogs, Properties: {{LogGroupName: !Ref FunctionLogs, FilterPattern: {}}}}}",
            json!(filter)
        )),
        // By default one bad record holds its shard for a day, and LATEST can miss records.
        Trigger::Stream { filter } => event(format!(
            "{{Type: DynamoDB, Properties: {{Stream: !GetAtt Table.StreamArn, StartingPosition: TRIM_HORIZON, \
             FilterCriteria: {{Filters: [{{Pattern: {}}}]}}, MaximumRetryAttempts: 10, BisectBatchOnFunctionError: true, \
             FunctionResponseTypes: [ReportBatchItemFailures], \
             DestinationConfig: {{OnFailure: {{Type: SQS, Destination: {dead_letters}}}}}}}}}",
            json!(filter)
        )),
        Trigger::Queue => event(format!(
            "{{Type: SQS, Properties: {{Queue: !GetAtt {name}Queue.Arn, FunctionResponseTypes: [ReportBatchItemFailures]}}}}"
        )),
        Trigger::Schedule { every } => event(format!(
            "{{Type: Schedule, Properties: {{Schedule: rate({} minutes)}}}}",
            every.as_secs() / 60
        )),
        // SAM then publishes a version whenever the binary changes, which makes the deploy check run again.
        Trigger::Deploy => "      AutoPublishAlias: live".to_owned(),
    };
    let mut lines = function_head(spec.binary, spec.rights);
    if matches!(spec.trigger, Trigger::Stream { .. }) {
        // A restored table has no stream.
        lines.insert(2, "    Condition: MakeTable".to_owned());
    }
    lines.extend([
        format!("      Timeout: {TIMEOUT_SECONDS}"),
        format!("      LoggingConfig: {{LogGroup: !Ref {name}Logs}}"),
        trigger,
        resource(
            &name,
            "Logs",
            "Logs::LogGroup",
            "RetentionInDays: !Ref LogRetentionDays",
        ),
    ]);
    if matches!(spec.trigger, Trigger::Stream { .. } | Trigger::Queue) {
        lines.push(resource(
            &name,
            "DeadLetters",
            "SQS::Queue",
            "MessageRetentionPeriod: 1209600",
        ));
    }
    if matches!(spec.trigger, Trigger::Queue) {
        let properties = format!(
            "VisibilityTimeout: {}, RedrivePolicy: {{deadLetterTargetArn: {dead_letters}, maxReceiveCount: 10}}",
            6 * TIMEOUT_SECONDS
        );
        lines.push(resource(&name, "Queue", "SQS::Queue", &properties));
    }
    lines.join("\n") + "\n\n"
}

fn resource(worker: &str, part: &str, kind: &str, properties: &str) -> String {
    format!("\n  {worker}{part}:\n    Type: AWS::{kind}\n    Properties: {{{properties}}}")
}

/// The table's stream, if any worker reads it.
pub fn stream(workers: &[WorkerSpec]) -> &'static str {
    let is_read = workers
        .iter()
        .any(|spec| matches!(spec.trigger, Trigger::Stream { .. }));
    if is_read {
        "      StreamSpecification: {StreamViewType: NEW_IMAGE}\n"
    } else {
        ""
    }
}

/// An event of the worker's trigger, for `sam local invoke`.
pub fn sample(spec: &WorkerSpec) -> Result<Value> {
    Ok(match spec.trigger {
        Trigger::Log { .. } => sample_log_batch()?,
        Trigger::Stream { .. } | Trigger::Queue => json!({ "Records": [] }),
        Trigger::Schedule { .. } => {
            json!({ "source": "aws.events", "detail-type": "Scheduled Event", "time": "2027-01-15T08:00:00Z", "detail": {} })
        }
        Trigger::Deploy => json!({ "table_in_use": null, "is_restored": false }),
    })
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
            (
                Trigger::Queue,
                "WorkerSampleQueue:\n    Type: AWS::SQS::Queue\n    Properties: {VisibilityTimeout: 360,",
            ),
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
    fn the_table_has_a_stream_only_while_a_worker_reads_it() {
        assert_eq!(stream(&[worker(Trigger::Queue)]), "");
        assert!(stream(&[worker(Trigger::Stream { filter: "{}" })]).contains("NEW_IMAGE"));
    }
}
