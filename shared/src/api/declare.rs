//! The macro that turns declarations into types.

/// `$d` is a dollar sign, which lets this macro define `for_each_route!`.
macro_rules! routes {
    ($d:tt $(
        #[doc = $summary:literal]
        $name:ident($request:ty) -> $answer:ty {
            method: $method:ident,
            path: $path:literal,
            binary: $binary:literal,
            status: $status:literal,
            access: $access:ident $(($role:expr))?,
            repeat: $repeat:ident,
            $(errors: [$($error:ident),*],)?
            $(rights: [$($right:ident),*],)?
            example: $request_example:tt => $answer_example:tt,
            $($option:ident: $value:expr,)*
        }
    )*) => {
        /// A route. Later releases may add routes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Route {
            $(#[doc = $summary] $name,)*
        }

        impl Route {
            /// Every route.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The route's declaration.
            pub const fn spec(self) -> &'static Spec {
                match self {
                    $(Self::$name => &const {
                        Spec {
                            summary: $summary.trim_ascii(),
                            method: stringify!($method),
                            path: $path,
                            binary: $binary,
                            status: $status,
                            access: Access::$access $(($role))?,
                            repeat: Repeat::$repeat,
                            $(errors: &[$(crate::types::error::ErrorCode::$error),*],)?
                            $(rights: &[$(stringify!($right)),*],)?
                            $($option: $value,)*
                            ..Spec::OPTIONAL
                        }
                    },)*
                }
            }

            /// An example request and answer, as JSON. A word that starts with `$` stands for a long value.
            #[cfg(feature = "schema")]
            #[doc(hidden)]
            pub const fn examples(self) -> [&'static str; 2] {
                match self {
                    $(Self::$name => [stringify!($request_example), stringify!($answer_example)],)*
                }
            }
        }

        /// A type for each route, which ties its request to its answer.
        pub mod operations {
            use super::*;

            $(
                #[doc = $summary]
                #[derive(Debug)]
                pub struct $name;

                impl Operation for $name {
                    const ROUTE: Route = Route::$name;
                    type Caller = callers::$access;
                    type Request = $request;
                    type Answer = $answer;
                }
            )*
        }

        /// Calls a macro with the name of every route.
        #[macro_export]
        #[doc(hidden)]
        macro_rules! for_each_route {
            ($d callback:ident) => {
                $d callback!($($name)*)
            };
        }
    };
}
