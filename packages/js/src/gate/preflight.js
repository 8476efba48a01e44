// CORS preflights. A browser sends one with no credential, so it reaches the app unchecked. Anyone can send one, so the
// app gets no query string, and its answer keeps only its status and its CORS headers.

import { isObject } from "../http/decoding.js";
import { isOverriddenRead } from "./method.js";
import { headerReader, isWebRequest } from "./request.js";

/** @import { NodeResponse } from "./node-response.js" */
/** @import { NodeRequest } from "./request.js" */

/**
 * The parts of a `node:http` or `node:http2` response that `restrictToCors` uses.
 * @typedef {object} ServerResponse
 * @property {number} statusCode
 * @property {string} statusMessage
 * @property {boolean} headersSent
 * @property {() => string[]} getHeaderNames
 * @property {(name: string) => unknown} getHeader
 * @property {(name: string, value: unknown) => unknown} setHeader
 * @property {(name: string) => unknown} removeHeader
 * @property {(status: number, ...args: unknown[]) => unknown} writeHead
 * @property {(...args: unknown[]) => boolean} write
 * @property {(...args: unknown[]) => unknown} end
 */

const CORS_HEADER = /^(access-control-.+|vary|allow)$/i;

/**
 * A request with a body, an upgrade or a method override is not one, whatever its other headers say.
 * @param {Request | NodeRequest} request
 * @returns {Promise<boolean>}
 */
export async function isPreflight(request) {
  const header = headerReader(request);
  if (request.method !== "OPTIONS" || !header("origin") || !header("access-control-request-method")) return false;
  if (isOverriddenRead({ method: request.method, header })) return false;
  if (header("upgrade") !== undefined || header("transfer-encoding") !== undefined) return false;
  if ((header("content-length") ?? "0") !== "0") return false;
  // In HTTP/2, a body needs no header to announce it.
  if (isWebRequest(request)) return hasEmptyBody(request);
  return !isObject(request.stream) || request.stream.endAfterHeaders !== false;
}

/**
 * Some frameworks give every OPTIONS request a stream, so only reading a copy can tell.
 * @param {Request} request
 * @returns {Promise<boolean>}
 */
async function hasEmptyBody(request) {
  try {
    const firstChunk = await request.clone().body?.getReader().read();
    return firstChunk?.done ?? true;
  } catch {
    return false;
  }
}

/**
 * @template {Request} R
 * @param {R} request
 * @returns {R} of the same class, since frameworks add fields to their own
 */
export function withoutQuery(request) {
  if (!request.url.includes("?")) return request;
  const { constructor: RequestClass, url, method, headers, signal } = request;
  return Reflect.construct(RequestClass, [beforeQuery(url), { method, headers, signal }]);
}

/**
 * @param {Response} response
 * @returns {Response} its status and its CORS headers, with no body
 */
export function corsOnly({ status, headers, body }) {
  body?.cancel().catch(() => undefined);
  return new Response(null, { status, headers: [...headers].filter(([name]) => CORS_HEADER.test(name)) });
}

/** @param {NodeRequest & { query?: unknown }} request */
export function removeNodeQuery(request) {
  request.url &&= beforeQuery(request.url);
  if (request.originalUrl) request.originalUrl = beforeQuery(request.originalUrl);
  // Express 4 has parsed it already.
  if (Object.hasOwn(request, "query")) request.query = {};
}

/**
 * Makes a Node response send only its status and its CORS headers, whatever the app writes to it.
 * @param {NodeResponse} nodeResponse
 * @returns {() => void} undoes it, and drops the other headers that the app has set
 */
export function restrictToCors(nodeResponse) {
  const response = /** @type {ServerResponse} */ (nodeResponse);
  const { writeHead, write, end } = response;
  const ignore = () => undefined;

  function removeOtherHeaders() {
    for (const name of response.getHeaderNames()) {
      if (!CORS_HEADER.test(name)) response.removeHeader(name);
    }
    // HTTP/2 has no reason phrase, and warns when one is read or set.
    if (Object.hasOwn(response, "statusMessage")) response.statusMessage = "";
  }

  /** @param {unknown[]} args of `write` or `end` */
  function sendHeadAndFindCallback(args) {
    if (!response.headersSent) response.writeHead(response.statusCode);
    return args.find((arg) => typeof arg === "function");
  }

  response.writeHead = (status, ...args) => {
    const given = headerEntries(args.find((arg) => typeof arg === "object"));
    for (const [name] of given) response.removeHeader(name);
    for (const [name, value] of given) response.setHeader(name, [response.getHeader(name) ?? [], value].flat());
    removeOtherHeaders();
    if (status !== 204) response.setHeader("content-length", 0);
    return writeHead.call(response, status);
  };
  response.write = (...args) => {
    const onWritten = sendHeadAndFindCallback(args);
    if (onWritten) queueMicrotask(() => onWritten());
    return true;
  };
  response.end = (...args) => end.call(response, sendHeadAndFindCallback(args));
  Object.assign(response, { addTrailers: ignore, setTrailer: ignore, writeEarlyHints: ignore });

  return () => {
    if (response.headersSent) response.end();
    else removeOtherHeaders();
    Object.assign(response, { writeHead, write, end });
  };
}

/**
 * @param {unknown} headers as `writeHead` takes them: an object, a list of pairs, or names and values in turn
 * @returns {[string, unknown][]}
 */
function headerEntries(headers) {
  if (!Array.isArray(headers)) return Object.entries(headers ?? {});
  if (Array.isArray(headers[0])) return headers;
  return headers.flatMap((name, index) => (index % 2 === 0 ? [[name, headers[index + 1]]] : []));
}

/**
 * @param {string} url
 * @returns {string}
 */
function beforeQuery(url) {
  return url.split("?", 1)[0];
}
