// Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.

export const DENIAL_STATUSES = new Map([
  ["token_invalid", 401],
  ["wrong_audience", 401],
  ["token_revoked", 401],
  ["passport_not_found", 403],
  ["passport_inactive", 403],
  ["passport_flagged", 403],
  ["trust_too_low", 403],
  ["too_young", 403],
  ["too_few_ratings", 403],
  ["link_required", 403],
  ["signature_invalid", 401],
  ["signature_required", 401],
  ["passport_blocked", 403],
  ["limit_reached", 429],
  ["owner_required", 403],
]);
