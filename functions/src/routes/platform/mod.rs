//! The routes that a platform calls, a file each.

mod activity;
mod answer_appeal;
mod appeals;
mod attest;
mod attestations;
mod block;
mod blocks;
mod change_contact;
mod configure;
mod confirm_contact;
mod create_key;
mod delete_key;
mod directory;
mod events;
mod flags;
mod forward_auth;
mod lookup;
mod me;
mod preview;
mod request_otp;
mod revoke;
mod rotate_key;
mod verify;
mod verify_otp;
mod visitors;
mod webhook;
