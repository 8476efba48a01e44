/**
 * Kept beside the platform, so that it is no part of that class's public surface.
 * @param {object} platform
 * @returns {Invalidations}
 */
export function invalidationsOf(platform: object): Invalidations;
/** @typedef {{ passportIds: string[] | undefined, propagatedAt: number }} Change */
/** @typedef {(passportIds: string[] | undefined) => void} Listener Gets undefined for "every passport". */
export class Invalidations {
    /**
     * The listener is held weakly, so that a long-lived platform keeps no discarded gate alive.
     * @param {Listener} listener
     */
    listen(listener: Listener): void;
    /**
     * Invalidates before the change is sent, since a call that fails may still have taken effect.
     * @template T
     * @param {(string | undefined)[] | undefined} passports whom it concerns; one that is unknown makes it everyone
     * @param {() => Promise<T>} send
     * @returns {Promise<T>}
     */
    during<T>(passports: (string | undefined)[] | undefined, send: () => Promise<T>): Promise<T>;
    /**
     * @returns {(passportId: string) => boolean} whether an answer to a request sent now may predate a change
     */
    pendingChanges(): (passportId: string) => boolean;
    #private;
}
export type Change = {
    passportIds: string[] | undefined;
    propagatedAt: number;
};
/**
 * Gets undefined for "every passport".
 */
export type Listener = (passportIds: string[] | undefined) => void;
