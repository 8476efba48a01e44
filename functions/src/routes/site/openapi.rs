//! The OpenAPI file, which `cargo generate-routes` writes.

use crate::routes::prelude::*;
use crate::settings::Settings;

impl Handler for operations::OpenApi {
    type Dependencies = Settings;

    async fn handle(settings: &Settings, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let file = include_str!("../../../assets/openapi.json");
        Ok(file
            .replace(URL_IN_FILES, &call.http.public_url(settings))
            .into())
    }
}

/// Stands for the deployment's URL in the committed files.
pub const URL_IN_FILES: &str = "http://127.0.0.1:8787";
