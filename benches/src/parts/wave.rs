//! The drill of `moltid demo wave`, at full size, behind nginx.

use std::path::Path;

use anyhow::Result;
use moltid::serve::wave::{Defence, Door, Drill, Outcome, comparison};

use crate::nginx::{Nginx, Site};
use crate::report::{Report, Target};

async fn play(defence: Defence, folder: &Path) -> Result<Outcome> {
    eprintln!("  against: {}", defence.name());
    let data = tempfile::tempdir_in(folder)?;
    let drill = Drill::prepare(defence, 100, data.path()).await?;
    let site = Site {
        service_url: drill.service_url(),
        root: None,
        api_key: drill.forum_key(),
    };
    let nginx = Nginx::start(&site, &[], folder).await?;
    drill.play(Door::Proxy(nginx.url.clone()), |_| {}).await
}

pub async fn run(folder: &Path, report: &mut Report) -> Result<()> {
    let [open, aged, preset] = Defence::ALL;
    let outcomes = [
        play(open, folder).await?,
        play(aged, folder).await?,
        play(preset, folder).await?,
    ];
    eprintln!("{}", comparison(&outcomes).join("\n"));
    let [.., preset] = outcomes;
    for (whose, count, target) in [
        ("members' posts", preset.members, Target::AtLeast(100.0)),
        (
            "owned newcomers' posts",
            preset.owned_newcomers,
            Target::AtLeast(95.0),
        ),
        (
            "other newcomers' posts",
            preset.other_newcomers,
            Target::None,
        ),
        ("the spam", preset.spam(), Target::AtMost(0.5)),
    ] {
        let name = format!("percent of {whose} that members first admits");
        report.figure(&name, count.percent_admitted(), target);
    }
    Ok(())
}
