// Every route that a client calls. A test compares this list with the service's own.

import * as answers from "./answers.js";
import { anyObject, text } from "./http/decoding.js";

/**
 * @template T
 * @typedef {object} Route
 * @property {"GET" | "POST"} method
 * @property {string} path It may have one parameter, written `{name}`.
 * @property {number} status The status of a success.
 * @property {"safe" | "unsafe"} repeat Whether it may be sent again after a lost answer.
 * @property {"envelope" | "bare" | "oauth" | "text"} format `oauth` takes a form, and answers with no envelope.
 * @property {import("./http/decoding.js").Decoder<T>} answer
 */

/**
 * @template T
 * @param {string} path
 * @param {number} status
 * @param {Route<T>["repeat"]} repeat
 * @param {Route<T>["answer"]} answer
 * @param {Route<T>["format"]} [format]
 * @returns {Route<T>}
 */
export function post(path, status, repeat, answer, format = "envelope") {
  return { method: "POST", path, status, repeat, format, answer };
}

/**
 * @template T
 * @param {string} path
 * @param {Route<T>["answer"]} answer
 * @param {Route<T>["format"]} format
 * @returns {Route<T>}
 */
export function get(path, answer, format) {
  return { method: "GET", path, status: 200, repeat: "safe", format, answer };
}

/** The routes that take a platform's API key. `Platform` has a method of each name. */
export const platformRoutes = {
  verify: post("/v1/platform/verify", 200, "safe", answers.decision),
  lookup: post("/v1/platform/lookup", 200, "safe", answers.decision),
  attest: post("/v1/platform/attest", 201, "safe", answers.attested),
  attestations: post("/v1/platform/attestations", 200, "safe", answers.attestations),
  revoke: post("/v1/platform/revoke", 200, "safe", answers.revoked),
  flags: post("/v1/platform/flags", 200, "safe", answers.passportFlags),
  appeals: post("/v1/platform/appeals", 200, "safe", answers.appeals),
  answerAppeal: post("/v1/platform/answer-appeal", 200, "unsafe", answers.appealAnswered),
  block: post("/v1/platform/block", 200, "safe", answers.blocksChanged),
  blocks: post("/v1/platform/blocks", 200, "safe", answers.blocks),
  directory: post("/v1/platform/directory", 200, "safe", answers.directory),
  me: post("/v1/platform/me", 200, "safe", answers.settings),
  configure: post("/v1/platform/configure", 200, "safe", answers.settings),
  rotateKey: post("/v1/platform/rotate-key", 200, "unsafe", answers.rotatedKey),
  createKey: post("/v1/platform/create-key", 201, "unsafe", answers.createdKey),
  deleteKey: post("/v1/platform/delete-key", 200, "unsafe", answers.keyDeleted),
  changeContact: post("/v1/platform/change-contact", 200, "unsafe", answers.contactCodesSent),
  confirmContact: post("/v1/platform/confirm-contact", 200, "unsafe", answers.settings),
  forwardAuth: get("/v1/forward-auth/{platform_id}", answers.decision, "envelope"),
  introspect: post("/oauth/{platform_id}/introspect", 200, "safe", answers.introspection, "oauth"),
};

/** The routes that take no API key. `Service` has a method of each name. */
export const serviceRoutes = {
  requestOtp: post("/v1/platform/request-otp", 200, "unsafe", answers.codeSent),
  verifyOtp: post("/v1/platform/verify-otp", 200, "unsafe", answers.newKey),
  challenge: post("/v1/agent/challenge", 201, "safe", answers.challenge),
  solve: post("/v1/agent/solve", 200, "unsafe", answers.solved),
  verifyToken: post("/v1/agent/verify-token", 200, "safe", answers.tokenReport),
  heartbeat: post("/v1/agent/heartbeat", 200, "safe", answers.heartbeat),
  scopeToken: post("/v1/agent/scope-token", 201, "safe", answers.issuedToken),
  revokeTokens: post("/v1/agent/revoke-tokens", 200, "unsafe", answers.tokensRevoked),
  telegramConnect: post("/v1/agent/telegram-connect", 201, "safe", answers.linkCode),
  telegramVerify: post("/v1/agent/telegram-verify", 200, "safe", answers.linkStatus),
  agentFlags: post("/v1/agent/flags", 200, "safe", answers.ownFlags),
  appeal: post("/v1/agent/appeal", 201, "safe", answers.appealed),
  rotateAgentKey: post("/v1/agent/rotate-key", 200, "safe", answers.keyChanged),
  guardian: post("/v1/agent/guardian", 200, "unsafe", answers.guardianChanged),
  accessToken: post("/oauth/{platform_id}/token", 200, "unsafe", answers.accessToken, "oauth"),
  issuerMetadata: get("/.well-known/oauth-authorization-server/oauth/{platform_id}", answers.issuerMetadata, "bare"),
  authorize: { ...get("/oauth/{platform_id}/authorize", answers.noBrowserFlow, "bare"), status: 400 },
  jwks: get("/.well-known/jwks.json", answers.keySet, "bare"),
  agentJwks: get("/agents/{passport_id}/jwks.json", answers.keySet, "bare"),
  health: get("/health", answers.health, "envelope"),
  openApi: get("/openapi.json", anyObject, "bare"),
  skill: get("/skill.md", text, "text"),
};
