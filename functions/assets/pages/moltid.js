// The JavaScript package, at the path where the service serves it. moltid.d.ts has its path in the repository.

export { ApiError, ConnectionError, hasCode, UnexpectedAnswerError } from "../moltid/errors.js";
export { Service } from "../moltid/http/service.js";
export { readPassportId, unquote } from "../moltid/options.js";
export { Platform, pages } from "../moltid/platform/platform.js";
