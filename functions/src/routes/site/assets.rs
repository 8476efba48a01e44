//! The pages' scripts, styles and images.

use include_dir::{Dir, include_dir};

use super::pages::PAGES;
use crate::http::static_files;
use crate::routes::prelude::*;
use crate::settings::Settings;

/// The folder is a link to `packages/js/src`.
static PACKAGE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/moltid");

impl Handler for operations::Asset {
    type Dependencies = Settings;

    async fn handle(_: &Settings, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let name: String = call.parameter(ErrorCode::NotFound)?;
        // No page can run the modules that are for Node.
        if name.starts_with("node/") {
            return Err(ErrorCode::NotFound.into());
        }
        let is_of_pages = call.http.path.starts_with("/assets/pages/");
        static_files::asset(if is_of_pages { &PAGES } else { &PACKAGE }, &name)
    }
}
