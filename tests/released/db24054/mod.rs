//! Release 0.1.0. The modules under `api` name every public item and are only compiled. `values` and `story` also run.

/// Builds the struct from exactly these fields, with no `..`. A new, lost, private or retyped field does not compile.
macro_rules! literal {
    ($name:ident { $($field:ident: $type:ty),+ $(,)? }) => {
        const _: fn($($type),+) -> $name = |$($field),+| $name { $($field),+ };
    };
}

/// Requires the traits in brackets of each type, and also `Debug`, `Send` and `Sync`, which every public type has.
macro_rules! implements {
    ([$($traits:tt)*] for $($type:ty),+ $(,)?) => {
        const _: fn() = || {
            fn check<T: std::fmt::Debug + Send + Sync + $($traits)*>() {}
            $(check::<$type>();)+
        };
    };
}

mod api {
    mod client;
    mod errors;
    mod rows;
    mod rules;
    mod text;
    mod tokens;
    mod wire;
}
mod story;
mod values;
