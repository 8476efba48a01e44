// Encodings (UTF-8, hex, base64 and JSON), and hashes.

import { isObject } from "./http/decoding.js";

/** @typedef {ReturnType<typeof Uint8Array.of>} Bytes */

/**
 * @param {string} text
 * @returns {Bytes}
 */
export function utf8(text) {
  return new TextEncoder().encode(text);
}

/**
 * A file's text. It is UTF-8, unless a byte-order mark says UTF-16, which Windows PowerShell writes.
 * @param {Uint8Array} bytes
 * @param {{ fatal: boolean }} [options] as for `TextDecoder`
 * @returns {string | undefined} undefined if the bytes are not text, and `fatal` is true
 */
export function decodeText(bytes, options = { fatal: true }) {
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[toHex(bytes.subarray(0, 2))];
  try {
    return new TextDecoder(encoding, options).decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * The parser's own errors quote the text, which may hold a secret.
 * @param {string} text
 * @returns {unknown} undefined if it is not JSON
 */
export function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function toHex(bytes) {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * @param {string} text
 * @returns {Bytes | undefined}
 */
export function fromHex(text) {
  if (!/^([0-9a-f]{2})*$/i.test(text)) return undefined;
  return Uint8Array.from(text.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function toBase64(bytes) {
  return btoa(String.fromCharCode(...bytes));
}

/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function toBase64Url(bytes) {
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {string} text in either alphabet, with or without padding and white space
 * @returns {Bytes | undefined}
 */
export function fromBase64(text) {
  try {
    const binary = atob(text.replace(/[\s=]/g, "").replaceAll("-", "+").replaceAll("_", "/"));
    return Uint8Array.from(binary, (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

/**
 * @param {string} text
 * @returns {Promise<Bytes>}
 */
export async function sha256(text) {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", utf8(text)));
}

/**
 * @param {number} length in bytes
 * @returns {string}
 */
export function randomHex(length) {
  return toHex(crypto.getRandomValues(new Uint8Array(length)));
}

/**
 * A token's claims, unchecked. They may decide what to forget, and never whom to admit.
 * @param {unknown} token
 * @returns {Record<string, unknown>} empty if it is not a token
 */
export function unverifiedClaims(token) {
  const parts = typeof token === "string" ? token.split(".") : [];
  const bytes = parts.length === 3 ? fromBase64(parts[1]) : undefined;
  const claims = bytes && parseJson(new TextDecoder().decode(bytes));
  return isObject(claims) ? claims : {};
}
