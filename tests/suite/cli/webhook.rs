//! `moltid platform webhook` and `moltid owner webhook`

use std::process::Stdio;

use moltid_tests::binaries::{Ran, moltid, run};
use moltid_tests::events::Endpoint;
use moltid_tests::*;

use super::owners::owner;
use super::platform::with_key;

async fn webhook(platform: &Platform, arguments: &[&str]) -> Ran {
    let arguments = [&["webhook"], arguments].concat();
    let command = with_key(platform, &arguments, "");
    platform.app.while_workers_run(command).await
}

/// Its clock runs, since the command tells deliveries apart by their times.
async fn forum_and_endpoint() -> (Platform, Endpoint) {
    let app = TestApp::at_the_real_time(&[]).await;
    (app.platform("forum").await, Endpoint::start().await)
}

#[tokio::test]
async fn a_new_url_prints_only_its_secret_and_says_how_its_test_went() {
    let (forum, endpoint) = forum_and_endpoint().await;
    let set = webhook(&forum, &[&endpoint.url]).await;
    assert!(endpoint.take()[0].is_signed_by(set.saying("The test passed").line()));
    let shown = owner(&forum, &["webhook"]).await;
    shown
        .exits(0)
        .saying(&endpoint.url)
        .saying("active")
        .saying("answered 204");
    assert!(!format!("{}{shown:?}", set.stderr).contains("whsec_"));

    let rotated = webhook(&forum, &["--rotate-secret", "--test", "--json"]).await;
    has!(rotated.exits(0).json(), { "status": "active", "test": "passed" });
    assert!(endpoint.take()[0].is_signed_by(&rotated.json()["secret"].text()));
}

#[tokio::test]
async fn a_failed_test_exits_1_if_it_was_asked_for_and_a_good_one_revives() {
    let (forum, endpoint) = forum_and_endpoint().await;
    endpoint.answer_with(401);
    let set = webhook(&forum, &[&endpoint.url]).await;
    set.exits(0)
        .saying("answered 401")
        .saying("The test failed");
    endpoint.answer_with(410);
    webhook(&forum, &["--test"])
        .await
        .exits(1)
        .saying("disabled");
    endpoint.answer_with(200);
    has!(webhook(&forum, &["--test", "--json"]).await.exits(0).json(), { "status": "active", "test": "passed" });
}

#[tokio::test]
async fn types_are_chosen_and_reset_and_a_webhook_is_removed_only_by_name() {
    let (_, forum, _) = TestApp::trio().await;
    forum.subscribe().await;
    let chosen = webhook(&forum, &["--type", "passport.flagged,key.created"]).await;
    chosen.exits(0).saying("passport.flagged, key.created");
    has!(webhook(&forum, &["--all-types", "--json"]).await.json(), { "types": null });
    webhook(&forum, &[""]).await.exits(2).saying("--remove");
    has!(forum.webhook(json!({})).await, { "status": "active" });
    webhook(&forum, &["--remove"])
        .await
        .exits(0)
        .saying("There is no webhook");
    webhook(&forum, &["--test", "--no-wait"])
        .await
        .exits(3)
        .saying("needs a webhook");
}

#[tokio::test]
async fn a_secret_is_saved_over_nothing_but_a_secret_and_is_not_made_to_be_lost() {
    let (forum, endpoint) = forum_and_endpoint().await;
    let file = tempfile::NamedTempFile::new().unwrap();
    let save_to = ["--save-to", file.path().to_str().unwrap()];
    std::fs::write(&file, &forum.key).unwrap();
    let set = [&[endpoint.url.as_str()], &save_to[..]].concat();
    webhook(&forum, &set)
        .await
        .exits(5)
        .saying("holds something other");
    let mut discarding = moltid(&[
        "platform",
        "webhook",
        &endpoint.url,
        "--url",
        &forum.app.url,
    ]);
    discarding
        .env("MOLTID_API_KEY", &forum.key)
        .stdout(Stdio::null());
    run(&mut discarding)
        .await
        .exits(5)
        .saying("nothing was changed");
    has!(forum.webhook(json!({})).await, { "status": "none" });

    std::fs::write(&file, "").unwrap();
    for arguments in [set, [["--rotate-secret", "--test"], save_to].concat()] {
        let ran = webhook(&forum, &arguments).await;
        assert!(!format!("{:?}", ran.exits(0)).contains("whsec_"));
        let secret = std::fs::read_to_string(&file).unwrap();
        assert!(endpoint.take()[0].is_signed_by(secret.trim()));
    }
}
