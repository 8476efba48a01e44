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
/** Timers overflow above 2^31 milliseconds. */
export const LONGEST_TIMER_MS: number;
