/**
 * @typedef {object} KeyOptions Each outranks its variable.
 * @property {string} [identity] The identity file: `MOLTID_IDENTITY`, or else `~/.moltid/identity.json`.
 * @property {string} [passportId] The passport of a bare key that is not its first: `MOLTID_PASSPORT_ID`.
 * @property {boolean} [create] Whether a missing file is made. It is, unless `MOLTID_NO_CREATE` is set.
 * @property {Environment} [env] Read in place of `process.env`.
 */
/**
 * The agent whose key is in `MOLTID_PRIVATE_KEY` or in the identity file, at the service in `MOLTID_URL`.
 * With `joinCode` or `MOLTID_JOIN_CODE`, it joins that owner when used, as `agentName` or `MOLTID_AGENT_NAME`.
 * @param {KeyOptions & JoinOptions & Partial<ConnectionOptions>} [options]
 * @returns {Promise<Agent>}
 */
export function openAgent(options?: KeyOptions & JoinOptions & Partial<ConnectionOptions>): Promise<Agent>;
/**
 * Each outranks its variable.
 */
export type KeyOptions = {
    /**
     * The identity file: `MOLTID_IDENTITY`, or else `~/.moltid/identity.json`.
     */
    identity?: string | undefined;
    /**
     * The passport of a bare key that is not its first: `MOLTID_PASSPORT_ID`.
     */
    passportId?: string | undefined;
    /**
     * Whether a missing file is made. It is, unless `MOLTID_NO_CREATE` is set.
     */
    create?: boolean | undefined;
    /**
     * Read in place of `process.env`.
     */
    env?: Environment | undefined;
};
import type { JoinOptions } from "../agent/agent.js";
import type { ConnectionOptions } from "../http/transport.js";
import { Agent } from "../agent/agent.js";
import type { Environment } from "./settings.js";
