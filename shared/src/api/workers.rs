//! The functions that an event starts, and not a request. After a change here, run `cargo generate-routes`.
//!
//! The template's function, its trigger and rights, the list of binaries and the sample event follow from a declaration.

use std::time::Duration;

/// Every worker.
pub const WORKERS: &[WorkerSpec] = &[
    DEPLOY_CANARY,
    ACTIVITY,
    PROOF_CHECK,
    EVENTS,
    LATE_EVENTS,
    WEBHOOKS,
];

/// Shows that a deploy's binaries run, and checks its table, before any other function changes.
pub const DEPLOY_CANARY: WorkerSpec = WorkerSpec {
    binary: "deploy-canary",
    trigger: Trigger::Deploy,
    rights: &["PrepareTable"],
};

/// Adds the doors' log lines up. Only a gate call's line has a `platform`.
pub const ACTIVITY: WorkerSpec = WorkerSpec {
    binary: "worker-activity",
    trigger: Trigger::Log {
        filter: r#"{ $.platform = "*" }"#,
    },
    rights: &["ReadRows", "QueryRows", "UpdateRows", "DeleteRows"],
};

/// Checks the DNS record of each proof that is due, which is once a day for each.
pub const PROOF_CHECK: WorkerSpec = WorkerSpec {
    binary: "worker-proof-check",
    trigger: Trigger::Schedule {
        every: Duration::from_secs(900),
    },
    rights: &[
        "ReadRows",
        "QueryLists",
        "UpdateRows",
        "DeleteRows",
        "SendMail",
    ],
};

/// Copies each event from the outbox to the feeds, and queues it for their webhooks.
pub const EVENTS: WorkerSpec = WorkerSpec {
    binary: "worker-events",
    trigger: Trigger::Stream {
        filter: r#"{"eventName": ["INSERT"], "dynamodb": {"Keys": {"pk": {"S": [{"prefix": "OUTBOX#"}]}}}}"#,
    },
    rights: FAN_OUT_RIGHTS,
};

/// Does the same for the events that a rate limit has held, and for any that the stream has not delivered.
pub const LATE_EVENTS: WorkerSpec = WorkerSpec {
    binary: "worker-late-events",
    trigger: Trigger::Schedule {
        every: Duration::from_secs(300),
    },
    rights: FAN_OUT_RIGHTS,
};

const FAN_OUT_RIGHTS: &[&str] = &[
    "ReadRows",
    "QueryRows",
    "QueryLists",
    "UpdateRows",
    "CheckRows",
    "DeleteRows",
    "QueueDeliveries",
    "SendMail",
];

/// The one function that connects to a URL that a caller chose.
pub const WEBHOOKS: WorkerSpec = WorkerSpec {
    binary: "worker-webhooks",
    trigger: Trigger::Queue,
    rights: &[
        "ReadRows",
        "UpdateDeliveryState",
        "DelayDeliveries",
        "ReadDeliverySecret",
        "SendMail",
    ],
};

#[derive(Debug)]
pub struct WorkerSpec {
    /// The name of its Lambda binary, and of its file in `events/`.
    pub binary: &'static str,
    pub trigger: Trigger,
    /// The template's policies that it needs, beyond the right to read its trigger.
    pub rights: &'static [&'static str],
}

/// Each delivers at least once, so a worker must be idempotent.
#[derive(Debug)]
pub enum Trigger {
    /// The lines of the functions' log that match this CloudWatch Logs filter pattern.
    Log { filter: &'static str },
    /// The table's changes that match this Lambda filter pattern.
    Stream { filter: &'static str },
    /// A queue of its own, with a dead-letter queue.
    Queue,
    /// In whole minutes, and at least two.
    Schedule { every: Duration },
    /// The stack's `DeployCheck`, which every other function waits for.
    Deploy,
}
