//! The requests that reach the app with no check: `--public` and `--public-method`.
//!
//! The patterns match the path as the app will get it, with its case and its escapes. They are valid in both PCRE
//! (nginx) and Go.

use std::str::FromStr;

use super::template::Fields;

/// What can make an app read a path as another: a doubled slash, a dot segment, a backslash, a path parameter
/// (`/..;/`), a fragment, a control character, or the escape of one of those or of `%`.
const AMBIGUOUS_PATH: &str =
    r"//|/[.][.]|/[.](/|[?]|$)|[;#\x5c\x00-\x1f]|(?i:%(2[35ef]|3b|5c|[01]))";

const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

#[derive(clap::Args)]
pub struct Public {
    /// Let anyone reach this path, with no identity. A closing * matches the rest, as in 'GET /docs/*'. Repeatable
    #[arg(long = "public", value_name = "[METHOD ]/PATH[*]")]
    public_paths: Vec<PublicPath>,
    /// Let anyone use this method on every path, with no identity. Repeatable
    #[arg(long = "public-method", value_name = "METHOD")]
    public_methods: Vec<Method>,
}

impl Public {
    pub fn is_empty(&self) -> bool {
        self.public_paths.is_empty() && self.public_methods.is_empty()
    }

    pub fn add_to(&self, fields: &mut Fields) {
        let (paths, methods) = (&self.public_paths, &self.public_methods);
        fields.flag("public", !self.is_empty());

        // nginx and Caddy match a text such as `GET /docs/a?page=2`.
        let method_regexes = methods.iter().map(|Method(method)| format!("^{method} "));
        let path_regexes = paths.iter().map(|path| {
            let method = path.method.map_or("[A-Z]+", |Method(method)| method);
            format!("^{method} {}", path.regex("([?]|$)"))
        });
        fields.list("public_method_regex", method_regexes.collect());
        fields.list("public_path_regex", path_regexes.collect());
        fields.value("ambiguous_path_regex", AMBIGUOUS_PATH);
        fields.value("public_rule", self.traefik_rule());
    }

    fn traefik_rule(&self) -> String {
        let methods = self.public_methods.iter();
        let mut choices: Vec<_> = methods
            .map(|Method(method)| format!("Method(`{method}`)"))
            .collect();
        let paths = self.public_paths.iter();
        let paths: Vec<_> = paths.map(PublicPath::traefik_rule).collect();
        if !paths.is_empty() {
            let any_path = paths.join(" || ");
            choices.push(format!("!PathRegexp(`{AMBIGUOUS_PATH}`) && ({any_path})"));
        }
        choices.join(" || ")
    }
}

#[derive(Clone, Copy)]
struct Method(&'static str);

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = METHODS
            .into_iter()
            .find(|method| method.eq_ignore_ascii_case(text));
        known
            .map(Self)
            .ok_or_else(|| format!("the method must be one of {}", METHODS.join(", ")))
    }
}

#[derive(Clone)]
struct PublicPath {
    method: Option<Method>,
    path: String,
    is_prefix: bool,
}

impl PublicPath {
    /// `end` matches the end of a path.
    fn regex(&self, end: &str) -> String {
        let path = self.path.replace('.', "[.]");
        if self.is_prefix { path } else { path + end }
    }

    fn traefik_rule(&self) -> String {
        let path = format!("PathRegexp(`^{}`)", self.regex("$"));
        match self.method {
            Some(Method(method)) => format!("Method(`{method}`) && {path}"),
            None => path,
        }
    }
}

impl FromStr for PublicPath {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (method, pattern) = match text.split_whitespace().collect::<Vec<_>>()[..] {
            [pattern] if pattern.starts_with('/') => (None, pattern),
            [method, pattern] if pattern.starts_with('/') => (Some(method.parse()?), pattern),
            _ => {
                return Err(
                    "it must be one path that starts with /, such as /health or 'GET /docs/*'"
                        .into(),
                );
            }
        };
        let path = pattern.strip_suffix('*').unwrap_or(pattern);
        let is_plain = |b: u8| b.is_ascii_alphanumeric() || b"-._~:/".contains(&b);
        if !path.bytes().all(is_plain) {
            return Err("the path may have only letters, digits, -._~:/ and one closing *".into());
        }
        let is_dots = |segment: &str| segment == "." || segment.starts_with("..");
        if path.contains("//") || path.split('/').any(is_dots) {
            return Err("a path with //, /./ or /.. is never public".into());
        }
        Ok(Self {
            method,
            path: path.to_owned(),
            is_prefix: pattern.ends_with('*'),
        })
    }
}
