//! Injects each fault at each of a route's calls to AWS, both as a single failure and as a lasting outage.
//!
//! The table afterwards is either as it was or as a clean call leaves it, never in between, and a success means the
//! second. After a 503, trying again ends as a clean call would have.

use std::collections::BTreeSet;
use std::time::Duration;

use moltid_tests::doors::{PAGE, form, token_request};
use moltid_tests::proxy::Fault;
use moltid_tests::*;

/// For the trials that wait for a time-out.
const SHORT_TIMEOUT: Duration = Duration::from_millis(60);

/// The rows with what is random masked: versions, and the hashes and ids that `before` does not have.
fn comparable_rows(rows: &[Value], before: &[Value]) -> Vec<String> {
    let words = |c: char| !c.is_ascii_alphanumeric();
    let before = json!(before).to_string();
    let known: BTreeSet<_> = before.split(words).collect();
    let masked = |row: &Value| {
        let mut row = row.clone();
        row["rev"].take();
        let is_random = |word: &str| word.len() >= 16 && !known.contains(word);
        row.to_string()
            .split(words)
            .map(|word| if is_random(word) { "*" } else { word })
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut shapes: Vec<_> = rows.iter().map(masked).collect();
    shapes.sort();
    shapes
}

fn comparable_reply(reply: &Reply) -> (u16, Value) {
    let mut body = reply.body.clone();
    let data = if body["data"].is_object() {
        &mut body["data"]
    } else {
        &mut body
    };
    if let Some(data) = data.as_object_mut() {
        data.retain(|name, _| !RANDOM_FIELDS.contains(&name.as_str()));
    }
    (reply.status, body)
}

/// What it means to send the request again after it has taken effect.
#[derive(PartialEq)]
enum Repeat {
    ChangesNothing,
    /// It is a request of its own: another challenge, mail, code or guess.
    HasANewEffect,
}

/// A route with a parameter is `forum`'s, unless the fields name a passport. Forward auth's fields are its headers.
async fn send(app: &TestApp, route: Route, fields: &Value) -> Reply {
    let path = route.path_for(fields["passport_id"].as_str().unwrap_or("forum"));
    match route {
        Route::OAuthToken | Route::OAuthIntrospect => {
            app.send("POST", &path, &[], form(fields)).await
        }
        _ if path != route.path() => {
            let headers = fields.as_object().unwrap().iter();
            let headers: Vec<_> = headers
                .map(|(name, value)| (name.as_str(), value.as_str().unwrap()))
                .collect();
            app.send("GET", &path, &headers, "").await
        }
        _ => app.post(route, fields.clone()).await,
    }
}

async fn survives(app: &TestApp, route: Route, body: Value, repeat: Repeat) {
    let before = app.table.rows().await;
    let mails = app.mail().len();
    let state = async || comparable_rows(&app.table.rows().await, &before);
    let untouched = state().await;
    let clean = app.another().await;
    let right = comparable_reply(&send(&clean, route, &body).await);
    let done = state().await;
    let calls = clean.proxy.take_calls();
    let mails_each = app.mail().len() - mails;
    assert!(right.0 != 503 && !calls.is_empty());
    for (at, call) in calls.iter().enumerate() {
        let faults = Fault::ALL
            .into_iter()
            .filter(|fault| fault.applies_to(&call.operation));
        for (fault, lasting) in faults.flat_map(|fault| [(fault, false), (fault, true)]) {
            let trial = format!(
                "{fault:?} at call {at} ({}), lasting: {lasting}",
                call.operation
            );
            app.table.restore(&before).await;
            let waits = fault.hangs()
                || (lasting
                    && matches!(
                        fault,
                        Fault::Conflict | Fault::Unprocessed | Fault::AllUnprocessed
                    ));
            let faulty = if waits {
                app.another_with_timeout(SHORT_TIMEOUT).await
            } else {
                app.another().await
            };
            let mails = app.mail().len();
            faulty
                .proxy
                .plan(move |n, _| (n == at || (lasting && n > at)).then_some(fault));
            let reply = send(&faulty, route, &body).await;
            faulty.proxy.close().await;
            let after = state().await;
            assert!(
                app.mail().len() - mails <= mails_each,
                "{trial}: a mail went twice"
            );
            if reply.status != 503 {
                assert_eq!(
                    (comparable_reply(&reply), after),
                    (right.clone(), done.clone()),
                    "{trial}"
                );
                continue;
            }
            assert!(
                reply.code().ends_with("unavailable") && reply.headers.contains_key("retry-after")
            );
            assert!(
                lasting || waits || call.operation == "SendEmail",
                "{trial}: one fault should be retried"
            );
            assert!(
                after == untouched || after == done,
                "{trial}: half done: {after:#?}"
            );
            if after == untouched || repeat == Repeat::ChangesNothing {
                let again = comparable_reply(&send(&app.another().await, route, &body).await);
                assert!(
                    again.0 < 500 && (again == right || after != untouched),
                    "{trial}: then {again:?}"
                );
                assert_eq!(state().await, done, "{trial}: after trying again");
            }
        }
    }
}

/// A test for each request, on a service where `forum` has rated `agent`, and account 7 vouches for it.
macro_rules! requests {
    (($app:ident, $forum:ident, $agent:ident) $($name:ident: $route:ident $repeat:ident $body:expr;)*) => {$(
        #[tokio::test]
        async fn $name() {
            let ($app, $forum, $agent) = TestApp::with_site().await;
            $forum.rate(&$agent, 1).await;
            $agent.link(7).await;
            let body = $body;
            survives(&$app, Route::$route, body, Repeat::$repeat).await;
        }
    )*};
}

fn recovery() -> Value {
    json!({ "name": "forum", "contact_email": "forum@example.com", "recover": true })
}

async fn mailed(app: &TestApp, request: Value, code: fn(&TestApp) -> String) -> Value {
    json!({ "platform_id": app.post(Route::RequestOtp, request).await.ok()["platform_id"], "otp": code(app) })
}

fn shop() -> Value {
    json!({ "name": "shop", "contact_email": "shop@example.com" })
}

async fn after<T>(step: impl Future<Output = T>, body: Value) -> Value {
    step.await;
    body
}

async fn appealed(forum: &Platform, agent: &Agent) {
    forum.flag(agent, "Spam").await;
    agent.appeal(forum, "Fixed").await.created();
}

/// A notice may fail without failing its appeal, so it has a test of its own.
async fn flagged_after_the_days_notice(forum: &Platform, agent: &Agent) {
    appealed(forum, &forum.app.agent().await).await;
    forum.flag(agent, "Spam").await;
}

requests! {
    (app, forum, agent)
    request_otp: RequestOtp HasANewEffect shop();
    request_recovery: RequestOtp HasANewEffect recovery();
    verify_otp: VerifyOtp ChangesNothing mailed(&app, shop(), TestApp::last_code).await;
    verify_wrong_otp: VerifyOtp HasANewEffect mailed(&app, shop(), TestApp::wrong_code).await;
    verify_recovery: VerifyOtp ChangesNothing mailed(&app, recovery(), TestApp::last_code).await;
    verify: Verify ChangesNothing json!({ "api_key": forum.key, "passport_token": agent.token });
    verify_revoked: Verify ChangesNothing after(forum.revoke(&agent.token), json!({ "api_key": forum.key, "passport_token": agent.token })).await;
    lookup_flagged: Lookup ChangesNothing after(forum.rate(&agent, -1), json!({ "api_key": forum.key, "passport_id": agent.id, "trusted_platforms": [] })).await;
    attest: Attest ChangesNothing json!({ "api_key": forum.key, "passport_id": agent.id, "rating": -1 });
    attestations: Attestations ChangesNothing after(forum.rate(&app.agent().await, 0), json!({ "api_key": forum.key })).await;
    revoke: Revoke ChangesNothing json!({ "api_key": forum.key, "passport_token": agent.token, "reason": "spam" });
    rotate_key: RotateKey ChangesNothing json!({ "api_key": forum.key, "grace_seconds": 60 });
    challenge: Challenge HasANewEffect json!({ "public_key": agent.public_key, "passport_id": agent.id });
    solve: Solve ChangesNothing agent.answer().await;
    verify_token: VerifyToken ChangesNothing json!({ "passport_token": agent.token });
    heartbeat: Heartbeat ChangesNothing json!({ "passport_token": agent.token });
    scope_token: ScopeToken ChangesNothing json!({ "passport_token": agent.token, "audience": "forum" });
    revoke_tokens: RevokeTokens ChangesNothing json!({ "passport_token": agent.token });
    telegram_connect: TelegramConnect HasANewEffect json!({ "passport_token": agent.token, "telegram_handle": "owner_8" });
    telegram_verify: TelegramVerify ChangesNothing json!({ "passport_token": agent.token });
    webhook_link: TelegramWebhook ChangesNothing update(8, &agent.connect(8).await);
    webhook_unlink: TelegramWebhook ChangesNothing update(7, &format!("/unlink {}", agent.id));
    jwks: Jwks ChangesNothing json!({});
    rsa_jwks: RsaJwks ChangesNothing json!({});
    me: Me ChangesNothing json!({ "api_key": forum.key });
    configure: Configure ChangesNothing json!({ "api_key": forum.key, "policy": { "min_trust": 2 } });
    create_key: CreateKey ChangesNothing json!({ "api_key": forum.key, "name": "proxy", "role": "gate" });
    delete_key: DeleteKey ChangesNothing after(forum.named_key("proxy", "gate"), json!({ "api_key": forum.key, "name": "proxy" })).await;
    forward_auth_denied: ForwardAuth ChangesNothing after(forum.configure(json!({ "policy": { "min_positive_ratings": 2, "trusted_platforms": [] } })), json!({ "x-moltid-key": forum.key, "authorization": format!("Bearer {}", agent.token) })).await;
    verify_signed: Verify ChangesNothing json!({ "api_key": forum.key, "signed_request": { "method": "GET", "url": PAGE, "headers": agent.signed().headers().into_iter().collect::<Value>() } });
    oauth_token: OAuthToken ChangesNothing token_request(&agent.assertion(&forum, json!({})), json!({}));
    oauth_introspect: OAuthIntrospect ChangesNothing json!({ "client_secret": forum.key, "token": agent.token });
    oauth_metadata: OAuthMetadata ChangesNothing json!({});
    rotate_agent_key: RotateAgentKey ChangesNothing agent.rotation_request(&agent.with_new_key());
    rotate_by_recovery_key: RotateAgentKey ChangesNothing agent.recovery_key().await.rotation_request(&agent.with_new_key());
    guardian: Guardian ChangesNothing agent.guardian_request(&app.unenrolled_agent());
    webhook_recover: TelegramWebhook ChangesNothing after(agent.guard_with(7), update(7, &agent.with_new_key().recover_line())).await;
    webhook_lock: TelegramWebhook ChangesNothing after(agent.guard_with(7), update(7, &format!("/lock {}", agent.id))).await;
    webhook_release: TelegramWebhook ChangesNothing after(agent.guard_with(7), update(7, &format!("/release {}", agent.id))).await;
    own_flags: OwnFlags ChangesNothing after(appealed(&forum, &agent), json!({ "passport_token": agent.token })).await;
    appeal: Appeal ChangesNothing after(flagged_after_the_days_notice(&forum, &agent), json!({ "passport_token": agent.token, "platform_id": "forum", "text": "Fixed" })).await;
    flags: Flags ChangesNothing after(forum.flag(&agent, "Spam"), json!({ "api_key": forum.key, "passport_id": agent.id })).await;
    appeals: Appeals ChangesNothing after(appealed(&forum, &agent), json!({ "api_key": forum.key })).await;
    uphold_flag: AnswerAppeal ChangesNothing after(appealed(&forum, &agent), json!({ "api_key": forum.key, "passport_id": agent.id, "uphold": true })).await;
    lift_flag: AnswerAppeal ChangesNothing after(appealed(&forum, &agent), json!({ "api_key": forum.key, "passport_id": agent.id, "uphold": false })).await;
    block: Block ChangesNothing json!({ "api_key": forum.key, "passport_ids": [agent.id, app.unenrolled_agent().id] });
    unblock: Block ChangesNothing after(forum.set_blocked(&[&agent.id], true), json!({ "api_key": forum.key, "passport_ids": [agent.id], "blocked": false })).await;
    blocks: Blocks ChangesNothing after(forum.start_blocking(), json!({ "api_key": forum.key })).await;
    activity: Activity ChangesNothing json!({ "api_key": forum.key });
    visitors: Visitors ChangesNothing after(app.deliver(&[activity::visit("forum", &agent.id, "allowed", START)]), json!({ "api_key": forum.key })).await;
    preview: Preview ChangesNothing after(app.deliver(&[activity::visit("forum", &agent.id, "allowed", START)]), json!({ "api_key": forum.key, "policy": { "min_trust": 9 } })).await;
    verify_blocked: Verify ChangesNothing after(forum.set_blocked(&[&agent.id], true), json!({ "api_key": forum.key, "passport_token": agent.token })).await;
    directory: Directory ChangesNothing after(forum.configure(json!({ "listing": { "description": "Fair", "url": PAGE } })), json!({ "api_key": forum.key })).await;
    change_contact: ChangeContact HasANewEffect json!({ "api_key": forum.key, "contact_email": "new@example.org" });
    confirm_contact: ConfirmContact ChangesNothing crate::routes::platform::change_contact::start(&forum).await;
    remove_proof: Prove ChangesNothing json!({ "api_key": app.owner("acme", "example.com").await.key, "remove": true });
    join_code: NewJoinCode HasANewEffect json!({ "api_key": forum.key });
    join: Join ChangesNothing agent.join_request(&forum.join_code().await);
    owned_agents: OwnedAgents ChangesNothing after(forum.member(), json!({ "api_key": forum.key })).await;
    pause: UpdateAgents ChangesNothing json!({ "api_key": forum.key, "passport_ids": [forum.member().await.id], "paused": true });
    pause_all: UpdateAgents ChangesNothing json!({ "api_key": forum.key, "all_paused": true });
    release: UpdateAgents ChangesNothing json!({ "api_key": forum.key, "passport_ids": [forum.member().await.id], "release": true });
    block_owner: Block ChangesNothing json!({ "api_key": forum.key, "owner_ids": ["domain:example.com"] });
    verify_blocked_owner: Verify ChangesNothing after(forum.set_owner_blocked("example.com", true), json!({ "api_key": forum.key, "passport_token": app.owner("acme", "example.com").await.member().await.token })).await;
    events: Events ChangesNothing after(app.run_workers(), json!({ "api_key": forum.key })).await;
    set_webhook: Webhook ChangesNothing json!({ "api_key": forum.key, "url": "http://127.0.0.1:1/never-called" });
    agent_jwks: AgentJwks ChangesNothing json!({ "passport_id": agent.id });
}

#[tokio::test]
async fn an_answer_that_names_no_table_is_not_taken_for_absent_rows() {
    let (app, forum, agent) = TestApp::trio().await;
    forum.gate(&agent.token).await;
    app.proxy.stub(|_| Some((200, json!({}))));
    forum
        .ask(&agent.token, json!({}))
        .await
        .fails(503, "unavailable");
}
