//! The checks that `scripts/pin-release` writes. Each compiles only while its promise holds.

/// Both paths name one type.
macro_rules! same_type {
    ($first:ty, $second:ty) => {
        const _: fn(std::marker::PhantomData<$first>) -> std::marker::PhantomData<$second> =
            |marker| marker;
    };
}

/// The type implements these traits.
macro_rules! has_traits {
    ($type:ty: $($traits:tt)+) => {
        const _: fn() = || {
            fn check<T: $($traits)+>() {}
            check::<$type>();
        };
    };
}

/// The struct has at least these public fields. A raw pointer is used since a reference would coerce to another type.
macro_rules! fields {
    ($name:ident { $($field:tt: $type:ty),+ $(,)? }) => {
        $(const _: fn(&mut $name) -> *mut $type = |value| &raw mut value.$field;)+
    };
}

/// The struct has exactly these fields, so a literal builds it.
macro_rules! exact_fields {
    ($name:ident { $($field:ident: $type:ty),* $(,)? }) => {
        const _: fn($($type),*) -> $name = |$($field),*| $name { $($field),* };
    };
}

/// The enum has at least these variants without fields.
macro_rules! unit_variants {
    ($name:ident { $($variant:ident),+ $(,)? }) => {
        const _: fn() = || {
            $(let _: $name = $name::$variant;)+
        };
    };
}

/// The enum has exactly these variants, so a `match` needs no `_` arm.
macro_rules! exact_variants {
    ($name:ident { $($variant:ident),+ $(,)? }) => {
        const _: fn($name) = |value| match value {
            $($name::$variant { .. } => {})+
        };
    };
}

/// The variant has exactly these fields.
macro_rules! exact_variant_fields {
    ($name:ident::$variant:ident { $($field:ident: $type:ty),* $(,)? }) => {
        const _: fn($($type),*) -> $name = |$($field),*| $name::$variant { $($field),* };
    };
}

/// The future can be spawned on a runtime with several threads.
pub fn sendable<F: Future + Send>(future: F) -> F {
    future
}
