//! For `scripts/weaken-conditions`: `MOLTID_TEST_WEAKEN="<binary> <key prefix>"` drops the condition from that
//! function's writes to rows whose partition key has that prefix.

use std::sync::LazyLock;

use serde_json::Value;

static WEAKEN: LazyLock<Option<String>> =
    LazyLock::new(|| std::env::var("MOLTID_TEST_WEAKEN").ok());

pub fn apply(caller: &str, request: &mut Value) {
    let Some((binary, prefix)) = WEAKEN.as_ref().and_then(|setting| setting.split_once(' ')) else {
        return;
    };
    if caller != binary {
        return;
    }
    match request
        .get_mut("TransactItems")
        .and_then(Value::as_array_mut)
    {
        Some(parts) => {
            let writes = parts
                .iter_mut()
                .flat_map(|part| part.as_object_mut().unwrap().values_mut());
            writes.for_each(|write| weaken(write, prefix));
        }
        None => weaken(request, prefix),
    }
}

/// The condition stays in the text, since DynamoDB refuses a placeholder that is not used.
fn weaken(write: &mut Value, prefix: &str) {
    let is_chosen = write["Key"]["pk"]["S"]
        .as_str()
        .is_some_and(|key| key.starts_with(prefix));
    if let Some(condition) = write["ConditionExpression"].as_str().filter(|_| is_chosen) {
        write["ConditionExpression"] =
            format!("{condition} OR attribute_exists(pk) OR attribute_not_exists(pk)").into();
    }
}
