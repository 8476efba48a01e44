/** @import { ConnectionOptions } from "../http/transport.js" */
/** @import { Environment } from "./settings.js" */
/**
 * The platform whose key is in `keyFile`, in the file `MOLTID_API_KEY_FILE`, or in `MOLTID_API_KEY`, in that order, at
 * the service in `MOLTID_URL`.
 * @param {{ keyFile?: string, env?: Environment } & Partial<ConnectionOptions>} [options]
 * @returns {Promise<Platform>}
 */
export function openPlatform({ keyFile, env, url, ...limits }?: {
    keyFile?: string;
    env?: Environment;
} & Partial<ConnectionOptions>): Promise<Platform>;
import type { Environment } from "./settings.js";
import type { ConnectionOptions } from "../http/transport.js";
import { Platform } from "../platform/platform.js";
