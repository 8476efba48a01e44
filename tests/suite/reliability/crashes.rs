//! `kill -9` of the real `moltid serve`, under writes.

use std::cell::RefCell;

use moltid_tests::binaries::{Served, moltid, run};
use moltid_tests::*;

/// What the server has acknowledged about one agent.
#[derive(Clone, Default)]
struct Acknowledged {
    key: Value,
    agent: Value,
    rated: bool,
    revoked: bool,
}

/// Ends when the server does. `written` is told of each acknowledgement.
async fn write(url: &str, stories: &RefCell<Vec<Acknowledged>>, written: impl Fn()) -> Option<()> {
    loop {
        let post = async |path, body| Served::post(url, path, body).await.inspect(|_| written());
        let key = post(
            "/dev/platform",
            json!({ "name": format!("site{}", fastrand::u64(..)) }),
        )
        .await?["api_key"]
            .take();
        let at = stories.borrow().len();
        stories.borrow_mut().push(Acknowledged {
            key: key.clone(),
            ..Acknowledged::default()
        });
        let agent = post("/dev/agent", json!({ "telegram": "owner" })).await?;
        stories.borrow_mut()[at].agent = agent.clone();
        post(
            Route::Attest.path(),
            json!({ "api_key": key, "passport_id": agent["passport_id"], "rating": 1 }),
        )
        .await?;
        stories.borrow_mut()[at].rated = true;
        let token = post(
            Route::ScopeToken.path(),
            json!({ "passport_token": agent["passport_token"], "audience": key.text().split('_').nth(2) }),
        )
        .await?;
        post(
            Route::Revoke.path(),
            json!({ "api_key": key, "passport_token": token["passport_token"] }),
        )
        .await?;
        let story = &mut stories.borrow_mut()[at];
        (story.agent["scoped"], story.revoked) = (token["passport_token"].clone(), true);
    }
}

async fn assert_holds(
    url: &str,
    Acknowledged {
        key,
        agent,
        rated,
        revoked,
    }: &Acknowledged,
) {
    let gate = async |token: &Value| {
        Served::post(
            url,
            Route::Verify.path(),
            json!({ "api_key": key, "passport_token": token.as_str().unwrap_or("") }),
        )
        .await
        .unwrap()
    };
    let answer = gate(&agent["passport_token"]).await;
    assert_eq!(answer["allowed"], agent.is_object());
    assert!(!rated || answer["trust_score"] == 11.01, "{answer}");
    assert!(!revoked || gate(&agent["scoped"]).await["denial_code"] == "token_revoked");
}

#[tokio::test]
async fn fifty_kills_lose_no_acknowledged_write() {
    let folder = tempfile::tempdir().unwrap();
    let stories = RefCell::default();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..50 {
        let mut served = Served::start(folder.path()).await;
        let (written, mut count) = tokio::sync::mpsc::unbounded_channel();
        let url = served.url.clone();
        let writers = futures_util::future::join_all(
            (0..4).map(|_| write(&url, &stories, || written.send(()).unwrap())),
        );
        let kill = async {
            for _ in 0..random.u32(1..40) {
                count.recv().await;
            }
            served.kill().await;
        };
        tokio::join!(writers, kill);
    }
    let served = Served::start(folder.path()).await;
    let stories = stories.take();
    assert!(stories.iter().filter(|story| story.revoked).count() > 20);
    for story in &stories {
        assert_holds(&served.url, story).await;
    }
    run(&mut moltid(&["admin", "--endpoint", &served.url, "check"]))
        .await
        .exits(0)
        .saying(" 0 differences");
}
