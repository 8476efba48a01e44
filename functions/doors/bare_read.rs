//! The floor, plus the one read that a door cannot do without: no parsing, no decision and no log. It shows how much of a
//! door's cost is the SDK's.

use aws_sdk_dynamodb::Client;
use aws_sdk_dynamodb::types::{AttributeValue, KeysAndAttributes};
use lambda_http::{Error, Request, service_fn};
use moltid_functions::aws::Aws;

fn main() -> Result<(), Error> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_io()
        .enable_time()
        .build()?;
    runtime.block_on(async {
        let client = Client::new(&Aws::from_lambda_env()?.config);
        let partition = format!("PASSPORT#{}", std::env::var("PASSPORT_ID")?);
        // A door also opens its connection before its first call.
        read(&client, &partition).await?;
        lambda_http::run(service_fn(|_: Request| read(&client, &partition))).await
    })
}

/// A passport's row, and a revocation that is absent.
async fn read(client: &Client, partition: &str) -> Result<&'static str, Error> {
    let mut keys = KeysAndAttributes::builder().consistent_read(true);
    for sort_key in ["PROFILE", "REVOKED#0"] {
        let key = [("pk", partition), ("sk", sort_key)];
        keys = keys.keys(
            key.map(|(name, value)| (name.into(), AttributeValue::S(value.into())))
                .into(),
        );
    }
    let request = client
        .batch_get_item()
        .request_items("moltid", keys.build()?);
    let rows = request.send().await?.responses.unwrap_or_default();
    if rows.values().flatten().count() != 1 {
        return Err("the passport's row was not read".into());
    }
    Ok("{}")
}
