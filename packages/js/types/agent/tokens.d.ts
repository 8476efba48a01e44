/** The codes that a new token fixes. */
export const DEAD_TOKEN_CODES: string[];
/**
 * Keeps one passport's token at one service, for the next process. If it fails, the agent does without it.
 * @typedef {object} TokenStore
 * @property {() => Promise<CachedToken | undefined>} load
 * @property {(cached: CachedToken) => Promise<void>} save
 * @property {() => Promise<void>} clear
 */
export class Tokens {
    /**
     * @param {Service} service
     * @param {Issuer} enrol
     * @param {TokenStore} [store]
     */
    constructor(service: Service, enrol: Issuer, store?: TokenStore);
    /**
     * @param {AbortSignal} [signal]
     * @returns {Promise<string>}
     */
    unscoped(signal?: AbortSignal): Promise<string>;
    /**
     * For a caller that will not learn if it is dead: a token from the store may have been revoked long ago.
     * @param {AbortSignal} [signal]
     * @returns {Promise<string>}
     */
    checkedUnscoped(signal?: AbortSignal): Promise<string>;
    /**
     * @param {string} audience
     * @param {AbortSignal} [signal]
     * @returns {Promise<string>}
     */
    scoped(audience: string, signal?: AbortSignal): Promise<string>;
    /**
     * An OAuth access token that is kept for one origin of one platform.
     * @param {{ platformId: string, origin: string }} site
     * @param {Issuer} issue
     * @param {AbortSignal} [signal]
     * @returns {Promise<string>}
     */
    forSite({ platformId, origin }: {
        platformId: string;
        origin: string;
    }, issue: Issuer, signal?: AbortSignal): Promise<string>;
    /**
     * Makes a call with the token, and once more with a new one if the service says that it is dead.
     * @template T
     * @param {(token: string) => Promise<T>} call
     * @param {AbortSignal} [signal]
     * @returns {Promise<T>}
     */
    use<T>(call: (token: string) => Promise<T>, signal?: AbortSignal): Promise<T>;
    /**
     * @param {string} token scoped or not
     * @returns {Promise<void>}
     */
    forget(token: string): Promise<void>;
    /** @returns {Promise<void>} */
    forgetAll(): Promise<void>;
    #private;
}
/**
 * Keeps one passport's token at one service, for the next process. If it fails, the agent does without it.
 */
export type TokenStore = {
    load: () => Promise<CachedToken | undefined>;
    save: (cached: CachedToken) => Promise<void>;
    clear: () => Promise<void>;
};
import type { Issuer } from "./token-slot.js";
import type { Service } from "../http/service.js";
import type { CachedToken } from "./token-slot.js";
