use super::*;
use crate::domain::samples::{NOW, just_before};

fn flag() -> PlatformRating {
    let mut rating = PlatformRating::neutral(NOW);
    rating.rate(Rating::Flag, NOW);
    rating
}

fn appealed() -> PlatformRating {
    let mut rating = flag();
    assert_eq!(rating.appeal(&text("Fixed."), NOW), Ok(AppealStatus::Open));
    rating
}

fn text<T: std::str::FromStr<Err: std::fmt::Debug>>(words: &str) -> T {
    words.parse().unwrap()
}

/// Whether the appeal is live, undecided and open.
fn lists(rating: &PlatformRating) -> [bool; 3] {
    [
        rating.live_appeal(),
        rating.undecided_appeal(),
        rating.open_appeal(),
    ]
    .map(|appeal| appeal.is_some())
}

#[test]
fn flagging_again_keeps_the_time_and_drops_the_reasons() {
    let mut rating = flag();
    rating.reason = Some(text("adverts"));
    rating.public_reason = Some(text("Posted adverts"));
    assert!(!rating.says_the_same_as(&flag()));
    rating.rate(Rating::Flag, NOW + DAY);
    assert_eq!(
        (rating.flagged_at(), rating.updated_at),
        (Some(NOW), NOW + DAY)
    );
    assert!(rating.says_the_same_as(&flag()));

    rating.rate(Rating::Neutral, NOW + DAY);
    assert_eq!(rating.flagged_at(), None);
    rating.rate(Rating::Flag, NOW + DAY * 2);
    assert_eq!(rating.flagged_at(), Some(NOW + DAY * 2));
    assert!(rating.says_the_same_as(&flag()));
}

#[test]
fn an_appeal_goes_from_the_platform_to_the_operator_and_then_closes() {
    let mut rating = appealed();
    let waits =
        |rating: &PlatformRating, now| rating.live_appeal().unwrap().waits_for_operator(now);
    let week = NOW + DAY * 7;
    assert_eq!(lists(&rating), [true, true, true]);
    assert_eq!(
        [just_before(week), week].map(|now| waits(&rating, now)),
        [false, true]
    );

    rating.uphold(Some(text("It is not."))).unwrap();
    rating.uphold(None).unwrap();
    assert_eq!(
        rating.live_appeal().unwrap().answer,
        Some(text("It is not."))
    );
    assert_eq!(
        rating.appeal(&text("It is."), week),
        Ok(AppealStatus::Upheld)
    );
    assert_eq!(lists(&rating), [true, true, false]);
    assert!(waits(&rating, NOW));

    rating.dismiss().unwrap();
    assert_eq!(lists(&rating), [true, false, false]);
    assert!(!waits(&rating, week));
    assert_eq!(
        rating.appeal(&text("Please."), week),
        Err(ErrorCode::AppealClosed)
    );
    assert_eq!(rating.lift(week), Err(ErrorCode::AppealNotFound));
}

#[test]
fn a_lifted_flag_that_comes_back_has_an_open_appeal() {
    let mut rating = appealed();
    rating.uphold(Some(text("No."))).unwrap();
    rating.lift(NOW).unwrap();
    assert_eq!(
        (rating.rating, lists(&rating)),
        (Rating::Neutral, [false; 3])
    );
    assert_eq!(
        rating.appeal(&text("Again."), NOW),
        Err(ErrorCode::FlagNotFound)
    );
    rating.rate(Rating::Flag, NOW);
    assert_eq!(rating, appealed());
}

#[test]
fn an_appeal_outlasts_its_flag_by_thirty_days() {
    let comes_back_at = |now| {
        let mut rating = appealed();
        rating.rate(Rating::Neutral, NOW);
        rating.rate(Rating::Neutral, NOW + DAY);
        rating.rate(Rating::Flag, now);
        rating.open_appeal().is_some()
    };
    let end = NOW + DAY * 30;
    assert_eq!([just_before(end), end].map(comes_back_at), [true, false]);
}

#[test]
fn erasing_leaves_the_flag_and_the_appeals_status() {
    let mut rating = appealed();
    rating.metadata = Some("{}".into());
    rating.reason = Some(text("adverts"));
    rating.public_reason = Some(text("Posted adverts"));
    rating.uphold(Some(text("No."))).unwrap();
    rating.erase_text();
    let appeal = rating.appeal.take().unwrap();
    assert_eq!(
        (appeal.status, appeal.text, appeal.answer),
        (AppealStatus::Upheld, None, None)
    );
    assert_eq!(rating, flag());
}

#[test]
fn only_ratings_that_count_are_tallied() {
    let ratings = [
        (Rating::Positive, true),
        (Rating::Positive, false),
        (Rating::Neutral, true),
        (Rating::Flag, true),
        (Rating::Flag, true),
    ];
    let ratings = ratings.map(|(rating, counted)| PassportRating { rating, counted });
    assert_eq!(
        tally(ratings),
        Tally {
            positive: 1,
            flags: 2
        }
    );
}
