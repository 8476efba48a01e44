//! Looks up TXT records for owners' proofs, and addresses for webhooks. No door links it.

use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use hickory_resolver::config::{NameServerConfig, ResolveHosts, ResolverConfig};
use hickory_resolver::net::NetError;
use hickory_resolver::net::runtime::TokioRuntimeProvider;
use hickory_resolver::proto::rr::RData;
use hickory_resolver::{Resolver, TokioResolver};

/// The resolver could not say whether there are records.
#[derive(Debug)]
pub struct NoAnswer;

/// The value of each record at `name`, or at the end of its CNAMEs. A name that does not exist has none.
///
/// `server` is the one to ask, or `None` for the system's. Each call has a resolver of its own, so nothing is cached.
pub async fn txt_values(
    server: Option<SocketAddr>,
    name: &str,
    limit: Duration,
) -> Result<Vec<String>, NoAnswer> {
    let resolver = resolver(server, limit).map_err(|_| NoAnswer)?;
    // The closing dot keeps the system's search domains out.
    let lookup = tokio::time::timeout(limit, resolver.txt_lookup(format!("{name}."))).await;
    let found = match lookup.map_err(|_| NoAnswer)? {
        Ok(found) => found,
        Err(error) if error.is_no_records_found() => return Ok(Vec::new()),
        Err(_) => return Err(NoAnswer),
    };
    let value = |data: &RData| match data {
        RData::TXT(strings) => {
            Some(String::from_utf8_lossy(&strings.txt_data.concat()).into_owned())
        }
        _ => None,
    };
    Ok(found
        .answers()
        .iter()
        .filter_map(|record| value(&record.data))
        .collect())
}

/// As `txt_values`, for a host's addresses. A host with none is an error.
pub async fn addresses(
    server: Option<SocketAddr>,
    host: &str,
    limit: Duration,
) -> Result<Vec<IpAddr>, NoAnswer> {
    let resolver = resolver(server, limit).map_err(|_| NoAnswer)?;
    let lookup = tokio::time::timeout(limit, resolver.lookup_ip(format!("{host}."))).await;
    let found = lookup.map_err(|_| NoAnswer)?.map_err(|_| NoAnswer)?;
    Ok(found.iter().collect())
}

fn resolver(server: Option<SocketAddr>, limit: Duration) -> Result<TokioResolver, NetError> {
    let mut builder = match server {
        Some(address) => {
            let mut server = NameServerConfig::udp_and_tcp(address.ip());
            for connection in &mut server.connections {
                connection.port = address.port();
            }
            let config = ResolverConfig::from_name_servers(vec![server]);
            Resolver::builder_with_config(config, TokioRuntimeProvider::default())
        }
        None => Resolver::builder_tokio()?,
    };
    let options = builder.options_mut();
    options.timeout = limit / 2;
    options.attempts = 1;
    options.use_hosts_file = ResolveHosts::Never;
    builder.build()
}
