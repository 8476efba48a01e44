// Checks a webhook's delivery: the `v1` signatures of Standard Webhooks, an HMAC-SHA256 of `id.timestamp.body`.

import { fromBase64, parseJson, toBase64, utf8 } from "../encoding.js";
import { WebhookError } from "../errors.js";
import { decodeFeedEvent } from "../generated/models.js";
import { DecodeError, isObject } from "../http/decoding.js";
import { normalize } from "../pasted-text.js";

/** @import { Bytes } from "../encoding.js" */
/** @import { FeedEvent } from "../generated/models.js" */

/** @typedef {Headers | Iterable<[string, string]> | Record<string, string | string[] | undefined>} DeliveryHeaders */

const SECRET_PREFIX = "whsec_";
const TOLERANCE_SECONDS = 300;

/**
 * Gives the event of a delivery that the service signed within 5 minutes of now. Any other is a `WebhookError`.
 * @param {string | undefined} secret the `whsec_…` that `webhook` gave. Undefined, as from an unset variable, is an error
 * @param {DeliveryHeaders} headers the request's, in any case
 * @param {string | Uint8Array | ArrayBuffer} body as it came. JSON that was parsed and written again has other bytes
 * @returns {Promise<FeedEvent>}
 */
export async function verifyWebhook(secret, headers, body) {
  const key = keyOf(secret);
  const rawBody = rawBytes(body);
  const pairs = headerPairs(headers);
  const id = requiredHeader(pairs, "webhook-id");
  const timestamp = requiredHeader(pairs, "webhook-timestamp");
  const signatures = requiredHeader(pairs, "webhook-signature");

  checkTimestamp(timestamp);
  const expected = await sign(key, utf8(`${id}.${timestamp}.`), rawBody);
  if (!signatures.split(/\s+/).some((given) => equalsInConstantTime(given, expected))) {
    throw new WebhookError("webhook-signature is not this secret's signature of the body as it was sent", "signature");
  }
  try {
    return decodeFeedEvent(parseJson(new TextDecoder().decode(rawBody)), "body");
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new WebhookError(`the delivery is signed, but is not an event: ${error.message}`, "body");
  }
}

/**
 * @param {unknown} secret
 * @returns {Bytes}
 */
function keyOf(secret) {
  const text = typeof secret === "string" ? normalize(secret) : "";
  const key = text.startsWith(SECRET_PREFIX) ? fromBase64(text.slice(SECRET_PREFIX.length)) : undefined;
  if (key && key.length >= 24 && key.length <= 64) return key;
  throw new TypeError(`secret must be ${SECRET_PREFIX} and 24 to 64 bytes in base64`);
}

/**
 * A copy, so that the bytes that are parsed are those that were checked.
 * @param {unknown} body
 * @returns {Bytes}
 */
function rawBytes(body) {
  if (typeof body === "string") return utf8(body);
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice();
  if (body instanceof ArrayBuffer) return new Uint8Array(body).slice();
  throw new TypeError(
    "body must be the request's raw bytes or text: parsed JSON cannot be checked. " +
      'Use `await request.text()`, or in Express put `express.raw({ type: "*/*" })` before any `express.json()`',
  );
}

/**
 * @param {unknown} headers
 * @returns {[unknown, unknown][]}
 */
function headerPairs(headers) {
  // Frameworks bring their own `Headers` classes, so `instanceof` would miss some.
  const isIterable = typeof headers === "object" && headers !== null && Symbol.iterator in headers;
  if (isIterable) return Array.from(/** @type {Iterable<[unknown, unknown]>} */ (headers));
  if (isObject(headers)) return Object.entries(headers);
  throw new TypeError("headers must be a Headers, an object or a list of pairs");
}

/**
 * A repeated header's values are joined, as HTTP says.
 * @param {[unknown, unknown][]} pairs
 * @param {string} name
 * @returns {string}
 */
function requiredHeader(pairs, name) {
  const named = pairs.filter(([givenName]) => String(givenName).toLowerCase() === name);
  const values = named.flatMap(([, value]) => value ?? []);
  const joined = values.join(", ").trim();
  if (joined === "") throw new WebhookError(`the request has no ${name} header`, "headers");
  return joined;
}

/** @param {string} timestamp */
function checkTimestamp(timestamp) {
  if (!/^[0-9]{1,15}$/.test(timestamp)) {
    throw new WebhookError("webhook-timestamp is not a number of seconds", "timestamp");
  }
  if (Math.abs(Number(timestamp) - Math.floor(Date.now() / 1000)) > TOLERANCE_SECONDS) {
    throw new WebhookError("webhook-timestamp is not within 5 minutes of this machine's clock", "timestamp");
  }
}

/**
 * @param {Bytes} key
 * @param {Bytes} head
 * @param {Bytes} body
 * @returns {Promise<string>} as `webhook-signature` has it
 */
async function sign(key, head, body) {
  const signed = new Uint8Array(head.length + body.length);
  signed.set(head);
  signed.set(body, head.length);
  const hmacKey = await crypto.subtle.importKey("raw", key, { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
  const signature = await crypto.subtle.sign("HMAC", hmacKey, signed);
  return `v1,${toBase64(new Uint8Array(signature))}`;
}

/**
 * WebCrypto's own `verify` would hash the body again for each signature that a stranger lists.
 * @param {string} given
 * @param {string} expected
 * @returns {boolean}
 */
function equalsInConstantTime(given, expected) {
  if (given.length !== expected.length) return false;
  let difference = 0;
  for (let index = 0; index < expected.length; index++) {
    difference |= given.charCodeAt(index) ^ expected.charCodeAt(index);
  }
  return difference === 0;
}
