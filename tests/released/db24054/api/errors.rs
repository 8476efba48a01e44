//! `moltid_shared::error` and `route`. `values.rs` names every variant of `ErrorCode` and of `Route`.

use std::hash::Hash;

use moltid_shared::error::{ApiError, ErrorCode};
use moltid_shared::gate::Denial;
use moltid_shared::route::Route;
use serde::Serialize;
use serde::de::DeserializeOwned;

implements!([Copy + Eq + Serialize + DeserializeOwned] for ErrorCode);
const _: &[ErrorCode] = ErrorCode::ALL;
const _: fn(ErrorCode) -> &'static str = ErrorCode::as_str;
const _: fn(ErrorCode, String) -> ApiError = ErrorCode::saying;
const _: fn(ErrorCode, &'static str) -> ApiError = ErrorCode::saying;

literal!(ApiError { code: ErrorCode, message: String, status: u16, retry_after: Option<u64> });
implements!([Clone + Eq + Serialize + DeserializeOwned] for ApiError);
implements!([std::error::Error + From<ErrorCode> + From<Denial>] for ApiError);
const _: fn(&str, &'static str) -> ApiError = ApiError::field;
const _: fn(&str, std::io::Error) -> ApiError = ApiError::field;
const _: fn(&str, u64) -> ApiError = ApiError::rate_limited;
const _: fn() -> ApiError = ApiError::unavailable;
const _: fn() -> ApiError = ApiError::not_a_token;

implements!([Copy + Ord + Hash] for Route);
const _: &[Route] = Route::ALL;
const _: fn(Route) -> &'static str = Route::method;
const _: fn(Route) -> &'static str = Route::path;
const _: fn(Route) -> &'static str = Route::binary;
const _: fn(Route) -> u16 = Route::status;
const _: fn(&str) -> Option<Route> = Route::at;

// These are `const fn`.
const _: &str = ErrorCode::NotFound.as_str();
const _: [&str; 3] = [
    Route::Health.method(),
    Route::Health.path(),
    Route::Health.binary(),
];
const _: u16 = Route::Health.status();
