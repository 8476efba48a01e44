// Recognises a CORS preflight, to which a browser never adds a credential.

import { isObject } from "./shape.js";
import { headerReader, isWebRequest } from "./visit.js";

/** @import { NodeRequest } from "./visit.js" */

/**
 * A request with a body or an upgrade is not one, whatever its other headers say.
 * @param {Request | NodeRequest} request
 * @returns {Promise<boolean>}
 */
export async function isPreflight(request) {
  const header = headerReader(request);
  if (request.method !== "OPTIONS" || !header("origin") || !header("access-control-request-method")) return false;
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
