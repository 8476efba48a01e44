//! Signs a request as our own clients do: its method, authority and path, for 60 seconds.

use ed25519_dalek::SigningKey;
use sfv::{List, ListEntry, Parser};

use super::base::SignatureBase;
use super::message::{HttpMessage, TAG};
use crate::types::keys::{PublicKey, Signature};
use crate::types::origin::Origin;
use crate::types::text::{Invalid, invalid};
use crate::types::time::Timestamp;

/// Gives the three headers to add. `jwks_url` is the passport's own, and `url` is the request's, as it will be sent.
pub fn sign_request(
    key: &SigningKey,
    jwks_url: &str,
    (method, url): (&str, &str),
    nonce: [u8; 16],
    now: Timestamp,
) -> Result<[(&'static str, String); 3], Invalid> {
    let Some((origin, uri)) = Origin::split_url(url) else {
        return invalid("must be an http or https URL with no user name");
    };
    // A client does not send the fragment.
    let uri = uri.split('#').next().unwrap_or_default();
    let agent = format!("sig1=\"{jwks_url}\"");
    let input = format!(
        "(\"@method\" \"@authority\" \"@path\" \"signature-agent\";key=\"sig1\");created={};expires={};keyid=\"{}\";alg=\"ed25519\";nonce=\"{}\";tag=\"{TAG}\"",
        now.seconds(),
        now.seconds() + 60,
        PublicKey::of(key).thumbprint(),
        hex::encode(nonce),
    );
    let Some(ListEntry::InnerList(parsed)) = Parser::new(&input)
        .parse::<List>()
        .ok()
        .and_then(|mut list| list.pop())
    else {
        return invalid("cannot be signed at this time");
    };
    let mut message = HttpMessage::to(method, &origin, uri);
    message.add_header("signature-agent", &agent);
    let base = SignatureBase::new(&message, &parsed)?.text(&origin, message.path())?;
    let signature = Signature::of(&base, key);
    Ok([
        ("Signature-Agent", agent),
        ("Signature-Input", format!("sig1={input}")),
        ("Signature", format!("sig1=:{signature}:")),
    ])
}
