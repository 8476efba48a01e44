//! Parses an Ed25519 private key from PEM, PKCS#8, OpenSSH or a JWK. An error names the format that was found, and
//! never quotes the text.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use ed25519_dalek::SigningKey;
use ed25519_dalek::pkcs8::ALGORITHM_OID;
use moltid_shared::keys;
use moltid_shared::text::Invalid;
use pkcs8::{ObjectIdentifier, PrivateKeyInfoRef};
use serde_json::Value;

const BEGIN: &str = "-----BEGIN";

const RSA: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.1");
const ECDSA: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.2.1");
const X25519: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.101.110");
const ED448: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.101.113");

pub(crate) fn wrong_format<T>(form: &str) -> Result<T, Invalid> {
    Err(Invalid(format!("it is {form}").into()))
}

/// Any form but a JSON object.
pub(crate) fn from_text(text: &str) -> Result<SigningKey, Invalid> {
    if text.contains(BEGIN) {
        return from_pem(text);
    }
    if text.starts_with("ssh-")
        || text.starts_with("ecdsa-")
        || text.starts_with("---- BEGIN SSH2 PUBLIC")
    {
        return wrong_format("an SSH public key; the private key is the file without .pub");
    }
    if text.starts_with("PuTTY-User-Key-File") {
        return wrong_format("a PuTTY key; export it from PuTTYgen in OpenSSH format");
    }
    if text.starts_with("pk_live_") {
        return wrong_format("a platform's API key, not an agent's private key");
    }
    if keys::decode::<32>(text.trim_start_matches("0x")).is_some() {
        return wrong_format(
            "32 bare bytes, which could be a public key or a passport id. Write a seed as {\"private_key\": \"<hex>\"}",
        );
    }
    // libsodium and Go keep the seed and the public key together.
    if let Some(key) =
        keys::decode(text).and_then(|pair| SigningKey::from_keypair_bytes(&pair).ok())
    {
        return Ok(key);
    }
    match base64_bytes(text) {
        Some(bytes) if bytes.starts_with(BEGIN.as_bytes()) => {
            from_pem(&String::from_utf8_lossy(&bytes))
        }
        Some(bytes) if is_pkcs8(&bytes) => from_pkcs8(&bytes),
        _ => wrong_format(other_form(text)),
    }
}

fn other_form(text: &str) -> &'static str {
    match serde_json::from_str(text) {
        Ok(Value::Array(_)) => "a JSON array, and a key file is one object",
        Ok(_) => "a single JSON value, and a key file is one object",
        Err(_) => "neither PEM nor JSON",
    }
}

/// Takes the first private key among the blocks. Text around them is ignored, and so is what became of the line ends.
fn from_pem(text: &str) -> Result<SigningKey, Invalid> {
    let text = text
        .replace("\\r", " ")
        .replace("\\n", " ")
        .replace('>', " ");
    let blocks: Vec<_> = text
        .split(BEGIN)
        .skip(1)
        .filter_map(|block| block.split_once("-----"))
        .collect();
    let private = blocks.iter().find(|(label, _)| label.contains("PRIVATE"));
    let Some((label, rest)) = private.or(blocks.first()) else {
        return wrong_format("PEM that is cut short");
    };
    let body = rest.split("-----").next().and_then(base64_bytes);
    let label: String = label.split_whitespace().collect();
    match (label.as_str(), body) {
        ("PRIVATEKEY" | "ED25519PRIVATEKEY", Some(bytes)) => from_pkcs8(&bytes),
        ("OPENSSHPRIVATEKEY", Some(bytes)) => from_openssh(&bytes),
        ("PRIVATEKEY" | "OPENSSHPRIVATEKEY", None) => {
            wrong_format("a PEM private key that is damaged")
        }
        ("ENCRYPTEDPRIVATEKEY", _) => {
            wrong_format("a PEM key with a passphrase; `openssl pkey` writes a copy with none")
        }
        ("RSAPRIVATEKEY", _) => wrong_format("an RSA key, not Ed25519"),
        ("ECPRIVATEKEY", _) => wrong_format("an ECDSA key, not Ed25519"),
        ("CERTIFICATE", _) => wrong_format("a certificate, not a private key"),
        (label, _) if label.starts_with("PGP") => {
            wrong_format("a PGP key, not a plain Ed25519 key")
        }
        (label, _) if label.contains("PUBLIC") => wrong_format("a public key, not a private key"),
        _ => wrong_format("PEM that holds no Ed25519 PRIVATE KEY"),
    }
}

pub(crate) fn is_pkcs8(bytes: &[u8]) -> bool {
    PrivateKeyInfoRef::try_from(bytes).is_ok()
}

pub(crate) fn from_pkcs8(der: &[u8]) -> Result<SigningKey, Invalid> {
    let Ok(info) = PrivateKeyInfoRef::try_from(der) else {
        return wrong_format("a PKCS#8 key that is damaged, or other DER such as a .p12 file");
    };
    match info.algorithm.oid {
        ALGORITHM_OID => {
            SigningKey::try_from(info).or(wrong_format("a PKCS#8 key that is damaged"))
        }
        RSA => wrong_format("an RSA key, not Ed25519"),
        ECDSA => wrong_format("an ECDSA key, not Ed25519"),
        X25519 => wrong_format("an X25519 key, not Ed25519"),
        ED448 => wrong_format("an Ed448 key, not Ed25519"),
        other => wrong_format(&format!("a key of the algorithm {other}, not Ed25519")),
    }
}

fn from_openssh(bytes: &[u8]) -> Result<SigningKey, Invalid> {
    let Ok(key) = ssh_key::PrivateKey::from_bytes(bytes) else {
        return wrong_format("an OpenSSH key of another kind than Ed25519, or a damaged one");
    };
    if key.is_encrypted() {
        return wrong_format(
            "an OpenSSH key with a passphrase; `ssh-keygen -p` on a copy removes it",
        );
    }
    let Some(pair) = key.key_data().ed25519() else {
        return wrong_format("an OpenSSH key that is not Ed25519");
    };
    SigningKey::from_keypair_bytes(&pair.to_bytes())
        .or(wrong_format("an OpenSSH key that is damaged"))
}

/// A JWK, or a key set that has one key.
pub(crate) fn from_jwk(json: &Value) -> Result<SigningKey, Invalid> {
    let jwk = match json["keys"].as_array().map(Vec::as_slice) {
        Some([only]) => only,
        Some(_) => return wrong_format("a JWK set, and must hold exactly one key"),
        None => json,
    };
    if jwk["kty"] != "OKP" || jwk["crv"] != "Ed25519" {
        return wrong_format("a JWK of another kind; kty must be OKP and crv Ed25519");
    }
    if jwk["d"].is_null() {
        return wrong_format("a public JWK: it has no d");
    }
    let Some(seed) = jwk["d"].as_str().and_then(keys::decode) else {
        return wrong_format("a JWK whose d is not 32 bytes");
    };
    let key = SigningKey::from_bytes(&seed);
    if !jwk["x"].is_null()
        && jwk["x"].as_str().and_then(keys::decode) != Some(key.verifying_key().to_bytes())
    {
        return wrong_format("a JWK whose x does not belong to its d");
    }
    Ok(key)
}

fn base64_bytes(text: &str) -> Option<Vec<u8>> {
    let letters: String = text.split_whitespace().collect();
    STANDARD_NO_PAD.decode(letters.trim_end_matches('=')).ok()
}
