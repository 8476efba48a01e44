//! Checks `template.yaml`, the binaries and `events/` against the code. The proxy checks the IAM policies in every test.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use moltid_functions::domain::feed::webhook::Delivery;
use moltid_functions::settings::Settings;
use moltid_functions::sync::lock;
use moltid_functions::table::TTL;
use moltid_functions::workers::WorkerLateEvents;
use moltid_shared::api::workers::{DEPLOY_CANARY, WORKERS};
use moltid_tests::binaries::{checkout, committed};
use moltid_tests::template::{FUNCTIONS, GRANTS, TEMPLATE};
use moltid_tests::*;

fn stems(folder: &str) -> BTreeSet<String> {
    let files = checkout()
        .join(folder)
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file());
    files
        .map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned())
        .collect()
}

#[test]
fn functions_binaries_and_events_match_the_route_table() {
    let routes = Route::ALL
        .iter()
        .map(|route| (route.binary(), (route.method(), route.path())));
    let routes: BTreeMap<_, _> = routes
        .chain([("site-not-found", ("ANY", "$default"))])
        .collect();
    let binaries: BTreeSet<_> = routes
        .keys()
        .copied()
        .chain(WORKERS.iter().map(|spec| spec.binary))
        .map(str::to_owned)
        .collect();
    assert_eq!(
        [
            stems("functions/src/bin"),
            stems("events"),
            FUNCTIONS.keys().cloned().collect()
        ],
        [(); 3].map(|()| binaries.clone())
    );
    for (binary, (method, path)) in routes {
        // An asset's path may have folders in it.
        let gateway_path = path.replace("{file}", "{file+}");
        has!(FUNCTIONS[binary]["Events"]["Route"]["Properties"], { "Method": method, "Path": gateway_path });
        if method == "GET" {
            has!(FUNCTIONS[binary]["Events"]["Head"]["Properties"], { "Method": "HEAD", "Path": gateway_path });
        }
        let event: Value =
            serde_json::from_str(&committed(&format!("events/{binary}.json"))).unwrap();
        assert_eq!(
            event["routeKey"],
            if path == "$default" {
                path.into()
            } else {
                format!("{method} {path}")
            }
        );
    }
    for throttled in TEMPLATE["Resources"]["Api"]["Properties"]["RouteSettings"]
        .as_object()
        .unwrap()
        .keys()
    {
        assert!(
            Route::ALL
                .iter()
                .any(|route| *throttled == format!("{} {}", route.method(), route.path()))
        );
    }
}

#[tokio::test]
async fn the_tables_keys_index_and_ttl_match_the_local_one() {
    let app = TestApp::new().await;
    let template = &TEMPLATE["Resources"]["Table"]["Properties"];
    let local = app.table.call("DescribeTable", json!({})).await["Table"].take();
    has!(local, { "KeySchema": template["KeySchema"], "AttributeDefinitions": template["AttributeDefinitions"] });
    assert_has(
        &local["GlobalSecondaryIndexes"][0],
        template["GlobalSecondaryIndexes"][0].clone(),
    );
    assert_eq!(
        [template, &local].map(|table| table["GlobalSecondaryIndexes"].as_array().unwrap().len()),
        [1, 1]
    );
    assert_eq!(
        template["TimeToLiveSpecification"],
        json!({ "AttributeName": TTL, "Enabled": true })
    );
}

#[test]
fn every_setting_has_a_parameter_with_its_default_and_its_range() {
    let variables = &TEMPLATE["Globals"]["Function"]["Environment"]["Variables"];
    let asked = Mutex::new(Vec::new());
    let parameter =
        |name: &str| &TEMPLATE["Parameters"][variables[name].as_str().unwrap_or_default()];
    let plain = |value: &Value| {
        Some(value.to_string().trim_matches('"').to_owned()).filter(|_| !value.is_null())
    };
    let deployed = Settings::read(&|name| {
        lock(&asked).push(name.to_owned());
        plain(&parameter(name)["Default"])
    });
    assert_eq!(
        format!("{deployed:?}"),
        format!("{:?}", Settings::read(&|_| None))
    );
    for name in lock(&asked).iter() {
        assert!(!variables[name].is_null(), "{name}");
        let takes = |value: i64| {
            Settings::read(&|asked| (asked == name).then(|| value.to_string())).is_ok()
        };
        if let Some((least, most)) = parameter(name)["MinValue"]
            .as_i64()
            .zip(parameter(name)["MaxValue"].as_i64())
        {
            assert_eq!(
                [least - 1, least, most, most + 1].map(takes),
                [false, true, true, false],
                "{name}"
            );
        }
    }
    let required = TEMPLATE["Parameters"]
        .as_object()
        .unwrap()
        .iter()
        .filter(|(_, parameter)| parameter["Default"].is_null());
    assert_eq!(
        required.map(|(name, _)| name).collect::<Vec<_>>(),
        ["MailFrom"]
    );
    let local: Value = serde_json::from_str(&committed("sam-local.json")).unwrap();
    assert!(
        local["Parameters"]
            .as_object()
            .unwrap()
            .keys()
            .all(|name| !variables[name].is_null())
    );
}

#[tokio::test]
async fn no_function_is_granted_an_action_that_it_never_uses() {
    let app = TestApp::on_lambda(&[]).await;
    let mut used: BTreeMap<_, _> = GRANTS
        .keys()
        .map(|binary| (binary.clone(), BTreeSet::new()))
        .collect();
    let mut note = |app: &TestApp| {
        for call in app
            .proxy
            .take_calls()
            .iter()
            .filter(|call| call.caller != "local")
        {
            used.get_mut(&call.caller).unwrap().extend(call.actions());
        }
    };
    // On a new table, whichever signer starts first publishes the key.
    for signer in [Route::Solve, Route::ScopeToken, Route::OAuthToken] {
        let new = TestApp::on_lambda(&[]).await;
        new.send("POST", &signer.path_for("forum"), &[], "").await;
        note(&new);
    }
    // Each route's event runs twice: the second time, its audit trails are full, so it deletes an entry.
    for (route, event) in crate::contract::lambda::live_events(&app).await {
        let before = app.table.rows().await;
        app.functions().invoke(route.binary(), &event).await;
        let is_changed_trail =
            |row: &Value| row["pk"]["S"].text().starts_with("TRAIL#") && !before.contains(row);
        let trails: Vec<_> = app
            .table
            .rows()
            .await
            .into_iter()
            .filter(is_changed_trail)
            .collect();
        app.table.restore(&before).await;
        for mut trail in trails {
            trail["entries"] = json!({ "L": vec![json!({ "S": "old" }); 20] });
            app.table.call("PutItem", json!({ "Item": trail })).await;
        }
        app.functions().invoke(route.binary(), &event).await;
    }
    let agent = app.agent().await;
    for _ in 0..2 {
        agent.link(7).await;
        app.tell_bot(7, &format!("/unlink {}", agent.id)).await;
        // The second unlink meets a passport that is not linked, as it would in a race with a new link.
        agent.link(7).await;
        app.table
            .edit(&format!("PASSPORT#{}", agent.id), "PROFILE", |row| {
                drop(row.as_object_mut().unwrap().remove("telegram"))
            })
            .await;
        app.tell_bot(7, &format!("/unlink {}", agent.id)).await;
    }
    let rsa = &app.operator.parts.signer.rsa;
    rsa.create_if_missing(app.service()).await.unwrap();
    let shop = app.platform("shop").await;
    shop.configure(json!({ "token_algorithm": "RS256" })).await;
    let assertion = agent.assertion(&shop, json!({ "aud": "https://id.example.com/oauth/shop" }));
    assert_eq!(shop.redeem(&assertion, json!({})).await.status, 200);
    note(&app);
    note(&with_limits_owners_and_workers().await);
    note(&with_events_and_webhooks().await);
    // `operator::deploy_check` does the same for the canary.
    let canary = DEPLOY_CANARY.binary;
    used.insert(canary.into(), GRANTS[canary].clone());
    assert_eq!(used, *GRANTS);
}

/// Takes the paths that no sample event does. It is on the local server, whose clock can move.
async fn with_limits_owners_and_workers() -> TestApp {
    let (app, forum, agent) = TestApp::with_site().await;
    let tier = json!({ "name": "anyone", "limit": { "calls": 9, "seconds": 60 } });
    forum.configure(json!({ "tiers": [tier] })).await;
    forum.every_door(&agent).await;
    for at in [START, START + DAY] {
        let visit = activity::visit("forum", &agent.id, "allowed", at);
        app.deliver(&[visit]).await.unwrap();
    }
    // Each takes the domain from the one before, whose trail is full.
    for name in ["seller", "buyer"] {
        app.advance(SECOND);
        app.owner(name, "example.com").await;
        fill_trails(&app).await;
    }
    forum.set_all_paused(true).await.ok();
    app.publish("example.com", &[]).await;
    for _ in 0..2 {
        app.advance(7 * DAY);
        app.check_proofs().await.unwrap();
    }
    app
}

async fn fill_trails(app: &TestApp) {
    let is_trail = |row: &Value| row["pk"]["S"].text().starts_with("TRAIL#");
    for mut trail in app.table.rows().await.into_iter().filter(is_trail) {
        trail["entries"] = json!({ "L": vec![json!({ "S": "old" }); 20] });
        app.table.call("PutItem", json!({ "Item": trail })).await;
    }
}

/// The stream sends one flag, and the scheduled worker another. The webhook fails, and is then disabled.
async fn with_events_and_webhooks() -> TestApp {
    let app = TestApp::new().await;
    let (owner, shop) = (app.platform("owner").await, app.platform("shop").await);
    let (endpoint, _) = owner.subscribe().await;
    fill_trails(&app).await;
    owner.webhook(json!({ "rotate_secret": true })).await;
    endpoint.answer_with(500);
    shop.rate(&owner.member().await, -1).await;
    app.run_workers().await;
    app.advance(DAY);
    shop.rate(&owner.member().await, -1).await;
    for _ in 0..2 {
        app.advance(HOUR);
        app.run_worker::<WorkerLateEvents>(json!({})).await;
    }
    endpoint.answer_with(410);
    app.run_workers().await;
    app
}

#[test]
fn only_the_signers_and_the_deploy_can_write_the_key_ring() {
    let writers = GRANTS
        .iter()
        .filter(|(_, actions)| actions.iter().any(|action| action.ends_with("SIGNINGKEYS")));
    assert_eq!(
        writers
            .map(|(binary, _)| binary.as_str())
            .collect::<Vec<_>>(),
        [
            "agent-scope-token",
            "agent-solve",
            "deploy-canary",
            "oauth-token"
        ]
    );
}

#[test]
fn every_door_has_an_alarm_on_its_throttles_and_one_on_its_latency() {
    let resources = TEMPLATE["Resources"].as_object().unwrap();
    for door in Route::ALL.iter().filter(|route| route.spec().is_door()) {
        let watches_door = |resource: &&Value| {
            let function = resource["Properties"]["Dimensions"][0]["Value"].as_str();
            let function = &TEMPLATE["Resources"][function.unwrap_or_default()];
            function["Metadata"]["BuildProperties"]["Binary"] == door.binary()
        };
        let metrics = (resources.values().filter(watches_door))
            .map(|alarm| alarm["Properties"]["MetricName"].text());
        assert_eq!(
            BTreeSet::from_iter(metrics),
            ["Duration", "Throttles"].map(String::from).into(),
            "{door:?}"
        );
    }
}

fn properties(resource: &str) -> &'static Value {
    &TEMPLATE["Resources"][resource]["Properties"]
}

fn sample(binary: &str) -> Value {
    serde_json::from_str(&committed(&format!("events/{binary}.json"))).unwrap()
}

fn sample_delivery() -> Delivery {
    serde_json::from_str(&sample("worker-webhooks")["Records"][0]["body"].text()).unwrap()
}

#[test]
fn the_stream_of_whichever_table_is_used_reaches_the_worker_with_bounded_retries() {
    has!(properties("Table"), { "StreamSpecification": { "StreamViewType": "KEYS_ONLY" } });
    for resource in ["WorkerEvents", "WorkerEventsTrigger"] {
        assert_eq!(TEMPLATE["Resources"][resource]["Condition"], Value::Null);
    }
    has!(properties("WorkerEventsTrigger"), {
        "EventSourceArn": "DeployCheck",
        "StartingPosition": "TRIM_HORIZON",
        "FunctionResponseTypes": ["ReportBatchItemFailures"],
        "BisectBatchOnFunctionError": true,
        "MaximumRetryAttempts": 3,
        "MaximumRecordAgeInSeconds": 3600,
        "DestinationConfig": { "OnFailure": { "Destination": "WorkerEventsDeadLetters.Arn" } },
    });
}

#[test]
fn the_queue_keeps_a_delivery_through_all_of_its_tries() {
    let delivery = sample_delivery();
    let mut now = delivery.queued_at;
    let mut receives = 1;
    while let Some(gap) = delivery.next_gap(now) {
        now = now + gap;
        receives += 1;
    }
    let queue = properties("WorkerWebhooksQueue");
    let retention = |queue: &Value| queue["MessageRetentionPeriod"].as_u64().unwrap();
    assert!(now.since(delivery.queued_at).as_secs() < retention(queue));
    assert!(retention(queue) < retention(properties("WorkerWebhooksDeadLetters")));
    assert!(receives < queue["RedrivePolicy"]["maxReceiveCount"].as_u64().unwrap());
}

#[test]
fn webhooks_leave_most_of_a_new_accounts_concurrency_and_no_function_reserves_any() {
    has!(properties("WorkerWebhooksTrigger"), { "ScalingConfig": { "MaximumConcurrency": "WebhookConcurrency" } });
    let cap = &TEMPLATE["Parameters"]["WebhookConcurrency"]["Default"];
    assert!(cap.as_u64().unwrap() < 10 / 2);
    assert!(!committed("template.yaml").contains("ReservedConcurrentExecutions"));
}

#[tokio::test]
async fn the_stream_and_queue_workers_read_their_sample_records_and_report_no_failure() {
    let app = TestApp::on_lambda(&[]).await;
    for binary in ["worker-events", "worker-webhooks"] {
        let answer = app.functions().answer(binary, &sample(binary)).await;
        assert_eq!(answer, json!({ "batchItemFailures": [] }));
    }
    let calls = app.proxy.take_calls();
    let requests = String::from_iter(calls.iter().map(|call| call.request.to_string()));
    let row = sample("worker-events")["Records"][0]["dynamodb"]["Keys"]["pk"]["S"].text();
    for key in [row, format!("DELIVERY#{}", sample_delivery().account)] {
        assert!(requests.contains(&key), "{key} was not read");
    }
}

#[test]
fn every_dead_letter_queue_and_metric_filter_of_the_workers_has_an_alarm() {
    let resources = TEMPLATE["Resources"].as_object().unwrap();
    let is_alarm = |resource: &&Value| resource["Type"] == "AWS::CloudWatch::Alarm";
    let alarms = resources.values().filter(is_alarm);
    let alarms = Vec::from_iter(alarms.map(|alarm| &alarm["Properties"]));
    for queue in resources
        .keys()
        .filter(|name| name.ends_with("DeadLetters"))
    {
        let name = format!("{queue}.QueueName");
        let watches = |alarm: &&Value| alarm["Dimensions"][0]["Value"] == name;
        assert!(alarms.iter().any(watches), "{queue}");
    }
    for filter in ["EventsLeftByStreamFilter", "LateEventFailuresFilter"] {
        let metric = &properties(filter)["MetricTransformations"][0];
        let watches = |alarm: &&Value| {
            alarm["MetricName"] == metric["MetricName"]
                && alarm["Namespace"] == metric["MetricNamespace"]
        };
        assert!(alarms.iter().any(watches), "{filter}");
    }
}

#[test]
fn the_runbook_explains_every_alarm() {
    let runbook = committed("docs/operating/operations.md");
    let resources = TEMPLATE["Resources"].as_object().unwrap();
    for (name, resource) in resources {
        let is_a_doors = name.ends_with("ThrottleAlarm") || name.ends_with("LatencyAlarm");
        if resource["Type"] == "AWS::CloudWatch::Alarm" && !is_a_doors {
            assert!(runbook.contains(&format!("`{name}`")), "{name}");
        }
    }
}
