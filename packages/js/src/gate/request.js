// Reads the method, URL and headers of a web `Request` or of a Node request.

/** @import { GateRequest } from "./credential.js" */

/** A name or an address, and a port. A `/`, `?` or `@` in it could make a signature pass for another path's. */
const HOST = /^([a-z0-9._-]+|\[[0-9a-f:.]+\])(:\d{1,5})?$/i;

/**
 * What the gate reads of a request of `node:http`, Express or Connect.
 * @typedef {object} NodeRequest
 * @property {string} [method]
 * @property {string} [url]
 * @property {string} [originalUrl] Express keeps the whole path here when a router is mounted below the root.
 * @property {Record<string, string | string[] | undefined>} headers
 * @property {object} [socket]
 * @property {unknown} [stream] Of an HTTP/2 request.
 */

/**
 * Where agents send their requests, if a proxy changes them on the way.
 * @typedef {object} PublicAddress
 * @property {string | undefined} origin
 * @property {string} rootPath What the proxy takes off the start of each path.
 */

/**
 * @param {Request | NodeRequest} request
 * @param {PublicAddress} address
 * @returns {GateRequest}
 */
export function toGateRequest(request, address) {
  const own = isWebRequest(request) ? webAddress(request) : nodeAddress(request);
  const origin = address.origin ?? own.origin;
  const isWhole = origin !== undefined && own.target.startsWith("/");
  return {
    method: request.method ?? "GET",
    url: isWhole ? origin + address.rootPath + own.target : undefined,
    header: headerReader(request),
  };
}

/**
 * Frameworks bring their own `Request` classes, so `instanceof` would miss some.
 * @param {Request | NodeRequest} request
 * @returns {request is Request}
 */
export function isWebRequest(request) {
  return typeof request.headers.get === "function";
}

/**
 * @param {Request | NodeRequest} request
 * @returns {GateRequest["header"]}
 */
export function headerReader(request) {
  if (isWebRequest(request)) return (name) => request.headers.get(name) ?? undefined;
  return (name) => {
    const value = Object.hasOwn(request.headers, name) ? request.headers[name] : undefined;
    return Array.isArray(value) ? value.join(", ") : value;
  };
}

/**
 * The path is taken as the app sees it. `URL` would turn `/secret/../files/a` into the `/files/a` that was signed.
 * @param {Request} request
 * @returns {{ origin: string, target: string }}
 */
function webAddress({ url }) {
  return { origin: new URL(url).origin, target: url.replace(/^https?:\/\/[^/\\?#]*/i, "") };
}

/**
 * @param {NodeRequest} request
 * @returns {{ origin: string | undefined, target: string }}
 */
function nodeAddress(request) {
  const { url = "", originalUrl = url, socket = {} } = request;
  const header = headerReader(request);
  const host = header(":authority") ?? header("host") ?? "";
  const origin = `${"encrypted" in socket ? "https" : "http"}://${host}`;
  return { origin: HOST.test(host) && URL.canParse(origin) ? origin : undefined, target: originalUrl };
}
