// Everything here runs wherever there is `fetch` and WebCrypto. Files and variables are in `moltid/node`.

export { Agent } from "./agent/agent.js";
export {
  ApiError,
  ConnectionError,
  IdentityError,
  MoltIDError,
  UnexpectedAnswerError,
  WebhookError,
  WorkError,
} from "./errors.js";
export { Gate } from "./gate/gate.js";
export { Service } from "./http/service.js";
export { Identity } from "./identity/identity.js";
export { Owner } from "./platform/owner.js";
export { Platform, pages } from "./platform/platform.js";
export { verifyWebhook } from "./platform/webhooks.js";

/** @typedef {import("./generated/models.js").Admission} Admission */
/** @typedef {import("./generated/models.js").Denial} Denial */
/** @typedef {import("./generated/codes.js").DenialCode} DenialCode */
/** @typedef {import("./generated/codes.js").ErrorCode} ErrorCode */
/** @typedef {Admission | Denial} Decision */
/** @typedef {import("./platform/feed.js").EventBatch} EventBatch */
/** @typedef {import("./generated/models.js").FeedEvent} FeedEvent */
/** @typedef {import("./gate/gate.js").Verdict} Verdict */
/** @typedef {import("./gate/gate.js").GateOptions} GateOptions */
/** @typedef {import("./gate/gate.js").LoggedDenial} LoggedDenial */
/** @typedef {import("./generated/models.js").OwnedAgent} OwnedAgent */
/** @typedef {import("./platform/owner-blocks.js").OwnerBlock} OwnerBlock */
/** @typedef {import("./generated/models.js").Policy} Policy */
/** @typedef {import("./generated/models.js").RateLimit} RateLimit */
/** @typedef {import("./generated/models.js").Role} Role */
/** @typedef {import("./generated/models.js").Tier} Tier */
/** @typedef {import("./generated/models.js").TierConditions} TierConditions */
/** @typedef {import("./agent/agent.js").AgentOptions} AgentOptions */
/** @typedef {import("./agent/key-changes.js").Guardian} Guardian */
/** @typedef {import("./agent/key-changes.js").KeyStore} KeyStore */
/** @typedef {import("./agent/tokens.js").TokenStore} TokenStore */
/** @typedef {import("./http/transport.js").CallOptions} CallOptions */
/** @typedef {import("./http/transport.js").ConnectionOptions} ConnectionOptions */
