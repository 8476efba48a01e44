//! An agent's key, and the file that keeps it.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ed25519_dalek::SigningKey;
use ed25519_dalek::pkcs8::KeypairBytes;
use moltid_shared::ids::PassportId;
use moltid_shared::keys::{self, PublicKey, Signature};
use moltid_shared::text::{Invalid, decode, unquote};
use pkcs8::{EncodePrivateKey, LineEnding};
use serde_json::{Value, json};

use crate::{key_formats, private_file};

/// An Ed25519 key, and the passport that it is the working key of. Whoever holds it is the agent.
#[derive(Clone)]
pub struct Identity {
    key: SigningKey,
    passport_id: PassportId,
}

/// Why an identity could not be opened or made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum IdentityError {
    /// The file could not be read or written.
    #[error("the identity file {} cannot be used: {cause}", path.display())]
    Io {
        /// The identity file.
        path: PathBuf,
        /// Why it could not be used.
        cause: std::io::Error,
    },
    /// The file holds no usable key. It is never overwritten.
    #[error("{} is not an identity file, and was left as it is: {cause}", path.display())]
    Malformed {
        /// The file that was read.
        path: PathBuf,
        /// What is wrong with its contents.
        cause: Invalid,
    },
    /// The operating system gave no random bytes for a new key.
    #[error("the system gave no random bytes: {0}")]
    Random(String),
}

impl Identity {
    /// A new random key. It is not saved anywhere.
    pub fn generate() -> Result<Self, IdentityError> {
        let mut seed = [0; 32];
        getrandom::fill(&mut seed).map_err(|error| IdentityError::Random(error.to_string()))?;
        Ok(Self::from_seed(&seed))
    }

    /// The key with this secret seed. The same seed always gives the same passport.
    pub fn from_seed(seed: &[u8; 32]) -> Self {
        Self::first_key(SigningKey::from_bytes(seed))
    }

    fn first_key(key: SigningKey) -> Self {
        Self {
            passport_id: PublicKey::of(&key).passport_id(),
            key,
        }
    }

    /// The same key, as the working key of a passport whose key has changed.
    pub fn with_passport_id(self, passport_id: PassportId) -> Self {
        Self {
            passport_id,
            ..self
        }
    }

    /// Whether the passport's id is that of an earlier key.
    pub fn has_changed_key(&self) -> bool {
        self.passport_id != self.public_key().passport_id()
    }

    /// `~/.moltid/identity.json`
    pub fn default_path() -> Option<PathBuf> {
        Some(std::env::home_dir()?.join(".moltid").join("identity.json"))
    }

    /// Opens an identity file, or an Ed25519 key with no passphrase: PKCS#8 as PEM or DER, OpenSSH or a JWK.
    /// `parse` takes the same forms as text.
    pub fn load(path: &Path) -> Result<Self, IdentityError> {
        let bytes = private_file::read_bytes(path).map_err(|cause| IdentityError::Io {
            path: path.into(),
            cause,
        })?;
        let identity = if key_formats::is_pkcs8(&bytes) {
            key_formats::from_pkcs8(&bytes).map(Self::first_key)
        } else if let Some(text) = decode(&bytes) {
            text.parse()
        } else {
            key_formats::wrong_format(
                "neither text nor a whole PKCS#8 key; it may be damaged, or a .p12 file",
            )
        };
        identity.map_err(|cause| IdentityError::Malformed {
            path: path.into(),
            cause,
        })
    }

    /// The identity, and whether this call made it. Of several that start at once, one makes it and all return it.
    pub fn load_or_create(path: &Path) -> Result<(Self, bool), IdentityError> {
        match Self::load(path) {
            Err(IdentityError::Io { cause, .. }) if cause.kind() == ErrorKind::NotFound => {}
            found => return Ok((found?, false)),
        }
        let identity = Self::generate()?;
        match private_file::create(path, &identity.to_json()) {
            Ok(()) => Ok((identity, true)),
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {
                Ok((Self::load(path)?, false))
            }
            Err(cause) => Err(IdentityError::Io {
                path: path.into(),
                cause,
            }),
        }
    }

    /// The public half, which is safe to share.
    pub fn public_key(&self) -> PublicKey {
        PublicKey::of(&self.key)
    }

    /// The id of this key's passport. It is derived from the key, so it is known before the first solve.
    pub fn passport_id(&self) -> PassportId {
        self.passport_id.clone()
    }

    /// Signs the UTF-8 bytes of `text`.
    pub fn sign(&self, text: &str) -> Signature {
        Signature::of(text, &self.key)
    }

    /// The secret seed, in hex.
    pub fn private_key(&self) -> String {
        hex::encode(self.key.as_bytes())
    }

    /// The text of an identity file. It holds the private key.
    pub fn to_json(&self) -> String {
        let mut file = json!({
            "private_key": self.private_key(),
            "public_key": self.public_key(),
            "passport_id": self.passport_id,
        });
        if self.has_changed_key() {
            file["key_changed"] = true.into();
        }
        format!("{file:#}\n")
    }

    /// The private key as PKCS#8 PEM, for stock OAuth and signing libraries.
    pub fn to_pem(&self) -> String {
        // With no public key inside it is version 1, which every library reads.
        let key = KeypairBytes {
            secret_key: self.key.to_bytes(),
            public_key: None,
        };
        #[expect(
            clippy::expect_used,
            reason = "encoding fails only for a length that a 32-byte key never has"
        )]
        let pem = key
            .to_pkcs8_pem(LineEnding::LF)
            .expect("an Ed25519 key encodes");
        pem.to_string()
    }

    /// The private key as a JWK, with its thumbprint as `kid`.
    pub fn to_jwk(&self) -> Value {
        let public = self.public_key();
        let seed = URL_SAFE_NO_PAD.encode(self.key.as_bytes());
        json!({ "kty": "OKP", "crv": "Ed25519", "alg": "EdDSA", "kid": public.thumbprint(), "x": public.jwk_x(), "d": seed })
    }

    pub(crate) fn signing_key(&self) -> &SigningKey {
        &self.key
    }

    /// serde's own messages can quote a value, and the value may be the key.
    fn from_json(text: &str) -> Result<Self, Invalid> {
        let file: Value = serde_json::from_str(text).map_err(|error| {
            Invalid(
                format!(
                    "it is JSON that is damaged or cut short (line {}, column {})",
                    error.line(),
                    error.column()
                )
                .into(),
            )
        })?;
        if file["private_key"].is_null() && (file["kty"].is_string() || file["keys"].is_array()) {
            return key_formats::from_jwk(&file).map(Self::first_key);
        }
        let seed = file["private_key"].as_str().and_then(keys::decode);
        let identity = Self::from_seed(&seed.ok_or(Invalid(
            "private_key must be the 32-byte seed in hex".into(),
        ))?);
        check_agrees(&file, "public_key", identity.public_key())?;
        if file["key_changed"] == true {
            let id = file["passport_id"]
                .as_str()
                .and_then(|id| id.parse().ok())
                .filter(|_| !file["public_key"].is_null());
            let id = id.ok_or(Invalid(
                "with key_changed, it must have public_key and a passport_id of 64 hex characters"
                    .into(),
            ))?;
            return Ok(identity.with_passport_id(id));
        }
        check_agrees(&file, "passport_id", identity.passport_id())?;
        Ok(identity)
    }
}

/// A damaged seed is still a seed, but of a stranger's passport. The two derived fields are what shows it.
fn check_agrees<T: FromStr + PartialEq>(
    file: &Value,
    name: &str,
    derived: T,
) -> Result<(), Invalid> {
    let agrees = file[name].is_null()
        || file[name].as_str().and_then(|text| text.parse().ok()) == Some(derived);
    agrees
        .then_some(())
        .ok_or_else(|| Invalid(format!("{name} does not belong to private_key").into()))
}

impl FromStr for Identity {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match unquote(text) {
            "" => key_formats::wrong_format("empty"),
            json if json.starts_with('{') => Self::from_json(json),
            other => key_formats::from_text(other).map(Self::first_key),
        }
    }
}

impl std::fmt::Debug for Identity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Identity({})", self.passport_id())
    }
}
