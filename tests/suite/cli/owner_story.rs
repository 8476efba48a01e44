//! A company and its 200 agents, through the command alone.

use moltid_tests::binaries::{moltid, run};
use moltid_tests::*;

use crate::cli::agent::agent;
use crate::cli::joining::invited;
use crate::cli::owners::{join_code, owner, owner_with_input, prove};
use crate::cli::platform::with_key;

const FLEET: usize = 200;
const TIERS: &str =
    r#"[{"name": "partner", "when": {"owners": ["example.com"]}}, {"name": "newcomer"}]"#;

async fn register(app: &TestApp, name: &str) -> Platform {
    let email = format!("{name}@example.com");
    let arguments = ["owner", "register", name, &email, "--url", &app.url];
    run(&mut moltid(&arguments)).await.exits(0);
    let registered = run(moltid(&arguments).args(["--code", &app.last_code()])).await;
    Platform {
        app: app.clone(),
        id: name.into(),
        key: registered.line().into(),
    }
}

async fn verify(platform: &Platform, token: &str) -> Value {
    with_key(platform, &["verify", "--json"], token)
        .await
        .json()
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_fleet_joins_gets_a_tier_loses_an_agent_and_cannot_escape_a_block() {
    let app = TestApp::at_the_real_time(&[]).await;
    let (forum, strict) = (app.platform("forum").await, app.platform("strict").await);
    let folder = tempfile::tempdir().unwrap();
    let home = |number: usize| folder.path().join(number.to_string());

    // The company proves its domain, and its agents join from the environment.
    let acme = register(&app, "acme").await;
    prove(&acme, "example.com").await;
    let code = join_code(&acme).await;
    let enrol = async |number: usize, code: &str| {
        let name = format!("scout-{number}");
        let ran = invited(&app, &home(number), (code, &name), &["token"]).await;
        ran.line().to_owned()
    };
    let mut tokens = Vec::new();
    for number in (0..FLEET).step_by(2) {
        let (first, second) = tokio::join!(enrol(number, &code), enrol(number + 1, &code));
        tokens.extend([first, second]);
    }
    let fleet = owner(&acme, &["agents", "--json"]).await;
    assert_eq!(fleet.json().as_array().unwrap().len(), FLEET);

    // A forum gives them a tier.
    let tiers = [
        "configure",
        "--tiers",
        "-",
        "--owner-limit",
        "partner=300/hour",
    ];
    with_key(&forum, &tiers, TIERS)
        .await
        .saying("owners=domain:example.com")
        .saying("owner_limit=300 per hour");
    let stolen = verify(&forum, &tokens[7]).await;
    has!(stolen, { "tier": "partner", "name": "scout-7" });
    has!(verify(&forum, &app.agent().await.token).await, { "tier": "newcomer" });

    // One is stolen. The thief has its token and its key.
    owner(&acme, &["pause", &stolen["passport_id"].text()])
        .await
        .exits(0);
    has!(verify(&forum, &tokens[7]).await, { "denial_code": "token_revoked" });
    for attempt in ["token", "rotate-key"] {
        agent(&app, &home(7), &[attempt])
            .await
            .exits(3)
            .saying("passport_inactive");
    }
    has!(verify(&forum, &tokens[8]).await, { "tier": "partner" });

    // Another forum blocks the whole owner.
    with_key(&strict, &["block", "--owner", "example.com"], "")
        .await
        .exits(0);
    let is_blocked_there_alone = async |token: &str| {
        has!(verify(&strict, token).await, { "denial_code": "passport_blocked" });
        has!(verify(&forum, token).await, { "allowed": true });
    };
    is_blocked_there_alone(&tokens[0]).await;

    // A release does not escape it, nor does a new key for the released passport.
    owner_with_input(&acme, &["release", "--file", "-"], &fleet.stdout)
        .await
        .exits(0)
        .saying("Released 200.");
    is_blocked_there_alone(&tokens[0]).await;
    agent(&app, &home(0), &["rotate-key"]).await.exits(0);
    is_blocked_there_alone(&enrol(0, &code).await).await;

    // Nor does a new account: with the same domain for a new passport, or with another for an old one.
    let again = register(&app, "acme-again").await;
    prove(&again, "example.com").await;
    is_blocked_there_alone(&enrol(FLEET, &join_code(&again).await).await).await;
    let renamed = register(&app, "renamed").await;
    prove(&renamed, "example.org").await;
    let moved = enrol(1, &join_code(&renamed).await).await;
    has!(verify(&forum, &moved).await["owner"], { "name": "example.org" });
    is_blocked_there_alone(&moved).await;
}
