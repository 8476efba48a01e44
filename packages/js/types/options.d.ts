/**
 * A misspelt option would otherwise leave a default in force, unnoticed.
 * @param {object} unknown what is left once the known options are taken out
 */
export function rejectUnknownOptions(unknown: object): void;
/**
 * @param {string} name
 * @param {number} value
 * @param {number} min
 * @param {number} max
 * @returns {number}
 */
export function inRange(name: string, value: number, min: number, max: number): number;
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
/** Timers overflow above 2^31 milliseconds. */
export const MAX_TIMER_MS: number;
