//! The first release's routes.

use crate::api;

macro_rules! first_routes {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Route {
            $($name,)*
        }

        impl Route {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            const fn current(self) -> api::Route {
                match self {
                    $(Self::$name => api::Route::$name,)*
                }
            }
        }
    };
}

first_routes! {
    RequestOtp VerifyOtp Verify Lookup Attest Attestations Revoke RotateKey
    Challenge Solve VerifyToken Heartbeat ScopeToken RevokeTokens TelegramConnect TelegramVerify
    TelegramWebhook Jwks Health OpenApi Skill
}

impl Route {
    pub const fn method(self) -> &'static str {
        self.current().method()
    }

    pub const fn path(self) -> &'static str {
        self.current().path()
    }

    pub const fn binary(self) -> &'static str {
        self.current().binary()
    }

    pub const fn status(self) -> u16 {
        self.current().status()
    }

    pub fn at(path: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|route| route.path() == path)
    }
}
