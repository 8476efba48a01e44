//! `moltid platform change-contact`

use moltid_client::wire::settings::{ChangeContactRequest, ConfirmContactRequest};
use moltid_shared::address::Address;
use moltid_shared::secrets::Otp;

use super::raw_settings::RawSettings;
use super::settings;
use crate::commands::prelude::*;
use crate::terminal::input::read_line;

const AGAIN: &str = "to finish within the hour, run `moltid platform change-contact --old-code CODE --new-code CODE`";

#[derive(clap::Args)]
#[group(id = "contact")]
pub struct Args {
    /// The new address
    #[arg(required_unless_present = "old_code", conflicts_with = "old_code")]
    email: Option<Address>,
    /// Finish with the code that the present address was mailed
    #[arg(long, value_name = "CODE", requires = "new_code")]
    old_code: Option<String>,
    /// Finish with the code that the new address was mailed
    #[arg(long, value_name = "CODE", requires = "old_code")]
    new_code: Option<String>,
}

pub async fn change(client: &Client, key: &ApiKey, args: Args) -> Result<Output> {
    if let Some((old_code, new_code)) = args.old_code.zip(args.new_code) {
        return confirm(client, key, &old_code, &new_code).await;
    }
    let request = ChangeContactRequest::builder()
        .contact_email(args.email.ok_or(Usage("give the new address".into()))?)
        .build();
    let sent = client
        .call_with_key::<operations::ChangeContact>(key, &request)
        .await?;
    note("A code has been mailed to each address. Type the present address's code:");
    if let Some(old_code) = read_line()? {
        note(format!("Type the code of {}:", sent.email_hint));
        if let Some(new_code) = read_line()? {
            return confirm(client, key, &old_code, &new_code).await;
        }
    }
    note(format!(
        "The codes were not typed, so the contact has not changed yet; {AGAIN}."
    ));
    Output::new(&sent, [""; 0])
}

async fn confirm(client: &Client, key: &ApiKey, old_code: &str, new_code: &str) -> Result<Output> {
    let parse = |which: &str, code: &str| {
        code.parse::<Otp>()
            .map_err(|cause| Usage(format!("the {which} code {cause}; {AGAIN}")))
    };
    let request = ConfirmContactRequest::builder()
        .old_code(parse("old", old_code)?)
        .new_code(parse("new", new_code)?);
    let confirmed = client
        .call_with_key::<operations::ConfirmContact>(key, &request.build())
        .await;
    let settings = confirmed.context(AGAIN)?;
    note(
        "The contact has changed, but every API key still works. Replace those that the old owner has: `moltid platform \
         rotate-key --retire-old-keys`, and `moltid platform keys delete` for the named ones.",
    );
    settings::describe(&RawSettings::from_typed(&settings)?)
}
