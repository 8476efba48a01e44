/**
 * @param {Response} response
 * @returns {Promise<string | undefined>} undefined if the body is too long
 */
export function readBody(response: Response): Promise<string | undefined>;
/**
 * @template T
 * @param {import("./transport.js").Route<T>} route
 * @param {string} url what was asked, for messages
 * @param {Response} response
 * @param {string | undefined} body as `readBody` gave it
 * @returns {T}
 */
export function readAnswer<T>(route: import("./transport.js").Route<T>, url: string, response: Response, body: string | undefined): T;
/**
 * @param {Headers} headers
 * @returns {number | undefined} seconds
 */
export function readRetryAfter(headers: Headers): number | undefined;
export type ErrorDetails = {
    code: string;
    message: string;
    denialCode?: string;
};
