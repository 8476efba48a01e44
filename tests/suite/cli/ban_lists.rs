//! `moltid platform block --file`. The forms of a list are in `tests/vectors/ban_lists.json`.

use moltid_tests::binaries::Ran;
use moltid_tests::*;

use crate::cli::platform::with_key;
use crate::operator::admin::admin;

async fn import(platform: &Platform, verb: &str, list: &str) -> Ran {
    with_key(platform, &[verb, "--file", "-", "--json"], list).await
}

async fn blocked(platform: &Platform) -> Vec<String> {
    let page = platform.call(Route::Blocks, json!({})).await.ok();
    let blocks = page["blocks"].as_array().unwrap();
    blocks
        .iter()
        .map(|block| block["passport_id"].text())
        .collect()
}

#[tokio::test]
async fn every_list_of_blocks_that_we_print_imports_and_a_list_of_ratings_does_not() {
    let (app, forum, member) = TestApp::trio().await;
    let shop = app.platform("shop").await;
    let ids = ["a", "b", "c"].map(|digit| digit.repeat(64));
    forum
        .call(Route::Block, json!({ "passport_ids": ids }))
        .await
        .ok();
    forum.rate(&member, 1).await;
    let lists = [
        with_key(&forum, &["blocks"], "").await.stdout,
        with_key(&forum, &["blocks", "--json"], "").await.stdout,
        forum.call(Route::Blocks, json!({})).await.body.to_string(),
        admin(&app, &["export", "platform", "forum"]).await.stdout,
    ];
    for list in lists {
        import(&shop, "block", &list).await.exits(0);
        assert_eq!(blocked(&shop).await, ids, "{list}");
        has!(import(&shop, "unblock", &list).await.json(), { "changed": 3 });
    }

    let ratings = with_key(&forum, &["attestations", "--json"], "")
        .await
        .stdout;
    import(&shop, "block", &ratings)
        .await
        .exits(2)
        .saying("not a whole list of blocks");
    assert_eq!(blocked(&shop).await, [""; 0]);

    let first_page = forum.call(Route::Blocks, json!({ "limit": 1 })).await.body;
    import(&shop, "block", &first_page.to_string())
        .await
        .exits(0)
        .saying("not the whole list");
}

#[tokio::test]
async fn an_id_after_a_hash_is_named_and_not_blocked() {
    let (_, forum, _) = TestApp::trio().await;
    let [first, second] = ["a", "b"].map(|digit| digit.repeat(64));
    import(&forum, "block", &format!("{first}\n# {second}\n"))
        .await
        .exits(0)
        .saying("row 2: is a comment");
    import(&forum, "block", &format!("{first}\n#2 {second}\n"))
        .await
        .exits(1)
        .saying("row 2: starts with #");
    assert_eq!(blocked(&forum).await, [first]);
}

#[tokio::test]
async fn many_bad_rows_are_counted_and_not_all_printed() {
    let (_, forum, agent) = TestApp::trio().await;
    let list = format!("{}\n{}", agent.id, "oops\n".repeat(5_000));
    let ran = import(&forum, "block", &list).await;
    has!(ran.exits(1).saying("4900 more rows").json(), { "changed": 1, "unreadable_count": 5_000 });
    assert_eq!(ran.json()["unreadable"].as_array().unwrap().len(), 100);
    assert_eq!(ran.stderr.lines().count(), 101);
}
