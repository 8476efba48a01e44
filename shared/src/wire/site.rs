//! The GET routes, and the webhook's reply.

wire_types! {
    /// Shows that the service answers.
    pub struct Health {
        /// Always `ok`.
        pub status: String,
    }

    /// Every key that is not retired. A key is listed before it signs.
    pub struct JwkSet {
        /// To verify a token, use the key whose `kid` is in the token's header.
        pub keys: Vec<Jwk>,
    }

    /// An Ed25519 public key, as RFC 8037 writes one.
    pub struct Jwk {
        /// The key type. Always `OKP`.
        pub kty: String,
        /// The curve. Always `Ed25519`.
        pub crv: String,
        /// The signature algorithm. Always `EdDSA`.
        pub alg: String,
        /// What the key is for. Always `sig`.
        pub r#use: String,
        /// The key's id, as a token's header gives it.
        pub kid: String,
        /// The raw 32-byte public key in base64url, with no padding.
        pub x: String,
    }

    /// A Bot API call that rides in the webhook's response, or nothing.
    #[serde(untagged)]
    pub enum BotReply {
        /// A message for Telegram to send as the bot.
        Send {
            /// Always `sendMessage`.
            method: String,
            /// The chat that the update came from.
            chat_id: i64,
            /// The bot's reply.
            text: String,
        },
        /// An empty object: the update needs no reply.
        Nothing {},
    }
}

impl Jwk {
    /// A public key that verifies signatures.
    pub fn ed25519(kid: String, key: &crate::types::keys::PublicKey) -> Self {
        Self {
            kty: "OKP".into(),
            crv: "Ed25519".into(),
            alg: "EdDSA".into(),
            r#use: "sig".into(),
            kid,
            x: key.jwk_x(),
        }
    }
}
