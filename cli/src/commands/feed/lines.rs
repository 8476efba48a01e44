//! An event as a line to read.

use std::fmt::Display;

use moltid_client::wire::events::{EventData, EventType, FeedEvent};
use serde_json::{Value, json};

use super::owned::Names;

/// A longer value of a setting is left to `--json`.
const LONGEST_VALUE: usize = 80;

pub fn line(event: &FeedEvent, names: &Names) -> String {
    let time = event.timestamp.0.to_string();
    format!("{time}  {:20}  {}", event.kind, sentence(event, names))
}

fn sentence(event: &FeedEvent, names: &Names) -> String {
    let data = &event.data;
    let agent = agent(data, names);
    let platform = or_unknown(&data.platform_id);
    let by = or_unknown(&data.by);
    let name = or_unknown(&data.name);
    let actor = match &data.key {
        Some(key) => format!("the key {key}"),
        None => "a recovery by mail".to_owned(),
    };
    match event.kind {
        EventType::PassportFlagged => format!("{agent} was flagged by {platform}"),
        EventType::PassportUnflagged => format!("{agent} is no longer flagged by {platform}"),
        EventType::PassportKeyChanged => format!("{agent} has a new key"),
        EventType::PassportStopped => format!("{agent} was stopped by the {by}"),
        EventType::PassportResumed => format!("{agent} is no longer stopped by the {by}"),
        EventType::AppealOpened => format!("{agent} appealed against your flag"),
        EventType::AppealAnswered => {
            let status = or_unknown(&data.status);
            format!("{agent} has an answer on the flag by {platform}: {status}")
        }
        EventType::AgentJoined => format!("{agent} joined"),
        EventType::OwnerLapsed => format!("the proof of {} lapsed", or_unknown(&data.owner_id)),
        EventType::SettingsChanged => format!("{actor} changed {}", changes(data)),
        EventType::KeyCreated => format!("{actor} made the key {name}"),
        EventType::KeyDeleted => format!("{actor} deleted the key {name}"),
        EventType::KeyRotated => format!("{actor} replaced the key {name}"),
        _ => json!(data).to_string(),
    }
}

fn agent(data: &EventData, names: &Names) -> String {
    let id = or_unknown(&data.passport_id);
    match data.passport_id.as_ref().and_then(|id| names.get(id)) {
        Some(Some(name)) => format!("{id} ({name})"),
        _ => id,
    }
}

fn changes(data: &EventData) -> String {
    let (before, after) = (json!(data.before), json!(data.after));
    let describe = |(setting, new): (&String, &Value)| {
        let (old, new) = (before[setting].to_string(), new.to_string());
        if old.len().max(new.len()) > LONGEST_VALUE {
            return setting.clone();
        }
        format!("{setting} from {old} to {new}")
    };
    let settings = after.as_object().into_iter().flatten();
    Vec::from_iter(settings.map(describe)).join("; ")
}

fn or_unknown(value: &Option<impl Display>) -> String {
    value.as_ref().map_or("?".to_owned(), ToString::to_string)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(kind: &str, data: Value) -> String {
        let event = json!({ "id": "evt_1", "type": kind, "timestamp": "2027-01-15T08:00:00.250Z", "data": data });
        line(&serde_json::from_value(event).unwrap(), &Names::new())
    }

    #[test]
    fn a_short_setting_is_shown_and_a_long_one_is_named() {
        let origins = Vec::from_iter((0..9).map(|n| format!("https://forum{n}.example")));
        let data = json!({
            "key": "ops",
            "before": { "all_paused": false, "origins": [] },
            "after": { "all_paused": true, "origins": origins },
        });
        let line = shown("settings.changed", data);
        assert!(line.contains("all_paused from false to true"), "{line}");
        assert!(
            line.contains("origins") && !line.contains("forum0"),
            "{line}"
        );
    }

    #[test]
    fn a_type_from_a_later_release_is_shown_with_its_data() {
        assert_eq!(
            shown("passport.sold", json!({ "platform_id": "shop" })),
            r#"2027-01-15T08:00:00Z  passport.sold         {"platform_id":"shop"}"#
        );
    }
}
