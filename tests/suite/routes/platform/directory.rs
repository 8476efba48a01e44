use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::*;

use crate::rule;

pub fn listing() -> Value {
    json!({ "description": "Fair rules", "url": "https://shop.example/rules" })
}

#[tokio::test]
async fn the_directory_has_those_that_are_listed_and_whose_ratings_count() {
    let (app, forum, _) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let reader = forum.named_key("proxy", "gate").await;
    let directory =
        async || reader.call(Route::Directory, json!({})).await.ok()["platforms"].take();
    assert_eq!(directory().await, json!([]));

    shop.configure(json!({ "listing": listing() })).await;
    has!(shop.configure(json!({ "policy": { "trusted_platforms": ["forum"] } })).await, { "listing": listing() });
    app.advance(2 * DAY);
    let listed = json!([{
        "platform_id": "shop", "name": "shop", "description": "Fair rules", "url": "https://shop.example/rules",
        "age_days": 2, "email_domain": "example.com", "trusts": ["forum"],
    }]);
    assert_eq!(directory().await, listed);
    rule(&shop, StatusChange::Suspend).await;
    assert_eq!(directory().await, json!([]));
    rule(&shop, StatusChange::Reinstate).await;
    assert_eq!(directory().await, listed);
    has!(shop.configure(json!({ "listing": false })).await, { "listing": false });
    assert_eq!(directory().await, json!([]));
    app.assert_counts_match_rows().await;
}

#[tokio::test]
async fn a_bad_listing_changes_nothing() {
    let (app, forum, _) = TestApp::trio().await;
    let before = app.table.rows().await;
    let faults = [
        ("url", json!("javascript:alert(1)")),
        ("url", json!("https://a.example/\"><b>")),
        ("url", json!("https://bank.example@evil.example/")),
        ("url", json!(null)),
        ("description", json!("é".repeat(281))),
        ("colour", json!("red")),
    ];
    for (field, value) in faults {
        let mut listing = listing();
        listing[field] = value;
        forum
            .call(Route::Configure, json!({ "listing": listing }))
            .await
            .invalid(field);
    }
    forum
        .call(Route::Configure, json!({ "listing": true }))
        .await
        .invalid("listing");
    assert_eq!(app.table.rows().await, before);
}
