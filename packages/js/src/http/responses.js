// Turns an HTTP response into a route's answer, or into an error.

import { parseJson } from "../encoding.js";
import { ApiError, UnexpectedAnswerError } from "../errors.js";
import { anyObject, DecodeError, isObject } from "./decoding.js";

const MAX_BODY_BYTES = 2 * 1024 * 1024;
const MAX_MESSAGE_LENGTH = 1000;

/**
 * @param {Response} response
 * @returns {Promise<string | undefined>} undefined if the body is too long
 */
export async function readBody(response) {
  if (!response.body) return "";
  const reader = response.body.getReader();
  const chunks = [];
  let length = 0;
  for (;;) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks).text();
    length += value.length;
    if (length > MAX_BODY_BYTES) {
      await reader.cancel();
      return undefined;
    }
    chunks.push(value);
  }
}

/**
 * @template T
 * @param {import("./transport.js").Route<T>} route
 * @param {string} url what was asked, for messages
 * @param {Response} response
 * @param {string | undefined} body as `readBody` gave it
 * @returns {T}
 */
export function readAnswer(route, url, response, body) {
  const { status } = response;
  /** @param {string} problem */
  const unexpected = (problem) =>
    new UnexpectedAnswerError(`${url} answered ${status}, but not as MoltID does: ${problem}`, status);

  if (body === undefined) throw unexpected("the body is over 2 MiB");
  if (response.type === "opaqueredirect" || response.redirected || (status >= 300 && status < 400)) {
    throw unexpected("it is a redirect, and none is followed");
  }
  // Only forward auth gives a denial a status of its own.
  const isDenial =
    route.path.startsWith("/v1/forward-auth/") &&
    [401, 403, 429].includes(status) &&
    response.headers.has("x-moltid-denial-code");
  if (status !== route.status && !isDenial) {
    throw readError(response, parseJson(body)) ?? unexpected("the status is not this route's; check the URL");
  }
  try {
    if (route.answerFormat === "text") return route.decode(body, "the body");
    const json = anyObject(parseJson(body), "the body");
    if (route.answerFormat !== "envelope") return route.decode(json, "body");
    if (isDenial && anyObject(json.data, "data").allowed !== false) throw unexpected("data.allowed is not false");
    return route.decode(json.data, "data");
  } catch (error) {
    throw error instanceof DecodeError ? unexpected(error.message) : error;
  }
}

/**
 * @param {Response} response
 * @param {unknown} json
 * @returns {ApiError | undefined}
 */
function readError({ status, headers }, json) {
  if (status < 400) return undefined;
  const problem = errorInBody(json) ?? gatewayError(status);
  if (!problem) return undefined;
  return new ApiError(redact(problem.message), {
    code: redact(problem.code),
    status,
    retryAfter: readRetryAfter(headers),
    requestId: headers.get("x-request-id") ?? undefined,
    denialCode: problem.denialCode,
  });
}

/**
 * @param {Headers} headers
 * @returns {number | undefined} seconds
 */
export function readRetryAfter(headers) {
  const seconds = headers.get("retry-after") ?? "";
  return /^\d+$/.test(seconds) ? Number(seconds) : undefined;
}

/** @typedef {{ code: string, message: string, denialCode?: string }} ErrorDetails */

/**
 * An error in the envelope, or as OAuth writes one.
 * @param {unknown} json
 * @returns {ErrorDetails | undefined}
 */
function errorInBody(json) {
  if (!isObject(json)) return undefined;
  const { error, error_description: description, denial_code: denialCode } = json;
  if (isObject(error) && typeof error.code === "string" && typeof error.message === "string") {
    return { code: error.code, message: error.message };
  }
  if (typeof error === "string" && typeof description === "string") {
    return { code: error, message: description, denialCode: typeof denialCode === "string" ? denialCode : undefined };
  }
  return undefined;
}

/**
 * A gateway's own throttles and failures are not in the envelope.
 * @param {number} status
 * @returns {ErrorDetails | undefined}
 */
function gatewayError(status) {
  if (status === 429) return { code: "rate_limited", message: "The gateway is throttling this route." };
  if (status >= 500) return { code: "unavailable", message: `The gateway answered ${status}.` };
  return undefined;
}

/**
 * A proxy's error may quote the request.
 * @param {string} message
 * @returns {string}
 */
function redact(message) {
  return message
    .slice(0, MAX_MESSAGE_LENGTH)
    .replace(/pk_live_[\w-]+|eyJ[\w.-]+|join_[a-z0-9-]+_[A-Za-z0-9]{16,}|whsec_[A-Za-z0-9+/=]{16,}/g, "[secret]");
}
