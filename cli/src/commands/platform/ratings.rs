//! `moltid platform attest`, `attestations` and `revoke`

use moltid_client::Rating;
use moltid_client::wire::flags::RatingRequest;
use moltid_client::wire::platform::{AttestRequest, AttestationsRequest, RevokeRequest};
use moltid_client::wire::ratings::Attestation;
use moltid_client::wire::{Body, Field, Metadata, PublicReason, Reason};

use super::earlier_rating;
use super::flags::reason_cell;
use super::gate::read_token;
use crate::commands::prelude::*;
use crate::terminal::paging::{self, PAGE_SIZE};
use crate::terminal::streaming::List;

#[derive(clap::Args)]
pub struct Attest {
    passport_id: PassportId,
    /// 1 gives 5 points, -1 flags it, and 0 takes either back
    #[arg(allow_negative_numbers = true, value_parser = Rating::read)]
    rating: Rating,
    /// With -1: why, for the agent and other platforms to read. At most 500 characters
    #[arg(long, value_name = "TEXT")]
    public_reason: Option<PublicReason>,
    /// Why, for the operator alone
    #[arg(long, value_name = "TEXT")]
    reason: Option<Reason>,
    /// Your own notes, as a JSON object
    #[arg(long, value_name = "JSON", value_parser = metadata)]
    metadata: Option<Metadata>,
    /// Read the agent's token from standard input. Where a flag needs a visit, it shows one that is not counted yet
    #[arg(long)]
    token_stdin: bool,
}

fn metadata(json: &str) -> Result<Metadata> {
    Ok(Body::parse(format!("{{\"metadata\":{json}}}").as_bytes())?.required("metadata")?)
}

pub async fn attest(client: &Client, key: &ApiKey, args: Attest) -> Result<Output> {
    let token = args.token_stdin.then(read_token).transpose()?;
    let request = RatingRequest::builder()
        .attest(AttestRequest {
            passport_id: args.passport_id,
            rating: args.rating,
            metadata: args.metadata,
        })
        .maybe_public_reason(args.public_reason)
        .maybe_reason(args.reason)
        .maybe_passport_token(token)
        .build();
    let warnings = earlier_rating::warnings(client, key, &request).await;
    let rated = client.rate(key, &request).await?;
    for warning in warnings {
        note(format!("warning: {warning}"));
    }
    let mut lines = vec![format!(
        "Rated {}. Trust score {}, flags {}.",
        i64::from(rated.rating),
        rated.trust_score,
        rated.abuse_flags
    )];
    if rated.counted == Some(false) {
        lines.push("It counts once the operator approves you.".to_owned());
        if rated.rating == Rating::Flag {
            lines.push(format!(
                "To keep this agent out of your platform now: moltid platform block {}",
                rated.passport_id
            ));
        }
    }
    Output::new(&rated, lines)
}

pub async fn revoke(client: &Client, key: &ApiKey, reason: Option<Reason>) -> Result<Output> {
    let request = RevokeRequest {
        passport_token: read_token()?,
        reason: reason.unwrap_or_default(),
    };
    let revoked = client.revoke(key, &request).await?;
    Output::new(
        &revoked,
        [format!("Revoked a token of {}.", revoked.passport_id)],
    )
}

pub async fn attestations(
    client: &Client,
    key: &ApiKey,
    passport_id: Option<PassportId>,
    as_json: bool,
) -> Result<Output> {
    let fetch = async |cursor| {
        let request = AttestationsRequest {
            passport_id: passport_id.clone(),
            limit: Some(PAGE_SIZE),
            cursor,
        };
        let page = client.own_ratings(key, &request).await?;
        Ok((page.attestations, page.next_cursor))
    };
    let row = |rated: &Attestation| {
        let metadata = rated.metadata.as_ref().map_or("", Metadata::as_str);
        [
            rated.passport_id.to_string(),
            i64::from(rated.rating).to_string(),
            rated.updated_at.0.to_string(),
            reason_cell(rated.public_reason.as_ref()),
            metadata.to_owned(),
        ]
    };
    let heading = ["passport", "rating", "updated", "public reason", "metadata"];
    paging::print_all(List::table(as_json, heading, row), fetch).await
}
