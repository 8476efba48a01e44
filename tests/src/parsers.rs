//! What must hold for any input to each of our parsers. The property tests and the fuzz targets both call these.

use std::fmt::Debug;
use std::net::IpAddr;
use std::str::FromStr;
use std::sync::LazyLock;

use moltid_client::Identity;
use moltid_functions::aws::log_batch::{LogBatch, LogEvent};
use moltid_functions::domain::activity::{GateCall, Hour, Totals, Visits};
use moltid_functions::domain::feed::targets::WebhookTargets;
use moltid_functions::domain::feed::webhook::Delivery;
use moltid_functions::domain::passport::Passport;
use moltid_functions::lambda::read_event;
use moltid_functions::settings::{Settings, base_url};
use moltid_shared::address::Address;
use moltid_shared::error::ApiError;
use moltid_shared::ids::{ChallengeId, PassportId, PlatformId, PlatformName};
use moltid_shared::keys::{PublicKey, Signature};
use moltid_shared::origin::Origin;
use moltid_shared::owner::{AgentName, Domain, JoinCode, OwnerId};
use moltid_shared::secrets::{ApiKey, Otp, Token};
use moltid_shared::signing::http_signature::{HttpMessage, PassportSignature};
use moltid_shared::signing::jws::Jws;
use moltid_shared::telegram::{Handle, LinkCode};
use moltid_shared::text::{decode, printable};
use moltid_shared::time::{DAY, Timestamp};
use moltid_shared::token::{KeyRing, TokenId, TokenKey, Unverified};
use moltid_shared::wire::telegram::{Command, Message};
use moltid_shared::wire::tiers::{TierName, preview};
use moltid_shared::wire::{
    Body, FromBody, activity, agent, blocks, configure, events, flags, owners, platform, settings,
    verify,
};
use moltid_shared::work::Solution;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

/// A refusal is a short, printable 4xx. What is accepted means the same after being written out and read again.
pub fn request(bytes: &[u8]) {
    fn refusal(error: ApiError) {
        assert!(
            (400..500).contains(&error.status) && error.message.len() < 4_000,
            "{error:?}"
        );
        assert_eq!(printable(&error.message), error.message);
    }
    fn read<T: FromBody + Serialize + PartialEq + Debug>(body: &Body) {
        let Ok(request) = T::from_body(body).map_err(refusal) else {
            return;
        };
        // Escapes can make the written form longer than the limit.
        if let Ok(again) = Body::parse(&serde_json::to_vec(&request).unwrap())
            .map_err(|error| assert_eq!(error.status, 413))
        {
            assert_eq!(T::from_body(&again), Ok(request));
        }
    }
    let Ok(body) = Body::parse(bytes).map_err(refusal) else {
        return;
    };
    let _ = body.api_key(None).map_err(refusal);
    read::<activity::ActivityRequest>(&body);
    read::<activity::VisitorsRequest>(&body);
    read::<agent::ChallengeRequest>(&body);
    read::<agent::ConnectRequest>(&body);
    read::<agent::ScopeRequest>(&body);
    read::<agent::SolveRequest>(&body);
    read::<blocks::BlockRequest>(&body);
    read::<blocks::BlocksRequest>(&body);
    read::<configure::ConfigureRequest>(&body);
    read::<events::EventsRequest>(&body);
    read::<events::WebhookRequest>(&body);
    read::<flags::RatingRequest>(&body);
    read::<owners::JoinCodeRequest>(&body);
    read::<owners::OwnedAgentsRequest>(&body);
    read::<owners::ProveRequest>(&body);
    read::<owners::UpdateAgentsRequest>(&body);
    read::<preview::PreviewRequest>(&body);
    read::<settings::CreateKeyRequest>(&body);
    read::<verify::LookupRequest>(&body);
    read::<verify::VerifyRequest>(&body);
    read::<platform::AttestRequest>(&body);
    read::<platform::AttestationsRequest>(&body);
    read::<platform::OtpRequest>(&body);
    read::<platform::RevokeRequest>(&body);
    read::<platform::RotateKeyRequest>(&body);
    read::<platform::VerifyOtpRequest>(&body);
}

/// Each text type parses its own output to the same value, so a stored row always opens again.
pub fn text(bytes: &[u8]) {
    fn round_trips<T: FromStr<Err: Debug> + Serialize + PartialEq + Debug>(
        text: &str,
    ) -> Option<T> {
        let value: T = text.parse().ok()?;
        assert_eq!(
            serde_json::to_value(&value)
                .unwrap()
                .as_str()
                .unwrap()
                .parse::<T>()
                .unwrap(),
            value
        );
        Some(value)
    }
    let Some(text) = decode(bytes) else { return };
    round_trips::<activity::VisitorCursor>(&text);
    round_trips::<AgentName>(&text);
    round_trips::<ApiKey>(&text);
    round_trips::<ChallengeId>(&text);
    round_trips::<Domain>(&text);
    round_trips::<events::EventCursor>(&text);
    round_trips::<events::WebhookSecret>(&text);
    round_trips::<events::WebhookUrl>(&text);
    round_trips::<Handle>(&text);
    round_trips::<JoinCode>(&text);
    round_trips::<LinkCode>(&text);
    round_trips::<Otp>(&text);
    round_trips::<OwnerId>(&text);
    round_trips::<PassportId>(&text);
    round_trips::<PlatformId>(&text);
    round_trips::<PublicKey>(&text);
    round_trips::<Signature>(&text);
    round_trips::<Solution>(&text);
    round_trips::<TierName>(&text);
    round_trips::<Token>(&text);
    if let Some(name) = round_trips::<PlatformName>(&text) {
        assert_eq!(name.id().as_str().parse(), Ok(name.id()));
    }
    if let Some(address) = round_trips::<Address>(&text) {
        assert!(
            address
                .as_str()
                .bytes()
                .all(|b| b.is_ascii_graphic() && !b"<>,;\"\\".contains(&b)),
            "{address}"
        );
        assert_eq!(address.as_str().matches('@').count(), 1);
    }
    assert!(!printable(&text).contains(char::is_control));
    assert!(
        base_url(&text)
            .is_none_or(|url| !url.contains(['"', '\'', '<', '\\', ' ', '\n', '$', '`']))
    );
    for name in [
        "POW_DIFFICULTY",
        "MAIL_FROM",
        "PUBLIC_URL",
        "TELEGRAM_BOT_NAME",
        "PLATFORM_APPROVAL",
        "ISSUER",
    ] {
        if let Err(bad) = Settings::read(&|asked| asked.ends_with(name).then(|| text.to_string())) {
            assert!(bad.0.contains(name) && !bad.0.contains(char::is_control));
        }
    }
}

static SIGNED: LazyLock<(KeyRing, Token)> = LazyLock::new(|| {
    let key = TokenKey::from_secret("parsers");
    let agent = Identity::from_seed(&[1; 32]);
    let now = Timestamp::default();
    let mut ring = KeyRing::default();
    let passport = Passport::new(&agent.public_key(), now);
    ring.publish(&key, now);
    let claims = passport.claims(&agent.passport_id(), "moltid", TokenId([2; 16]), DAY, now);
    (ring, key.sign(&claims).unwrap())
});

pub fn genuine_token() -> &'static str {
    SIGNED.1.as_str()
}

/// One text verifies, and no other. The input is tried as a token, and as edits to the genuine one.
pub fn token(bytes: &[u8]) {
    let mut edited = genuine_token().as_bytes().to_vec();
    for &[high, low, byte] in bytes.as_chunks().0 {
        let at = usize::from(u16::from_be_bytes([high, low])) % edited.len();
        edited[at] = byte;
    }
    for text in [bytes, &edited] {
        let token = Token::from(&*String::from_utf8_lossy(text));
        let claims = Unverified::parse(&token).and_then(|token| token.verify(&SIGNED.0, "moltid"));
        assert_eq!(claims.is_some(), token == SIGNED.1);
    }
}

/// Only a private chat's messages are read, and what reaches the store is bounded.
pub fn update(bytes: &[u8]) {
    let Some(message) = Message::parse(bytes) else {
        return;
    };
    let update: serde_json::Value = serde_json::from_str(&decode(bytes).unwrap()).unwrap();
    assert_eq!(update["message"]["chat"]["type"], "private");
    assert!(message.user.is_none() || update["message"]["forward_origin"].is_null());
    assert!(message.delivery.is_none_or(|id| id.len() == 16));
    if let Command::Unlink(Some(prefix)) = message.command {
        assert!(format!("{prefix:0<64}").parse::<PassportId>().is_ok() && prefix.len() >= 8);
    }
}

/// Whatever the `Host`, the URL that goes into the guide and the OpenAPI file is plain.
pub fn event(bytes: &[u8]) {
    static SETTINGS: LazyLock<Settings> = LazyLock::new(|| Settings::read(&|_| None).unwrap());
    let Some(request) = str::from_utf8(bytes).ok().and_then(read_event) else {
        return;
    };
    let url = request.public_url(&SETTINGS);
    assert_eq!(base_url(&url), Some(url));
    assert!(request.body.len() <= bytes.len());
}

/// An identity survives being saved, and a refusal never quotes the file.
pub fn identity(bytes: &[u8]) {
    match decode(bytes).map(|text| text.parse::<Identity>()) {
        Some(Ok(identity)) => {
            assert_eq!(
                identity
                    .to_json()
                    .parse::<Identity>()
                    .unwrap()
                    .private_key(),
                identity.private_key()
            )
        }
        Some(Err(cause)) => assert!(
            cause.0.len() < 160 && cause.0.split(' ').all(|word| word.len() < 16),
            "{cause}"
        ),
        None => {}
    }
}

/// A form is refused with a short 4xx, or gives text. A URL's origin parses to itself.
pub fn form(bytes: &[u8]) {
    match Body::parse_form(bytes) {
        Err(error) => assert!(
            (400..500).contains(&error.status) && printable(&error.message) == error.message
        ),
        Ok(body) => {
            let resource: Option<String> = body.optional("resource").unwrap();
            if let Some((origin, _)) = resource.as_deref().and_then(Origin::split_url) {
                assert_eq!(origin.as_str().parse(), Ok(origin));
            }
        }
    }
}

fn unrelated_key() -> PublicKey {
    Identity::from_seed(&[9; 32]).public_key()
}

/// The input is a JWS's header and claims, a line each. No error quotes it, and nothing verifies without the key.
pub fn jws(bytes: &[u8]) {
    use base64::Engine;
    let parts = bytes
        .splitn(2, |&byte| byte == b'\n')
        .map(|part| base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(part));
    let text = parts.collect::<Vec<_>>().join(".") + "." + &"A".repeat(86);
    let checked = Jws::parse(&text).and_then(|jws| {
        assert!(!jws.is_signed_by(&unrelated_key()));
        jws.check(
            &["https://id.example.com/oauth/forum".into()],
            DAY,
            Timestamp::from_seconds(1_800_000_000),
        )
    });
    assert!(
        checked
            .err()
            .is_none_or(|fault| fault.0.len() < 120 && fault.0.is_ascii())
    );
}

/// The input is a request's headers, a line each. No error quotes it, and nothing verifies without the key.
pub fn signature(bytes: &[u8]) {
    let mut message = HttpMessage::new("GET", "forum.example", "/posts");
    for (name, value) in String::from_utf8_lossy(bytes)
        .lines()
        .filter_map(|line| line.split_once(':'))
    {
        message.add_header(name, &value.replace("KEYID", &unrelated_key().thumbprint()));
    }
    let fault = match PassportSignature::find(&message, Timestamp::from_seconds(1_800_000_000)) {
        Ok(None) => return,
        Ok(Some(signature)) => signature
            .verify(&message, &unrelated_key(), &[])
            .unwrap_err(),
        Err(fault) => fault,
    };
    assert!(fault.0.len() < 120 && fault.0.is_ascii());
}

/// Asserts that what `value` writes can be read, and is then written the same.
fn assert_rereads<T: Serialize + DeserializeOwned>(value: &T) {
    let written = serde_json::to_string(value).unwrap();
    let again: T = serde_json::from_str(&written).unwrap();
    assert_eq!(serde_json::to_string(&again).unwrap(), written);
}

/// The input is tried as a packed batch of log lines, and as one line. The rows that a line makes open again.
pub fn log(bytes: &[u8]) {
    use base64::Engine;
    let data = base64::engine::general_purpose::STANDARD.encode(bytes);
    let batch: LogBatch = serde_json::from_value(json!({ "awslogs": { "data": data } })).unwrap();
    if let Err(failure) = batch.events() {
        assert!(failure.to_string().ends_with("the batch is damaged"));
    }

    let Ok(event) = serde_json::from_slice::<LogEvent>(bytes) else {
        return;
    };
    let Ok(call) = serde_json::from_str::<GateCall>(&event.message) else {
        return;
    };
    assert!(Hour::of(event.timestamp).start() <= event.timestamp);
    let mut totals = Totals::default();
    totals.count(&call);
    assert_eq!(totals.allowed + totals.denied.values().sum::<u64>(), 1);
    assert_rereads(&totals);
    let visit = Visits::one(&call, event.timestamp);
    assert_rereads(&visit.merged_with(&visit));
}

/// The input is tried as a queued delivery, and as a webhook's URL. A receiver can read the event that was queued, and
/// no spelling of a URL gets a private address past the guard.
pub fn webhook(bytes: &[u8]) {
    if let Ok(delivery) = serde_json::from_slice::<Delivery>(bytes) {
        assert_rereads(&delivery.event);
    }

    let text = String::from_utf8_lossy(bytes);
    let Ok(url) = WebhookTargets::Public.check(&text) else {
        return;
    };
    assert_eq!(url.scheme(), "https");
    assert_eq!(WebhookTargets::Public.check(url.as_str()), Ok(url.clone()));
    let host = url.host_str().unwrap().trim_matches(['[', ']']);
    let is_private = match host.parse().map(|address: IpAddr| address.to_canonical()) {
        Ok(IpAddr::V4(v4)) => v4.is_loopback() || v4.is_private() || v4.is_link_local(),
        Ok(IpAddr::V6(v6)) => {
            v6.is_loopback() || v6.is_unique_local() || v6.is_unicast_link_local()
        }
        Err(_) => host == "localhost",
    };
    assert!(!is_private, "{url}");
}

/// Every id comes from the file, and a refusal is short and never quotes it.
pub fn ban_list(bytes: &[u8]) {
    for column in [None, Some("2"), Some("id")] {
        match moltid::parse_ban_list(bytes, column) {
            // A digit can also be full-width, or an escape in JSON.
            Ok(_) if !bytes.is_ascii() || bytes.contains(&b'\\') => {}
            Ok(list) => {
                let mut file = bytes.iter().map(u8::to_ascii_lowercase);
                let mut digits = list.ids.iter().flat_map(|id| id.as_str().bytes());
                assert!(digits.all(|digit| file.any(|byte| byte == digit)));
            }
            Err(cause) => {
                let cause = cause.to_string();
                assert_eq!(printable(&cause), cause);
                assert!(cause.len() < 200, "{cause}");
                assert!(cause.split(' ').all(|word| word.len() < 16), "{cause}");
            }
        }
    }
}
