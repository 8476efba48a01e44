//! The public pages and documents, and the health check.

mod assets;
mod health;
mod jwks;
mod openapi;
mod pages;
mod rsa_jwks;
mod skill;
