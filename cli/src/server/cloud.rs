//! The AWS port. It emulates the calls to DynamoDB, SES, SQS and Secrets Manager that the service and its tools make.
//!
//! dynoxide's own HTTP server lets any web page call it, so its database is called from here, behind `local_only`.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::Result;
use axum::body::{Bytes, to_bytes};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use dynoxide::Database;
use moltid_functions::random;
use moltid_functions::settings::Settings;
use moltid_functions::sync::lock;
use serde::Serialize;
use serde_json::{Value, json};
use tokio::net::TcpListener;

use super::data_folder::DataFolder;
use super::listen::{SEND_TIMEOUT, spawn_http};
use super::local_only;
use super::queue::Queue;
use crate::terminal::exit::Usage;

const MAILS_KEPT: usize = 1_000;
/// DynamoDB's own limit on a request.
const LONGEST_REQUEST: usize = 16 << 20;

#[derive(Clone, Debug, Serialize)]
pub struct Mail {
    pub to: String,
    pub subject: String,
    pub text: String,
}

pub struct Cloud {
    pub table: Database,
    pub webhook_secret: String,
    pub(super) folder: DataFolder,
    pub(super) queue: Queue,
    secret_ids: [String; 4],
    inbox: Mutex<VecDeque<Mail>>,
    on_mail: fn(&Mail),
    write_count: AtomicU64,
}

impl Cloud {
    /// With no `webhook_secret`, a random one is used.
    pub fn open(
        data: &Path,
        settings: &Settings,
        webhook_secret: Option<String>,
        on_mail: fn(&Mail),
    ) -> Result<Arc<Self>> {
        let webhook_secret =
            webhook_secret.map_or_else(random::hex::<24>, |secret| Ok(secret.trim().to_owned()))?;
        if webhook_secret.len() > 256
            || !webhook_secret
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b"_-".contains(&b))
        {
            return Err(Usage(
                "MOLTID_TELEGRAM_WEBHOOK_SECRET must be at most 256 of A-Z, a-z, 0-9, _ and -"
                    .into(),
            )
            .into());
        }
        let folder = DataFolder::lock(data)?;
        let secret_ids = [
            settings.signing_secret_id.clone(),
            settings.rsa_secret_id.clone(),
            settings.webhook_secret_id.clone(),
            settings.delivery_secret_id.clone(),
        ];
        let cloud = Arc::new(Self {
            table: folder.table()?,
            webhook_secret,
            queue: Queue::open(folder.queue_path())?,
            folder,
            secret_ids,
            inbox: Mutex::default(),
            on_mail,
            write_count: AtomicU64::default(),
        });
        tokio::spawn(drop_expired_rows(cloud.clone()));
        Ok(cloud)
    }

    /// Oldest first.
    pub fn mail(&self) -> Vec<Mail> {
        lock(&self.inbox).iter().cloned().collect()
    }

    /// How many calls have asked to write to the table, since this was last called.
    pub(super) fn take_write_count(&self) -> u64 {
        self.write_count.swap(0, Ordering::Relaxed)
    }

    pub fn serve(self: &Arc<Self>, listener: TcpListener, containers: bool) {
        let cloud = self.clone();
        spawn_http(listener, move |peer, request| {
            let cloud = cloud.clone();
            let (head, body) = request.into_parts();
            async move {
                let known = local_only::is_local(peer, &head.headers)
                    || (containers && local_only::is_from_container(&head.headers));
                if !known || local_only::is_from_another_site(&head.headers) {
                    return refusal(
                        403,
                        "AccessDeniedException",
                        "This port is for programs on this machine.",
                    );
                }
                match tokio::time::timeout(SEND_TIMEOUT, to_bytes(body, LONGEST_REQUEST)).await {
                    Ok(Ok(body)) => cloud.answer(&head, body).await,
                    _ => refusal(
                        413,
                        "ValidationException",
                        "The request is over 16 MiB, or was cut short.",
                    ),
                }
            }
        });
    }

    pub async fn answer(self: Arc<Self>, head: &Parts, body: Bytes) -> Response {
        let target = head
            .headers
            .get("x-amz-target")
            .and_then(|target| target.to_str().ok());
        match target.and_then(|target| target.split_once('.')) {
            // A read takes less time than handing it to another thread would. A write waits for the disk.
            Some(("DynamoDB_20120810", "BatchGetItem")) => {
                dynamodb(&self.table, "BatchGetItem", &body)
            }
            Some(("DynamoDB_20120810", call)) => {
                if matches!(call, "UpdateItem" | "TransactWriteItems") {
                    self.write_count.fetch_add(1, Ordering::Relaxed);
                }
                let call = call.to_owned();
                let done =
                    tokio::task::spawn_blocking(move || dynamodb(&self.table, &call, &body)).await;
                done.unwrap_or_else(|_| {
                    refusal(500, "InternalServerError", "The local table failed.")
                })
            }
            Some(("secretsmanager", call)) => self.secrets_manager(call, &parse(&body)),
            Some(("AmazonSQS", call)) => self.sqs(call, &parse(&body)),
            _ => self.ses(head.method.as_str(), head.uri.path(), &parse(&body)),
        }
    }

    fn secrets_manager(&self, call: &str, request: &Value) -> Response {
        let id = &request["SecretId"];
        let [signing, rsa, webhook, delivery] = &self.secret_ids;
        let version = |field: &str| request[field].as_str().unwrap_or_default();
        let not_found = || refusal(400, "ResourceNotFoundException", "There is no such secret.");
        let secret = match (call, request["SecretString"].as_str()) {
            ("GetSecretValue", _) if id == webhook => Ok(self.webhook_secret.clone()),
            ("GetSecretValue", _) if id == signing => self.folder.signing_secret(),
            ("GetSecretValue", _) if id == delivery => self.folder.delivery_secret(),
            ("GetSecretValue", _) if id == rsa => {
                match self.folder.rsa_key(version("VersionId")).transpose() {
                    Some(key) => key,
                    None => return not_found(),
                }
            }
            ("GetSecretValue", _) => return not_found(),
            ("PutSecretValue", Some(text)) if id == rsa => self
                .folder
                .save_rsa_key(version("ClientRequestToken"), text)
                .map(|()| String::new()),
            ("PutSecretValue", Some(text)) if id == signing => self
                .folder
                .save_signing_secret(text)
                .map(|()| String::new()),
            _ => return unknown(),
        };
        match secret {
            Ok(secret) => success(json!({ "Name": id, "SecretString": secret }).to_string()),
            Err(error) => refusal(500, "InternalServiceError", &format!("{error:#}")),
        }
    }

    fn sqs(&self, call: &str, request: &Value) -> Response {
        let text = |field: &str| request[field].as_str().unwrap_or_default();
        match call {
            "SendMessage" => match self.queue.send(text("MessageBody")) {
                Ok(id) => success(json!({ "MessageId": id }).to_string()),
                Err(error) => refusal(500, "InternalError", &format!("{error:#}")),
            },
            "ChangeMessageVisibility" => {
                let seconds = request["VisibilityTimeout"].as_u64().unwrap_or_default();
                let span = Duration::from_secs(seconds);
                self.queue.hide(text("ReceiptHandle"), span);
                success("{}".to_owned())
            }
            _ => unknown(),
        }
    }

    fn ses(&self, method: &str, path: &str, request: &Value) -> Response {
        let answer = match (method, path) {
            ("POST", "/v2/email/outbound-emails") => {
                let Some(mail) = read_mail(request) else {
                    return refusal(
                        400,
                        "BadRequestException",
                        "Only a simple text mail to one address is taken.",
                    );
                };
                (self.on_mail)(&mail);
                let mut inbox = lock(&self.inbox);
                if inbox.len() >= MAILS_KEPT {
                    inbox.pop_front();
                }
                inbox.push_back(mail);
                json!({ "MessageId": "local" })
            }
            // The local inbox takes any sender and any recipient.
            ("GET", "/v2/email/account") => {
                json!({ "ProductionAccessEnabled": true, "SendingEnabled": true })
            }
            ("GET", _) if path.starts_with("/v2/email/identities/") => {
                json!({ "VerifiedForSendingStatus": true })
            }
            _ => return unknown(),
        };
        success(answer.to_string())
    }
}

fn read_mail(request: &Value) -> Option<Mail> {
    let message = &request["Content"]["Simple"];
    let text = |value: &Value| value.as_str().map(str::to_owned);
    let [to] = request["Destination"]["ToAddresses"].as_array()?.as_slice() else {
        return None;
    };
    Some(Mail {
        to: text(to)?,
        subject: text(&message["Subject"]["Data"])?,
        text: text(&message["Body"]["Text"]["Data"])?,
    })
}

fn dynamodb(table: &Database, call: &str, body: &[u8]) -> Response {
    macro_rules! calls {
        ($($name:literal $method:ident)*) => {
            match call {
                $($name => serde_json::from_slice(body).map(|request| table.$method(request).map(|answer| serde_json::to_string(&answer))),)*
                _ => return unknown(),
            }
        };
    }
    let outcome = calls! {
        "BatchGetItem" batch_get_item
        "BatchWriteItem" batch_write_item
        "CreateTable" create_table
        "DeleteItem" delete_item
        "DeleteTable" delete_table
        "DescribeTable" describe_table
        "DescribeTimeToLive" describe_time_to_live
        "GetItem" get_item
        "ListTables" list_tables
        "PutItem" put_item
        "Query" query
        "Scan" scan
        "TransactWriteItems" transact_write_items
        "UpdateItem" update_item
        "UpdateTimeToLive" update_time_to_live
    };
    match outcome {
        Ok(Ok(Ok(answer))) => success(answer),
        Ok(Err(error)) => reply(error.status_code(), error.to_json()),
        Ok(Ok(Err(error))) | Err(error) => {
            refusal(400, "SerializationException", &error.to_string())
        }
    }
}

async fn drop_expired_rows(cloud: Arc<Cloud>) {
    loop {
        tokio::time::sleep(Duration::from_secs(600)).await;
        let table = cloud.table.clone();
        // No answer rests on a row being gone, so a sweep that fails can wait for the next.
        let _ = tokio::task::spawn_blocking(move || table.sweep_ttl()).await;
    }
}

fn parse(body: &[u8]) -> Value {
    serde_json::from_slice(body).unwrap_or_default()
}

fn reply(status: u16, json: String) -> Response {
    let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    (
        status,
        [("content-type", "application/x-amz-json-1.0")],
        json,
    )
        .into_response()
}

fn success(json: String) -> Response {
    reply(200, json)
}

fn refusal(status: u16, kind: &str, message: &str) -> Response {
    reply(
        status,
        json!({ "__type": kind, "message": message }).to_string(),
    )
}

fn unknown() -> Response {
    refusal(
        400,
        "UnknownOperationException",
        "This is the AWS port of `moltid serve`, and it has no such call.",
    )
}

impl std::fmt::Debug for Cloud {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Cloud({:?})", self.folder)
    }
}
