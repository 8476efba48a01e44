//! The event source mappings of the stream's and the queue's workers, with their rights and queues.
//!
//! SAM's own events would give a worker a managed policy on every stream or queue of the account. These rights are
//! inline, so they also stay out of IAM's limit of 10 managed policies for a role.

use moltid_shared::time::DAY;
use serde_json::json;

/// Longer than a delivery's tries, which end within 3 days and 12 hours.
const QUEUE_RETENTION_SECONDS: u64 = 7 * DAY.as_secs();
/// The most that SQS allows. A dead letter keeps the age that it had in the queue.
const DEAD_LETTER_RETENTION_SECONDS: u64 = 14 * DAY.as_secs();
/// Twice as many as a delivery's tries, so only a message that the worker cannot handle becomes a dead letter.
const MOST_RECEIVES: u32 = 50;

/// By default one bad record holds its shard for a day. Here it soon becomes a dead letter, and the scheduled worker
/// sends its row. Splitting a batch is not counted as a retry, so the record's age is bounded too.
///
/// `DeployCheck`'s id is the stream's ARN. The stream is on before the mapping is, so `LATEST` would miss records.
pub fn of_stream(worker: &str, filter: &str) -> String {
    let pattern = json!(filter);
    let dead_letters = dead_letters(worker);
    format!(
        r#"
  {worker}Trigger:
    Type: AWS::Lambda::EventSourceMapping
    DependsOn: {worker}TriggerRights
    Properties:
      FunctionName: !Ref {worker}
      EventSourceArn: !Ref DeployCheck
      StartingPosition: TRIM_HORIZON
      FilterCriteria: {{Filters: [{{Pattern: {pattern}}}]}}
      BatchSize: 25
      ParallelizationFactor: 2
      FunctionResponseTypes: [ReportBatchItemFailures]
      BisectBatchOnFunctionError: true
      MaximumRetryAttempts: 3
      MaximumRecordAgeInSeconds: 3600
      DestinationConfig: {{OnFailure: {{Destination: !GetAtt {worker}DeadLetters.Arn}}}}

  {worker}TriggerRights:
    Type: AWS::IAM::Policy
    Properties:
      PolicyName: Trigger
      Roles: [!Ref {worker}Role]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["dynamodb:DescribeStream", "dynamodb:GetRecords", "dynamodb:GetShardIterator"]
            Resource: !Ref DeployCheck
          # IAM cannot narrow this one. It gives only names.
          - {{Effect: Allow, Action: "dynamodb:ListStreams", Resource: "*"}}
          - {{Effect: Allow, Action: "sqs:SendMessage", Resource: !GetAtt {worker}DeadLetters.Arn}}
{dead_letters}"#
    )
}

/// The cap is the mapping's own, since an account with little concurrency can reserve none.
pub fn of_queue(worker: &str, timeout_seconds: u32) -> String {
    // Lambda's advice, which leaves time to try a throttled call again.
    let visibility = 6 * timeout_seconds;
    let dead_letters = dead_letters(worker);
    format!(
        r#"
  {worker}Trigger:
    Type: AWS::Lambda::EventSourceMapping
    DependsOn: {worker}TriggerRights
    Properties:
      FunctionName: !Ref {worker}
      EventSourceArn: !GetAtt {worker}Queue.Arn
      BatchSize: 10
      ScalingConfig: {{MaximumConcurrency: !Ref WebhookConcurrency}}
      FunctionResponseTypes: [ReportBatchItemFailures]

  {worker}TriggerRights:
    Type: AWS::IAM::Policy
    Properties:
      PolicyName: Trigger
      Roles: [!Ref {worker}Role]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["sqs:DeleteMessage", "sqs:GetQueueAttributes", "sqs:ReceiveMessage"]
            Resource: !GetAtt {worker}Queue.Arn
          # SAM lets a function write to any log, and a line in the doors' log would count as a visit.
          - {{Effect: Deny, Action: "logs:*", NotResource: !GetAtt {worker}Logs.Arn}}

  {worker}Queue:
    Type: AWS::SQS::Queue
    Properties:
      VisibilityTimeout: {visibility}
      MessageRetentionPeriod: {QUEUE_RETENTION_SECONDS}
      RedrivePolicy: {{deadLetterTargetArn: !GetAtt {worker}DeadLetters.Arn, maxReceiveCount: {MOST_RECEIVES}}}
{dead_letters}"#
    )
}

fn dead_letters(worker: &str) -> String {
    format!(
        "
  {worker}DeadLetters:
    Type: AWS::SQS::Queue
    Properties: {{MessageRetentionPeriod: {DEAD_LETTER_RETENTION_SECONDS}}}"
    )
}
