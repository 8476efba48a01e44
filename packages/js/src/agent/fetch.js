// A `fetch` that adds an agent's credential to requests for one origin, and for no other.

import { readRetryAfter } from "../http/responses.js";
import { retryDelayMs, sleep } from "../http/transport.js";

/** @import { RetryLimits } from "../http/transport.js" */

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const CREDENTIAL_HEADERS = [
  "authorization",
  "proxy-authorization",
  "cookie",
  "signature",
  "signature-input",
  "signature-agent",
];
const BODY_HEADERS = ["content-type", "content-length", "content-encoding", "content-language", "content-location"];

/**
 * @typedef {object} Credential
 * @property {Record<string, string>} headers
 * @property {(refusal: Headers) => Promise<boolean>} replace Given a 401's headers: whether a new one is worth a try.
 */

/** @typedef {(method: string, url: URL, signal?: AbortSignal) => Promise<Credential>} CredentialSource */
/** @typedef {{ url: URL, method: string, headers: Headers, body: ArrayBuffer | null }} OutgoingRequest */

/**
 * Follows redirects itself, because the runtime's `fetch` would pass a signature's headers on to any origin.
 * @param {string} origin
 * @param {CredentialSource} credentialFor
 * @param {RetryLimits} limits for waiting out a gate's rate limit
 * @param {typeof fetch} [wrapped]
 * @returns {typeof fetch}
 */
export function fetchWithCredential(origin, credentialFor, limits, wrapped) {
  return async (input, init) => {
    const request = new Request(input instanceof Request ? input : new URL(input, origin), init);
    // The caller's own signal, since the request's copy stops following it once the request is collected.
    const signal = init?.signal ?? (input instanceof Request ? input.signal : undefined);

    /**
     * @param {OutgoingRequest} hop
     * @param {Credential} [credential]
     */
    function send({ url, method, headers: given, body }, credential) {
      const headers = new Headers(given);
      for (const [name, value] of Object.entries(credential?.headers ?? {})) headers.set(name, value);
      return (wrapped ?? fetch)(url.href, { ...init, method, headers, body, signal, redirect: "manual" });
    }

    /** @param {OutgoingRequest} hop */
    async function sendWithCredential(hop) {
      const credential = await credentialFor(hop.method, hop.url, signal);
      const response = await send(hop, credential);
      if (response.status !== 401) return response;
      if (!(await credential.replace(response.headers))) return response;
      await response.body?.cancel();
      return send(hop, await credentialFor(hop.method, hop.url, signal));
    }

    let limitedTries = 0;

    /** @param {OutgoingRequest} hop */
    async function sendAndWaitOutLimit(hop) {
      for (;;) {
        const response = await sendWithCredential(hop);
        const askedSeconds = secondsUntilLimitEnds(response);
        if (askedSeconds === undefined) return response;
        limitedTries++;
        const delayMs = retryDelayMs(limitedTries, askedSeconds, limits);
        if (delayMs === undefined) return response;
        await response.body?.cancel();
        await sleep(delayMs, signal);
      }
    }

    // The body is read whole, so that it can be sent again after a redirect, a 401 or a 429.
    const body = request.body ? await request.arrayBuffer() : null;
    let hop = { url: new URL(request.url), method: request.method, headers: request.headers, body };
    let isSameOrigin = true;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      // Once a request has left, another origin chooses where it goes, so it gets no credential even if it returns.
      isSameOrigin &&= hop.url.origin === origin;
      const response = await (isSameOrigin ? sendAndWaitOutLimit(hop) : send(hop));
      const location = REDIRECTS.includes(response.status) ? response.headers.get("location") : null;
      if (location === null || request.redirect === "manual") {
        return redirects === 0 ? response : Object.defineProperty(response, "redirected", { value: true });
      }
      await response.body?.cancel();
      if (request.redirect === "error") throw new TypeError(`${hop.url.origin} redirected, and redirect is "error"`);
      hop = follow(hop, response.status, location);
    }
    throw new TypeError(`${hop.url.origin} redirected more than ${MAX_REDIRECTS} times`);
  };
}

/**
 * A gate refuses before the app acts, so even a write is safe to repeat. No other 429 promises that.
 * @param {Response} response
 * @returns {number | undefined} undefined unless a gate's rate limit refused the request
 */
function secondsUntilLimitEnds({ status, headers }) {
  const isLimited = status === 429 && headers.get("x-moltid-denial-code") === "limit_reached";
  return isLimited ? readRetryAfter(headers) : undefined;
}

/**
 * The next request, by the rules of the Fetch standard.
 * @param {OutgoingRequest} hop
 * @param {number} status
 * @param {string} location
 * @returns {OutgoingRequest}
 */
function follow(hop, status, location) {
  const url = new URL(location, hop.url);
  if (!["http:", "https:"].includes(url.protocol)) throw new TypeError(`${hop.url.origin} redirected away from HTTP`);
  const headers = new Headers(hop.headers);
  if (url.origin !== hop.url.origin) {
    for (const name of CREDENTIAL_HEADERS) headers.delete(name);
  }
  const becomesGet = status === 303 ? hop.method !== "HEAD" : status < 303 && hop.method === "POST";
  if (!becomesGet) return { ...hop, url, headers };
  for (const name of BODY_HEADERS) headers.delete(name);
  return { url, method: "GET", headers, body: null };
}
