//! `moltid owner`, and what the platform's and the operator's commands show of owners.

use moltid_tests::binaries::{Ran, moltid, run, run_with_input};
use moltid_tests::*;
use tokio::io::{AsyncBufReadExt, BufReader};
use tokio::process::Command;

use crate::cli::platform::with_key;
use crate::operator::admin::{admin, change, show};

fn command(account: &Platform, arguments: &[&str]) -> Command {
    let mut command = moltid(&[&["owner", "--url", &account.app.url], arguments].concat());
    command.env("MOLTID_OWNER_KEY", &account.key);
    command
}

pub async fn owner(account: &Platform, arguments: &[&str]) -> Ran {
    run(&mut command(account, arguments)).await
}

pub async fn owner_with_input(account: &Platform, arguments: &[&str], input: &str) -> Ran {
    run_with_input(&mut command(account, arguments), input.as_bytes()).await
}

pub async fn prove(account: &Platform, domain: &str) {
    let arguments = ["prove", domain, "--no-wait", "--json"];
    let record = owner(account, &arguments).await.exits(0).json()["record"].take();
    let published = json!({ "name": record["name"], "values": [record["value"]] });
    account.app.dev("dns", published).await.ok();
    has!(owner(account, &arguments).await.json(), { "status": "proven" });
}

pub async fn join_code(account: &Platform) -> String {
    owner(account, &["join-code"]).await.line().to_owned()
}

/// A forum, and example.com with the agent `scout`.
async fn forum_and_owner() -> (Platform, Platform, Agent) {
    let app = TestApp::at_the_real_time(&[]).await;
    let (forum, acme) = (app.platform("forum").await, app.platform("acme").await);
    prove(&acme, "example.com").await;
    let scout = app.agent().await;
    let mut join = moltid(&["agent", "join", "--name", "scout", "--url", &app.url]);
    let seed = moltid_client::Identity::from_seed(scout.key.as_bytes()).private_key();
    let code = join_code(&acme).await;
    run_with_input(join.env("MOLTID_PRIVATE_KEY", seed), code.as_bytes())
        .await
        .exits(0)
        .saying("scout@example.com");
    (forum, acme, scout)
}

#[tokio::test]
async fn prove_prints_the_record_and_waits_for_it() {
    let (app, acme, _) = TestApp::trio().await;
    let mut proving = command(&acme, &["prove", "https://Example.com/"])
        .spawn()
        .unwrap();
    let mut notes = BufReader::new(proving.stderr.take().unwrap()).lines();
    let value = loop {
        let line = notes.next_line().await.unwrap().unwrap();
        if let Some(value) = line.strip_prefix("  Value  ") {
            break value.to_owned();
        }
    };
    let published = json!({ "name": "_moltid-challenge.example.com", "values": [value] });
    app.dev("dns", published).await.ok();
    let done = proving.wait_with_output().await.unwrap();
    assert!(done.status.success() && done.stdout.starts_with(b"example.com is proven"));
    with_key(&acme, &["me"], "")
        .await
        .saying("Domain    example.com");

    owner(&acme, &["prove", "--remove"]).await.exits(0);
    assert!(acme.call(Route::Me, json!({})).await.ok()["owner"].is_null());
    owner(&acme, &["prove", "www.example.com"]).await.exits(3);
}

#[tokio::test]
async fn an_owner_is_never_called_a_platform() {
    let (app, acme, stranger) = TestApp::trio().await;
    let mut said = Vec::new();
    for name in
        "register recover prove join-code agents pause resume rename release help".split(' ')
    {
        said.push(owner(&acme, &["help", name]).await);
    }
    let wrong_key = acme.with_key(&format!("pk_live_forum_{}", "a".repeat(32)));
    for (account, arguments) in [
        (&wrong_key, &["agents"][..]),
        (&acme.named_key("proxy", "gate").await, &["join-code"]),
        (&acme, &["register", "Forum", "other@example.com"]),
        (&acme, &["rename", &stranger.id, "scout"]),
    ] {
        said.push(owner(account, arguments).await);
        said.last().unwrap().exits(3);
    }
    said.push(run(&mut moltid(&["owner", "agents", "--url", &app.url])).await);
    said.last().unwrap().exits(2).saying("MOLTID_OWNER_KEY");
    for ran in said {
        assert!(
            !format!("{ran:?}").to_lowercase().contains("platform"),
            "{ran:?}"
        );
    }
}

#[tokio::test]
async fn the_owners_variable_outranks_the_platforms() {
    let (app, forum, _) = TestApp::trio().await;
    let acme = app.platform("acme").await;
    let mut both = command(
        &acme,
        &["join-code", "--expires-in", "2h", "--uses", "3", "--json"],
    );
    let new = run(both.env("MOLTID_API_KEY", &forum.key)).await.json();
    assert!(new["join_code"].text().starts_with("join_acme_"));
    has!(new, { "uses": 3, "expires_at": "2127-01-15T10:00:00Z" });
    run(both.env("MOLTID_OWNER_KEY", ""))
        .await
        .saying("join_forum_");
}

#[tokio::test]
async fn a_strangers_id_is_named_and_the_others_are_still_paused() {
    let (forum, acme, scout) = forum_and_owner().await;
    let stranger = forum.app.agent().await;
    owner(&acme, &["pause", &stranger.id, &scout.id])
        .await
        .exits(1)
        .saying("Paused 1. Not your agents: 1.")
        .saying(&format!("{} is not one of your agents", stranger.id));
    assert_eq!(forum.verdict(&scout.token).await, "token_revoked");
    assert_eq!(forum.verdict(&stranger.token).await, "allowed");
}

#[tokio::test]
async fn each_form_of_the_list_can_be_piped_back() {
    let (_, acme, _) = forum_and_owner().await;
    for form in [&["agents"][..], &["agents", "--csv"], &["agents", "--json"]] {
        let list = owner(&acme, form).await;
        for verb in ["pause", "resume"] {
            let ran = owner_with_input(&acme, &[verb, "--file", "-", "--json"], &list.stdout).await;
            has!(ran.exits(0).json(), { "changed": 1 });
        }
    }
}

#[tokio::test]
async fn the_whole_account_is_paused_and_resumed() {
    let (forum, acme, scout) = forum_and_owner().await;
    owner(&acme, &["pause"]).await.exits(2);
    owner(&acme, &["pause", "--all", &scout.id]).await.exits(2);
    owner(&acme, &["pause", "--all"]).await.exits(0);
    assert_eq!(forum.verdict(&scout.token).await, "passport_inactive");
    owner(&acme, &["agents"])
        .await
        .saying("All of your agents are stopped");
    owner(&acme, &["resume", "--all"]).await.exits(0);
    assert_eq!(forum.verdict(&scout.token).await, "allowed");
}

#[tokio::test]
async fn a_platform_sees_the_name_with_the_owner() {
    let (forum, acme, scout) = forum_and_owner().await;
    owner(&acme, &["rename", &scout.id, "Not A Name"])
        .await
        .exits(2);
    owner(&acme, &["rename", &scout.id, "courier"])
        .await
        .exits(0);
    with_key(&forum, &["verify"], &scout.token)
        .await
        .saying("Agent: courier@example.com");
    let stranger = forum.app.agent().await;
    forum.verdict(&stranger.token).await;
    forum.app.dev("run-workers", json!({})).await.ok();
    let visitors = with_key(&forum, &["visitors", "--owner", "example.com"], "").await;
    assert!(
        !visitors
            .saying("courier@example.com")
            .stdout
            .contains(&stranger.id)
    );

    let listing = [
        "configure",
        "--description",
        "Acme",
        "--listing-url",
        "https://example.com",
    ];
    with_key(&acme, &listing, "").await.exits(0);
    with_key(&forum, &["directory"], "")
        .await
        .saying("Proved the domain example.com");
}

#[tokio::test]
async fn an_owner_is_blocked_listed_and_unblocked() {
    let (forum, _, scout) = forum_and_owner().await;
    let platform = async |arguments: &[&str]| with_key(&forum, arguments, "").await;
    assert_eq!(
        platform(&["blocks", "--owners", "--json"]).await.json(),
        json!([])
    );
    platform(&["block", "--owner", "example.com", &scout.id])
        .await
        .exits(2);
    platform(&["block", "--owner", "Example.com", "--note", "Spam"])
        .await
        .exits(0);
    assert_eq!(forum.verdict(&scout.token).await, "passport_blocked");
    platform(&["blocks", "--owners"])
        .await
        .saying("domain:example.com")
        .saying("\"Spam\"");
    platform(&["unblock", "domain:example.com"])
        .await
        .saying("Owners unblocked: 1");
    assert_eq!(
        platform(&["blocks", "--owners", "--json"]).await.json(),
        json!([])
    );
}

#[tokio::test]
async fn the_operator_shows_an_owner_and_releases_a_passport() {
    let (forum, acme, scout) = forum_and_owner().await;
    let app = &forum.app;
    for name in ["example.com", "domain:example.com", "acme"] {
        has!(show(app, &["owner", "show", name]).await["accounts"][0], { "platform_id": "acme", "agents": 1 });
    }
    admin(app, &["owner", "show", "acme"])
        .await
        .saying("example.com, proven");
    admin(app, &["owner", "show", "example.org"]).await.exits(1);
    admin(app, &["passport", "show", &scout.id])
        .await
        .saying("Belongs to the account acme, as scout@example.com");
    change(app, &["passport", "release", &scout.id])
        .await
        .saying("no longer belongs to acme");
    admin(app, &["passport", "show", &scout.id])
        .await
        .saying("Lost the owner example.com");
    assert_eq!(owner(&acme, &["agents", "--json"]).await.json(), json!([]));
}
