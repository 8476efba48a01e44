//! The agent's headers that nginx removes. It has no wildcard for this, so each spelling needs a line of its own.

/// The config sets these for the app.
const SET_FOR_APP: [&str; 11] = [
    "X-MoltID-Passport-Id",
    "X-MoltID-Trust-Score",
    "X-MoltID-Age-Days",
    "X-MoltID-Telegram",
    "X-MoltID-Tier",
    "X-MoltID-Owner-Id",
    "X-MoltID-Agent-Name",
    "X-Forwarded-For",
    "X-Forwarded-Host",
    "X-Forwarded-Proto",
    "X-Real-IP",
];

/// The config sets these for the gate.
const SET_FOR_GATE: [&str; 4] = [
    "X-MoltID-Key",
    "X-MoltID-Method",
    "X-MoltID-Host",
    "X-MoltID-Uri",
];

/// Other names with our prefix, and those that web frameworks trust or load balancers add.
const NEVER_SET: [&str; 13] = [
    "X-MoltID-Denial",
    "X-MoltID-Denial-Code",
    "X-Forwarded-Email",
    "X-Forwarded-Method",
    "X-Forwarded-Port",
    "X-Forwarded-Prefix",
    "X-Forwarded-Protocol",
    "X-Forwarded-Scheme",
    "X-Forwarded-Server",
    "X-Forwarded-Ssl",
    "X-Forwarded-Uri",
    "X-Forwarded-User",
    "Forwarded",
];

pub fn removed_for_app() -> Vec<String> {
    all_spellings_but(&SET_FOR_APP)
}

/// The gate would refuse a request for these, which is needless when the app does not get them.
pub fn removed_for_gate() -> Vec<String> {
    all_spellings_but(&SET_FOR_GATE)
}

fn all_spellings_but(kept: &[&str]) -> Vec<String> {
    let names = SET_FOR_APP.iter().chain(&SET_FOR_GATE).chain(&NEVER_SET);
    names
        .flat_map(|name| spellings(name))
        .filter(|spelling| !kept.contains(&spelling.as_str()))
        .collect()
}

/// `A-B-C` gives `A-B-C`, `A_B-C`, `A-B_C` and `A_B_C`.
fn spellings(name: &str) -> Vec<String> {
    let Some((first, rest)) = name.split_once('-') else {
        return vec![name.to_owned()];
    };
    spellings(rest)
        .iter()
        .flat_map(|rest| [format!("{first}-{rest}"), format!("{first}_{rest}")])
        .collect()
}
