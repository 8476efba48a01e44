//! The front page, the dashboard and the API reference.

use include_dir::{Dir, include_dir};

use crate::http::static_files;
use crate::routes::prelude::*;
use crate::settings::Settings;

pub(super) static PAGES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/pages");

impl Handler for operations::Page {
    type Dependencies = Settings;

    async fn handle(settings: &Settings, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let name = match call.http.path.trim_start_matches('/') {
            "" => "index",
            name => name,
        };
        let public_url = call.http.public_url(settings);
        let values = [
            ("public_url", public_url.as_str()),
            (
                "support_contact",
                settings.support_contact.as_deref().unwrap_or_default(),
            ),
            (
                "local",
                if settings.has_console {
                    "true"
                } else {
                    "false"
                },
            ),
        ];
        static_files::page(&PAGES, &format!("{name}.html"), &values)
    }
}
