//! The alarms that each door has, and those on the way from a change to its webhooks.

use moltid_shared::api::Route;

use crate::template::logical_id;

const LATENCY_LIMIT_MS: u32 = 250;

fn doors() -> impl Iterator<Item = Route> {
    let routes = Route::ALL.iter().copied();
    routes.filter(|route| route.spec().is_door())
}

/// The names of a door's two alarms. Those of `verify` are the gate's.
fn names_of(door: Route) -> [String; 2] {
    let prefix = match door {
        Route::Verify => "Gate".to_owned(),
        door => format!("{door:?}"),
    };
    ["Throttle", "Latency"].map(|kind| format!("{prefix}{kind}Alarm"))
}

pub fn names() -> impl Iterator<Item = String> {
    let of_events = EVENT_ALARMS.iter().map(|alarm| alarm.name.to_owned());
    doors().flat_map(names_of).chain(of_events)
}

pub fn of_doors() -> String {
    doors().map(of_door).collect()
}

fn of_door(door: Route) -> String {
    let [throttle, latency] = names_of(door);
    let binary = door.binary();
    let function = logical_id(binary);
    format!(
        "  {throttle}:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is throttling {binary}. Raise the account's concurrency quota.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{{Name: FunctionName, Value: !Ref {function}}}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  {latency}:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: One call in a hundred to {binary} has taken over {LATENCY_LIMIT_MS} ms, for 15 minutes.
      Namespace: AWS/Lambda
      MetricName: Duration
      Dimensions: [{{Name: FunctionName, Value: !Ref {function}}}]
      ExtendedStatistic: p99
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: {LATENCY_LIMIT_MS}
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

"
    )
}

/// It fires once the metric has been at `threshold` or more for `periods` times 5 minutes.
struct EventAlarm {
    name: &'static str,
    description: &'static str,
    source: Source,
    metric: &'static str,
    statistic: &'static str,
    threshold: u32,
    periods: u32,
}

/// Whose metric it is.
enum Source {
    Function(&'static str),
    Queue(&'static str),
    /// One of the template's metric filters.
    Log,
}

/// None is on the age of the queue's oldest message, as a failed delivery waits there for days.
const EVENT_ALARMS: &[EventAlarm] = &[
    EventAlarm {
        name: "StreamDelayAlarm",
        description: "The table's stream has been over 5 minutes behind, for 10 minutes. Events are late.",
        source: Source::Function("WorkerEvents"),
        metric: "IteratorAge",
        statistic: "Maximum",
        threshold: 300_000,
        periods: 2,
    },
    EventAlarm {
        name: "StreamMissedAlarm",
        description: "The scheduled worker is sending events that the stream did not. The stream may be off.",
        source: Source::Log,
        metric: "EventsLeftByStream",
        statistic: "Sum",
        threshold: 1,
        periods: 1,
    },
    EventAlarm {
        name: "StreamDeadLettersAlarm",
        description: "The stream has given up on some records. Run `moltid admin events list`.",
        source: Source::Queue("WorkerEventsDeadLetters"),
        metric: "ApproximateNumberOfMessagesVisible",
        statistic: "Maximum",
        threshold: 1,
        periods: 1,
    },
    EventAlarm {
        name: "LateEventsErrorAlarm",
        description: "worker-late-events has failed for 15 minutes, so held and missed events are not sent.",
        source: Source::Function("WorkerLateEvents"),
        metric: "Errors",
        statistic: "Sum",
        threshold: 1,
        periods: 3,
    },
    EventAlarm {
        name: "StuckEventAlarm",
        description: "worker-late-events has failed to send some event for 15 minutes. Run `moltid admin events list`.",
        source: Source::Log,
        metric: "LateEventFailures",
        statistic: "Sum",
        threshold: 1,
        periods: 3,
    },
    EventAlarm {
        name: "WebhookDeadLettersAlarm",
        description: "worker-webhooks could not handle some deliveries. Fix the cause, and then redrive them.",
        source: Source::Queue("WorkerWebhooksDeadLetters"),
        metric: "ApproximateNumberOfMessagesVisible",
        statistic: "Maximum",
        threshold: 1,
        periods: 1,
    },
    EventAlarm {
        name: "WebhookBacklogAlarm",
        description: "100 deliveries or more have been due for 15 minutes. Check worker-webhooks, or raise WebhookConcurrency.",
        source: Source::Queue("WorkerWebhooksQueue"),
        metric: "ApproximateNumberOfMessagesVisible",
        statistic: "Minimum",
        threshold: 100,
        periods: 3,
    },
    EventAlarm {
        name: "WebhookInFlightAlarm",
        description: "90,000 deliveries wait for another try. At about 120,000, SQS hands out no more for any account.",
        source: Source::Queue("WorkerWebhooksQueue"),
        metric: "ApproximateNumberOfMessagesNotVisible",
        statistic: "Maximum",
        threshold: 90_000,
        periods: 1,
    },
];

pub fn of_events() -> String {
    EVENT_ALARMS.iter().map(EventAlarm::resource).collect()
}

impl EventAlarm {
    fn resource(&self) -> String {
        let Self {
            name,
            description,
            source,
            metric,
            statistic,
            threshold,
            periods,
        } = self;
        let source = source.properties().join("\n      ");
        format!(
            "  {name}:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: {description}
      {source}
      MetricName: {metric}
      Statistic: {statistic}
      Period: 300
      EvaluationPeriods: {periods}
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: {threshold}
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

"
        )
    }
}

impl Source {
    fn properties(&self) -> Vec<String> {
        match self {
            Self::Function(function) => vec![
                "Namespace: AWS/Lambda".to_owned(),
                format!("Dimensions: [{{Name: FunctionName, Value: !Ref {function}}}]"),
            ],
            Self::Queue(queue) => vec![
                "Namespace: AWS/SQS".to_owned(),
                format!("Dimensions: [{{Name: QueueName, Value: !GetAtt {queue}.QueueName}}]"),
            ],
            Self::Log => vec!["Namespace: !Sub MoltID/${AWS::StackName}".to_owned()],
        }
    }
}
