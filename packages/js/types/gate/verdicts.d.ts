/** @typedef {ReturnType<typeof import("../answers.js").denial>} Denial */
/**
 * @typedef {object} Refusal The response to send, and why.
 * @property {false} allowed
 * @property {401 | 403 | 503} status 401 if another credential could help, and 503 if there is no decision.
 * @property {Record<string, string>} headers
 * @property {string} body JSON
 * @property {Denial} [denial] For a 401 or a 403.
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
export type Denial = ReturnType<typeof import("../answers.js").denial>;
/**
 * The response to send, and why.
 */
export type Refusal = {
    allowed: false;
    /**
     * 401 if another credential could help, and 503 if there is no decision.
     */
    status: 401 | 403 | 503;
    headers: Record<string, string>;
    /**
     * JSON
     */
    body: string;
    /**
     * For a 401 or a 403.
     */
    denial?: {
        allowed: false;
        denial_code: string;
        denial_reason: string;
        enrol?: string | undefined;
        warnings?: string[] | undefined;
        standing?: {
            trust_score: number;
            age_days: number;
            trust_breakdown: {
                base: number;
                challenges: number;
                heartbeats: number;
                attestations: number;
                linked_accounts: number;
            };
        } | undefined;
        support_contact?: string | undefined;
        appeal?: string | undefined;
        passport_id?: string | undefined;
    } | undefined;
    /**
     * For a 503.
     */
    error?: unknown;
};
