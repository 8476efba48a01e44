/** @typedef {ReturnType<typeof Uint8Array.of>} Bytes */
/**
 * @param {string} text
 * @returns {Bytes}
 */
export function utf8(text: string): Bytes;
/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function toHex(bytes: Uint8Array): string;
/**
 * @param {string} text
 * @returns {Bytes | undefined}
 */
export function fromHex(text: string): Bytes | undefined;
/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function toBase64(bytes: Uint8Array): string;
/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function toBase64Url(bytes: Uint8Array): string;
/**
 * @param {string} text in either alphabet, with or without padding and white space
 * @returns {Bytes | undefined}
 */
export function fromBase64(text: string): Bytes | undefined;
/**
 * @param {string} text
 * @returns {Promise<Bytes>}
 */
export function sha256(text: string): Promise<Bytes>;
/**
 * @param {number} length in bytes
 * @returns {string}
 */
export function randomHex(length: number): string;
/**
 * A token's claims, unchecked. They may decide what to forget, and never whom to admit.
 * @param {unknown} token
 * @returns {Record<string, unknown>} empty if it is not a token
 */
export function unverifiedClaims(token: unknown): Record<string, unknown>;
export type Bytes = ReturnType<typeof Uint8Array.of>;
