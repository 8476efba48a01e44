//! The canary of the stack's deploy check, as its binary. `tests/deploy` has the check in a stack.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use moltid_functions::sync::lock;
use moltid_shared::api::workers::DEPLOY_CANARY;
use moltid_tests::proxy::{Call, Fault};
use moltid_tests::template::GRANTS;
use moltid_tests::*;

use super::doctor::backups;

async fn ask(app: &TestApp, table_in_use: Option<&str>, is_restored: bool) -> Value {
    let event = json!({ "table_in_use": table_in_use, "is_restored": is_restored });
    app.functions().answer(DEPLOY_CANARY.binary, &event).await
}

async fn switch(app: &TestApp) -> Value {
    ask(app, Some("the-old-table"), true).await
}

#[track_caller]
fn assert_verdict(answer: &Value, verdict: &str, cause: &str) {
    assert_eq!(answer["verdict"], verdict, "{answer}");
    assert!(answer["cause"].text().contains(cause), "{answer}");
}

async fn turn_ttl_off(app: &TestApp) {
    let off = json!({ "TimeToLiveSpecification": { "AttributeName": "ttl", "Enabled": false } });
    app.table.call("UpdateTimeToLive", off).await;
}

async fn ttl(app: &TestApp) -> Value {
    app.table.call("DescribeTimeToLive", json!({})).await["TimeToLiveDescription"]
        ["TimeToLiveStatus"]
        .take()
}

const STREAM_ARN: &str = "the-tables-stream";

/// Answers for a table that can have a stream, which the local one cannot. Like DynamoDB, it will not turn one on twice.
async fn with_stream(app: &TestApp, is_on: bool) -> impl Fn(&str) -> Option<(u16, Value)> + use<> {
    let real = app.table.call("DescribeTable", json!({})).await;
    let is_on = Mutex::new(is_on);
    move |call| match call {
        "UpdateTable" if *lock(&is_on) => Some((400, json!({ "__type": "ValidationException" }))),
        "UpdateTable" => {
            *lock(&is_on) = true;
            Some((200, json!({})))
        }
        "DescribeTable" => {
            let mut described = real.clone();
            described["Table"]["StreamSpecification"] = json!({ "StreamEnabled": *lock(&is_on) });
            described["Table"]["LatestStreamArn"] = json!(STREAM_ARN);
            Some((200, described))
        }
        _ => backups("ENABLED")(call),
    }
}

#[tokio::test]
async fn an_empty_table_passes_on_a_first_deploy_and_while_it_stays_in_use() {
    let app = TestApp::on_lambda(&[]).await;
    let own = Some(app.world.settings.table.as_str());
    app.proxy.stub(with_stream(&app, true).await);
    for (table_in_use, is_restored) in [(None, false), (own, false), (own, true)] {
        let answer = ask(&app, table_in_use, is_restored).await;
        assert_eq!(answer["verdict"], "passed", "{answer}");
    }
    let ring = app.service().table.key_ring().await.unwrap();
    assert_eq!(ring.rsa_keys.len(), 1, "only the first deploy makes a key");
}

#[tokio::test]
async fn an_upgrade_does_not_set_the_format_of_a_table_that_has_none() {
    let app = TestApp::on_lambda(&[]).await;
    app.proxy.stub(with_stream(&app, true).await);
    let answer = ask(&app, Some(&app.world.settings.table), false).await;
    assert_eq!(answer["verdict"], "passed", "{answer}");
    assert_eq!(app.table.rows().await, Vec::<Value>::new());
}

#[tokio::test]
async fn a_table_whose_rsa_key_is_in_a_lost_secret_gets_a_new_one() {
    let app = TestApp::on_lambda(&[]).await;
    ask(&app, None, false).await;
    let from_another_stack = |ring: &mut Value| {
        for key in ring["rsa_keys"]["M"].as_object_mut().unwrap().values_mut() {
            key["M"]["secret_id"] = json!({ "S": "lost" });
        }
    };
    app.table
        .edit("SIGNINGKEYS", "RING", from_another_stack)
        .await;
    assert_eq!(ask(&app, None, false).await["verdict"], "passed");
    let cold = app.another().await;
    let ring = cold.service().table.key_ring().await.unwrap();
    assert_eq!(ring.rsa_keys.len(), 2);
    assert!(ring.can_sign_rsa_with(&app.world.settings.rsa_secret_id, cold.service().now()));
}

#[tokio::test]
async fn a_switch_to_a_table_that_the_stack_has_just_made_is_refused() {
    let app = TestApp::on_lambda(&[]).await;
    let answer = ask(&app, Some("restored"), false).await;
    assert_verdict(&answer, "refused", "Set RestoredTableName=restored");
}

#[tokio::test]
async fn an_empty_restored_table_is_refused_and_left_as_it_is() {
    let app = TestApp::on_lambda(&[]).await;
    turn_ttl_off(&app).await;
    let answers = [switch(&app).await, ask(&app, None, true).await];
    let status = ttl(&app).await;
    app.service().table.enable_ttl().await.unwrap();
    for answer in answers {
        assert_verdict(&answer, "refused", "is empty");
    }
    assert_eq!(status, "DISABLED");
}

#[tokio::test]
async fn a_table_that_has_only_its_first_deploys_key_ring_is_empty() {
    let app = TestApp::on_lambda(&[]).await;
    ask(&app, None, false).await;
    assert_verdict(&switch(&app).await, "refused", "is empty");
}

#[tokio::test]
async fn a_table_that_is_missing_unfinished_or_not_moltids_is_refused() {
    let app = TestApp::on_lambda(&[]).await;
    app.platform("forum").await;
    let real = app.table.call("DescribeTable", json!({})).await;
    let with = |field: &str, value: Value| {
        let mut answer = real.clone();
        answer["Table"][field] = value;
        (200, answer)
    };
    let missing = (400, json!({ "__type": "ResourceNotFoundException" }));
    let restoring = json!({ "RestoreDateTime": 1, "RestoreInProgress": true });
    let indexing = json!([{ "IndexName": "lists", "IndexStatus": "CREATING" }]);
    let other_keys = json!([{ "AttributeName": "id", "KeyType": "HASH" }]);
    for (described, cause) in [
        (missing, "There is no table"),
        (with("TableStatus", json!("CREATING")), "is CREATING"),
        (with("TableStatus", json!("DELETING")), "is DELETING"),
        (with("RestoreSummary", restoring), "still being restored"),
        (with("GlobalSecondaryIndexes", indexing), "still building"),
        (with("GlobalSecondaryIndexes", json!([])), "is not MoltID's"),
        (with("KeySchema", other_keys), "is not MoltID's"),
    ] {
        app.proxy
            .stub(move |call| (call == "DescribeTable").then(|| described.clone()));
        assert_verdict(&switch(&app).await, "refused", cause);
    }
}

#[tokio::test]
async fn a_failed_call_and_a_later_format_are_answers_with_their_cause() {
    let app = TestApp::on_lambda(&[]).await;
    app.agent().await;
    app.proxy.fail("Scan", Fault::FailBefore);
    assert_verdict(&switch(&app).await, "failed", "Scan: InternalServerError");
    app.proxy.clear_faults();
    let later = |ring: &mut Value| ring["format"] = json!({ "N": "99" });
    app.table.edit("SIGNINGKEYS", "RING", later).await;
    assert_verdict(&switch(&app).await, "failed", "has format 99");
}

#[tokio::test]
async fn a_restored_table_gets_its_ttl_backups_and_stream_which_takes_each_of_the_canarys_rights() {
    let app = TestApp::on_lambda(&[]).await;
    app.agent().await;
    turn_ttl_off(&app).await;
    let used = Arc::new(Mutex::new(BTreeSet::new()));
    let seen = used.clone();
    app.proxy.take_calls();
    let stream = with_stream(&app, false).await;
    app.proxy.stub(move |call| {
        if call.ends_with("ContinuousBackups") || call.ends_with("Table") {
            lock(&seen).insert(format!("dynamodb:{call}"));
        }
        let updated = (call == "UpdateContinuousBackups").then(|| (200, json!({})));
        updated
            .or_else(|| backups("DISABLED")(call))
            .or_else(|| stream(call))
    });
    assert_eq!(switch(&app).await["verdict"], "passed");
    lock(&used).extend(app.proxy.take_calls().iter().flat_map(Call::actions));
    assert_eq!(*lock(&used), GRANTS[DEPLOY_CANARY.binary]);
    assert_eq!(ttl(&app).await, "ENABLED");
}

#[tokio::test]
async fn a_switch_a_new_stack_and_an_upgrade_each_turn_the_stream_on_once_and_give_its_arn() {
    let app = TestApp::on_lambda(&[]).await;
    app.agent().await;
    let own = Some(app.world.settings.table.as_str());
    for (table_in_use, is_restored) in [
        (Some("the-old-table"), true),
        (None, true),
        (own, true),
        (own, false),
    ] {
        app.proxy.stub(with_stream(&app, false).await);
        for _ in 0..2 {
            let answer = ask(&app, table_in_use, is_restored).await;
            assert_eq!(
                answer,
                json!({ "verdict": "passed", "stream_arn": STREAM_ARN })
            );
        }
    }
}

#[tokio::test]
async fn a_stream_that_is_off_or_still_starting_is_not_handed_over() {
    let app = TestApp::on_lambda(&[]).await;
    let own = Some(app.world.settings.table.as_str());
    let real = app.table.call("DescribeTable", json!({})).await;
    for (status, is_on) in [("UPDATING", true), ("ACTIVE", false)] {
        let mut described = real.clone();
        described["Table"]["TableStatus"] = json!(status);
        described["Table"]["StreamSpecification"] = json!({ "StreamEnabled": is_on });
        described["Table"]["LatestStreamArn"] = json!("the-last-stream");
        app.proxy.stub(move |call| match call {
            "DescribeTable" => Some((200, described.clone())),
            "UpdateTable" => Some((200, json!({}))),
            _ => None,
        });
        assert_verdict(
            &ask(&app, own, true).await,
            "failed",
            "waiting for the stream",
        );
    }
}

#[tokio::test]
async fn a_stream_that_cannot_be_turned_on_fails_the_check_with_its_cause() {
    let app = TestApp::on_lambda(&[]).await;
    let stream = with_stream(&app, false).await;
    app.proxy.stub(move |call| match call {
        "UpdateTable" => Some((400, json!({ "__type": "AccessDeniedException" }))),
        call => stream(call),
    });
    let answer = ask(&app, Some(&app.world.settings.table), true).await;
    assert_verdict(&answer, "failed", "UpdateTable: AccessDeniedException");
}

#[tokio::test]
async fn the_sample_event_turns_no_stream_on() {
    let app = TestApp::on_lambda(&[]).await;
    app.proxy.stub(with_stream(&app, false).await);
    assert_eq!(ask(&app, None, false).await, json!({ "verdict": "passed" }));
}
