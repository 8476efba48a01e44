/** @import { ConnectionOptions } from "../http/transport.js" */
/** @import { Environment } from "./settings.js" */
/** @typedef {{ keyFile?: string, env?: Environment } & Partial<ConnectionOptions>} AccountOptions */
/**
 * The platform whose key is in `keyFile`, in the file `MOLTID_API_KEY_FILE`, or in `MOLTID_API_KEY`, in that order, at
 * the service in `MOLTID_URL`.
 * @param {AccountOptions} [options]
 * @returns {Promise<Platform>}
 */
export function openPlatform(options?: AccountOptions): Promise<Platform>;
/**
 * The owner whose key is in `keyFile`, in the file `MOLTID_API_KEY_FILE`, or in `MOLTID_API_KEY`, in that order, at
 * the service in `MOLTID_URL`.
 * @param {AccountOptions} [options]
 * @returns {Promise<Owner>}
 */
export function openOwner(options?: AccountOptions): Promise<Owner>;
export type AccountOptions = {
    keyFile?: string;
    env?: Environment;
} & Partial<ConnectionOptions>;
import { Platform } from "../platform/platform.js";
import { Owner } from "../platform/owner.js";
import type { Environment } from "./settings.js";
import type { ConnectionOptions } from "../http/transport.js";
