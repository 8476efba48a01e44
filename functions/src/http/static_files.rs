//! Pages, scripts and styles that are compiled into a binary.

use include_dir::Dir;
use moltid_shared::error::ErrorCode;

use super::reply::Reply;
use crate::error::Result;

/// The Content Security Policy: only the page's own scripts and origin, and no markup built from strings.
const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; \
    connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

/// The HTML file `name`, with each `{{placeholder}}` replaced by its value, as text.
pub fn page(folder: &Dir<'static>, name: &str, values: &[(&str, &str)]) -> Result<Reply> {
    let mut html = text_of(folder, name)?.to_owned();
    for (placeholder, value) in values {
        html = html.replace(&["{{", placeholder, "}}"].concat(), &escape_html(value));
    }
    Ok(confined("text/html; charset=utf-8", html))
}

/// The script, style sheet or image `name`. No other kind of file is served.
pub fn asset(folder: &Dir<'static>, name: &str) -> Result<Reply> {
    let content_type = match name.rsplit_once('.') {
        Some((_, "js")) => "text/javascript; charset=utf-8",
        Some((_, "css")) => "text/css; charset=utf-8",
        Some((_, "svg")) => "image/svg+xml",
        _ => return Err(ErrorCode::NotFound.into()),
    };
    Ok(confined(content_type, text_of(folder, name)?.to_owned()))
}

fn text_of(folder: &Dir<'static>, name: &str) -> Result<&'static str> {
    Ok(folder
        .get_file(name)
        .and_then(|file| str::from_utf8(file.contents()).ok())
        .ok_or(ErrorCode::NotFound)?)
}

fn confined(content_type: &'static str, text: String) -> Reply {
    Reply::text(content_type, text)
        .with_header("content-security-policy", CONTENT_SECURITY_POLICY)
        .with_header("referrer-policy", "no-referrer")
}

/// Safe between tags and inside a quoted attribute. Braces go too, so that a value is never taken for a placeholder.
fn escape_html(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '<' | '>' | '"' | '\'' | '{' | '}' => format!("&#{};", u32::from(character)),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
