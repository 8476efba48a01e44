//! Prints where a trust score's points come from.

use moltid_shared::trust::Breakdown;

pub fn breakdown(points: &Breakdown) -> Vec<String> {
    let parts = [
        ("base", points.base),
        ("challenges", points.challenges),
        ("heartbeats", points.heartbeats),
        ("positive ratings", points.attestations),
        ("linked accounts", points.linked_accounts),
    ];
    parts
        .map(|(source, points)| format!("  {:>7.2}  {source}", points.points()))
        .into()
}
