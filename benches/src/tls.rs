//! TLS in front of the local store, as production has. The certificate is RSA-2048, from a root made for the run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use tokio::net::{TcpListener, TcpStream};
use tokio::process::Command;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::process::output;

/// The `https` URL, and the file of its root.
#[expect(deprecated, reason = "ring is the only provider here")]
pub async fn in_front_of(url: &str, folder: &Path) -> Result<(String, PathBuf)> {
    let root = "-subj /CN=root -keyout root.key -out root.pem";
    let leaf = "-subj /CN=store -keyout store.key -out store.pem -CA root.pem -CAkey root.key \
                -addext subjectAltName=IP:127.0.0.1,DNS:localhost -addext basicConstraints=CA:FALSE";
    for options in [root, leaf] {
        let options = "req -x509 -newkey rsa:2048 -nodes -days 2"
            .split(' ')
            .chain(options.split(' '));
        output(Command::new("openssl").args(options).current_dir(folder)).await?;
    }
    let chain = CertificateDer::from_pem_file(folder.join("store.pem"))?;
    let key = PrivateKeyDer::from_pem_file(folder.join("store.key"))?;
    let acceptor = TlsAcceptor::from(Arc::new(
        ServerConfig::builder()
            .with_no_client_auth()
            .with_single_cert(vec![chain], key)?,
    ));
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let store = url.trim_start_matches("http://").to_owned();
    let url = format!("https://{}", listener.local_addr()?);
    tokio::spawn(async move {
        while let Ok((outer, _)) = listener.accept().await {
            let acceptor = acceptor.clone();
            let store = store.clone();
            tokio::spawn(async move {
                let mut inner = TcpStream::connect(store).await?;
                inner.set_nodelay(true).and(outer.set_nodelay(true))?;
                tokio::io::copy_bidirectional(&mut acceptor.accept(outer).await?, &mut inner).await
            });
        }
    });
    Ok((url, folder.join("root.pem")))
}
