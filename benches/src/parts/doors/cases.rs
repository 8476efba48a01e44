//! What is measured: each door, with each kind of credential and of platform.

use moltid_tests::Route;

use super::calls::{Setup, Shown};

#[derive(Clone, Copy)]
pub struct Case {
    pub door: Route,
    pub shown: Shown,
    pub setup: Setup,
    /// Whether the table is behind TLS, as it is on AWS.
    pub over_tls: bool,
}

const fn case(door: Route, shown: Shown, setup: Setup) -> Case {
    Case {
        door,
        shown,
        setup,
        over_tls: false,
    }
}

pub const VERIFY: Case = case(Route::Verify, Shown::SeenToken, Setup::Policy);

pub const CASES: [Case; 19] = [
    VERIFY,
    case(Route::Verify, Shown::SeenToken, Setup::Tiers),
    case(Route::Verify, Shown::SeenToken, Setup::Counted),
    case(Route::Verify, Shown::NewToken, Setup::Policy),
    case(Route::Verify, Shown::Signature, Setup::Policy),
    Case {
        over_tls: true,
        ..VERIFY
    },
    case(Route::ForwardAuth, Shown::SeenToken, Setup::Policy),
    case(Route::ForwardAuth, Shown::SeenToken, Setup::Tiers),
    case(Route::ForwardAuth, Shown::SeenToken, Setup::Counted),
    case(Route::ForwardAuth, Shown::NewToken, Setup::Policy),
    case(Route::ForwardAuth, Shown::Signature, Setup::Policy),
    case(Route::OAuthIntrospect, Shown::SeenToken, Setup::Policy),
    case(Route::OAuthIntrospect, Shown::SeenToken, Setup::Tiers),
    case(Route::OAuthIntrospect, Shown::SeenToken, Setup::Counted),
    case(Route::OAuthIntrospect, Shown::NewToken, Setup::Policy),
    case(Route::Lookup, Shown::Id, Setup::Policy),
    case(Route::Lookup, Shown::Id, Setup::Tiers),
    case(Route::OAuthToken, Shown::Assertion, Setup::Policy),
    case(Route::OAuthToken, Shown::Assertion, Setup::Tiers),
];

impl Case {
    pub fn name(&self) -> String {
        let door = match self.door {
            Route::Verify => "verify",
            Route::ForwardAuth => "forward auth",
            Route::OAuthIntrospect => "introspect",
            Route::Lookup => "lookup",
            _ => "token route",
        };
        let variant = match (self.shown, self.setup) {
            _ if self.over_tls => ", over TLS",
            (Shown::NewToken, _) => ", new token",
            (Shown::Signature, _) => ", signature",
            (_, Setup::Tiers) => ", tiers and an owner",
            (_, Setup::Counted) => ", counted too",
            (_, Setup::Policy) => "",
        };
        format!("{door}{variant}")
    }

    /// To a cold function every token is new, so that case would be measured twice.
    pub fn is_started_cold(&self) -> bool {
        self.shown != Shown::NewToken
    }

    /// A counted call writes its count, and the token route the assertion's id.
    pub fn writes(&self) -> bool {
        self.setup == Setup::Counted || self.shown == Shown::Assertion
    }

    /// Whether each warm call has an Ed25519 signature to check.
    pub fn checks_a_signature(&self) -> bool {
        !matches!(self.shown, Shown::SeenToken | Shown::Id)
    }
}
