/**
 * Kept beside the platform, so that it is no part of that class's public surface.
 * @param {object} platform
 * @returns {Changes}
 */
export function changesOf(platform: object): Changes;
/** @typedef {{ passportIds: string[] | undefined, settledAt: number }} Change */
/** @typedef {(passportIds: string[] | undefined) => void} Listener Gets undefined for "every passport". */
export class Changes {
    /**
     * The listener is held weakly, so that a long-lived platform keeps no discarded gate alive.
     * @param {Listener} listener
     */
    listen(listener: Listener): void;
    /**
     * Listeners hear of the change before it is sent, so they act on it even if the call fails.
     * @template T
     * @param {(string | undefined)[] | undefined} passports whom it concerns; one that is unknown makes it everyone
     * @param {() => Promise<T>} send
     * @returns {Promise<T>}
     */
    make<T>(passports: (string | undefined)[] | undefined, send: () => Promise<T>): Promise<T>;
    /**
     * @returns {(passportId: string) => boolean} whether an answer to a request sent now may predate a change
     */
    unsettledNow(): (passportId: string) => boolean;
    #private;
}
export type Change = {
    passportIds: string[] | undefined;
    settledAt: number;
};
/**
 * Gets undefined for "every passport".
 */
export type Listener = (passportIds: string[] | undefined) => void;
