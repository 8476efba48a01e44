//! The alarms that each door has.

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
    doors().flat_map(names_of)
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
