use moltid_tests::*;

async fn rotate(platform: &Platform, grace: Value) -> Platform {
    platform.with_key(
        &platform
            .call(Route::RotateKey, json!({ "grace_seconds": grace }))
            .await
            .ok()["api_key"]
            .text(),
    )
}

#[tokio::test]
async fn a_new_key_works_at_once_and_the_old_stops_within_five_seconds() {
    let (app, old, _) = TestApp::trio().await;
    let warm = app.another().await;
    assert!(old.key_works().await && old.on(&warm).key_works().await);
    let new = rotate(&old, json!(null)).await;
    assert!(new.key_works().await);
    app.advance(5 * SECOND);
    old.on(&warm)
        .ask("", json!({}))
        .await
        .fails(401, "invalid_api_key");
}

#[tokio::test]
async fn a_key_in_its_grace_works_to_the_end_but_cannot_rotate() {
    let (app, old, _) = TestApp::trio().await;
    old.call(Route::RotateKey, json!({ "grace_seconds": 604_801 }))
        .await
        .invalid("grace_seconds");
    rotate(&rotate(&old, json!(604_800)).await, json!(0)).await;
    old.call(Route::RotateKey, json!({}))
        .await
        .fails(401, "invalid_api_key");
    app.advance(7 * DAY - MILLISECOND);
    assert!(old.key_works().await);
    app.advance(MILLISECOND);
    assert!(!old.key_works().await);
}

#[tokio::test]
async fn retire_old_keys_ends_every_earlier_grace_and_keeps_the_callers() {
    let (app, first, _) = TestApp::trio().await;
    let rotate = async |from: &Platform, fields| {
        from.with_key(&from.call(Route::RotateKey, fields).await.ok()["api_key"].text())
    };
    let second = rotate(&first, json!({ "grace_seconds": 9_999 })).await;
    first
        .call(Route::RotateKey, json!({ "retire_old_keys": true }))
        .await
        .fails(401, "invalid_api_key");
    let third = rotate(
        &second,
        json!({ "grace_seconds": 60, "retire_old_keys": true }),
    )
    .await;
    app.advance(5 * SECOND);
    assert_eq!(
        [
            first.key_works().await,
            second.key_works().await,
            third.key_works().await
        ],
        [false, true, true]
    );
}
