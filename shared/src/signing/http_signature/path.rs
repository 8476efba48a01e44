//! The spellings that a signer may have used for a path that a proxy has escaped again.
//!
//! An agent signs `/users/idp|42`, and Caddy or Traefik passes on `/users/idp%7C42`. Every spelling here decodes to
//! the same segments as the path that the gate was told. `%2F` never stands for `/`, nor `//` for `/`.

/// Not allowed in a URL's path, though clients send them. One of them makes Go escape the whole path again.
const NOT_ALLOWED: &str = "|^{}`\"<>";
/// Allowed, and escaped too when that happens.
const ESCAPED_ALONGSIDE: &str = "[]!'()*";

/// `path` itself, and then its other spellings. There are at most five.
pub(super) fn spellings(path: &str) -> Vec<String> {
    let is_not_allowed = |byte: u8| NOT_ALLOWED.as_bytes().contains(&byte);
    let others = [
        unescape(path, is_not_allowed),
        // Of those characters, a browser's URL parser leaves only this one as it is.
        unescape(path, |byte| byte == b'|'),
        unescape(path, |byte| is_not_allowed(byte) || !byte.is_ascii()),
        rewrite_escapes(path, |_, escape| escape.to_ascii_lowercase()),
    ];
    let mut all = vec![path.to_owned()];
    for other in others.into_iter().flatten() {
        if !all.contains(&other) {
            all.push(other);
        }
    }
    all
}

/// Undoes Go's escaping, for a client that sends the bytes in `is_sent_raw` as they are. `None` if there are none.
fn unescape(path: &str, is_sent_raw: impl Fn(u8) -> bool) -> Option<String> {
    let decode = |text: &str, is_wanted: &dyn Fn(u8) -> bool| {
        rewrite_escapes(text, |byte, escape| {
            if is_wanted(byte) {
                vec![byte]
            } else {
                escape.to_vec()
            }
        })
    };
    let raw = decode(path, &is_sent_raw).filter(|raw| raw != path)?;
    decode(&raw, &|byte| ESCAPED_ALONGSIDE.as_bytes().contains(&byte))
}

/// Replaces each `%XX` with what `rewrite` makes of its byte and its text. `None` if the result is not UTF-8.
fn rewrite_escapes(path: &str, rewrite: impl Fn(u8, &[u8]) -> Vec<u8>) -> Option<String> {
    let mut rewritten = Vec::with_capacity(path.len());
    let mut rest = path.as_bytes();
    while let Some((&first, after_first)) = rest.split_first() {
        let mut byte = [0];
        if let [b'%', high, low, after_escape @ ..] = rest
            && hex::decode_to_slice([*high, *low], &mut byte).is_ok()
        {
            rewritten.extend(rewrite(byte[0], &rest[..3]));
            rest = after_escape;
        } else {
            rewritten.push(first);
            rest = after_first;
        }
    }
    String::from_utf8(rewritten).ok()
}
