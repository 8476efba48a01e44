//! `moltid admin export`. It prints one JSON object as it reads, so a failure leaves text that does not parse.

use anyhow::Result;
use moltid_functions::service::Service;
use moltid_functions::service::audit::Subject;
use moltid_functions::service::operator::events::reports;
use moltid_functions::service::operator::{audit_log, export, owners};
use moltid_shared::time::Timestamp;
use serde::Serialize;

use super::audit::Record;
use crate::terminal::output::Output;
use crate::terminal::streaming::Writer;

const START_OF_BLOCKS: &str = "],\"blocks\":[";
const START_OF_VISITS: &str = "],\"visits\":[";

pub async fn run(record: Record, service: &Service) -> Result<Output> {
    let mut writer = Writer::default();
    let subject = match record {
        Record::Passport { passport_id: id } => {
            start(&mut writer, &export::passport_profile(service, &id).await?);
            export::each_rating_of(service, &id, writer.items()).await?;
            writer.text(START_OF_BLOCKS);
            export::each_block_of(service, &id, writer.items()).await?;
            writer.text(START_OF_VISITS);
            export::each_visit_of(service, &id, writer.items()).await?;
            Subject::Passport(id)
        }
        Record::Platform { platform_id: id } => {
            start(&mut writer, &export::platform_profile(service, &id).await?);
            export::each_rating_by(service, &id, writer.items()).await?;
            writer.text(START_OF_BLOCKS);
            export::each_block_by(service, &id, writer.items()).await?;
            writer.text(START_OF_VISITS);
            export::each_visit_to(service, &id, writer.items()).await?;
            writer.text("],\"activity\":[");
            export::each_hour_of(service, &id, writer.items()).await?;
            writer.text("],\"owner_blocks\":[");
            export::each_owner_block_by(service, &id, writer.items()).await?;
            writer.text("],\"agents\":[");
            owners::each_agent(service, &id, writer.items()).await?;
            writer.text("],\"events\":[");
            reports::each_event(service, &id, writer.items()).await?;
            Subject::Platform(id)
        }
    };
    writer.text("],\"audit\":[");
    audit_log::each_entry(service, &subject, Timestamp::default(), writer.items()).await?;
    writer.text("]}\n");
    writer.finish()
}

fn start(writer: &mut Writer, profile: &impl Serialize) {
    writer.text("{\"profile\":");
    writer.json(profile);
    writer.text(",\"attestations\":[");
}
