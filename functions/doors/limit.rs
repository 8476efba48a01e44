//! A door's limit in the benchmark: an empty function that makes the door's SDK calls, and nothing else. It is here to be
//! built as the doors are.
//!
//! `FIRST_CALLS` holds the calls that the door made up to its first answer, and `LATER_CALLS` those for each later one.

use std::cell::Cell;
use std::collections::HashMap;

use aws_sdk_dynamodb::Client;
use aws_sdk_dynamodb::types::{AttributeValue, KeysAndAttributes};
use futures_util::future::try_join;
use lambda_http::{Error, Request, service_fn};
use moltid_functions::aws::Aws;
use serde::Deserialize;
use serde_dynamo::Item;

#[derive(Deserialize)]
struct Calls {
    /// A secret to read while the table is called.
    secret_id: Option<String>,
    table: Vec<TableCall>,
}

/// A request as it is on the wire.
#[derive(Clone, Deserialize)]
#[serde(rename_all_fields = "PascalCase")]
enum TableCall {
    BatchGetItem {
        request_items: HashMap<String, Keys>,
    },
    UpdateItem {
        table_name: String,
        key: Item,
        update_expression: String,
        condition_expression: String,
        expression_attribute_names: HashMap<String, String>,
        expression_attribute_values: Item,
        return_values: Option<String>,
    },
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Keys {
    keys: Vec<Item>,
}

fn main() -> Result<(), Error> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_io()
        .enable_time()
        .build()?;
    runtime.block_on(serve())
}

async fn serve() -> Result<(), Error> {
    let aws = &Aws::from_lambda_env()?;
    let client = &Client::new(&aws.config);
    let first: Calls = serde_json::from_str(&std::env::var("FIRST_CALLS")?)?;
    let later: Calls = serde_json::from_str(&std::env::var("LATER_CALLS")?)?;
    let next = Cell::new(&first);
    lambda_http::run(service_fn(|_: Request| {
        let calls = next.replace(&later);
        async move {
            try_join(read_secret(aws, calls), call_table(client, calls)).await?;
            Ok::<_, Error>("{}")
        }
    }))
    .await
}

async fn read_secret(aws: &Aws, calls: &Calls) -> Result<(), Error> {
    if let Some(id) = &calls.secret_id {
        let client = aws_sdk_secretsmanager::Client::new(&aws.config);
        client.get_secret_value().secret_id(id).send().await?;
    }
    Ok(())
}

async fn call_table(client: &Client, calls: &Calls) -> Result<(), Error> {
    for call in &calls.table {
        send(client, call.clone()).await?;
    }
    Ok(())
}

async fn send(client: &Client, call: TableCall) -> Result<(), Error> {
    match call {
        TableCall::BatchGetItem { request_items } => {
            let mut request = client.batch_get_item();
            for (table_name, Keys { keys }) in request_items {
                let keys = KeysAndAttributes::builder()
                    .set_keys(Some(keys.into_iter().map(Into::into).collect()))
                    .consistent_read(true);
                request = request.request_items(table_name, keys.build()?);
            }
            request.send().await?;
        }
        TableCall::UpdateItem {
            table_name,
            key,
            update_expression,
            condition_expression,
            expression_attribute_names,
            expression_attribute_values,
            return_values,
        } => {
            // A new row each time, so that the write's condition holds.
            let sort_key = AttributeValue::S(fastrand::u64(..).to_string());
            client
                .update_item()
                .table_name(table_name)
                .set_key(Some(key.into()))
                .key("sk", sort_key)
                .update_expression(update_expression)
                .condition_expression(condition_expression)
                .set_expression_attribute_names(Some(expression_attribute_names))
                .set_expression_attribute_values(Some(expression_attribute_values.into()))
                .set_return_values(return_values.as_deref().map(Into::into))
                .send()
                .await?;
        }
    }
    Ok(())
}
