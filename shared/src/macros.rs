//! The macros that declare this crate's types.

/// Keeps items of `compat` at the path that they were released at, hidden from the docs.
macro_rules! released {
    ($($items:tt)*) => {
        #[cfg(not(feature = "_without-compat"))]
        #[doc(hidden)]
        pub use crate::compat::$($items)*;
    };
}

/// Gives `$name(String)` its accessors, its serde form and its schema. The type's `FromStr` is the only way in.
macro_rules! text_type {
    ($name:ident, $schema:tt) => {
        impl $name {
            /// The value as text.
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(&self.0)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?
                    .parse()
                    .map_err(serde::de::Error::custom)
            }
        }

        schema!($name, $schema);
    };
}

/// A text type that may be printed.
macro_rules! plain_text {
    ($name:ident, $schema:tt) => {
        text_type!($name, $schema);

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&self.0)
            }
        }
    };
}

/// A text type that has no `Display` and whose `Debug` hides it, so it reaches a log only through `as_str`.
macro_rules! secret_text {
    ($name:ident, $schema:tt) => {
        text_type!($name, $schema);

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(concat!(stringify!($name), "(redacted)"))
            }
        }
    };
}

/// States a type's JSON Schema, for the OpenAPI file.
macro_rules! schema {
    ($name:ident, $schema:tt) => {
        #[cfg(feature = "schema")]
        impl schemars::JsonSchema for $name {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
                schemars::json_schema!($schema)
            }
        }
    };
}

/// Declares types that travel in a body: they serialise, and have a schema.
macro_rules! wire_types {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
        $item
    )*};
}

/// Declares wire structs that can grow: each is `#[non_exhaustive]`, and has a builder.
macro_rules! growing_types {
    ($($item:item)*) => {
        wire_types! {$(
            #[derive(bon::Builder)]
            #[builder(derive(Debug))]
            #[non_exhaustive]
            $item
        )*}
    };
}

/// As `growing_types!`, for requests that are read field by field. An `Option` may be absent, and the rest may not.
macro_rules! requests {
    ($(
        $(#[$attribute:meta])*
        pub struct $name:ident {
            $($(#[$field_attribute:meta])* pub $field:ident: $type:ty,)*
        }
    )*) => {$(
        growing_types! {
            $(#[$attribute])*
            pub struct $name {
                $($(#[$field_attribute])* pub $field: $type,)*
            }
        }

        read_by_field!($name { $($field),* });
    )*};
}

/// Reads each of a request's fields by its type. An `Option` may be absent, and the rest may not.
macro_rules! read_by_field {
    ($name:ident { $($field:ident),* }) => {
        impl $crate::wire::FromBody for $name {
            fn from_body(body: &$crate::wire::Body) -> Result<Self, $crate::error::ApiError> {
                Ok(Self { $($field: body.field(stringify!($field))?,)* })
            }
        }
    };
}

/// Reads a field of each of these types from a JSON string, by its `FromStr`.
macro_rules! read_from_text {
    ($($name:ty),*) => {$(
        impl $crate::wire::Field for $name {
            fn read(json: &str) -> Result<Self, $crate::text::Invalid> {
                <String as $crate::wire::Field>::read(json)?.parse()
            }
        }
    )*};
}
