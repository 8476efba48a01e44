//! Serves the `/dev` console: its page, its lists of platforms and passports, and its log of requests.

use moltid_shared::api::Route;
use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::Mutex;

use include_dir::{Dir, include_dir};
use moltid_functions::error::Result;
use moltid_functions::http::{Reply, static_files};
use moltid_functions::log::LogLine;
use moltid_functions::service::Service;
use moltid_functions::service::operator::passports;
use moltid_functions::service::operator::platforms::{self, PlatformReport};
use moltid_functions::sync::lock;
use moltid_shared::text::redact;
use serde::Serialize;
use serde_json::json;

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/console");

pub const PAGE_PATH: &str = "/dev";
pub const ASSETS_PATH: &str = "/dev/assets/";
const REQUESTS_KEPT: usize = 100;
const LONGEST_PATH_SHOWN: usize = 200;
const MOST_LISTED: usize = 100;

pub fn page() -> Result<Reply> {
    static_files::page(&FILES, "index.html", &[])
}

pub fn asset(path: &str) -> Result<Reply> {
    static_files::asset(&FILES, path.strip_prefix(ASSETS_PATH).unwrap_or_default())
}

/// The platforms and passports that exist, or the first of them.
pub async fn lists(service: &Service) -> Result<Reply> {
    let mut platforms = Vec::new();
    let mut more_platforms = false;
    let keep = |found: PlatformReport| {
        if platforms.len() == MOST_LISTED {
            more_platforms = true;
            return ControlFlow::Break(());
        }
        platforms.push(
            json!({ "platform_id": found.platform_id, "name": found.name, "status": found.status }),
        );
        ControlFlow::Continue(())
    };
    platforms::each_platform(service, keep).await?;
    let mut passports = passports::some(service, MOST_LISTED + 1).await?;
    let more_passports = passports.len() > MOST_LISTED;
    passports.truncate(MOST_LISTED);
    Reply::data(&json!({
        "platforms": platforms,
        "passports": passports,
        "more_platforms": more_platforms,
        "more_passports": more_passports,
    }))
}

/// The latest requests, newest first.
#[derive(Debug, Default, Serialize)]
pub struct Requests(Mutex<VecDeque<ShownRequest>>);

#[derive(Debug, Serialize)]
struct ShownRequest {
    #[serde(flatten)]
    line: LogLine,
    /// Only a 404's. It never goes to the log.
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<String>,
}

impl Requests {
    pub fn remember(&self, line: LogLine, path: &str) {
        // One page's files would push out every other request.
        if line.route == Route::Asset.path() && line.status == 200 {
            return;
        }
        let path =
            (line.status == 404).then(|| redact(path).chars().take(LONGEST_PATH_SHOWN).collect());
        let mut requests = lock(&self.0);
        requests.push_front(ShownRequest { line, path });
        requests.truncate(REQUESTS_KEPT);
    }
}
