//! A gateway event for each route, for `sam local invoke`. `moltid events` gives them live credentials.

use anyhow::Result;
use moltid_shared::api::{Access, BodyFormat, Route};
use serde_json::{Value, json};

use crate::examples::{self, long_value};

pub fn sample(route: Route) -> Result<Value> {
    let spec = route.spec();
    let method = if spec.method == "ANY" {
        "GET"
    } else {
        spec.method
    };
    let passport_id = long_value("$id")?;
    let path = spec.path.replace("{platform_id}", "myplatform");
    let path = path.replace("{file}", "index.js");
    let path = path.replace("{passport_id}", passport_id.as_str().unwrap_or_default());
    let mut event = json!({
        "version": "2.0",
        "routeKey": format!("{} {}", spec.method, spec.path),
        "rawPath": path,
        "rawQueryString": "",
        "headers": { "host": "id.example.com" },
        "requestContext": {
            "requestId": "local-event",
            "stage": "$default",
            "http": { "method": method, "path": path, "protocol": "HTTP/1.1", "sourceIp": "192.0.2.1" },
        },
        "isBase64Encoded": false,
    });
    let mut fields = examples::of(route)?.request;
    match spec.access {
        Access::Platform(_) => fields["api_key"] = long_value("$api_key")?,
        Access::OAuthClient => {
            fields["client_id"] = "myplatform".into();
            fields["client_secret"] = long_value("$api_key")?;
        }
        Access::Proxy => {
            event["headers"]["x-moltid-key"] = long_value("$api_key")?;
            event["headers"]["authorization"] = "Bearer <header>.<claims>.<signature>".into();
        }
        Access::Telegram => {
            event["headers"]["x-telegram-bot-api-secret-token"] = "the-secret".into()
        }
        _ => {}
    }
    if spec.body == BodyFormat::Form {
        event["headers"]["content-type"] = "application/x-www-form-urlencoded".into();
        event["body"] = form(&fields).into();
    } else if !fields.is_null() {
        event["headers"]["content-type"] = "application/json".into();
        event["body"] = fields.to_string().into();
    }
    Ok(event)
}

fn form(fields: &Value) -> String {
    let pairs = fields.as_object().into_iter().flatten();
    let pairs = pairs.map(|(name, value)| (name, value.as_str().unwrap_or_default()));
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs)
        .finish()
}
