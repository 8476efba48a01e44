//! Tokens: JWTs signed with Ed25519. An access token may be signed with RSA instead.

mod access_token;
pub(crate) mod claims;
mod key_ring;
mod rsa_key;
mod signing_key;
mod unverified;
mod verified_tokens;

pub use access_token::{ACCESS_TOKEN_LIFETIME, AccessGrant};
pub use claims::{CLOCK_SKEW, Claims, TokenId};
pub use key_ring::{FORMAT, PublishedKey};
released!(key_ring::KeyRing);
pub use rsa_key::{RsaKey, RsaPublicKey};
pub use signing_key::TokenKey;
pub use unverified::{Unverified, VerifyingKey};
#[doc(hidden)]
pub use verified_tokens::VerifiedTokens;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compat::passport::Passport;
    use crate::samples::{NOW, passport, passport_id, platform_id};
    use crate::types::secrets::Token;
    use crate::types::time::{HOUR, MINUTE};
    use crate::types::trust::Trust;

    fn claims(passport: &Passport) -> Claims {
        Claims::new(
            "moltid",
            (&passport_id(1), passport),
            TokenId([1; 16]),
            HOUR,
            NOW,
        )
    }

    #[test]
    fn a_token_verifies_under_its_own_key_and_issuer_only() {
        let key = TokenKey::from_secret("one");
        let mut ring = KeyRing::default();
        ring.publish(&key, NOW);
        let verify = |token: &Token, issuer| Unverified::parse(token)?.verify(&ring, issuer);
        let token = key.sign(&claims(&passport())).unwrap();
        assert_eq!(verify(&token, "moltid"), Some(claims(&passport())));
        assert_eq!(verify(&token, "other"), None);
        let forger = TokenKey {
            kid: key.kid.clone(),
            ..TokenKey::from_secret("two")
        };
        assert_eq!(
            verify(&forger.sign(&claims(&passport())).unwrap(), "moltid"),
            None
        );
        let long = Claims {
            iss: "x".repeat(unverified::LONGEST_TOKEN),
            ..claims(&passport())
        };
        assert!(Unverified::parse(&key.sign(&long).unwrap()).is_none());
        let shown = format!("{key:?} {:?}", Unverified::parse(&token).unwrap());
        assert_eq!(
            shown,
            format!("TokenKey({}) Unverified({})", key.kid(), "01".repeat(16))
        );
    }

    #[test]
    fn an_access_token_is_scoped_to_its_platform_and_has_that_platforms_issuer() {
        let key = TokenKey::from_secret("one");
        let mut ring = KeyRing::default();
        ring.publish(&key, NOW);
        let sign = |issuer: &str, resource| {
            let claims = Claims {
                iss: issuer.into(),
                ..claims(&passport())
            };
            key.sign_access_token(claims, &platform_id("forum"), resource)
                .unwrap()
        };
        let verify = |token: &Token| Unverified::parse_any(token)?.verify(&ring, "moltid");
        let audience = |token: &Token| Unverified::parse_any(token).unwrap().audience();
        let token = sign(
            "https://id.example/oauth/forum",
            Some("https://forum.example/mcp"),
        );
        assert_eq!(verify(&token).unwrap().aud, Some(platform_id("forum")));
        assert_eq!(audience(&token).unwrap(), "https://forum.example/mcp");
        assert_eq!(audience(&sign("moltid", None)).unwrap(), "forum");
        assert!(Unverified::parse(&token).is_none());
        for issuer in ["moltid", "https://id.example/oauth/shop"] {
            assert_eq!(verify(&sign(issuer, None)), None);
        }
    }

    #[test]
    fn a_flagged_passports_token_says_score_zero() {
        let flagged = claims(&Passport {
            flags: 2,
            ..passport()
        });
        assert_eq!(
            (
                flagged.trust_score,
                flagged.abuse_flags,
                claims(&passport()).trust_score
            ),
            (Trust(0), 2, Trust(101))
        );
    }

    #[test]
    fn a_scoped_token_never_outlives_its_parent() {
        let child = |now| {
            claims(&passport()).scoped(platform_id("forum"), &passport(), TokenId([2; 16]), now)
        };
        assert_eq!(
            [NOW, NOW + MINUTE * 50].map(|now| child(now).expires_at()),
            [NOW + MINUTE * 15, NOW + HOUR]
        );
        assert_eq!(
            child(NOW).lineage().collect::<Vec<_>>(),
            [TokenId([2; 16]), TokenId([1; 16])]
        );
        assert_eq!(child(NOW).aud, Some(platform_id("forum")));
    }
}
