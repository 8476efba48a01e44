//! The OpenAPI file.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use moltid_shared::api::{self, Access, AnswerFormat, BodyFormat, Operation, Repeat, Route, Spec};
use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::roles::Role;
use moltid_shared::wire::oauth::OAuthError;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use crate::examples;

const DESCRIPTION: &str = "Identity and trust for AI agents. A denial at the gate is a 200: read `allowed`. \
    Requests may also be spelled more loosely than these schemas say. An unknown path is 404 `not_found`, and a wrong \
    method 405 `method_not_allowed`.";

struct Builder {
    requests: SchemaGenerator,
    answers: SchemaGenerator,
    paths: Value,
    names: BTreeSet<String>,
}

pub fn document() -> Result<Value> {
    let settings = SchemaSettings::draft2020_12()
        .with(|settings| settings.definitions_path = "/components/schemas".into());
    let mut builder = Builder {
        requests: settings
            .clone()
            .with(|settings| settings.inline_subschemas = true)
            .into_generator(),
        answers: settings.for_serialize().into_generator(),
        paths: json!({}),
        names: BTreeSet::new(),
    };
    macro_rules! add_all {
        ($($name:ident)*) => { $(builder.add::<api::operations::$name>().context(stringify!($name))?;)* };
    }
    moltid_shared::for_each_route!(add_all);
    builder.answers.subschema_for::<OAuthError>();
    let mut schemas = builder.answers.take_definitions(true);
    for union in ["Verdict", "TokenStatus"] {
        list_optional_fields(&mut schemas, union);
    }
    schemas.insert("Error".into(), error_schema());
    let gateway_error = json!({
        "type": "object",
        "description": "The gateway's own throttles and failures are not in the envelope.",
        "required": ["message"],
        "properties": { "message": { "type": "string" } },
    });
    schemas.insert("GatewayError".into(), gateway_error);
    Ok(json!({
        "openapi": "3.1.0",
        "info": {
            "title": "MoltID",
            "version": "1",
            "description": DESCRIPTION,
            "license": { "name": "MIT", "identifier": "MIT" },
        },
        // The function that serves the file puts the deployment's URL here.
        "servers": [{ "url": "http://127.0.0.1:8787" }],
        "paths": builder.paths,
        "components": { "schemas": schemas, "securitySchemes": security_schemes() },
    }))
}

impl Builder {
    fn add<R: Operation>(&mut self) -> Result<()>
    where
        R::Request: JsonSchema + DeserializeOwned,
        R::Answer: JsonSchema + DeserializeOwned,
    {
        let spec = R::ROUTE.spec();
        let examples = examples::of(R::ROUTE)?;
        let (tag, name) = spec
            .binary
            .split_once('-')
            .context("a binary is named <group>-<route>")?;
        let mut responses = error_responses(R::ROUTE);
        let success = self.success::<R::Answer>(spec, examples.answer)?;
        if R::ROUTE == Route::ForwardAuth {
            let schema = &success["application/json"]["schema"];
            let denial = |description: &str, schema: Value| json!({ "description": description, "content": { "application/json": { "schema": schema } } });
            let or_error = json!({ "anyOf": [schema, { "$ref": "#/components/schemas/Error" }] });
            responses["401"] = denial("A denial that a new credential would mend.", schema.clone());
            let throttled = &mut responses["429"];
            throttled["description"] =
                "A tier's limit_reached, or the gateway's rate_limited.".into();
            let forms = throttled["content"]["application/json"]["schema"]["anyOf"].as_array_mut();
            forms
                .context("a 429 has several forms")?
                .push(schema.clone());
            responses["403"] = denial("Any other denial, or platform_suspended.", or_error);
        }
        responses[spec.status.to_string()] =
            json!({ "description": "Success.", "content": success });
        let mut operation = json!({
            "operationId": self.operation_id(tag, name),
            "tags": [tag],
            "summary": spec.summary,
            "security": security(spec.access),
            "responses": responses,
            "x-route": format!("{:?}", R::ROUTE),
            "x-idempotent": spec.repeat == Repeat::Safe,
            "x-access": access_name(spec.access),
        });
        if !examples.request.is_null() {
            operation["requestBody"] = self.request_body::<R::Request>(spec, examples.request)?;
        }
        if let Access::Platform(role) = spec.access {
            operation["description"] =
                format!("The API key's role must be {role} or higher.").into();
            operation["x-role"] = json!(role);
        }
        if let Some((name, _)) = spec
            .path
            .split_once('{')
            .and_then(|(_, rest)| rest.split_once('}'))
        {
            operation["parameters"] = json!([{ "name": name, "in": "path", "required": true, "schema": { "type": "string" } }]);
        }
        // OpenAPI has no word for "any method".
        self.paths[spec.path][spec.method.replace("ANY", "GET").to_lowercase()] = operation;
        Ok(())
    }

    /// The route's own name, with its group in front if an earlier route has that name.
    fn operation_id(&mut self, group: &str, name: &str) -> String {
        let is_new = self.names.insert(name.to_owned());
        let id = if is_new {
            name.to_owned()
        } else {
            format!("{group}-{name}")
        };
        id.replace('-', "_")
    }

    fn request_body<T: JsonSchema + DeserializeOwned>(
        &mut self,
        spec: &Spec,
        example: Value,
    ) -> Result<Value> {
        if spec.body == BodyFormat::None {
            return Ok(json!({ "content": json_content(json!({ "type": "object" }), example) }));
        }
        serde_json::from_value::<T>(example.clone()).context("its example request")?;
        let mut schema = T::json_schema(&mut self.requests).to_value();
        if matches!(spec.access, Access::Platform(_)) {
            let description = "The platform's key, unless it is in the Authorization header.";
            schema["properties"]["api_key"] =
                json!({ "type": "string", "description": description });
        }
        if spec.body == BodyFormat::StrictJson {
            schema["additionalProperties"] = false.into();
        }
        let kind = if spec.body == BodyFormat::Form {
            "application/x-www-form-urlencoded"
        } else {
            "application/json"
        };
        Ok(
            json!({ "required": true, "content": { kind: { "schema": schema, "example": example } } }),
        )
    }

    fn success<T: JsonSchema + DeserializeOwned>(
        &mut self,
        spec: &Spec,
        example: Value,
    ) -> Result<Value> {
        if let AnswerFormat::Text(content_type) = spec.format {
            let media_type = content_type.split(';').next().unwrap_or_default();
            let kind = if media_type == "application/json" {
                "object"
            } else {
                "string"
            };
            return Ok(json!({ media_type: { "schema": { "type": kind } } }));
        }
        serde_json::from_value::<T>(example.clone()).context("its example answer")?;
        let schema = self.answers.subschema_for::<T>().to_value();
        if spec.format != AnswerFormat::Envelope {
            return Ok(json_content(schema, example));
        }
        let envelope =
            json!({ "type": "object", "required": ["data"], "properties": { "data": schema } });
        Ok(json_content(envelope, json!({ "data": example })))
    }
}

/// Repeats each variant's optional fields on the union itself. The released file has them there, so a client that is
/// generated again keeps its accessors.
fn list_optional_fields(schemas: &mut Map<String, Value>, union: &str) {
    let mut optional = Map::new();
    for variant in schemas[union]["anyOf"].as_array().into_iter().flatten() {
        let reference = variant["$ref"].as_str().unwrap_or_default();
        let variant = &schemas[reference.trim_start_matches("#/components/schemas/")];
        let required = variant["required"].as_array().cloned().unwrap_or_default();
        for (name, field) in variant["properties"].as_object().into_iter().flatten() {
            if !required.contains(&json!(name)) {
                optional.insert(name.clone(), field.clone());
            }
        }
    }
    schemas[union]["properties"] = optional.into();
}

fn json_content(schema: Value, example: Value) -> Value {
    json!({ "application/json": { "schema": schema, "example": example } })
}

/// The route's own errors, and those that follow from its access and its body.
fn errors(spec: &Spec) -> Vec<ErrorCode> {
    use ErrorCode::*;
    let of_access: &[ErrorCode] = match spec.access {
        Access::Platform(Role::Gate) | Access::Proxy => &[InvalidApiKey, PlatformSuspended],
        Access::Platform(_) => &[InvalidApiKey, PlatformSuspended, KeyNotAllowed],
        Access::Holder => &[
            TokenInvalid,
            TokenRevoked,
            TokenScoped,
            PassportNotFound,
            PassportInactive,
        ],
        Access::Telegram => &[Unauthorized],
        _ => &[],
    };
    let of_body: &[ErrorCode] = if spec.body == BodyFormat::None {
        &[]
    } else {
        &[InvalidRequest, BodyTooLarge]
    };
    [of_access, spec.errors, of_body, &[RateLimited, Unavailable]].concat()
}

fn error_responses(route: Route) -> Value {
    let mut by_status = BTreeMap::<u16, Vec<ApiError>>::new();
    for code in errors(route.spec()) {
        let error = match (route, code) {
            (Route::Revoke, ErrorCode::TokenInvalid) => ApiError::not_a_token(),
            (Route::ForwardAuth, ErrorCode::InvalidApiKey) => ApiError {
                status: 400,
                ..code.into()
            },
            _ => code.into(),
        };
        by_status.entry(error.status).or_default().push(error);
    }
    let mut responses = json!({});
    for (status, errors) in by_status {
        let codes: Vec<_> = errors.iter().map(|error| error.code.as_str()).collect();
        let content = if route.spec().format == AnswerFormat::OAuth {
            let example = json!({ "error": codes.first(), "error_description": errors.first().map(|error| &error.message) });
            json_content(
                json!({ "$ref": "#/components/schemas/OAuthError" }),
                example,
            )
        } else {
            json_content(
                json!({ "$ref": "#/components/schemas/Error" }),
                json!({ "error": errors.first() }),
            )
        };
        let mut response = json!({ "description": codes.join(", "), "content": content });
        if matches!(status, 429 | 503) {
            let header =
                json!({ "description": "Seconds to wait.", "schema": { "type": "integer" } });
            let schema = &mut response["content"]["application/json"]["schema"];
            *schema = json!({ "anyOf": [schema.take(), { "$ref": "#/components/schemas/GatewayError" }] });
            response["headers"] = json!({ "Retry-After": header });
        }
        responses[status.to_string()] = response;
    }
    responses
}

/// The code is an open string, so that a generated client survives a new one.
fn error_schema() -> Value {
    let meaning =
        |&code: &ErrorCode| format!("- `{}`: {}", code.as_str(), ApiError::from(code).message);
    let meanings: Vec<_> = ErrorCode::ALL.iter().map(meaning).collect();
    let description = format!(
        "Later releases may add codes. These exist now:\n\n{}",
        meanings.join("\n")
    );
    let describe = |&code: &ErrorCode| {
        let error = ApiError::from(code);
        json!({ "code": code, "status": error.status, "meaning": error.message })
    };
    let codes: Vec<_> = ErrorCode::ALL.iter().map(describe).collect();
    let code = json!({ "type": "string", "description": description, "examples": ErrorCode::ALL, "x-codes": codes });
    let error = json!({
        "type": "object",
        "required": ["code", "message"],
        "properties": { "code": code, "message": { "type": "string" } },
    });
    json!({ "type": "object", "required": ["error"], "properties": { "error": error } })
}

fn access_name(access: Access) -> &'static str {
    match access {
        Access::Holder => "holder",
        Access::Platform(_) => "platform",
        Access::Proxy => "proxy",
        Access::OAuthClient => "oauth_client",
        Access::Signer => "signer",
        Access::Telegram => "telegram",
        _ => "anyone",
    }
}

fn security(access: Access) -> Value {
    match access {
        Access::Platform(_) => json!([{ "apiKey": [] }]),
        Access::Proxy => json!([{ "proxyKey": [] }]),
        Access::OAuthClient => json!([{ "platformBasic": [] }, { "apiKey": [] }]),
        Access::Telegram => json!([{ "webhookSecret": [] }]),
        _ => json!([]),
    }
}

fn security_schemes() -> Value {
    json!({
        "apiKey": {
            "type": "http",
            "scheme": "bearer",
            "description": "The platform's API key. It may be `api_key` in the body instead.",
        },
        "proxyKey": { "type": "apiKey", "in": "header", "name": "X-MoltID-Key" },
        "platformBasic": { "type": "http", "scheme": "basic", "description": "The platform's id and API key." },
        "webhookSecret": { "type": "apiKey", "in": "header", "name": "X-Telegram-Bot-Api-Secret-Token" },
    })
}
