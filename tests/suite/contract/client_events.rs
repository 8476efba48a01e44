//! The Rust client: the feed, the webhook, and checking a delivery.

use axum::response::IntoResponse;
use moltid_client::wire::events::{BadDelivery, EventType, WebhookRequest, WebhookStatus};
use moltid_client::{ApiKey, Error, EventFeed, verify_delivery};
use moltid_tests::events::Endpoint;
use moltid_tests::proxy::Fault;
use moltid_tests::*;

use crate::cli::events::change_settings;

async fn ids_to_the_end(feed: &mut EventFeed) -> Vec<String> {
    let mut ids = Vec::new();
    while let Some(event) = feed.next().await.unwrap() {
        ids.push(event.id);
    }
    ids
}

#[tokio::test]
async fn a_feed_gives_each_event_once_across_pages_an_outage_and_a_restart() {
    let (app, forum, _) = TestApp::trio().await;
    let (client, key) = (app.client().with_attempts(1), forum.key.parse().unwrap());
    change_settings(&forum, 0..103).await;
    let all = Vec::from_iter(
        forum
            .events("")
            .await
            .iter()
            .map(|event| event["id"].text()),
    );
    assert_eq!(all.len(), 103);

    let mut feed = client.event_feed(&key, None);
    for id in &all[..100] {
        assert_eq!(feed.cursor(), None);
        assert_eq!(feed.next().await.unwrap().unwrap().id, *id);
    }
    app.proxy.fail("Query", Fault::FailBefore);
    assert!(feed.next().await.unwrap_err().is_temporary());
    app.proxy.clear_faults();
    assert_eq!(feed.next().await.unwrap().unwrap().id, all[100]);
    let mut restarted = client.event_feed(&key, feed.cursor().cloned());
    assert_eq!(ids_to_the_end(&mut restarted).await, all[100..]);
    assert_eq!(ids_to_the_end(&mut feed).await, all[101..]);

    let latest = client.latest_event_cursor(&key).await.unwrap();
    change_settings(&forum, 103..104).await;
    let later = [forum.events("").await[103]["id"].text()];
    assert_eq!(ids_to_the_end(&mut feed).await, later);
    assert_eq!(
        ids_to_the_end(&mut client.event_feed(&key, Some(latest))).await,
        later
    );
}

#[tokio::test]
async fn a_feed_that_never_moves_on_is_an_error() {
    let (listener, url) = loopback().await;
    let page = json!({ "data": { "events": [], "next_cursor": "0".repeat(15), "has_more": true } });
    moltid::serve::spawn_http(listener, move |_, _| {
        std::future::ready(page.to_string().into_response())
    });
    let client = moltid_client::Client::new(&url).unwrap();
    let mut feed = client.event_feed(&"pk_live_a_b".parse().unwrap(), None);
    assert!(matches!(feed.next().await, Err(Error::Unexpected { .. })));
}

#[tokio::test]
async fn a_webhook_is_set_and_tested_and_only_its_own_deliveries_verify() {
    let app = TestApp::at_the_real_time(&[]).await;
    let client = app.client();
    let key: ApiKey = app.platform("forum").await.key.parse().unwrap();
    let endpoint = Endpoint::start().await;
    let request = WebhookRequest::builder()
        .url(endpoint.url.parse().unwrap())
        .build();
    let secret = client
        .update_webhook(&key, &request)
        .await
        .unwrap()
        .secret
        .unwrap();
    client.test_webhook(&key).await.unwrap();
    app.run_workers().await;
    let shown = client.webhook(&key).await.unwrap();
    assert_eq!((shown.status, shown.secret), (WebhookStatus::Active, None));

    let [mut delivery, _] = endpoint.take().try_into().unwrap();
    let body = delivery.body.as_bytes();
    let event = verify_delivery(&secret, &delivery.headers, body).unwrap();
    assert_eq!(event.kind, EventType::WebhookTest);
    assert_eq!(
        verify_delivery(&secret, &delivery.headers, b"{}"),
        Err(BadDelivery::Signature)
    );
    delivery.headers.remove("webhook-signature");
    assert_eq!(
        verify_delivery(&secret, &delivery.headers, body),
        Err(BadDelivery::Signature)
    );
}
