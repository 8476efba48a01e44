//! The requests and answers that change a platform's API keys and its contact address.

use super::common::Is;
use super::platform::NewKey;
use crate::types::address::Address;
use crate::types::roles::{KeyName, Role};
use crate::types::secrets::{ApiKey, Otp};
use crate::types::time::DateTime;

released!(wire::settings::*);

growing_types! {
    /// One of a platform's keys, without its secret.
    pub struct KeyInfo {
        /// `default` is the key from registration.
        pub name: KeyName,
        /// What it may do.
        pub role: Role,
        /// When the name was made. A rotation keeps it.
        pub created_at: DateTime,
    }

    /// A new named key.
    pub struct CreatedKey {
        /// In lower case.
        pub name: KeyName,
        /// What it may do.
        pub role: Role,
        /// Shown once: only its hash is stored.
        pub api_key: ApiKey,
    }

    /// The key is gone, with any of its older keys that were in their grace.
    pub struct KeyDeleted {
        /// Always true.
        pub deleted: Is<true>,
    }

    /// A code has been mailed to each of the two addresses.
    pub struct ContactCodesSent {
        /// Of the new address, such as `n***@example.org`.
        pub email_hint: String,
    }

    /// The key that replaces the one that called.
    pub struct RotatedKey {
        /// The new key.
        #[serde(flatten)]
        pub key: NewKey,
        /// Every named key. The others go on working.
        #[serde(default)]
        pub keys: Vec<KeyInfo>,
    }
}

requests! {
    /// Makes a named key. A platform has at most 20, with `default`.
    pub struct CreateKeyRequest {
        /// Unique on this platform.
        pub name: KeyName,
        /// What it may do.
        pub role: Role,
    }

    /// Starts handing the platform over to another mailbox. It replaces any earlier request.
    pub struct ChangeContactRequest {
        /// The new address.
        pub contact_email: Address,
    }

    /// Finishes a handover, within an hour of its start.
    pub struct ConfirmContactRequest {
        /// The 24 digits that were mailed to the present address.
        pub old_code: Otp,
        /// The 24 digits that were mailed to the new address.
        pub new_code: Otp,
    }

    /// Deletes a named key.
    pub struct DeleteKeyRequest {
        /// Not `default`.
        pub name: KeyName,
    }
}
