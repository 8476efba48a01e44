/** @import { Admission } from "../generated/models.js" */
/** @import { Invalidations } from "../platform/invalidations.js" */
/** @typedef {{ admission: Admission, askedAt: number, expiresAt: number }} Entry */
/**
 * A call to the service that is in flight. Its answer may be older than an invalidation that comes meanwhile.
 * @typedef {object} Call
 * @property {string} key
 * @property {number} askedAt
 * @property {(passportId: string) => boolean} hadPendingChange
 * @property {Set<string>} invalidatedPassports
 * @property {boolean} isInvalidated
 */
export class AdmissionCache {
    /**
     * @param {Invalidations} invalidations
     * @param {number} maxEntries
     */
    constructor(invalidations: Invalidations, maxEntries: number);
    /**
     * @param {string} key
     * @param {number} seconds
     * @returns {Admission | undefined} a copy, if the service admitted this live credential within `seconds`
     */
    get(key: string, seconds: number): Admission | undefined;
    /**
     * Asks the service, and caches an admission unless it was invalidated while the call was in flight. One with
     * `limited` is never cached, since a rate limit must see every request.
     * @template {Admission | { allowed: false, passport_id?: string }} Decision
     * @param {string} key
     * @param {number} expiresAt when the credential expires
     * @param {() => Promise<Decision>} ask
     * @returns {Promise<Decision>}
     */
    refresh<Decision extends Admission | {
        allowed: false;
        passport_id?: string;
    }>(key: string, expiresAt: number, ask: () => Promise<Decision>): Promise<Decision>;
    /** @param {string[]} passportIds */
    invalidatePassports(passportIds: string[]): void;
    clear(): void;
    #private;
}
export type Entry = {
    admission: Admission;
    askedAt: number;
    expiresAt: number;
};
/**
 * A call to the service that is in flight. Its answer may be older than an invalidation that comes meanwhile.
 */
export type Call = {
    key: string;
    askedAt: number;
    hadPendingChange: (passportId: string) => boolean;
    invalidatedPassports: Set<string>;
    isInvalidated: boolean;
};
import type { Admission } from "../generated/models.js";
import type { Invalidations } from "../platform/invalidations.js";
