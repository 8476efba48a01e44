/** @import { Changes } from "../platform/invalidations.js" */
/** @typedef {ReturnType<typeof import("../answers.js").admission>} Admission */
/** @typedef {{ admission: Admission, askedAt: number, endsAt: number }} Entry */
/**
 * A question that the service has yet to answer. What is forgotten meanwhile may be newer than its answer.
 * @typedef {object} Question
 * @property {string} key
 * @property {number} askedAt
 * @property {(passportId: string) => boolean} wasUnsettled
 * @property {Set<string>} forgottenPassports
 * @property {boolean} isSpoiled
 */
export class Admissions {
    /**
     * @param {Changes} changes
     * @param {number} mostEntries
     */
    constructor(changes: Changes, mostEntries: number);
    /**
     * @param {string} key
     * @param {number} seconds
     * @returns {Admission | undefined} a copy, if the service admitted this live credential within `seconds`
     */
    recall(key: string, seconds: number): Admission | undefined;
    /**
     * Asks the service, and remembers its decision unless something may have overtaken it.
     * @template {Admission | { allowed: false, passport_id?: string }} Decision
     * @param {string} key
     * @param {number} endsAt when the credential expires
     * @param {() => Promise<Decision>} ask
     * @returns {Promise<Decision>}
     */
    learn<Decision extends Admission | {
        allowed: false;
        passport_id?: string;
    }>(key: string, endsAt: number, ask: () => Promise<Decision>): Promise<Decision>;
    /** @param {string[]} passportIds */
    forgetPassports(passportIds: string[]): void;
    forgetAll(): void;
    #private;
}
export type Admission = ReturnType<typeof import("../answers.js").admission>;
export type Entry = {
    admission: Admission;
    askedAt: number;
    endsAt: number;
};
/**
 * A question that the service has yet to answer. What is forgotten meanwhile may be newer than its answer.
 */
export type Question = {
    key: string;
    askedAt: number;
    wasUnsettled: (passportId: string) => boolean;
    forgottenPassports: Set<string>;
    isSpoiled: boolean;
};
import type { Changes } from "../platform/invalidations.js";
