//! The routes whose request or answer has been replaced, with the types that they were released with.

use super::wire::{answers, doors, gate, ratings, settings};
use crate::api::routes::{Operation, Route, operations as current};
use crate::wire::{Empty, agent, blocks, oauth, paging, platform};

macro_rules! released_operations {
    ($($name:ident($request:ty) -> $answer:ty;)*) => {$(
        #[derive(Debug)]
        pub struct $name;

        impl Operation for $name {
            const ROUTE: Route = Route::$name;
            type Caller = <current::$name as Operation>::Caller;
            type Request = $request;
            type Answer = $answer;
        }
    )*};
}

released_operations! {
    Verify(doors::GateRequest) -> gate::GateAnswer;
    Lookup(gate::LookupRequest) -> gate::GateAnswer;
    ForwardAuth(Empty) -> doors::ForwardAuthAnswer;
    OAuthIntrospect(oauth::IntrospectRequest) -> answers::Introspection;
    VerifyToken(agent::TokenRequest) -> answers::TokenReport;
    Heartbeat(agent::TokenRequest) -> answers::Heartbeat;
    Attestations(platform::AttestationsRequest) -> ratings::Attestations;
    Blocks(paging::PassportPage) -> blocks::Blocks;
    Me(Empty) -> settings::PlatformSettings;
    Configure(settings::ConfigureRequest) -> settings::PlatformSettings;
    ConfirmContact(crate::wire::settings::ConfirmContactRequest) -> settings::PlatformSettings;
}

pub use current::*;
