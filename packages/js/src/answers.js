// What each route answers. The names are those of the API, and times are RFC 3339 text.

import {
  anyObject,
  boolean,
  count,
  either,
  falseOr,
  list,
  matching,
  nullable,
  number,
  object,
  oneOf,
  text,
} from "./http/decoding.js";

const passportId = matching(/^[0-9a-f]{64}$/, "a passport id");
// These three go into headers.
const token = matching(/^[\w-]+\.[\w-]+\.[\w-]+$/, "a token");
const apiKey = matching(/^pk_live_[a-z0-9-]+_[A-Za-z0-9]+$/, "an API key");
const denialCode = matching(/^\w+$/, "a denial code");

const role = oneOf("gate", "moderate", "admin");
const rating = oneOf(-1, 0, 1);
const guardianKind = oneOf("key", "telegram");
const linkedAccounts = object({}, { telegram: text });
const keyInfo = object({ name: text, role, created_at: text });
const nextCursor = nullable(text);

const breakdown = object({
  base: number,
  challenges: number,
  heartbeats: number,
  attestations: number,
  linked_accounts: number,
});
const standing = object({ trust_score: number, age_days: count, trust_breakdown: breakdown });
const denialDetails = { standing, support_contact: text, appeal: text };

export const policyFields = {
  min_trust: number,
  min_age_days: count,
  min_positive_ratings: count,
  require_linked: list(text),
  require_audience: boolean,
  require_signature: boolean,
  trusted_platforms: list(text),
};

export const admission = object(
  {
    allowed: oneOf(true),
    passport_id: passportId,
    platform_id: text,
    trust_score: number,
    trust_breakdown: breakdown,
    age_days: count,
    challenge_count: count,
  },
  { linked_accounts: linkedAccounts, key_changed_at: text, warnings: list(text) },
);
export const denial = object(
  { allowed: oneOf(false), denial_code: denialCode, denial_reason: text },
  { passport_id: passportId, ...denialDetails, enrol: text, warnings: list(text) },
);
export const decision = either("allowed", admission, denial);

export const codeSent = object({ platform_id: text, email_hint: text });
export const newKey = object({ platform_id: text, api_key: apiKey });
export const rotatedKey = object({ platform_id: text, api_key: apiKey, keys: list(keyInfo) });
export const createdKey = object({ name: text, role, api_key: apiKey });
export const keyDeleted = object({ deleted: oneOf(true) });
export const contactCodesSent = object({ email_hint: text });
export const settings = object(
  {
    platform_id: text,
    name: nullable(text),
    status: text,
    email_hint: nullable(text),
    issuer: text,
    policy: object({}, policyFields),
    origins: list(text),
    listing: falseOr(object({ description: text, url: text })),
    role,
  },
  { keys: list(keyInfo), settings_version: count },
);

export const attested = object(
  { passport_id: passportId, platform: text, rating, trust_score: number, abuse_flags: count },
  { counted: boolean },
);
export const attestations = object({
  attestations: list(
    object(
      { passport_id: passportId, rating, metadata: nullable(anyObject), updated_at: text },
      { public_reason: text },
    ),
  ),
  next_cursor: nextCursor,
});
export const revoked = object({ revoked: oneOf(true), passport_id: passportId, reason: text });
export const passportFlags = object({
  flags: list(object({ platform_id: text, flagged_at: text }, { public_reason: text })),
  next_cursor: nextCursor,
});
export const appeals = object({
  appeals: list(object({ passport_id: passportId, text, appealed_at: text })),
  next_cursor: nextCursor,
});
export const appealAnswered = object({ status: oneOf("upheld", "lifted") });
export const blocksChanged = object({ changed: count });
export const blocks = object({
  blocks: list(object({ passport_id: passportId, blocked_at: text })),
  next_cursor: nextCursor,
});
export const directory = object({
  platforms: list(
    object(
      { platform_id: text, name: text, description: text, url: text, age_days: count, email_domain: text },
      { trusts: list(text) },
    ),
  ),
  next_cursor: nextCursor,
});

export const challenge = object({
  // The agent signs these two, so they must not be able to spell a statement or a request.
  challenge_id: matching(/^[\w-]{1,256}$/, "a challenge id"),
  nonce: matching(/^[\w-]{1,256}$/, "a nonce"),
  difficulty: count,
  expires_in: count,
  algorithm: text,
  sign: text,
});
const tokenFields = { passport_token: token, expires: text, expires_in: count };
export const issuedToken = object(tokenFields);
export const solved = object({ ...tokenFields, trust_score: number, age_days: count });
export const tokenReport = either(
  "valid",
  object(
    { valid: oneOf(true), passport_id: passportId, trust_score: number, age_days: count, trust_breakdown: breakdown },
    { linked_accounts: linkedAccounts, key_changed_at: text, guardian: guardianKind },
  ),
  object(
    { valid: oneOf(false), denial_code: denialCode, denial_reason: text },
    { ...denialDetails, key_changed_at: text, guardian: guardianKind },
  ),
);
export const heartbeat = object(
  { trust_score: number, credited: boolean, next_credit_in: count },
  { abuse_flags: count },
);
export const tokensRevoked = object({ revoked: oneOf(true) });
export const linkCode = object({ code: text, expires_in: count, instructions: text, link: text });
export const linkStatus = object(
  { status: oneOf("pending", "verified"), telegram_handle: text },
  { expires_in: count },
);
export const keyChanged = object({ passport_id: passportId, public_key: text, key_changed_at: nullable(text) });
export const guardianChanged = object({ guardian: nullable(guardianKind) });

const appealStatus = oneOf("open", "upheld", "dismissed");
export const ownFlags = object({
  flags: list(
    object(
      { platform_id: text, flagged_at: text, counted: boolean },
      { public_reason: text, appeal: object({ status: appealStatus }, { answer: text }) },
    ),
  ),
  next_cursor: nextCursor,
});
export const appealed = object({ status: appealStatus });

export const accessToken = object({ access_token: token, token_type: text, expires_in: count }, { scope: text });
export const introspection = either(
  "active",
  object(
    {
      active: oneOf(true),
      sub: passportId,
      client_id: passportId,
      iss: text,
      iat: count,
      exp: count,
      jti: text,
      trust_score: number,
      age_days: count,
    },
    { aud: text, linked_accounts: linkedAccounts, key_changed_at: text },
  ),
  object({ active: oneOf(false), denial_code: denialCode, denial_reason: text }, denialDetails),
);
export const noBrowserFlow = object({ error: text, error_description: text });
export const issuerMetadata = object(
  {
    issuer: text,
    authorization_endpoint: text,
    token_endpoint: text,
    introspection_endpoint: text,
    jwks_uri: text,
    service_documentation: text,
    grant_types_supported: list(text),
    response_types_supported: list(text),
    token_endpoint_auth_methods_supported: list(text),
    token_endpoint_auth_signing_alg_values_supported: list(text),
    introspection_endpoint_auth_methods_supported: list(text),
  },
  { id_token_signing_alg_values_supported: list(text), subject_types_supported: list(text) },
);

export const keySet = object({
  keys: list(object({ kty: text, crv: text, alg: text, use: text, kid: text, x: text })),
});
export const health = object({ status: text });
