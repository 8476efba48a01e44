// Finds the bearer token or the signature in an agent's request, and its expiry.

import { unverifiedClaims, utf8 } from "../encoding.js";
import { isOverriddenRead } from "./method.js";

/** @import { Credential } from "../platform/platform.js" */

const SIGNATURE_HEADERS = ["signature-agent", "signature-input", "signature"];
const MAX_SIGNATURE_SECONDS = 300;
/** Within the service's own limits, so that an agent's bad request is a denial and not an error. */
const MAX_HEADERS = 100;
const MAX_BYTES = 48 * 1024;
/** The service's limits on each of a signature's own headers, and on the URL and all the headers together. */
const MAX_SIGNATURE_HEADER_BYTES = 8 * 1024;
const MAX_SIGNED_BYTES = 16 * 1024;
/** The service could end a path at a `#` or before final white space, and the app might not. */
const AMBIGUOUS_END = /#|\p{White_Space}$/u;

/**
 * @typedef {object} GateRequest A request, from whichever kind of server.
 * @property {string} method
 * @property {string | undefined} url Whole, with the path as it was sent. Undefined if the request is malformed.
 * @property {(name: string) => string | undefined} header By lower-case name.
 */

/** @typedef {{ denial_code: string, denial_reason: string }} LocalDenial */

export const NO_CREDENTIAL = invalidToken("The request has no bearer token and no signature");

/**
 * @param {GateRequest} request
 * @returns {Credential | LocalDenial}
 */
export function findCredential({ method, url, header }) {
  const token = /^bearer +(\S.*)$/i.exec(header("authorization") ?? "")?.[1];
  const agent = header("signature-agent");
  if (token !== undefined && !mayNamePassport(agent)) {
    return isTooLong(token) ? invalidToken("Token is too long") : { passport_token: token };
  }
  if (agent === undefined) return NO_CREDENTIAL;
  // The service counts a signed request by the method that was signed, so this would be a write that no limit sees.
  if (isOverriddenRead({ method, header })) {
    return invalidSignature("A signed read must not have a header that overrides its method");
  }
  if (url === undefined || AMBIGUOUS_END.test(url)) return invalidSignature("The request's host or path is malformed");
  const oversized = SIGNATURE_HEADERS.find((name) => byteLength(header(name) ?? "") > MAX_SIGNATURE_HEADER_BYTES);
  if (oversized) return invalidSignature(`The ${oversized} header is over 8 KiB`);
  const headers = signedHeaders(header);
  if (byteLength(url + Object.values(headers).join("")) > MAX_SIGNED_BYTES) {
    return invalidSignature("The URL and the signed headers are over 16 KiB together");
  }
  // The token goes too: it decides if the signature names no passport.
  const credential = { signed_request: { method, url, headers }, passport_token: token };
  if (Object.keys(headers).length > MAX_HEADERS || isTooLong(credential)) {
    return invalidSignature("The signed request is too long");
  }
  return credential;
}

/**
 * The service ignores any other signature, such as a crawler's, so it need not see what that covers.
 * @param {string | undefined} signatureAgent
 * @returns {boolean}
 */
function mayNamePassport(signatureAgent = "") {
  return signatureAgent.includes("/agents/") && signatureAgent.includes("/jwks.json");
}

/**
 * The earliest expiry of the token and the signatures. It is read unverified, so it means something only once the
 * service has admitted exactly this credential.
 * @param {Credential} credential
 * @returns {number} milliseconds since 1970, or 0 if it cannot be told
 */
export function expiryOf(credential) {
  const expiries = [];
  if (credential.passport_token !== undefined) {
    const { exp } = unverifiedClaims(credential.passport_token);
    expiries.push(typeof exp === "number" ? exp : 0);
  }
  if ("signed_request" in credential) {
    const input = credential.signed_request.headers["signature-input"] ?? "";
    expiries.push(earliest(input, /; *expires=(\d+)/g));
    expiries.push(earliest(input, /; *created=(\d+)/g) + MAX_SIGNATURE_SECONDS);
  }
  return Math.min(...expiries) * 1000;
}

/**
 * @param {string} input
 * @param {RegExp} parameter
 * @returns {number} 0 if there is none
 */
function earliest(input, parameter) {
  const times = Array.from(input.matchAll(parameter), ([, digits]) => Number(digits));
  return times.length > 0 ? Math.min(...times) : 0;
}

/**
 * The signature's own headers and those that it covers. The service needs no others, so cookies stay here.
 * @param {GateRequest["header"]} header
 * @returns {Record<string, string>}
 */
function signedHeaders(header) {
  const lists = header("signature-input")?.match(/\([^()]*\)/g) ?? [];
  // Of several signatures, only one that covers Signature-Agent can be the passport's.
  const needed = lists.length > 1 ? lists.filter((list) => list.includes('"signature-agent"')) : lists;
  const covered = Array.from(needed.join("").matchAll(/[( ]"([a-z0-9!#$%&'*+.^_`|~-]+)"/g), ([, name]) => name);
  /** @type {Map<string, string>} */
  const headers = new Map();
  for (const name of [...SIGNATURE_HEADERS, ...covered]) {
    const value = header(name);
    if (value !== undefined) headers.set(name, value);
  }
  return Object.fromEntries(headers);
}

/**
 * @param {unknown} value
 * @returns {boolean}
 */
function isTooLong(value) {
  return byteLength(JSON.stringify(value)) > MAX_BYTES;
}

/**
 * @param {string} text
 * @returns {number}
 */
function byteLength(text) {
  return utf8(text).length;
}

/**
 * @param {string} reason
 * @returns {LocalDenial}
 */
function invalidToken(reason) {
  return { denial_code: "token_invalid", denial_reason: reason };
}

/**
 * @param {string} reason
 * @returns {LocalDenial}
 */
function invalidSignature(reason) {
  return { denial_code: "signature_invalid", denial_reason: reason };
}
