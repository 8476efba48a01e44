//! Extracts a Telegram username from `@name` or a profile link.

use super::text::without_prefix;

const HOSTS: [&str; 3] = ["t.me/", "telegram.me/", "telegram.dog/"];

/// The username in `@name` or in any form of profile link, in the letter case that it has there. Any other text
/// comes back as it is.
pub fn username_in(text: &str) -> &str {
    let name = in_link(text).unwrap_or(text);
    let name = name.strip_suffix('/').unwrap_or(name);
    name.strip_prefix('@').unwrap_or(name)
}

fn in_link(text: &str) -> Option<&str> {
    let link = ["https://", "http://", "www."]
        .into_iter()
        .fold(text, without_prefix);
    if let Some(page) = after(link, "web.telegram.org/") {
        return Some(page.split_once('#')?.1);
    }
    if let Some(query) = after(link, "tg:").and_then(|rest| Some(rest.split_once('?')?.1)) {
        let mut parameters = query
            .split('&')
            .filter_map(|parameter| parameter.split_once('='));
        return Some(
            parameters
                .find(|(name, _)| matches!(*name, "domain" | "id" | "phone"))?
                .1,
        );
    }
    let link = link.split(['?', '#']).next()?;
    if let Some(path) = HOSTS.into_iter().find_map(|host| after(link, host)) {
        let is_feature = matches!(path, "share" | "proxy" | "socks" | "login" | "joinchat");
        return (!is_feature).then(|| without_prefix(path, "s/"));
    }
    let (name, host) = link.trim_end_matches('/').split_once('.')?;
    host.eq_ignore_ascii_case("t.me").then_some(name)
}

fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    Some(without_prefix(text, prefix)).filter(|rest| rest.len() < text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_profile_link_gives_its_username() {
        let links = [
            "@Owner_1",
            "http://t.me/Owner_1",
            "https://www.t.me/@Owner_1/",
            "https://telegram.me/Owner_1?profile",
            "TELEGRAM.DOG/Owner_1",
            "https://t.me/s/Owner_1",
            "https://Owner_1.t.me/",
            "tg://resolve?domain=Owner_1&start=x",
            "https://web.telegram.org/k/#@Owner_1",
        ];
        for link in links {
            assert_eq!(username_in(link), "Owner_1", "{link}");
        }
        assert_eq!(
            username_in("https://example.com/Owner_1"),
            "https://example.com/Owner_1"
        );
        assert_eq!(username_in("https://t.me/joinchat/abcd"), "joinchat/abcd");
    }
}
