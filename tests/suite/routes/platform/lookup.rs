use moltid_tests::*;

use crate::set_active;

#[tokio::test]
async fn a_member_is_checked_as_at_the_gate_with_no_token() {
    let (_, forum, agent) = TestApp::trio().await;
    let lookup = async |fields: Value| forum.call(Route::Lookup, fields).await;
    assert_eq!(
        lookup(json!({ "passport_id": agent.id.to_uppercase() }))
            .await
            .ok(),
        forum.gate(&agent.token).await
    );
    has!(lookup(json!({ "passport_id": agent.id, "min_trust": 2 })).await.ok(), { "denial_code": "trust_too_low" });
    has!(lookup(json!({ "passport_id": "0".repeat(64) })).await.ok(), { "denial_code": "passport_not_found", "passport_id": "0".repeat(64) });
    lookup(json!({ "passport_id": agent.id, "require_audience": true }))
        .await
        .invalid("require_audience");
    lookup(json!({ "passport_id": "abc" }))
        .await
        .invalid("passport_id");
    set_active(&agent, false).await;
    has!(lookup(json!({ "passport_id": agent.id })).await.ok(), { "allowed": false, "denial_code": "passport_inactive" });
}
