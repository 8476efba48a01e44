// The JavaScript package, at the path where the service serves it. moltid.d.ts has its path in the repository.

export { decodeText } from "../moltid/encoding.js";
export { ApiError, ConnectionError, hasCode, UnexpectedAnswerError } from "../moltid/errors.js";
export { POLICY_OPTIONS, ROLES } from "../moltid/generated/policy.js";
export { platformRoutes } from "../moltid/generated/routes.js";
export { Service } from "../moltid/http/service.js";
export { normalize, readCredential, readPassportId, readPlatformId, trim } from "../moltid/pasted-text.js";
export { Platform, pages } from "../moltid/platform/platform.js";
