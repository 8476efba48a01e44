/**
 * A token, with times in milliseconds on this machine's clock, which need not agree with the service's.
 * @typedef {{ token: string, renewAt: number, expiresAt: number }} HeldToken
 */
/** @typedef {(signal: AbortSignal, isRenewal: boolean) => Promise<HeldToken>} Issuer */
/**
 * @param {{ passport_token: string, expires_in: number }} issued
 * @returns {HeldToken} to be renewed when a tenth of its life is left
 */
export function hold({ passport_token, expires_in }: {
    passport_token: string;
    expires_in: number;
}): HeldToken;
export class TokenSlot {
    /** @param {Issuer} issue */
    constructor(issue: Issuer);
    /** @returns {HeldToken | undefined} the token, unless it has expired */
    live(): HeldToken | undefined;
    /**
     * @param {HeldToken} held a token from elsewhere
     * @returns {boolean} whether it was taken, which it is if there is none
     */
    offer(held: HeldToken): boolean;
    /**
     * @param {string} token
     * @returns {boolean} whether it was the one held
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
export type HeldToken = {
    token: string;
    renewAt: number;
    expiresAt: number;
};
export type Issuer = (signal: AbortSignal, isRenewal: boolean) => Promise<HeldToken>;
