//! `moltid platform proxy-config`: fills in one of the configs in `assets/proxy`.

mod nginx_headers;
mod public;
mod template;

use std::net::{IpAddr, SocketAddr};
use std::path::{Path, PathBuf};

use clap::value_parser;
use moltid_client::api::Route;
use moltid_client::private_file;
use moltid_client::wire::configure::PlatformSettings;
use moltid_shared::origin::Origin;
use moltid_shared::roles::Role;

use self::public::Public;
use self::template::Fields;
use super::settings;
use crate::commands::prelude::*;
use crate::terminal::arguments;

/// nginx cannot find the system's roots by itself. This is where Debian, Ubuntu and Alpine keep them.
const SYSTEM_ROOTS: &str = "/etc/ssl/certs/ca-certificates.crt";

/// What a page in a browser may read of a refusal.
const EXPOSED_HEADERS: &str = "WWW-Authenticate, X-MoltID-Denial-Code, Retry-After";

/// The first line of every release's configs has these words.
const HEADING: &str = ", admitting the agents that MoltID allows for the platform ";

#[derive(clap::Args)]
pub struct Args {
    proxy: Proxy,
    /// The port that the proxy listens on
    #[arg(long, value_name = "PORT", default_value_t = 8080)]
    listen: u16,
    /// The app behind the proxy
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:3000")]
    upstream: Origin,
    /// Save the config in this file, which only you can read, instead of printing it
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    save_to: Option<PathBuf>,
    #[command(flatten)]
    public: Public,
    /// Check CORS preflights too. A browser sends them with no credential, so no other site's page can then call the app
    #[arg(long)]
    gate_preflights: bool,
    /// Also serve the protected-resource metadata that MCP clients look for, for this URL of the MCP server
    #[arg(long, value_name = "URL")]
    mcp_resource: Option<String>,
    /// The roots that the service's certificate must chain to [default: the system's]
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    ca_file: Option<PathBuf>,
    /// The roots that an https upstream's certificate must chain to [default: the system's; for nginx, --ca-file]
    #[arg(long, value_name = "FILE", value_parser = arguments::path())]
    upstream_ca_file: Option<PathBuf>,
    /// For nginx 1.27.3 or later: the DNS server with which it follows the service's addresses, such as 127.0.0.53
    #[arg(long, value_name = "ADDRESS", value_parser = dns_server)]
    resolver: Option<SocketAddr>,
    /// For Traefik: a free port on 127.0.0.1, at which it calls itself [default: 28080 for --listen 8080]
    #[arg(long, value_name = "PORT", value_parser = value_parser!(u16).range(1..))]
    internal_port: Option<u16>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Proxy {
    Nginx,
    Caddy,
    Traefik,
}

pub async fn run(client: &Client, key: &ApiKey, args: Args) -> Result<Output> {
    let platform = settings::read(client, key).await?;
    let mut fields = Fields::default();
    add_service(&mut fields, client, key, &platform)?;
    add_resolver(&mut fields, &args)?;
    add_app(&mut fields, &args)?;
    add_roots(&mut fields, &args)?;
    add_challenge(&mut fields, &platform, args.mcp_resource.as_deref())?;
    let lines = fields.render(match args.proxy {
        Proxy::Nginx => include_str!("../../../../assets/proxy/nginx.conf"),
        Proxy::Caddy => include_str!("../../../../assets/proxy/Caddyfile"),
        Proxy::Traefik => include_str!("../../../../assets/proxy/traefik.yml"),
    });
    if platform.role != Role::Gate {
        note(format!(
            "warning: the config holds a key with the role {}. Give a proxy one from `moltid platform keys create proxy --role gate`.",
            platform.role
        ));
    }
    if platform.origins.is_empty() {
        note(
            "Signed requests and OAuth resources need an origin: `moltid platform configure --origin URL`.",
        );
    }
    if args.proxy == Proxy::Nginx && !args.public.is_empty() {
        note(
            "warning: on a public request, nginx removes only the X-MoltID and X-Forwarded headers that its config lists. \
             The app must trust no other such header there.",
        );
    }
    let config = lines.join("\n") + "\n";
    match &args.save_to {
        Some(path) => save(path, &config),
        None => Output::new(&json!({ "config": config }), &lines),
    }
}

fn save(path: &Path, config: &str) -> Result<Output> {
    if arguments::is_secret(path) {
        return Err(
            Usage("--save-to takes a file's name, but this looks like a key".into()).into(),
        );
    }
    let name = path.to_string_lossy();
    if let Some(reason) = reason_to_keep(path) {
        let advice = "so it is left as it is; name another --save-to";
        return Err(Usage(format!("{name} {reason}, {advice}")).into());
    }
    make_private(path)
        .and_then(|()| private_file::replace(path, config))
        .with_context(|| format!("--save-to {name}"))?;
    Output::new(
        &json!({ "config_file": name }),
        [format!("The config is in {name}.")],
    )
}

/// Only an empty file or one of our configs may be replaced. Any other may hold the only copy of a key.
fn reason_to_keep(path: &Path) -> Option<String> {
    if !path.is_file() {
        return None;
    }
    let text = match private_file::read(path) {
        Ok(text) => text,
        Err(error) => return Some(format!("cannot be read as a config ({error})")),
    };
    let first_line = text.lines().next()?;
    if first_line.starts_with("# ") && first_line.contains(HEADING) {
        None
    } else if text.parse::<ApiKey>().is_ok() {
        Some("holds an API key".into())
    } else {
        Some("does not start with the comment that proxy-config writes".into())
    }
}

/// `private_file::replace` keeps a file's permissions, and a config that a shell's `>` made is readable by all.
#[cfg(unix)]
fn make_private(path: &Path) -> std::io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    if path.is_file() {
        std::fs::set_permissions(path, PermissionsExt::from_mode(0o600))?;
    }
    Ok(())
}

#[cfg(not(unix))]
fn make_private(_: &Path) -> std::io::Result<()> {
    Ok(())
}

fn add_service(
    fields: &mut Fields,
    client: &Client,
    key: &ApiKey,
    platform: &PlatformSettings,
) -> Result<()> {
    let service_url = plain("the service's URL", client.url())?;
    let (service, base_path) = split("the service's URL", service_url)?;
    let path = format!(
        "{base_path}{}",
        Route::ForwardAuth.path_for(platform.platform_id.as_str())
    );
    let has_port = |(_, port): &(&str, &str)| port.parse::<u16>().is_ok();
    let name = service
        .authority()
        .rsplit_once(':')
        .filter(has_port)
        .map_or(service.authority(), |(name, _)| name);
    let is_tls = service.scheme() == "https";
    let address = match name == service.authority() {
        true => format!("{name}:{}", if is_tls { 443 } else { 80 }),
        false => service.authority().to_owned(),
    };
    fields.flag("tls", is_tls);
    fields.value("service_scheme", service.scheme());
    fields.value("service_address", address);
    fields.value("platform_id", &platform.platform_id);
    fields.value("api_key", key.as_str());
    fields.value("service_origin", &service);
    fields.value("service_host", service.authority());
    fields.value("service_name", name);
    fields.value("forward_auth_path", path);
    fields.value("skill_url", format!("{service}{base_path}/skill.md"));
    fields.list("removed_for_gate", nginx_headers::removed_for_gate());
    Ok(())
}

fn dns_server(text: &str) -> Result<SocketAddr, &'static str> {
    let at_usual_port = text.parse().map(|ip: IpAddr| SocketAddr::new(ip, 53));
    let address = at_usual_port.or_else(|_| text.parse());
    address.or(Err(
        "it must be an IP address, with a port unless that is 53",
    ))
}

fn add_resolver(fields: &mut Fields, args: &Args) -> Result<(), Usage> {
    if args.resolver.is_some() && args.proxy != Proxy::Nginx {
        return Err(Usage("--resolver is only for nginx".into()));
    }
    fields.flag("resolver", args.resolver.is_some());
    fields.flag("no_resolver", args.resolver.is_none());
    if let Some(resolver) = args.resolver {
        fields.value("resolver", resolver);
    }
    Ok(())
}

fn add_app(fields: &mut Fields, args: &Args) -> Result<()> {
    fields.value("listen", args.listen);
    fields.value("internal_port", internal_port(args)?);
    fields.value("upstream", &args.upstream);
    fields.flag("preflights", !args.gate_preflights);
    fields.list("removed_for_app", nginx_headers::removed_for_app());
    args.public.add_to(fields);
    Ok(())
}

/// The default follows `--listen`, so that two proxies can share a host. It stays below 32768, where Linux starts to
/// pick ports for outgoing connections.
fn internal_port(args: &Args) -> Result<u16, Usage> {
    let usual = 20_000 + args.listen % 10_000;
    match args.internal_port {
        Some(_) if args.proxy != Proxy::Traefik => {
            Err(Usage("--internal-port is only for traefik".into()))
        }
        Some(port) if port == args.listen => {
            Err(Usage("--internal-port must differ from --listen".into()))
        }
        Some(port) => Ok(port),
        None if usual == args.listen => Ok(usual - 10_000),
        None => Ok(usual),
    }
}

fn add_roots(fields: &mut Fields, args: &Args) -> Result<()> {
    let is_upstream_tls = args.upstream.scheme() == "https";
    if args.upstream_ca_file.is_some() && !is_upstream_tls {
        return Err(Usage("--upstream-ca-file needs an https --upstream".into()).into());
    }
    let service_roots = match &args.ca_file {
        Some(path) => absolute("--ca-file", path)?,
        None => SYSTEM_ROOTS.to_owned(),
    };
    let upstream_roots = match &args.upstream_ca_file {
        Some(path) => absolute("--upstream-ca-file", path)?,
        None => service_roots.clone(),
    };
    fields.flag("ca", args.ca_file.is_some());
    fields.value("ca_file", service_roots);
    fields.flag("upstream_tls", is_upstream_tls);
    fields.flag("upstream_ca", args.upstream_ca_file.is_some());
    fields.value("upstream_ca_file", upstream_roots);
    Ok(())
}

fn add_challenge(
    fields: &mut Fields,
    platform: &PlatformSettings,
    mcp_resource: Option<&str>,
) -> Result<()> {
    let mut challenge = format!("Bearer realm=\"{}\"", platform.platform_id);
    if let Some(resource) = mcp_resource {
        let metadata_url = add_resource_metadata(fields, platform, resource)?;
        challenge += &format!(", resource_metadata=\"{metadata_url}\"");
    }
    fields.value("challenge", challenge);
    fields.value("exposed_headers", EXPOSED_HEADERS);
    Ok(())
}

/// Returns the metadata's URL.
fn add_resource_metadata(
    fields: &mut Fields,
    platform: &PlatformSettings,
    resource: &str,
) -> Result<String> {
    let (origin, resource_path) = split("--mcp-resource", plain("--mcp-resource", resource)?)?;
    if !platform.origins.contains(&origin) {
        note(format!(
            "warning: no token is issued for {resource} until {origin} is among `moltid platform configure --origin`."
        ));
    }
    let path = format!(
        "/.well-known/oauth-protected-resource{}",
        resource_path.trim_end_matches('/')
    );
    let metadata = json!({
        "resource": resource,
        "authorization_servers": [plain("the issuer", &platform.issuer)?],
        "bearer_methods_supported": ["header"],
    });
    fields.flag("mcp", true);
    fields.value("resource_metadata_path", &path);
    fields.value("resource_metadata_json", metadata);
    Ok(format!("{origin}{path}"))
}

fn absolute(flag: &str, path: &Path) -> Result<String> {
    let path = std::path::absolute(path)?;
    Ok(plain(flag, &path.to_string_lossy())?.to_owned())
}

/// A value goes into three config languages as it is, so it may hold nothing that any of them would act on.
fn plain<'a>(what: &str, text: &'a str) -> Result<&'a str, Usage> {
    if text
        .bytes()
        .all(|b| b.is_ascii_alphanumeric() || b"-._~:/[]".contains(&b))
    {
        return Ok(text);
    }
    Err(Usage(format!(
        "{what} must have only letters, digits and -._~:/ to go into a config"
    )))
}

fn split<'a>(what: &str, url: &'a str) -> Result<(Origin, &'a str), Usage> {
    Origin::split_url(url).ok_or_else(|| Usage(format!("{what} must be an http or https URL")))
}
