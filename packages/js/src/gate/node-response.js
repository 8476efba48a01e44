// Sends a refusal through a server of Node's: as a response, or on the socket of an upgrade.

import { utf8 } from "../encoding.js";
import { isObject } from "../http/decoding.js";

/** @import { Refusal } from "./verdicts.js" */

/**
 * @typedef {object} NodeResponse
 * @property {(status: number, headers: Record<string, string>) => unknown} writeHead
 * @property {(body: string) => unknown} end
 */

/**
 * What a server's `upgrade` event gives in place of a response.
 * @typedef {object} NodeSocket
 * @property {boolean} destroyed
 * @property {(event: "error", listener: () => void) => unknown} on
 * @property {(text: string, onSent: () => void) => unknown} end
 * @property {() => unknown} destroy
 */

const STATUS_TEXT = { 401: "Unauthorized", 403: "Forbidden", 429: "Too Many Requests", 503: "Service Unavailable" };

/**
 * @param {NodeResponse | NodeSocket} response
 * @returns {response is NodeSocket}
 */
export function isSocket(response) {
  return isObject(response) && "destroy" in response && !("writeHead" in response);
}

/**
 * @param {NodeResponse | NodeSocket} response
 * @param {Refusal} refusal
 */
export function sendRefusal(response, refusal) {
  if (isSocket(response)) {
    // Node's servers leave a socket half open, so a client that never closes its side would keep it.
    response.end(asHttpMessage(refusal), () => response.destroy());
  } else if (!("headersSent" in response && response.headersSent)) {
    response.writeHead(refusal.status, refusal.headers);
    response.end(refusal.body);
  }
}

/**
 * @param {Refusal} refusal
 * @returns {string}
 */
function asHttpMessage({ status, headers, body }) {
  const allHeaders = { ...headers, "content-length": utf8(body).length, connection: "close" };
  const lines = Object.entries(allHeaders).map(([name, value]) => `${name}: ${value}`);
  return [`HTTP/1.1 ${status} ${STATUS_TEXT[status]}`, ...lines, "", body].join("\r\n");
}
