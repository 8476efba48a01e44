//! The page that a language-model agent reads to enrol itself.

use super::openapi::URL_IN_FILES;
use crate::routes::prelude::*;
use crate::settings::Settings;

impl Handler for operations::Skill {
    type Dependencies = Settings;

    async fn handle(settings: &Settings, call: Call<'_, Self>) -> Result<Reply<Self::Answer>> {
        let file = include_str!("../../../assets/skill.md");
        Ok(file
            .replace(URL_IN_FILES, &call.http.public_url(settings))
            .into())
    }
}
