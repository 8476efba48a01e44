//! The text that is signed (RFC 9421, section 2.5).

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use sfv::{Dictionary, FieldType, InnerList, Item, ListEntry, Parser};

use super::message::HttpMessage;
use crate::types::origin::Origin;
use crate::types::text::{Invalid, invalid};

const MOST_COMPONENTS: usize = 32;
/// Anyone can send a forged signature, so all that is parsed or hashed for one is bounded.
const MOST_BYTES: usize = 16 * 1_024;
const SIGNATURE_HEADERS: [&str; 3] = ["signature", "signature-agent", "signature-input"];

/// The covered components, read once. The origin and the path are filled in last, since each can have several forms.
#[derive(Debug)]
pub struct SignatureBase {
    /// Each component's identifier and value.
    components: Vec<(String, Value)>,
    /// With its `?`, or empty.
    query: String,
    parameters: String,
}

#[derive(Debug)]
enum Value {
    Text(String),
    Authority,
    Scheme,
    Path,
    RequestTarget,
    TargetUri,
}

impl SignatureBase {
    /// `input` is one member of `Signature-Input`.
    pub fn new(message: &HttpMessage, input: &InnerList) -> Result<Self, Invalid> {
        if input.items.len() > MOST_COMPONENTS {
            return invalid("it covers more than 32 components");
        }
        check_size(message, input.items.iter().map(component_name))?;

        let mut reader = Reader::new(message);
        let mut components = Vec::new();
        for component in &input.items {
            let identifier = component.serialize();
            if components.iter().any(|(seen, _)| *seen == identifier) {
                return invalid("it covers a component twice");
            }
            components.push((identifier, reader.value(component)?));
        }
        Ok(Self {
            components,
            query: message.uri[message.path().len()..].to_owned(),
            parameters: serialize(input.clone().into()),
        })
    }

    pub fn covers_path(&self) -> bool {
        self.components.iter().any(|(_, value)| {
            matches!(value, Value::Path | Value::RequestTarget | Value::TargetUri)
        })
    }

    /// The text for a request to `path` at `origin`.
    pub fn text(&self, origin: &Origin, path: &str) -> Result<String, Invalid> {
        let query = &self.query;
        let mut text = String::new();
        for (identifier, value) in &self.components {
            let value = match value {
                Value::Text(value) => value,
                Value::Authority => origin.authority(),
                Value::Scheme => origin.scheme(),
                Value::Path => path,
                Value::RequestTarget => &format!("{path}{query}"),
                Value::TargetUri => &format!("{origin}{path}{query}"),
            };
            // A line break would let one value pass for several lines.
            if value.contains(['\r', '\n']) {
                return invalid("a covered component has a line break");
            }
            text += &format!("{identifier}: {value}\n");
        }
        text += &format!("\"@signature-params\": {}", self.parameters);
        if text.len() > MOST_BYTES {
            return invalid("what it covers is over 16 KiB");
        }
        Ok(text)
    }
}

/// Bounds the request line, the signature's own headers and the `covered` ones together, before any is parsed.
pub(super) fn check_size<'a>(
    message: &HttpMessage,
    covered: impl IntoIterator<Item = &'a str>,
) -> Result<(), Invalid> {
    let names: BTreeSet<_> = covered.into_iter().chain(SIGNATURE_HEADERS).collect();
    let headers = names.into_iter().filter_map(|name| message.header(name));
    let request_line = [message.method.as_str(), &message.authority, &message.uri];
    if headers.chain(request_line).map(str::len).sum::<usize>() > MOST_BYTES {
        return invalid("its headers, the URL and the headers that it covers are over 16 KiB");
    }
    Ok(())
}

/// Reads components from a message. It parses each header, and the query, at most once.
struct Reader<'a> {
    message: &'a HttpMessage,
    dictionaries: BTreeMap<&'a str, Dictionary>,
    query_parameters: Option<Vec<(String, String)>>,
}

impl<'a> Reader<'a> {
    fn new(message: &'a HttpMessage) -> Self {
        Self {
            message,
            dictionaries: BTreeMap::new(),
            query_parameters: None,
        }
    }

    fn value(&mut self, component: &'a Item) -> Result<Value, Invalid> {
        let name = component_name(component);
        let selector = match name {
            "@query-param" => text_parameter(component, "name"),
            _ if name.starts_with('@') => None,
            _ => member_name(component),
        };
        if component.params.len() > usize::from(selector.is_some()) {
            return invalid(
                "a covered component has a parameter other than a header's key or @query-param's name",
            );
        }
        let text = match (name, selector) {
            ("@authority", _) => return Ok(Value::Authority),
            ("@scheme", _) => return Ok(Value::Scheme),
            ("@path", _) => return Ok(Value::Path),
            ("@request-target", _) => return Ok(Value::RequestTarget),
            ("@target-uri", _) => return Ok(Value::TargetUri),
            ("@method", _) => self.message.method.clone(),
            ("@query", _) => format!("?{}", self.message.query()),
            ("@query-param", Some(parameter)) => self.query_parameter(parameter)?,
            ("@query-param", None) => return invalid("@query-param has no name"),
            _ if name.starts_with('@') => {
                return invalid("it covers a derived component that the gate does not know");
            }
            (_, Some(member)) => self.member(name, member)?,
            (_, None) => self.header(name)?.to_owned(),
        };
        Ok(Value::Text(text))
    }

    fn header(&self, name: &str) -> Result<&'a str, Invalid> {
        match (name, self.message.header(name)) {
            // Behind a proxy, the header is the gate's own host.
            ("host", _) => Ok(&self.message.authority),
            (_, Some(value)) => Ok(value),
            ("content-length" | "cookie", None) => invalid(format!(
                "it covers {name}, a header that the gate was not given; sign without it"
            )),
            (_, None) => invalid("it covers a header that the gate was not given"),
        }
    }

    fn member(&mut self, name: &'a str, member: &str) -> Result<String, Invalid> {
        let header = self.header(name)?;
        let dictionary = match self.dictionaries.entry(name) {
            Entry::Occupied(parsed) => parsed.into_mut(),
            Entry::Vacant(slot) => slot.insert(Parser::new(header).parse().unwrap_or_default()),
        };
        match dictionary.get(member) {
            Some(entry) => Ok(serialize(entry.clone())),
            None => invalid("it covers a member that its header does not have"),
        }
    }

    /// RFC 9421, section 2.2.8. `name` is in its encoded form.
    fn query_parameter(&mut self, name: &str) -> Result<String, Invalid> {
        let parameters = self.query_parameters.get_or_insert_with(|| {
            let pairs = form_urlencoded::parse(self.message.query().as_bytes());
            pairs
                .map(|(name, value)| (percent_encode(&name), percent_encode(&value)))
                .collect()
        });
        let mut matches = parameters.iter().filter(|(given, _)| given == name);
        match (matches.next(), matches.next()) {
            (Some((_, value)), None) => Ok(value.clone()),
            (Some(_), Some(_)) => invalid("it covers a query parameter that is given twice"),
            (None, _) => invalid("it covers a query parameter that the request does not have"),
        }
    }
}

/// As in a form, but with `%20` for a space.
fn percent_encode(text: &str) -> String {
    let encoded: String = form_urlencoded::byte_serialize(text.as_bytes()).collect();
    encoded.replace('+', "%20")
}

pub(super) fn component_name(component: &Item) -> &str {
    component
        .bare_item
        .as_string()
        .map_or("", |name| name.as_str())
}

/// The `key` parameter, which picks one member of a dictionary.
pub(super) fn member_name(component: &Item) -> Option<&str> {
    text_parameter(component, "key")
}

fn text_parameter<'a>(component: &'a Item, name: &str) -> Option<&'a str> {
    Some(component.params.get(name)?.as_string()?.as_str())
}

fn serialize(entry: ListEntry) -> String {
    vec![entry].serialize().unwrap_or_default()
}
