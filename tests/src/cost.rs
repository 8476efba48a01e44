//! What a request costs in DynamoDB.

use crate::proxy::Call;
use crate::{Reply, TestApp, Text, Value};

/// Round trips to the table, read units and write units, by DynamoDB's rules, from the sizes of the real rows.
pub async fn measure(app: &TestApp, request: impl Future<Output = Reply>) -> [usize; 3] {
    app.proxy.take_calls();
    let reply = request.await;
    assert!(
        reply.status < 300 && reply.body["data"]["denial_code"].is_null(),
        "{}",
        reply.text
    );
    of_calls(app, app.proxy.take_calls()).await
}

/// As `measure`, for calls that have been made.
pub async fn of_calls(app: &TestApp, calls: Vec<Call>) -> [usize; 3] {
    let mut cost = [0; 3];
    let name = &app.world.settings.table;
    for Call {
        operation,
        request,
        answer,
        ..
    } in calls
    {
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let writes = match operation.as_str() {
            "BatchGetItem" => {
                // A key with no row costs a unit too.
                let asked = list(&request["RequestItems"][name]["Keys"]);
                let found = list(&answer["Responses"][name]);
                cost[1] += asked.len() - found.len()
                    + found
                        .iter()
                        .map(|row| size(row).div_ceil(4_096))
                        .sum::<usize>();
                Vec::new()
            }
            "Query" => {
                cost[1] += list(&answer["Items"])
                    .iter()
                    .map(size)
                    .sum::<usize>()
                    .div_ceil(4_096)
                    .max(1);
                Vec::new()
            }
            "UpdateItem" => vec![(request, 1)],
            "TransactWriteItems" => list(&request["TransactItems"])
                .iter()
                .map(|part| {
                    (
                        part.as_object().unwrap().values().next().unwrap().clone(),
                        2,
                    )
                })
                .collect(),
            _ => continue,
        };
        for (write, factor) in writes {
            let row = app
                .table
                .row(
                    &write["Key"]["pk"]["S"].text(),
                    &write["Key"]["sk"]["S"].text(),
                )
                .await;
            let enters_index = write["ExpressionAttributeNames"]
                .to_string()
                .contains("list_pk");
            cost[2] += size(&row).div_ceil(1_024).max(1) * factor + usize::from(enters_index);
        }
        cost[0] += 1;
    }
    cost
}

/// A row's size as DynamoDB bills it.
pub fn size(row: &Value) -> usize {
    row.as_object().map_or(0, |row| {
        row.iter()
            .map(|(name, value)| name.len() + value_size(value))
            .sum()
    })
}

fn value_size(value: &Value) -> usize {
    match value
        .as_object()
        .unwrap()
        .iter()
        .next()
        .map(|(kind, value)| (kind.as_str(), value))
        .unwrap()
    {
        ("S", text) => text.text().len(),
        ("N", number) => number.text().len().div_ceil(2) + 1,
        ("M", map) => 3 + map.as_object().unwrap().len() + size(map),
        ("L", list) => {
            3 + list
                .as_array()
                .unwrap()
                .iter()
                .map(|item| 1 + value_size(item))
                .sum::<usize>()
        }
        _ => 1,
    }
}
