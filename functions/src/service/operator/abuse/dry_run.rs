//! Whose scores and flags a suspension or a reinstatement of some platforms would change. It writes nothing.

use std::ops::ControlFlow;

use moltid_shared::trust::{Tally, Trust};
use serde::Serialize;

use super::passport_window::PassportWindow;
use crate::domain::rating::{PassportRating, PlatformRating, tally};
use crate::service::operator::job::{JobOptions, PAGE_ROWS};
use crate::service::prelude::*;
use crate::service::{paging, platforms};

#[derive(Debug, Serialize)]
pub struct PassportChange {
    pub passport_id: PassportId,
    pub before: ScoreAndFlags,
    pub after: ScoreAndFlags,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct ScoreAndFlags {
    pub trust_score: Trust,
    pub abuse_flags: u64,
}

impl ScoreAndFlags {
    fn new(passport: &Passport, ratings: Tally) -> Self {
        Self {
            trust_score: passport.breakdown(ratings).score(),
            abuse_flags: ratings.abuse_flags(),
        }
    }
}

/// By passport id, with all of the platforms' ratings taken together. `ids` must not repeat.
pub async fn each_change(
    service: &Service,
    ids: &[PlatformId],
    suspended: bool,
    job: JobOptions<'_>,
    mut visit: impl FnMut(PassportChange) -> ControlFlow<()>,
) -> Result<()> {
    let mut next = Some(PassportWindow::first());
    while let Some(mut window) = next {
        for (done, id) in (1..).zip(ids) {
            add_steps(service, id, suspended, &mut window).await?;
            job.report("platforms", done, None);
        }
        let (steps, rest) = window.close();
        next = rest;
        let mut steps = steps.into_iter().peekable();
        while steps.peek().is_some() {
            let page = steps.by_ref().take(PAGE_ROWS).collect();
            let rows = paging::rows_of(service, page, |(id, _)| row_keys::passport(id)).await?;
            for ((passport_id, step), passport) in rows {
                let change = PassportChange {
                    passport_id,
                    before: ScoreAndFlags::new(&passport, passport.tally()),
                    after: ScoreAndFlags::new(&passport, passport.tally() + step),
                };
                if change.before != change.after && visit(change).is_break() {
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

/// Adds what the sweep of one platform would add to each passport's counters.
async fn add_steps(
    service: &Service,
    id: &PlatformId,
    suspended: bool,
    window: &mut PassportWindow<Tally>,
) -> Result<()> {
    let mut platform = platforms::get(service, id).await?;
    platform.suspended = suspended;
    let mut ratings = service
        .table
        .stream::<PlatformRating>(row_keys::ratings_by(id));
    while let Some((key, stored)) = ratings.next().await? {
        let swept = PassportRating {
            rating: stored.rating,
            counted: platform.counts(),
        };
        let step = tally([swept]) - tally([stored.passport_copy()]);
        if step != Tally::default()
            && let Some(total) = window.total_of(&row_keys::id_in(&key.sk)?)
        {
            *total = *total + step;
        }
    }
    Ok(())
}
