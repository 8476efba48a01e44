/**
 * A token, with times in milliseconds on this machine's clock, which need not agree with the service's.
 * @typedef {{ token: string, renewAt: number, expiresAt: number }} CachedToken
 */
/** @typedef {(signal: AbortSignal, isRenewal: boolean) => Promise<CachedToken>} Issuer */
/**
 * @param {{ passport_token: string, expires_in: number }} issued
 * @returns {CachedToken} to be renewed when a tenth of its life is left
 */
export function toCachedToken({ passport_token, expires_in }: {
    passport_token: string;
    expires_in: number;
}): CachedToken;
/**
 * @template T
 * @param {Promise<T>} promise
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export function untilAborted<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T>;
export class TokenSlot {
    /** @param {Issuer} issue */
    constructor(issue: Issuer);
    /** @returns {CachedToken | undefined} the token, unless it has expired */
    live(): CachedToken | undefined;
    /**
     * @param {CachedToken} cached a token from elsewhere
     * @returns {boolean} whether it was taken, which it is if there is none
     */
    offer(cached: CachedToken): boolean;
    /**
     * @param {string} token
     * @returns {boolean} whether it was the one cached
     */
    forget(token: string): boolean;
    /**
     * One caller renews while the others go on with the old token. In an outage, so does that caller.
     * @param {AbortSignal} [signal]
     * @returns {Promise<string>}
     */
    get(signal?: AbortSignal): Promise<string>;
    #private;
}
/**
 * A token, with times in milliseconds on this machine's clock, which need not agree with the service's.
 */
export type CachedToken = {
    token: string;
    renewAt: number;
    expiresAt: number;
};
export type Issuer = (signal: AbortSignal, isRenewal: boolean) => Promise<CachedToken>;
