// The method that a request counts as, for a tier that limits only writes.

/** @import { GateRequest } from "./credential.js" */

const READS = ["GET", "HEAD", "OPTIONS"];
const OVERRIDE_HEADERS = ["x-http-method-override", "x-http-method", "x-method-override"];

/**
 * A read that could lead to a write counts as a write.
 * @param {Pick<GateRequest, "method" | "header">} request
 * @returns {string | undefined} undefined for a malformed method, which counts too
 */
export function countedMethod({ method, header }) {
  if (isOverriddenRead({ method, header })) return "POST";
  // HTTP/2 opens a WebSocket with this method.
  if (/websocket/i.test(header("upgrade") ?? "")) return "CONNECT";
  return /^[A-Z]{1,20}$/.test(method) ? method : undefined;
}

/**
 * @param {Pick<GateRequest, "method" | "header">} request
 * @returns {boolean} whether it is a read with a header that an app may take for its real method
 */
export function isOverriddenRead({ method, header }) {
  return READS.includes(method.toUpperCase()) && OVERRIDE_HEADERS.some((name) => header(name) !== undefined);
}
