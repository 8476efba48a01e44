// Bytes as text, and hashes.

import { isObject } from "./http/decoding.js";
import { parseJson } from "./http/responses.js";

/** @typedef {ReturnType<typeof Uint8Array.of>} Bytes */

/**
 * @param {string} text
 * @returns {Bytes}
 */
export function utf8(text) {
  return new TextEncoder().encode(text);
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
