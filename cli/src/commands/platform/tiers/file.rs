//! Reads the file of `configure --tiers`. The service checks the tiers themselves.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{anyhow, bail, ensure};
use moltid_client::wire::Body;
use moltid_shared::text::{decode, trim};
use serde_json::Value;
use serde_json::value::RawValue;

use super::limit;
use crate::commands::platform::raw_settings::Object;
use crate::commands::prelude::*;
use crate::terminal::arguments::is_secret;

const MOST_BYTES: u64 = 1 << 20;
const SHAPE: &str = r#"it must be a list of tiers, such as [{"name": "newcomer", "limit": "5/hour"}], or an object with "tiers""#;

pub struct TiersFile {
    pub tiers: Vec<Object>,
    /// A policy that stands beside the tiers. It is not applied.
    pub policy: Option<Value>,
}

/// `-` is standard input.
pub fn read(path: &Path) -> Result<TiersFile> {
    if is_secret(path) {
        let advice =
            "--tiers names a file, or - for standard input, but this looks like JSON or a key";
        return Err(Usage(advice.into()).into());
    }
    let (name, source): (String, Box<dyn Read>) = if path == Path::new("-") {
        ("standard input".into(), Box::new(io::stdin()))
    } else {
        let name = path.display().to_string();
        let file = File::open(path).context(name.clone())?;
        (name, Box::new(file))
    };
    let mut bytes = Vec::new();
    let read = source.take(MOST_BYTES + 1).read_to_end(&mut bytes);
    read.context(name.clone())?;
    parse(&bytes).map_err(|cause| Usage(format!("{name}: {cause:#}")).into())
}

fn parse(bytes: &[u8]) -> Result<TiersFile> {
    ensure!(bytes.len() as u64 <= MOST_BYTES, "it is over 1 MiB");
    let text = decode(bytes).context("it is not text. Save it as JSON in UTF-8")?;
    ensure!(
        !trim(&text).is_empty(),
        "it is empty. --no-tiers removes all tiers"
    );
    let json: Value = serde_json::from_str(&text).with_context(|| not_json(&text))?;
    refuse_repeated_fields(serde_json::from_str(&text)?)?;
    // The service's own answer has the settings in `data`.
    let settings = json.get("data").unwrap_or(&json);
    let list = settings.get("tiers").unwrap_or(settings);
    let mut tiers: Vec<Object> = serde_json::from_value(list.clone()).ok().context(SHAPE)?;
    for (number, tier) in (1..).zip(&mut tiers) {
        for (field, value) in tier.iter_mut().filter(|(field, _)| limit::is_field(field)) {
            expand_limit(value)
                .with_context(|| format!("the {field:.40} of tier {number} is wrong"))?;
        }
    }
    Ok(TiersFile {
        tiers,
        policy: settings.get("policy").cloned(),
    })
}

fn not_json(text: &str) -> &'static str {
    let has_line_starting = |mark| text.lines().any(|line| trim(line).starts_with(mark));
    if has_line_starting("```") {
        "it is not valid JSON. Delete the lines that start with ```"
    } else if ["//", "/*", "#"].into_iter().any(has_line_starting) {
        "it is not valid JSON, which has no comments"
    } else {
        "it is not valid JSON"
    }
}

/// Turns `"5/hour"` into the object that the service takes.
fn expand_limit(value: &mut Value) -> Result<()> {
    match value {
        Value::String(text) => *value = json!(limit::parse(text)?),
        Value::Object(_) | Value::Null => {}
        _ => bail!(r#"it must be like "5/hour" or {{"calls": 5, "seconds": 3600}}"#),
    }
    Ok(())
}

/// A `Value` keeps only the last of them, so a second `when` would drop the first one's conditions in silence.
fn refuse_repeated_fields(json: &RawValue) -> Result<()> {
    let children: Vec<&RawValue> = match serde_json::from_str::<BTreeMap<String, _>>(json.get()) {
        Ok(fields) => {
            Body::parse(json.get().as_bytes()).map_err(|error| anyhow!(error.message))?;
            fields.into_values().collect()
        }
        Err(_) => serde_json::from_str(json.get()).unwrap_or_default(),
    };
    children.into_iter().try_for_each(refuse_repeated_fields)
}
