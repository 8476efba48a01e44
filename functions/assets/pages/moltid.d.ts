// The types of moltid.js, whose own imports resolve only on the service.

export { ApiError, ConnectionError, hasCode, UnexpectedAnswerError } from "../../../packages/js/src/errors.js";
export {
  normalize,
  readCredential,
  readPassportId,
  readPlatformId,
  trim,
} from "../../../packages/js/src/pasted-text.js";
export { decodeText } from "../../../packages/js/src/encoding.js";
export { Platform, pages } from "../../../packages/js/src/platform/platform.js";
export { Service } from "../../../packages/js/src/http/service.js";
export { POLICY_OPTIONS, type PolicyOption, ROLES } from "../../../packages/js/src/generated/policy.js";
export { platformRoutes } from "../../../packages/js/src/generated/routes.js";
export type { DenialCode, ErrorCode } from "../../../packages/js/src/generated/codes.js";
export type * from "../../../packages/js/src/generated/models.js";
