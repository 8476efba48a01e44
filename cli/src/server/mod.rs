//! `moltid serve`: the Lambda functions' own handlers behind one port, and the AWS that they need behind another.

mod api;
mod cloud;
mod console;
mod data_folder;
mod dev;
pub(crate) mod dev_client;
mod dns;
mod in_process;
mod listen;
mod local_only;
mod log_subscription;
mod printer;
mod queue;
mod sample;
mod scheduler;
pub(crate) mod stack;
mod stream;
pub mod wave;

use std::io::ErrorKind;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use moltid_functions::app::App;
use moltid_functions::aws::Aws;
use moltid_functions::clock::Clock;
use moltid_functions::log::{self, LogLine};
use moltid_functions::service::operator::upgrade;
use moltid_functions::settings::env;
use moltid_shared::secrets::ApiKey;
use moltid_shared::text::printable;
use tokio::net::TcpListener;

use crate::terminal::exit::Usage;
use crate::terminal::output::{Output, note};
use crate::terminal::stopping::stop_signal;

pub use api::Api;
pub use cloud::{Cloud, Mail};
pub use dev::Dev;
pub use dns::PretendDns;
pub use listen::{SEND_TIMEOUT, spawn_http};
pub use scheduler::Scheduler;

pub use crate::server::stack::local_settings;

pub const EXAMPLES: &str = "\
Settings are the MOLTID_* variables that docs/reference/settings.md lists. Mail is printed on stdout, and a JSON line
for each request on stderr.

Examples:
  moltid serve
  moltid serve --sample
  MOLTID_POW_DIFFICULTY=8 moltid serve --port 0 --aws-port 0 --data \"$(mktemp -d)\"";

/// A laptop's disk can stall for longer than DynamoDB ever does.
const LOCAL_ATTEMPT_TIMEOUT: Duration = Duration::from_secs(3);

/// The sample's own mail goes only to the inbox, so that the first line of output still gives the URL.
static IS_MAKING_SAMPLE: AtomicBool = AtomicBool::new(false);

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The API and the console; 0 picks a free port
    #[arg(long, default_value_t = 8787)]
    port: u16,
    /// DynamoDB, SES, SQS and Secrets Manager, for `sam local` and `moltid admin`; 0 picks a free port
    #[arg(long, default_value_t = 8788)]
    aws_port: u16,
    /// Where the table and the signing key are kept
    #[arg(long, value_name = "DIR", default_value = ".moltid/data", value_parser = crate::terminal::arguments::path())]
    data: PathBuf,
    /// Let containers reach the AWS port, by listening on Docker's bridge too. That port asks for no credentials
    #[arg(long, value_name = "ADDRESS", num_args = 0..=1, default_missing_value = "172.17.0.1")]
    containers: Option<IpAddr>,
    /// Start with a few platforms and a week of made-up traffic, in a temporary folder
    #[arg(long, conflicts_with = "data")]
    sample: bool,
}

/// Both ports, running until the runtime ends.
#[derive(Debug)]
pub(crate) struct Server {
    pub url: String,
    aws_endpoint: String,
    cloud: Arc<Cloud>,
    dev: Arc<Dev>,
    sample_key: Option<ApiKey>,
}

pub(crate) async fn run(mut args: Args) -> Result<Output> {
    let stopped = stop_signal()?;
    let level = local_settings(&env)?.log_level;
    tracing::dispatcher::set_global_default(log::subscriber(level, || &*printer::STDERR))?;
    // Made-up data never goes where real data may be.
    let sample_folder = args.sample.then(tempfile::tempdir).transpose();
    let sample_folder = sample_folder.context("making a temporary folder")?;
    if let Some(folder) = &sample_folder {
        args.data = folder.path().into();
        IS_MAKING_SAMPLE.store(true, Ordering::Relaxed);
        note("Making a week of sample traffic…");
    }
    let log = |line: &LogLine| line.emit(None);
    let server = Server::start(&args, &env, Clock::default(), print_mail, log).await?;
    server.dev.keep_running_workers();
    IS_MAKING_SAMPLE.store(false, Ordering::Relaxed);
    let mut lines = vec![
        format!("MoltID is ready at {} (the console is at /dev)", server.url),
        format!(
            "DynamoDB, SES, SQS and Secrets Manager are at {}",
            server.aws_endpoint
        ),
    ];
    match &server.sample_key {
        Some(key) => lines.extend(sample::introduction(&server.url, key)),
        None => lines.push(format!(
            "Its data is in {}. Ctrl-C stops it.",
            args.data.display()
        )),
    }
    Output::new(&(), lines)?.print(false)?;
    stopped.await;
    if let Err(error) = server.dev.run_workers().await {
        note(format!("The last few calls were not counted: {error}"));
    }
    printer::STDOUT.finish();
    printer::STDERR.finish();
    // Ending the runtime closes the database, which moves its write-ahead log into `table.sqlite`.
    Ok(Output::nothing())
}

fn print_mail(Mail { to, subject, text }: &Mail) {
    if IS_MAKING_SAMPLE.load(Ordering::Relaxed) {
        return;
    }
    let body: String = text
        .lines()
        .map(|line| format!("\n  | {}", printable(line)))
        .collect();
    printer::STDOUT.print(&format!(
        "Mail to {}: {}{body}",
        printable(to),
        printable(subject)
    ));
}

impl Server {
    /// On free ports, with the default settings, printing nothing.
    pub(crate) async fn quiet(data: &Path) -> Result<Self> {
        let server = Self::idle(data, &|_| None, Clock::default()).await?;
        server.dev.keep_running_workers();
        Ok(server)
    }

    /// As `quiet`, but its workers run only when they are asked to.
    async fn idle(
        data: &Path,
        variable: &dyn Fn(&str) -> Option<String>,
        clock: Clock,
    ) -> Result<Self> {
        let args = Args {
            port: 0,
            aws_port: 0,
            data: data.into(),
            containers: None,
            sample: false,
        };
        Self::start(&args, variable, clock, |_| {}, |_| {}).await
    }

    async fn start(
        args: &Args,
        variable: &dyn Fn(&str) -> Option<String>,
        clock: Clock,
        on_mail: fn(&Mail),
        log: fn(&LogLine),
    ) -> Result<Self> {
        let dns = PretendDns::start()
            .await
            .context("starting the pretend DNS server")?;
        let mut settings = local_settings(variable)?;
        settings.dns_server.get_or_insert(dns.address);
        let api_port = listen(args.port, "--port").await?;
        let aws_port = listen(args.aws_port, "--aws-port").await?;
        let api_address = api_port.local_addr()?;
        let aws_address = aws_port.local_addr()?;
        let webhook_secret =
            variable("MOLTID_TELEGRAM_WEBHOOK_SECRET").filter(|secret| !secret.trim().is_empty());
        let cloud = Cloud::open(&args.data, &settings, webhook_secret, on_mail)?;
        cloud.serve(aws_port, args.containers.is_some());
        if let Some(bridge) = args.containers {
            open_to_containers(&cloud, SocketAddr::new(bridge, aws_address.port())).await?;
        }
        let aws_endpoint = format!("http://{aws_address}");
        if let Some(latest) =
            Some(cloud.folder.latest_time()).filter(|&latest| latest > clock.now())
        {
            note(format!(
                "This data was last used with the clock at {latest}, so heartbeats and mail limits may make you wait. \
                 Advance the clock again, or pick a new folder with --data."
            ));
        }
        let aws = in_process::connect(
            cloud.clone(),
            Aws::emulated(&aws_endpoint, "local", LOCAL_ATTEMPT_TIMEOUT)?,
        );
        let app = Arc::new(App::new(&aws, settings.clone(), clock.clone())?);
        let service = &app.parts.service;
        service
            .table
            .create_if_missing()
            .await
            .context("making the table")?;
        cloud
            .folder
            .check_signing_secret(&*service.table.key_ring().await?)?;
        app.parts
            .signer
            .key(service)
            .await
            .context("reading the signing key")?;
        app.parts
            .signer
            .rsa
            .create_if_missing(service)
            .await
            .context("making the RSA key")?;
        upgrade::upgrade(service, &"moltid serve".parse()?)
            .await
            .context("upgrading the table")?;
        let sample_key = if args.sample {
            let filled = sample::fill(&aws, settings, &dns, clock.now()).await;
            Some(filled.context("making the sample")?)
        } else {
            None
        };
        let dev = Arc::new(Dev::new(
            app.clone(),
            cloud.clone(),
            dns,
            clock,
            aws_endpoint.clone(),
        ));
        if args.sample {
            dev.run_workers()
                .await
                .context("sending the sample's events")?;
        }
        Api::new(dev.clone(), move |_| app.clone(), log).serve(api_port);
        Ok(Self {
            url: format!("http://{api_address}"),
            aws_endpoint,
            cloud,
            dev,
            sample_key,
        })
    }
}

async fn listen(port: u16, flag: &str) -> Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .await
        .map_err(|error| match error.kind() {
            ErrorKind::AddrInUse => {
                anyhow!("port {port} is in use. Stop what is using it, or pick another with {flag}")
            }
            _ => anyhow!("port {port} cannot be used ({error}). Pick another with {flag}"),
        })
}

async fn open_to_containers(cloud: &Arc<Cloud>, bridge: SocketAddr) -> Result<()> {
    if bridge.ip().is_unspecified() {
        return Err(Usage(
            "--containers takes the address of Docker's bridge, not every address".into(),
        )
        .into());
    }
    match TcpListener::bind(bridge).await {
        Ok(listener) => cloud.serve(listener, true),
        Err(error) if error.kind() == ErrorKind::AddrNotAvailable => note(format!(
            "{} is not this machine's address. That is fine with Docker Desktop, which reaches loopback; otherwise \
             give the bridge's address to --containers.",
            bridge.ip()
        )),
        Err(error) => {
            return Err(error).with_context(|| format!("listening on {bridge} for --containers"));
        }
    }
    Ok(())
}
