//! A pretend DNS server on loopback, so that owners can prove domains locally. It knows only what `/dev/dns` has set.

use std::collections::HashMap;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::{Arc, Mutex};

use hickory_resolver::proto::op::{Message, ResponseCode};
use hickory_resolver::proto::rr::rdata::TXT;
use hickory_resolver::proto::rr::{Name, RData, Record, RecordType};
use moltid_functions::sync::lock;
use moltid_shared::error::ApiError;
use moltid_shared::wire::Body;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream, UdpSocket};

/// DNS's limit for one string of a TXT record.
const LONGEST_STRING: usize = 255;
/// All of a name's records must fit one message.
const MOST_BYTES: usize = 32_000;

#[derive(Debug)]
pub struct PretendDns {
    pub address: SocketAddr,
    /// The TXT values at each name.
    records: Mutex<HashMap<Name, Vec<String>>>,
    addresses: Mutex<HashMap<String, Ipv4Addr>>,
}

impl PretendDns {
    pub async fn start() -> io::Result<Arc<Self>> {
        let (tcp, udp) = bind_both().await?;
        let dns = Arc::new(Self {
            address: udp.local_addr()?,
            records: Mutex::default(),
            addresses: Mutex::default(),
        });
        tokio::spawn(dns.clone().serve_udp(udp));
        tokio::spawn(dns.clone().serve_tcp(tcp));
        Ok(dns)
    }

    /// Replaces a name's records, as `/dev/dns` asks.
    pub(super) fn set(&self, body: &Body) -> Result<(), ApiError> {
        let name = Name::from_utf8(body.required::<String>("name")?.trim());
        let mut name = name.map_err(|_| ApiError::field("name", "must be a DNS name"))?;
        name.set_fqdn(true);
        let values: Vec<String> = body.required("values")?;
        if values.iter().map(|value| value.len() + 16).sum::<usize>() > MOST_BYTES {
            return Err(ApiError::field("values", "must be under 32 KB in all"));
        }
        lock(&self.records).insert(name, values);
        Ok(())
    }

    /// Gives a host an address, for a test of where a webhook may be.
    pub fn point(&self, host: &str, address: Ipv4Addr) {
        lock(&self.addresses).insert(format!("{host}."), address);
    }

    fn answer(&self, question: &[u8]) -> Option<Message> {
        let mut message = Message::from_vec(question).ok()?.into_response();
        let name = message.queries.first()?.name.clone();
        if let Some(&address) = lock(&self.addresses).get(&name.to_ascii()) {
            if message.queries.first()?.query_type == RecordType::A {
                message.add_answer(Record::from_rdata(name, 0, RData::A(address.into())));
            }
            return Some(message);
        }
        let values = lock(&self.records).get(&name).cloned().unwrap_or_default();
        if values.is_empty() {
            message.metadata.response_code = ResponseCode::NXDomain;
        }
        for value in values {
            let mut strings = Vec::from_iter(value.as_bytes().chunks(LONGEST_STRING));
            strings.extend(value.is_empty().then_some(&[][..]));
            message.add_answer(Record::from_rdata(
                name.clone(),
                0,
                RData::TXT(TXT::try_new(strings.into_iter()).ok()?),
            ));
        }
        Some(message)
    }

    async fn serve_udp(self: Arc<Self>, socket: UdpSocket) {
        let mut question = [0; 512];
        while let Ok((length, asker)) = socket.recv_from(&mut question).await {
            let Some(message) = self.answer(&question[..length]) else {
                continue;
            };
            let whole = message
                .to_vec()
                .ok()
                .filter(|bytes| bytes.len() <= message.max_payload().into());
            // The asker then comes back by TCP.
            let bytes = whole.or_else(|| message.truncate().to_vec().ok());
            let _ = socket.send_to(&bytes.unwrap_or_default(), asker).await;
        }
    }

    async fn serve_tcp(self: Arc<Self>, listener: TcpListener) {
        while let Ok((stream, _)) = listener.accept().await {
            tokio::spawn(self.clone().answer_by_tcp(stream));
        }
    }

    async fn answer_by_tcp(self: Arc<Self>, mut stream: TcpStream) -> io::Result<()> {
        let mut question = vec![0; stream.read_u16().await?.into()];
        stream.read_exact(&mut question).await?;
        let answer = self
            .answer(&question)
            .and_then(|message| message.to_vec().ok())
            .unwrap_or_default();
        stream.write_u16(answer.len() as u16).await?;
        stream.write_all(&answer).await
    }
}

/// A port that is free for TCP may be taken for UDP.
async fn bind_both() -> io::Result<(TcpListener, UdpSocket)> {
    loop {
        let tcp = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        match UdpSocket::bind(tcp.local_addr()?).await {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse => {}
            udp => return Ok((tcp, udp?)),
        }
    }
}
