//! Finds the one signature that names a passport, and checks it.

use std::time::Duration;

use sfv::{Dictionary, InnerList, Item, ListEntry, Parser};

use super::base::{SignatureBase, check_size, component_name, member_name};
use super::message::{HttpMessage, TAG};
use super::path;
use crate::types::ids::PassportId;
use crate::types::keys::PublicKey;
use crate::types::origin::Origin;
use crate::types::text::{Invalid, invalid};
use crate::types::time::{MINUTE, Timestamp};

const LONGEST_HEADER: usize = 8 * 1_024;
const MOST_SIGNATURES: usize = 8;
const LONGEST_LIFE: Duration = Duration::from_secs(300);

/// A signature that names a passport, and that lacks only the check against that passport's key.
#[derive(Debug)]
pub struct PassportSignature {
    pub passport_id: PassportId,
    key_id: Option<String>,
    base: SignatureBase,
    signature: Vec<u8>,
}

/// The part of `Signature-Agent` that names a passport.
struct Agent {
    passport_id: PassportId,
    /// `None` in the older form, where the header is one string.
    member: Option<String>,
}

impl PassportSignature {
    /// `None` if the request names no passport. Once it names one, every fault is an error.
    pub fn find(message: &HttpMessage, now: Timestamp) -> Result<Option<Self>, Invalid> {
        let Some(agent) = find_agent(message)? else {
            return Ok(None);
        };
        check_size(message, [])?;
        let (label, input) = find_input(message, &agent)?;
        check_input(&input, now)?;
        let signature = match dictionary(message, "Signature")?.get(label.as_str()) {
            Some(ListEntry::Item(item)) => item.bare_item.as_byte_sequence().map(<[u8]>::to_vec),
            _ => None,
        };
        let Some(signature) = signature else {
            return invalid("Signature has no bytes under the label that Signature-Input uses");
        };
        // Servers disagree on where such a path ends, so the app could serve one that was not signed.
        if message.uri.contains('#') {
            return invalid("the request's URL has a #, which a client must not send");
        }
        let base = SignatureBase::new(message, &input)?;
        if base.covers_path() && !message.uri.starts_with('/') {
            return invalid("the gate was not told the request's path");
        }
        Ok(Some(Self {
            passport_id: agent.passport_id,
            key_id: text_parameter(&input, "keyid").map(str::to_owned),
            base,
            signature,
        }))
    }

    /// Checks it against the passport's working key, and says whether the request was sent to one of `origins`.
    pub fn verify(
        &self,
        message: &HttpMessage,
        key: &PublicKey,
        origins: &[Origin],
    ) -> Result<bool, Invalid> {
        if self.key_id != Some(key.thumbprint()) {
            return invalid("keyid is not the thumbprint of the passport's working key");
        }
        let own = message.origins_among(origins);
        let is_own = !own.is_empty();
        let candidates = if is_own {
            own
        } else {
            message.possible_origins()
        };
        if candidates.is_empty() {
            return invalid("the gate was not told the request's host");
        }
        let mut tried = Vec::new();
        for path in path::spellings(message.path()) {
            for origin in &candidates {
                let text = self.base.text(origin, &path)?;
                if tried.contains(&text) {
                    continue;
                }
                if key.signed_bytes(&text, &self.signature) {
                    return Ok(is_own);
                }
                tried.push(text);
            }
        }
        let mismatch = "it does not match the request's method, host, path or headers";
        if !self.base.covers_path() {
            return invalid(mismatch);
        }
        invalid(format!(
            "{mismatch}. A proxy may have rewritten the path: some merge //, resolve dot segments or decode %2F"
        ))
    }
}

fn find_agent(message: &HttpMessage) -> Result<Option<Agent>, Invalid> {
    let header = message.header("signature-agent").unwrap_or_default();
    if !header.contains("/agents/") || !header.contains("/jwks.json") {
        return Ok(None);
    }
    if header.len() > LONGEST_HEADER {
        return invalid("Signature-Agent is over 8 KiB");
    }
    let members: Vec<_> = match Parser::new(header).parse::<Item>() {
        Ok(item) if item.bare_item.as_string().is_some() => {
            vec![(None, item.into())]
        }
        _ => {
            let members = dictionary(message, "Signature-Agent")?.into_iter();
            members
                .map(|(key, entry)| (Some(key.as_str().to_owned()), entry))
                .collect()
        }
    };
    let mut found = None;
    for (member, entry) in members {
        let ListEntry::Item(item) = entry else {
            continue;
        };
        let Some(passport_id) = passport_in(component_name(&item)) else {
            continue;
        };
        if found
            .replace(Agent {
                passport_id,
                member,
            })
            .is_some()
        {
            return invalid("Signature-Agent names two passports");
        }
    }
    Ok(found)
}

/// The id in `<any URL>/agents/<passport id>/jwks.json`.
fn passport_in(url: &str) -> Option<PassportId> {
    let path = url.split(['?', '#']).next()?.strip_suffix("/jwks.json")?;
    path.rsplit_once("/agents/")?.1.parse().ok()
}

/// The label and the input of the one signature that covers `agent`.
fn find_input(message: &HttpMessage, agent: &Agent) -> Result<(String, InnerList), Invalid> {
    let covers_agent = |component: &Item| {
        let member = member_name(component);
        component_name(component) == "signature-agent"
            && (member.is_none() || member == agent.member.as_deref())
    };
    let mut found = Vec::new();
    for (label, entry) in dictionary(message, "Signature-Input")? {
        if let ListEntry::InnerList(input) = entry
            && input.items.iter().any(covers_agent)
        {
            found.push((label.as_str().to_owned(), input));
        }
    }
    if found.len() > 1 {
        // A proxy may add a signature of its own that covers the same header.
        found.retain(|(_, input)| text_parameter(input, "tag") == Some(TAG));
    }
    match (found.pop(), found.is_empty()) {
        (Some(only), true) => Ok(only),
        (Some(_), false) => invalid("two signatures name a passport"),
        (None, _) => invalid("no signature covers the Signature-Agent that names the passport"),
    }
}

fn check_input(input: &InnerList, now: Timestamp) -> Result<(), Invalid> {
    if text_parameter(input, "tag") != Some(TAG) {
        return invalid("tag must be web-bot-auth");
    }
    if input.params.get("alg").is_some() && text_parameter(input, "alg") != Some("ed25519") {
        return invalid("alg must be ed25519");
    }
    if !input
        .items
        .iter()
        .any(|component| matches!(component_name(component), "@authority" | "@target-uri"))
    {
        return invalid("it must cover @authority or @target-uri");
    }
    let (Some(created), Some(expires)) = (
        time_parameter(input, "created"),
        time_parameter(input, "expires"),
    ) else {
        return invalid("it must have created and expires, in whole seconds");
    };
    if created > now + MINUTE {
        return invalid("created is over 60 seconds ahead; check the agent's clock");
    }
    if now >= expires.min(created + LONGEST_LIFE) {
        return invalid(
            "it has expired: it lasts until expires, and at most 5 minutes after created",
        );
    }
    Ok(())
}

fn dictionary(message: &HttpMessage, name: &str) -> Result<Dictionary, Invalid> {
    let Some(header) = message.header(&name.to_ascii_lowercase()) else {
        return invalid(format!("{name} is missing"));
    };
    if header.len() > LONGEST_HEADER {
        return invalid(format!("{name} is over 8 KiB"));
    }
    match Parser::new(header).parse::<Dictionary>() {
        Ok(members) if members.len() <= MOST_SIGNATURES => Ok(members),
        Ok(_) => invalid(format!("{name} has more than 8 members")),
        Err(_) => invalid(format!("{name} is not a structured dictionary (RFC 8941)")),
    }
}

fn text_parameter<'a>(input: &'a InnerList, name: &str) -> Option<&'a str> {
    Some(input.params.get(name)?.as_string()?.as_str())
}

fn time_parameter(input: &InnerList, name: &str) -> Option<Timestamp> {
    let seconds = i64::from(input.params.get(name)?.as_integer()?);
    Some(Timestamp::from_seconds(seconds.try_into().ok()?))
}
