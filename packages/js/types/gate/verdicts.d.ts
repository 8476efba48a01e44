/**
 * @typedef {object} Refusal The response to send, and why.
 * @property {false} allowed
 * @property {401 | 403 | 429 | 503} status 401 if another credential could help, 429 if waiting could, and 503 if
 *   there is no decision.
 * @property {Record<string, string>} headers
 * @property {string} body JSON
 * @property {Denial} [denial] For a 401, a 403 or a 429.
 * @property {unknown} [error] For a 503.
 */
/**
 * @param {Denial} denial
 * @param {{ serviceUrl: string, platformId: string, hadToken: boolean }} context
 * @returns {Refusal}
 */
export function denied(denial: Denial, { serviceUrl, platformId, hadToken }: {
    serviceUrl: string;
    platformId: string;
    hadToken: boolean;
}): Refusal;
/**
 * @param {unknown} error
 * @returns {Refusal}
 */
export function undecided(error: unknown): Refusal;
/**
 * The response to send, and why.
 */
export type Refusal = {
    allowed: false;
    /**
     * 401 if another credential could help, 429 if waiting could, and 503 if
     * there is no decision.
     */
    status: 401 | 403 | 429 | 503;
    headers: Record<string, string>;
    /**
     * JSON
     */
    body: string;
    /**
     * For a 401, a 403 or a 429.
     */
    denial?: Denial | undefined;
    /**
     * For a 503.
     */
    error?: unknown;
};
import type { Denial } from "../generated/models.js";
