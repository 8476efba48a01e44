/**
 * @param {string} text
 * @returns {string} without white space or invisible characters at its ends
 */
export function trim(text: string): string;
/**
 * For a path or a URL, whose inside must not change.
 * @param {string} pasted
 * @returns {string} trimmed, and without the quotes around it
 */
export function unquote(pasted: string): string;
/**
 * For an id, a key or a number: `「１２」` gives `12`.
 * @param {string} pasted
 * @returns {string} unquoted, with no invisible characters, and with ASCII for full-width forms and for digits
 */
export function normalize(pasted: string): string;
/**
 * @param {string} pasted a token or an API key
 * @returns {string} normalized, and without a leading `Bearer `
 */
export function readCredential(pasted: string): string;
/**
 * @param {unknown} value
 * @returns {string | undefined} the id in lower case, if `value` is one
 */
export function readPassportId(value: unknown): string | undefined;
/**
 * @param {string} pasted
 * @returns {string | undefined} the id in lower case, if `pasted` is one
 */
export function readPlatformId(pasted: string): string | undefined;
/**
 * @param {unknown} value
 * @returns {{ apiKey: string, platformId: string } | undefined} if `value` is an API key
 */
export function readApiKey(value: unknown): {
    apiKey: string;
    platformId: string;
} | undefined;
export const API_KEY_FORM: "pk_live_<platform id>_<letters and digits>";
