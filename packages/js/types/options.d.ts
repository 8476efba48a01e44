/**
 * A misspelt option would otherwise leave a default in force, unnoticed.
 * @param {object} unknown what is left once the known options are taken out
 */
export function refuseUnknown(unknown: object): void;
/**
 * @param {string} name
 * @param {number} value
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
export function inRange(name: string, value: number, least: number, most: number): number;
/**
 * @param {string} name
 * @param {string | URL} value
 * @returns {URL}
 */
export function httpUrl(name: string, value: string | URL): URL;
/**
 * @param {string} name
 * @param {string | URL} value
 * @returns {string} such as `https://forum.example`
 */
export function httpOrigin(name: string, value: string | URL): string;
/**
 * Drops the white space, invisible marks and quotes that pasting or a `.env` file leaves around a value.
 * @param {string} text
 * @returns {string}
 */
export function unquote(text: string): string;
/**
 * @param {unknown} value
 * @returns {string | undefined} the id in lower case, if `value` is one
 */
export function readPassportId(value: unknown): string | undefined;
/**
 * @param {unknown} value
 * @returns {{ apiKey: string, platformId: string } | undefined} if `value` is an API key
 */
export function readApiKey(value: unknown): {
    apiKey: string;
    platformId: string;
} | undefined;
/** Timers overflow above 2^31 milliseconds. */
export const LONGEST_TIMER_MS: number;
export const API_KEY_FORM: "pk_live_<platform id>_<letters and digits>";
