//! The SDK's HTTPS client. The default one parses the system's CA bundle at every cold start; this one verifies
//! certificates in the same way, against Mozilla's roots, which are compiled in ready for use.

use std::sync::Arc;
use std::time::Duration;

use aws_smithy_runtime_api::client::http::{
    HttpConnector, HttpConnectorFuture, SharedHttpClient, SharedHttpConnector, http_client_fn,
};
use aws_smithy_runtime_api::client::orchestrator::{HttpRequest, HttpResponse};
use aws_smithy_runtime_api::client::result::ConnectorError;
use aws_smithy_types::body::SdkBody;
use hyper_rustls::HttpsConnector;
use hyper_util::client::legacy::{Client, connect};
use hyper_util::rt::TokioExecutor;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};

use crate::settings::{BadSetting, env};

/// A frozen Lambda function is not told when the other end closes a socket, so one idle this long is not reused.
const LONGEST_IDLE: Duration = Duration::from_secs(50);

/// A connection keeps its read buffer. At hyper's own limit, a command's 32 connections come to hold 12 MiB.
const LARGEST_READ_BUFFER: usize = 64 << 10;

#[derive(Clone, Debug)]
pub struct Https {
    tls: Arc<ClientConfig>,
    /// Takes the place of the direct connection.
    connector: Option<SharedHttpConnector>,
}

impl Https {
    /// Also trusts the roots in the PEM file that `AWS_CA_BUNDLE` names, if it is set.
    pub fn from_env() -> Result<Self, BadSetting> {
        let Some(path) = env("AWS_CA_BUNDLE").filter(|path| !path.is_empty()) else {
            return Self::new([]);
        };
        let roots =
            CertificateDer::pem_file_iter(&path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        Self::new(roots.map_err(|error| {
            BadSetting(format!(
                "AWS_CA_BUNDLE must name a PEM file, but {path} gave: {error}"
            ))
        })?)
    }

    pub(super) fn new(
        more_roots: impl IntoIterator<Item = CertificateDer<'static>>,
    ) -> Result<Self, BadSetting> {
        let mut roots = RootCertStore {
            roots: webpki_roots::TLS_SERVER_ROOTS.to_vec(),
        };
        roots.add_parsable_certificates(more_roots);
        #[expect(
            deprecated,
            reason = "ring lacks only post-quantum key exchange, and adds nothing to a cold start"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let config = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(|error| BadSetting(format!("TLS is not available: {error}")))?;
        Ok(Self {
            tls: Arc::new(config.with_root_certificates(roots).with_no_client_auth()),
            connector: None,
        })
    }

    pub fn tls(&self) -> ClientConfig {
        ClientConfig::clone(&self.tls)
    }

    pub fn with_connector(self, connector: SharedHttpConnector) -> Self {
        Self {
            connector: Some(connector),
            ..self
        }
    }

    pub fn pooled(&self) -> SharedHttpClient {
        self.client(usize::MAX)
    }

    /// A new connection for each call, for calls that cannot be repeated if a kept socket turns out to be dead.
    pub fn unpooled(&self) -> SharedHttpClient {
        self.client(0)
    }

    /// The pooled connection that `with_connector` replaces.
    pub fn direct(&self) -> SharedHttpConnector {
        self.connect_directly(usize::MAX)
    }

    fn client(&self, idle_connections: usize) -> SharedHttpClient {
        let connector = self
            .connector
            .clone()
            .unwrap_or_else(|| self.connect_directly(idle_connections));
        // The SDK's own time-out on each attempt covers connecting and reading, so the settings are not needed.
        http_client_fn(move |_, _| connector.clone())
    }

    fn connect_directly(&self, idle_connections: usize) -> SharedHttpConnector {
        let mut tcp = connect::HttpConnector::new();
        tcp.enforce_http(false);
        tcp.set_nodelay(true);
        let client = Client::builder(TokioExecutor::new())
            .pool_idle_timeout(LONGEST_IDLE)
            .pool_max_idle_per_host(idle_connections)
            .http1_max_buf_size(LARGEST_READ_BUFFER)
            .build(HttpsConnector::from((tcp, self.tls.clone())));
        SharedHttpConnector::new(Connector(client))
    }
}

#[derive(Debug)]
struct Connector(Client<HttpsConnector<connect::HttpConnector>, SdkBody>);

impl HttpConnector for Connector {
    fn call(&self, request: HttpRequest) -> HttpConnectorFuture {
        let sending = request
            .try_into_http1x()
            .map(|request| self.0.request(request));
        HttpConnectorFuture::new(async move {
            let sending = sending.map_err(|error| ConnectorError::user(error.into()))?;
            let response = sending
                .await
                .map_err(|error| ConnectorError::io(error.into()))?;
            HttpResponse::try_from(response.map(SdkBody::from_body_1_x))
                .map_err(|error| ConnectorError::other(error.into(), None))
        })
    }
}
