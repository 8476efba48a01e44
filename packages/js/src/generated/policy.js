// Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.

export const POLICY_OPTIONS = [
  {
    "name": "min_trust",
    "kind": "number",
    "subject": "passport",
    "description": "The lowest score that passes."
  },
  {
    "name": "min_age_days",
    "kind": "integer",
    "subject": "passport",
    "description": "The fewest whole days since the first solve."
  },
  {
    "name": "min_positive_ratings",
    "kind": "integer",
    "subject": "passport",
    "description": "The fewest platforms whose current rating is +1."
  },
  {
    "name": "require_audience",
    "kind": "boolean",
    "subject": "credential",
    "description": "Accept only signatures, and tokens that are scoped to this platform."
  },
  {
    "name": "require_linked",
    "kind": "other",
    "subject": "passport",
    "description": "Accounts that must vouch for the passport."
  },
  {
    "name": "require_signature",
    "kind": "boolean",
    "subject": "credential",
    "description": "Accept only signed requests, and no token."
  },
  {
    "name": "trusted_platforms",
    "kind": "other",
    "subject": "passport",
    "description": "Count only these platforms' ratings and flags, and the caller's own. `[]` means the caller alone."
  }
];

export const ROLES = [
  "gate",
  "moderate",
  "admin"
];
