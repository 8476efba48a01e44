/** @typedef {ReturnType<typeof Uint8Array.of>} Bytes */
/**
 * @param {string} text
 * @returns {Bytes}
 */
export function utf8(text: string): Bytes;
/**
 * A file's text. It is UTF-8, unless a byte-order mark says UTF-16, which Windows PowerShell writes.
 * @param {Uint8Array} bytes
 * @param {{ fatal: boolean }} [options] as for `TextDecoder`
 * @returns {string | undefined} undefined if the bytes are not text, and `fatal` is true
 */
export function decodeText(bytes: Uint8Array, options?: {
    fatal: boolean;
}): string | undefined;
/**
 * The parser's own errors quote the text, which may hold a secret.
 * @param {string} text
 * @returns {unknown} undefined if it is not JSON
 */
export function parseJson(text: string): unknown;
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
