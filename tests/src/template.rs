//! `template.yaml`, as data. The parser drops tags, so `!Ref Table` reads as `Table`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use yaml_rust2::{Yaml, YamlLoader};

use crate::binaries::committed;
use crate::{Text, Value};

pub static TEMPLATE: LazyLock<Value> =
    LazyLock::new(|| as_json(&YamlLoader::load_from_str(&committed("template.yaml")).unwrap()[0]));

/// Each function's properties, by its binary.
pub static FUNCTIONS: LazyLock<BTreeMap<String, &Value>> = LazyLock::new(|| {
    let resources = TEMPLATE["Resources"].as_object().unwrap().values();
    let functions = resources.filter(|resource| resource["Type"] == "AWS::Serverless::Function");
    functions
        .map(|function| {
            (
                function["Metadata"]["BuildProperties"]["Binary"].text(),
                &function["Properties"],
            )
        })
        .collect()
});

/// Each function's allowed actions, written as `Call::actions` writes them.
pub static GRANTS: LazyLock<BTreeMap<String, BTreeSet<String>>> = LazyLock::new(|| {
    let statements = |policy: &Value| {
        TEMPLATE["Resources"][policy.text()]["Properties"]["PolicyDocument"]["Statement"]
            .as_array()
            .unwrap()
    };
    let actions = |statement: &Value| {
        let suffix = match statement["Resource"].as_str() {
            Some(secret) => format!(" {secret}"),
            None => partition_suffix(statement).to_owned(),
        };
        Vec::from_iter(actions_of(statement).map(|action| action + &suffix))
    };
    let grants = |function: &Value| {
        function["Policies"]
            .as_array()
            .into_iter()
            .flatten()
            .flat_map(statements)
            .flat_map(actions)
            .collect()
    };
    FUNCTIONS
        .iter()
        .map(|(binary, function)| (binary.clone(), grants(function)))
        .collect()
});

fn actions_of(statement: &Value) -> impl Iterator<Item = String> {
    let actions = match &statement["Action"] {
        Value::Array(several) => several.as_slice(),
        one => std::slice::from_ref(one),
    };
    actions.iter().map(Text::text)
}

/// Marks a statement that lets its holder write only the key ring, counters or delivery state. Any other write must leave the ring out.
fn partition_suffix(statement: &Value) -> &'static str {
    if statement["Resource"].to_string().contains("/index/lists") {
        return " lists";
    }
    let ring = serde_json::json!({ "dynamodb:LeadingKeys": ["SIGNINGKEYS"] });
    let writes = ["UpdateItem", "DeleteItem", "PutItem"]
        .iter()
        .any(|verb| actions_of(statement).any(|action| action.ends_with(verb)));
    if statement["Condition"]["ForAllValues:StringEquals"] == ring {
        return " SIGNINGKEYS";
    }
    for (keys, suffix) in [("COUNTER#*", " COUNTER"), ("DELIVERY#*", " DELIVERY")] {
        if statement["Condition"]["ForAllValues:StringLike"]
            == serde_json::json!({ "dynamodb:LeadingKeys": [keys] })
        {
            return suffix;
        }
    }
    assert!(
        !writes || statement["Condition"]["ForAllValues:StringNotEquals"] == ring,
        "{statement}"
    );
    ""
}

fn as_json(yaml: &Yaml) -> Value {
    match yaml {
        Yaml::Hash(map) => map
            .iter()
            .map(|(key, value)| (key.as_str().unwrap().to_owned(), as_json(value)))
            .collect(),
        Yaml::Array(items) => items.iter().map(as_json).collect(),
        Yaml::String(text) => text.as_str().into(),
        Yaml::Integer(number) => (*number).into(),
        Yaml::Boolean(flag) => (*flag).into(),
        other => panic!("the template has {other:?}"),
    }
}
