// The types of moltid.js, whose own imports resolve only on the service.

import type { Platform } from "../../../packages/js/src/platform/platform.js";

export { ApiError, ConnectionError, hasCode, UnexpectedAnswerError } from "../../../packages/js/src/errors.js";
export {
  normalize,
  readCredential,
  readPassportId,
  readPlatformId,
  trim,
} from "../../../packages/js/src/pasted-text.js";
export { decodeText } from "../../../packages/js/src/encoding.js";
export {
  Platform,
  type Policy,
  pages,
  type Role,
  type SettingsChange,
} from "../../../packages/js/src/platform/platform.js";
export { Service } from "../../../packages/js/src/http/service.js";

export type Settings = Awaited<ReturnType<Platform["me"]>>;
export type KeyInfo = NonNullable<Settings["keys"]>[number];
export type Decision = Awaited<ReturnType<Platform["lookup"]>>;
export type Breakdown = Extract<Decision, { allowed: true }>["trust_breakdown"];
export type Attestation = Awaited<ReturnType<Platform["attestations"]>>["attestations"][number];
export type Flag = Awaited<ReturnType<Platform["flags"]>>["flags"][number];
export type Appeal = Awaited<ReturnType<Platform["appeals"]>>["appeals"][number];
export type Block = Awaited<ReturnType<Platform["blocks"]>>["blocks"][number];
export type ListedPlatform = Awaited<ReturnType<Platform["directory"]>>["platforms"][number];
