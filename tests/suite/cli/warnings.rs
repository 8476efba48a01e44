//! A command that succeeds still says what it has dropped, has not done, or has found wrong.

use moltid_functions::service::operator::platforms::StatusChange;
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::cli::agent::agent;
use crate::cli::platform::with_key;

#[tokio::test]
async fn register_with_no_input_says_that_there_is_no_key_yet() {
    let (_, forum, _) = TestApp::trio().await;
    let ran = with_key(&forum, &["register", "shop", "shop@example.com"], "").await;
    ran.exits(0)
        .saying("there is no key yet")
        .saying("--code CODE");
    assert_eq!(ran.stdout, "");
    let ran = with_key(&forum, &["recover", "forum", "forum@example.com"], "").await;
    ran.exits(0).saying("there is no new key yet");
}

#[tokio::test]
async fn attest_warns_of_the_metadata_and_the_public_reason_that_it_drops() {
    let (app, forum, member) = TestApp::trio().await;
    let flag = async |platform: &Platform, more: &[&str]| {
        let ran = with_key(
            platform,
            &[&["attest", &member.id, "-1"], more].concat(),
            "",
        )
        .await;
        ran.exits(0).stderr.clone()
    };
    flag(
        &app.platform("another").await,
        &["--public-reason", "Not ours"],
    )
    .await;
    let in_full = [
        "--metadata",
        r#"{"case":7,"by":"ann"}"#,
        "--public-reason",
        "Adverts",
    ];
    assert_eq!(flag(&forum, &in_full).await, "");
    assert_eq!(flag(&forum, &in_full).await, "");

    let warnings = flag(&forum, &["--metadata", r#"{"case":8}"#]).await;
    assert!(warnings.contains(r#"metadata {"by":"ann"}."#), "{warnings}");
    assert!(
        warnings.contains(r#"public reason "Adverts"."#),
        "{warnings}"
    );
    assert!(flag(&forum, &[]).await.contains(r#"metadata {"case":8}."#));
    assert_eq!(flag(&forum, &[]).await, "");
}

#[tokio::test]
async fn attest_rates_even_if_the_earlier_rating_cannot_be_read() {
    let (app, forum, member) = TestApp::trio().await;
    forum.rate(&member, -1).await;
    app.proxy.fail("Query", Fault::FailBefore);
    with_key(&forum, &["attest", &member.id, "0"], "")
        .await
        .exits(0)
        .saying("could not be read")
        .saying("flags 0");
}

#[tokio::test]
async fn an_agent_hears_of_a_flag_and_is_told_to_appeal_only_while_it_counts() {
    let (app, forum, _) = TestApp::trio().await;
    let home = tempfile::tempdir().unwrap();
    let printed = async |arguments: &[&str]| {
        agent(&app, home.path(), arguments)
            .await
            .exits(0)
            .stdout
            .clone()
    };
    let id = printed(&["init"]).await;
    assert!(!printed(&["heartbeat"]).await.contains("flagged"));

    with_key(&forum, &["attest", id.trim(), "-1"], "")
        .await
        .exits(0);
    assert!(
        printed(&["heartbeat"])
            .await
            .contains("This passport is flagged (1 in all)")
    );
    has!(agent(&app, home.path(), &["heartbeat", "--json"]).await.json(), { "abuse_flags": 1 });
    assert!(
        printed(&["flags"])
            .await
            .contains("moltid agent appeal forum")
    );

    crate::rule(&forum, StatusChange::Suspend).await;
    assert!(!printed(&["heartbeat"]).await.contains("flagged"));
    let advice = printed(&["flags"]).await;
    assert!(
        advice.contains("It denies nothing") && !advice.contains("appeal"),
        "{advice}"
    );
}
