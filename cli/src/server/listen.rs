//! Accepts HTTP connections, and drops those that stall.

use std::convert::Infallible;
use std::net::IpAddr;
use std::time::Duration;

use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;

/// How long a caller has to send a request's head, and then its body.
pub const SEND_TIMEOUT: Duration = Duration::from_secs(30);

/// Answers every request on `listener` with `answer`, which is also told the caller's address.
pub fn spawn_http<F: Future<Output = Response> + Send + 'static>(
    listener: TcpListener,
    answer: impl Fn(IpAddr, Request) -> F + Clone + Send + Sync + 'static,
) {
    tokio::spawn(async move {
        loop {
            let Ok((socket, peer)) = listener.accept().await else {
                // The process is out of descriptors until some connection ends.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let _ = socket.set_nodelay(true);
            let answer = answer.clone();
            let service = service_fn(move |request: hyper::Request<_>| {
                let response = answer(peer.ip(), request.map(Body::new));
                async { Ok::<_, Infallible>(response.await) }
            });
            let mut http = http1::Builder::new();
            http.timer(TokioTimer::new())
                .header_read_timeout(SEND_TIMEOUT);
            tokio::spawn(http.serve_connection(TokioIo::new(socket), service));
        }
    });
}
