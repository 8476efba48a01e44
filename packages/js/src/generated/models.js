// Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.

import * as decode from "../http/decoding.js";

export const decodeJwk = decode.ifEd25519(decode.object({
  kty: decode.text,
  crv: decode.text,
  alg: decode.text,
  use: decode.text,
  kid: decode.text,
  x: decode.text,
}, {}));

export const decodeJwkSet = decode.object({
  keys: decode.list(decodeJwk),
}, {});

export const decodeIssuerMetadata = decode.object({
  issuer: decode.text,
  authorization_endpoint: decode.text,
  token_endpoint: decode.text,
  introspection_endpoint: decode.text,
  jwks_uri: decode.text,
  service_documentation: decode.text,
  grant_types_supported: decode.list(decode.text),
  response_types_supported: decode.list(decode.text),
  token_endpoint_auth_methods_supported: decode.list(decode.text),
  token_endpoint_auth_signing_alg_values_supported: decode.list(decode.text),
  introspection_endpoint_auth_methods_supported: decode.list(decode.text),
}, {
  id_token_signing_alg_values_supported: decode.list(decode.text),
  subject_types_supported: decode.list(decode.text),
});

export const decodeRsaJwk = decode.object({
  kty: decode.text,
  alg: decode.text,
  use: decode.text,
  kid: decode.text,
  n: decode.text,
  e: decode.text,
}, {});

export const decodeRsaJwkSet = decode.object({
  keys: decode.list(decodeRsaJwk),
}, {});

export const decodeHealth = decode.object({
  status: decode.text,
}, {});

export const decodeDenialCode = decode.text;

export const decodeBreakdown = decode.object({
  base: decode.number,
  challenges: decode.number,
  heartbeats: decode.number,
  attestations: decode.number,
  linked_accounts: decode.number,
}, {});

export const decodeStanding = decode.object({
  trust_score: decode.number,
  age_days: decode.count,
  trust_breakdown: decodeBreakdown,
}, {});

export const decodeOAuthError = decode.object({
  error: decode.text,
  error_description: decode.text,
}, {
  appeal: decode.text,
  denial_code: decode.denialCode,
  retry_in: decode.count,
  standing: decodeStanding,
  support_contact: decode.text,
  tier: decode.text,
});

export const decodeLimitLeft = decode.object({
  remaining: decode.count,
  reset_in: decode.count,
}, {});

export const decodeLinkedAccounts = decode.object({}, {
  telegram: decode.text,
});

export const decodeOwner = decode.object({
  id: decode.text,
  name: decode.text,
  age_days: decode.count,
}, {});

export const decodeActiveToken = decode.object({
  active: decode.exactly(true),
  sub: decode.passportId,
  client_id: decode.passportId,
  iss: decode.text,
  iat: decode.count,
  exp: decode.count,
  jti: decode.text,
  trust_score: decode.number,
  age_days: decode.count,
}, {
  passport_id: decode.passportId,
  trust_breakdown: decodeBreakdown,
  aud: decode.text,
  flags_ignored: decode.count,
  key_changed_at: decode.text,
  limit: decodeLimitLeft,
  limited: decode.boolean,
  linked_accounts: decodeLinkedAccounts,
  name: decode.text,
  owner: decodeOwner,
  tier: decode.text,
});

export const decodeInactiveToken = decode.object({
  active: decode.exactly(false),
  denial_code: decode.denialCode,
  denial_reason: decode.text,
}, {
  appeal: decode.text,
  retry_in: decode.count,
  standing: decodeStanding,
  support_contact: decode.text,
  tier: decode.text,
});

export const decodeIntrospection = decode.either("active", decodeActiveToken, decodeInactiveToken);

export const decodeAccessToken = decode.object({
  access_token: decode.token,
  token_type: decode.text,
  expires_in: decode.count,
}, {
  scope: decode.text,
});

export const decodeAppealStatus = decode.text;

export const decodeAppealed = decode.object({
  status: decodeAppealStatus,
}, {});

export const decodeNewChallenge = decode.object({
  challenge_id: decode.signable,
  nonce: decode.signable,
  difficulty: decode.count,
  expires_in: decode.count,
  algorithm: decode.text,
  sign: decode.text,
}, {});

export const decodeAppealState = decode.object({
  status: decodeAppealStatus,
}, {
  answer: decode.text,
});

export const decodeOwnFlag = decode.object({
  platform_id: decode.text,
  flagged_at: decode.text,
  counted: decode.boolean,
}, {
  appeal: decodeAppealState,
  public_reason: decode.text,
});

export const decodeOwnFlags = decode.object({
  flags: decode.list(decodeOwnFlag),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodeGuardianKind = decode.text;

export const decodeGuardianChanged = decode.object({
  guardian: decode.nullable(decodeGuardianKind),
}, {});

export const decodeHeartbeatAnswer = decode.object({
  trust_score: decode.number,
  credited: decode.boolean,
  next_credit_in: decode.count,
}, {
  abuse_flags: decode.count,
});

export const decodeJoined = decode.object({
  platform_id: decode.text,
}, {
  name: decode.text,
  owner: decodeOwner,
});

export const decodeTokensRevoked = decode.object({
  revoked: decode.exactly(true),
}, {});

export const decodeKeyChanged = decode.object({
  passport_id: decode.passportId,
  public_key: decode.text,
  key_changed_at: decode.nullable(decode.text),
}, {});

export const decodeIssuedToken = decode.object({
  passport_token: decode.token,
  expires: decode.text,
  expires_in: decode.count,
}, {});

export const decodeSolved = decode.object({
  passport_token: decode.token,
  expires: decode.text,
  expires_in: decode.count,
  trust_score: decode.number,
  age_days: decode.count,
}, {});

export const decodeConnecting = decode.object({
  code: decode.text,
  expires_in: decode.count,
  instructions: decode.text,
  link: decode.text,
}, {});

export const decodeLinkState = decode.text;

export const decodeLinkStatus = decode.object({
  status: decodeLinkState,
  telegram_handle: decode.text,
}, {
  expires_in: decode.count,
});

export const decodeValidToken = decode.object({
  valid: decode.exactly(true),
  passport_id: decode.passportId,
  trust_score: decode.number,
  age_days: decode.count,
  trust_breakdown: decodeBreakdown,
}, {
  flags_ignored: decode.count,
  guardian: decodeGuardianKind,
  key_changed_at: decode.text,
  limit: decodeLimitLeft,
  limited: decode.boolean,
  linked_accounts: decodeLinkedAccounts,
  name: decode.text,
  owner: decodeOwner,
  tier: decode.text,
});

export const decodeInvalidToken = decode.object({
  valid: decode.exactly(false),
  denial_code: decode.denialCode,
  denial_reason: decode.text,
}, {
  appeal: decode.text,
  retry_in: decode.count,
  standing: decodeStanding,
  support_contact: decode.text,
  tier: decode.text,
  guardian: decodeGuardianKind,
  key_changed_at: decode.text,
});

export const decodeTokenStatus = decode.either("valid", decodeValidToken, decodeInvalidToken);

export const decodeAdmission = decode.object({
  allowed: decode.exactly(true),
  passport_id: decode.passportId,
  trust_score: decode.number,
  age_days: decode.count,
  trust_breakdown: decodeBreakdown,
  challenge_count: decode.count,
  platform_id: decode.text,
}, {
  flags_ignored: decode.count,
  key_changed_at: decode.text,
  limit: decodeLimitLeft,
  limited: decode.boolean,
  linked_accounts: decodeLinkedAccounts,
  name: decode.text,
  owner: decodeOwner,
  tier: decode.text,
  warnings: decode.list(decode.text),
});

export const decodeDenial = decode.object({
  allowed: decode.exactly(false),
  denial_code: decode.denialCode,
  denial_reason: decode.text,
}, {
  appeal: decode.text,
  enrol: decode.text,
  passport_id: decode.passportId,
  retry_in: decode.count,
  standing: decodeStanding,
  support_contact: decode.text,
  tier: decode.text,
  warnings: decode.list(decode.text),
});

export const decodeVerdict = decode.either("allowed", decodeAdmission, decodeDenial);

export const decodeOwnedAgent = decode.object({
  passport_id: decode.passportId,
  joined_at: decode.text,
  paused: decode.boolean,
  trust_score: decode.number,
  age_days: decode.count,
  abuse_flags: decode.count,
}, {
  guardian: decodeGuardianKind,
  key_changed_at: decode.text,
  name: decode.text,
});

export const decodeOwnedAgents = decode.object({
  agents: decode.list(decodeOwnedAgent),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodeNewJoinCode = decode.object({
  join_code: decode.text,
  expires_at: decode.text,
  uses: decode.count,
}, {});

export const decodeProofStatus = decode.text;

export const decodeProofRecord = decode.object({
  name: decode.text,
  value: decode.text,
}, {});

export const decodeProofState = decode.object({
  status: decodeProofStatus,
}, {
  found: decode.list(decode.text),
  message: decode.text,
  owner: decodeOwner,
  record: decodeProofRecord,
});

export const decodeAgentsUpdated = decode.object({
  changed: decode.count,
}, {});

export const decodeActivityHour = decode.object({
  start: decode.text,
  allowed: decode.count,
  denied: decode.record(decode.count),
  tiers: decode.record(decode.count),
  new_visitors: decode.count,
}, {
  unrecorded: decode.count,
});

export const decodeActivity = decode.object({
  hours: decode.list(decodeActivityHour),
}, {});

export const decodeAppealOutcome = decode.text;

export const decodeAppealAnswered = decode.object({
  status: decodeAppealOutcome,
}, {});

export const decodeOpenAppeal = decode.object({
  passport_id: decode.passportId,
  text: decode.text,
  appealed_at: decode.text,
}, {
  public_reason: decode.text,
});

export const decodeOpenAppeals = decode.object({
  appeals: decode.list(decodeOpenAppeal),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodeAttested = decode.object({
  passport_id: decode.passportId,
  platform: decode.text,
  rating: decode.integer,
  trust_score: decode.number,
  abuse_flags: decode.count,
}, {
  counted: decode.boolean,
});

export const decodeAttestation = decode.object({
  passport_id: decode.passportId,
  rating: decode.integer,
  metadata: decode.nullable(decode.anyObject),
  updated_at: decode.text,
}, {
  public_reason: decode.text,
});

export const decodeAttestations = decode.object({
  attestations: decode.list(decodeAttestation),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodeBlocksChanged = decode.object({
  changed: decode.count,
}, {});

export const decodeBlock = decode.object({
  passport_id: decode.passportId,
  blocked_at: decode.text,
}, {
  note: decode.text,
});

export const decodeBlocks = decode.object({
  blocks: decode.list(decodeBlock),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodeContactCodesSent = decode.object({
  email_hint: decode.text,
}, {});

export const decodeProvider = decode.text;

export const decodePolicy = decode.object({}, {
  min_age_days: decode.count,
  min_positive_ratings: decode.count,
  min_trust: decode.number,
  require_audience: decode.boolean,
  require_linked: decode.list(decodeProvider),
  require_signature: decode.boolean,
  trusted_platforms: decode.list(decode.text),
});

export const decodeCountedCalls = decode.text;

export const decodeRateLimit = decode.object({
  calls: decode.count,
  seconds: decode.count,
}, {});

export const decodeTierConditions = decode.object({}, {
  min_age_days: decode.count,
  min_owner_age_days: decode.count,
  min_positive_ratings: decode.count,
  min_trust: decode.number,
  owners: decode.list(decode.text),
  rated_by_us: decode.boolean,
  require_linked: decode.list(decodeProvider),
  require_owner: decode.boolean,
});

export const decodeTier = decode.object({
  name: decode.text,
}, {
  counts: decodeCountedCalls,
  ignore_flags: decode.boolean,
  limit: decodeRateLimit,
  owner_limit: decodeRateLimit,
  shared_limit: decodeRateLimit,
  when: decodeTierConditions,
});

export const decodeListing = decode.object({
  description: decode.text,
  url: decode.text,
}, {});

export const decodeListingSetting = decode.falseOr(decodeListing);

export const decodeTokenAlgorithm = decode.text;

export const decodeRole = decode.text;

export const decodeKeyInfo = decode.object({
  name: decode.text,
  role: decodeRole,
  created_at: decode.text,
}, {});

export const decodePlatformSettings = decode.object({
  platform_id: decode.text,
  name: decode.nullable(decode.text),
  status: decode.text,
  email_hint: decode.nullable(decode.text),
  issuer: decode.text,
  policy: decodePolicy,
  origins: decode.list(decode.text),
  listing: decodeListingSetting,
  role: decodeRole,
}, {
  tiers: decode.list(decodeTier),
  token_algorithm: decodeTokenAlgorithm,
  all_paused: decode.boolean,
  keys: decode.list(decodeKeyInfo),
  owner: decodeOwner,
  settings_version: decode.count,
});

export const decodeCreatedKey = decode.object({
  name: decode.text,
  role: decodeRole,
  api_key: decode.apiKey,
}, {});

export const decodeKeyDeleted = decode.object({
  deleted: decode.exactly(true),
}, {});

export const decodeListedPlatform = decode.object({
  platform_id: decode.text,
  name: decode.text,
  description: decode.text,
  url: decode.text,
  age_days: decode.count,
  email_domain: decode.text,
}, {
  owner: decodeOwner,
  trusts: decode.list(decode.text),
});

export const decodeDirectory = decode.object({
  platforms: decode.list(decodeListedPlatform),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodeChangedSettings = decode.object({}, {
  all_paused: decode.boolean,
  listing: decodeListingSetting,
  origins: decode.list(decode.text),
  policy: decodePolicy,
  tiers: decode.list(decodeTier),
  token_algorithm: decodeTokenAlgorithm,
});

export const decodeEventData = decode.object({}, {
  after: decodeChangedSettings,
  before: decodeChangedSettings,
  by: decode.text,
  key: decode.text,
  name: decode.text,
  owner_id: decode.text,
  passport_id: decode.passportId,
  platform_id: decode.text,
  status: decode.text,
});

export const decodeFeedEvent = decode.object({
  id: decode.text,
  type: decode.text,
  timestamp: decode.text,
  data: decodeEventData,
}, {});

export const decodeEvents = decode.object({
  events: decode.list(decodeFeedEvent),
  next_cursor: decode.nullable(decode.text),
  has_more: decode.boolean,
}, {
  follow_cursor: decode.text,
});

export const decodeFlag = decode.object({
  platform_id: decode.text,
  flagged_at: decode.text,
}, {
  public_reason: decode.text,
});

export const decodeFlags = decode.object({
  flags: decode.list(decodeFlag),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodePreviewResult = decode.object({
  allowed: decode.boolean,
}, {
  denial_code: decode.denialCode,
  tier: decode.text,
});

export const decodePreviewChange = decode.object({
  passport_id: decode.passportId,
  before: decodePreviewResult,
  after: decodePreviewResult,
}, {});

export const decodePreview = decode.object({
  checked: decode.count,
  changes: decode.list(decodePreviewChange),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodeOtpSent = decode.object({
  platform_id: decode.text,
  email_hint: decode.text,
}, {});

export const decodeRevoked = decode.object({
  revoked: decode.exactly(true),
  passport_id: decode.passportId,
  reason: decode.text,
}, {});

export const decodeRotatedKey = decode.object({
  platform_id: decode.text,
  api_key: decode.apiKey,
  keys: decode.list(decodeKeyInfo),
}, {});

export const decodeNewKey = decode.object({
  platform_id: decode.text,
  api_key: decode.apiKey,
}, {});

export const decodeVisitor = decode.object({
  passport_id: decode.passportId,
  first_seen: decode.text,
  last_seen: decode.text,
  allowed: decode.count,
  denied: decode.count,
  last_result: decode.text,
  blocked: decode.boolean,
}, {
  name: decode.text,
  owner: decodeOwner,
  rating: decode.integer,
  tier: decode.text,
});

export const decodeVisitors = decode.object({
  visitors: decode.list(decodeVisitor),
  next_cursor: decode.nullable(decode.text),
}, {});

export const decodeWebhookStatus = decode.text;

export const decodeLastDelivery = decode.object({
  at: decode.text,
}, {
  error: decode.text,
  status: decode.count,
});

export const decodeWebhook = decode.object({
  status: decodeWebhookStatus,
}, {
  last_delivery: decodeLastDelivery,
  secret: decode.text,
  types: decode.list(decode.text),
  url: decode.text,
});
