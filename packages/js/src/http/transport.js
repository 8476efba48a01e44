// HTTP, time-outs and retries.

import { ApiError, ConnectionError, isTemporary } from "../errors.js";
import { platformRoutes } from "../generated/routes.js";
import { httpUrl, inRange, MAX_TIMER_MS, rejectUnknownOptions } from "../options.js";
import { unquote } from "../pasted-text.js";
import { isObject } from "./decoding.js";
import { readAnswer, readBody } from "./responses.js";

/** Node's codes for a connection that was never made. Other runtimes give none, so there no failure counts as one. */
const NEVER_CONNECTED = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "UND_ERR_CONNECT_TIMEOUT"];

/** A tier's rate limit counts each call of these. */
const COUNTED_PATHS = [platformRoutes.verify.path, platformRoutes.forwardAuth.path, platformRoutes.introspect.path];

export const DEFAULT_LIMITS = { timeoutMs: 10_000, attempts: 3, longestWaitMs: 5_000 };

/**
 * @typedef {object} Limits
 * @property {number} [timeoutMs] For each try, the body included. 10,000 unless set.
 * @property {number} [attempts] 3 unless set, and 1 turns retries off.
 * @property {number} [longestWaitMs] A longer `Retry-After` is not waited for. 5,000 unless set.
 */

/**
 * @typedef {object} Endpoint
 * @property {string | URL} url The service, such as `https://id.example.com`.
 * @property {typeof fetch} [fetch] Used in place of the global one, for a proxy or a test.
 */

/** @typedef {{ attempts: number, longestWaitMs: number }} RetryLimits */
/** @typedef {Endpoint & Limits} ConnectionOptions */
/** @typedef {Limits & { signal?: AbortSignal }} CallOptions */

/**
 * @template T
 * @typedef {object} Route
 * @property {"GET" | "POST"} method
 * @property {string} path It may have one parameter, written `{name}`.
 * @property {number} status The status of a success.
 * @property {boolean} idempotent Whether it may be sent again after a lost answer.
 * @property {"json" | "form"} [requestFormat]
 * @property {"envelope" | "json" | "text"} answerFormat An envelope is `{ "data": … }`.
 * @property {import("./decoding.js").Decoder<T>} decode
 */

/** @typedef {<T>(route: Route<T>, fields: object | undefined, options?: CallOptions) => Promise<T>} Call */

/**
 * @typedef {object} Message
 * @property {object} [fields] The body of a POST.
 * @property {unknown} [parameter] The value for the `{name}` in the path.
 * @property {Record<string, string>} [headers]
 */

export class Transport {
  #url;
  #fetch;
  #limits;

  /** @param {ConnectionOptions} options */
  constructor({ url, fetch, ...limits }) {
    const parsed = httpUrl("url", unquote(String(url)));
    if (parsed.search || parsed.hash) throw new TypeError("url must have no query and no fragment");
    this.#url = parsed.origin + parsed.pathname.replace(/\/+$/, "").replace(/\/v1$/, "");
    this.#fetch = fetch;
    this.#limits = checkLimits(limits, DEFAULT_LIMITS);
  }

  /** The service's URL, with no final `/` or `/v1`. */
  get url() {
    return this.#url;
  }

  /**
   * @template T
   * @param {Route<T>} route
   * @param {Message} message
   * @param {CallOptions} [options]
   * @returns {Promise<T>}
   */
  async call(route, message, { signal, ...overrides } = {}) {
    const limits = checkLimits(overrides, this.#limits);
    const url = this.#url + pathFor(route.path, message.parameter);
    const request = prepare(route, message);
    for (let tries = 1; ; tries++) {
      try {
        return await this.#tryOnce(route, url, request, limits.timeoutMs, signal);
      } catch (error) {
        const delayMs = retryDelayMs(tries, error instanceof ApiError ? (error.retryAfter ?? 0) : 0, limits);
        if (!mayRepeat(route, error) || delayMs === undefined) throw error;
        await sleep(delayMs, signal);
      }
    }
  }

  /**
   * @template T
   * @param {Route<T>} route
   * @param {string} url
   * @param {RequestInit} request
   * @param {number} timeoutMs
   * @param {AbortSignal} [signal]
   * @returns {Promise<T>}
   */
  async #tryOnce(route, url, request, timeoutMs, signal) {
    signal?.throwIfAborted();
    const controller = new AbortController();
    const stop = () => controller.abort();
    const timer = setTimeout(stop, timeoutMs);
    signal?.addEventListener("abort", stop);
    // Browsers refuse a fetch that is called as another object's method.
    const send = this.#fetch ?? fetch;
    let response;
    let body;
    try {
      response = await send(url, { ...request, signal: controller.signal });
      body = await readBody(response);
    } catch (error) {
      signal?.throwIfAborted();
      if (!response || response.status === route.status) {
        if (controller.signal.aborted) throw new ConnectionError(`${url} did not answer in ${timeoutMs} ms`, "timeout");
        throw connectionFailure(url, error);
      }
      // A refusal whose body is cut short is still a refusal, and must not pass for an outage.
      body = "";
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", stop);
    }
    return readAnswer(route, url, response, body);
  }
}

/**
 * @param {number} tries so far
 * @param {number} askedSeconds from `Retry-After`
 * @param {RetryLimits} limits
 * @returns {number | undefined} the wait before the next try, or undefined if there is to be none
 */
export function retryDelayMs(tries, askedSeconds, { attempts, longestWaitMs }) {
  const askedMs = askedSeconds * 1000;
  if (tries >= attempts || askedMs > longestWaitMs) return undefined;
  const jitterMs = Math.min(Math.random() * 100 * 2 ** tries, longestWaitMs);
  return askedMs + jitterMs;
}

/**
 * @param {number} ms
 * @param {AbortSignal} [signal]
 * @returns {Promise<void>}
 */
export function sleep(ms, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const timer = setTimeout(finish, Math.min(ms, MAX_TIMER_MS));
    signal?.addEventListener("abort", finish);

    function finish() {
      clearTimeout(timer);
      signal?.removeEventListener("abort", finish);
      if (signal?.aborted) reject(signal.reason);
      else resolve();
    }
  });
}

/**
 * @param {Limits} limits
 * @param {Required<Limits>} defaults
 * @returns {Required<Limits>}
 */
function checkLimits({ timeoutMs, attempts, longestWaitMs, ...unknown }, defaults) {
  rejectUnknownOptions(unknown);
  return {
    timeoutMs: inRange("timeoutMs", timeoutMs ?? defaults.timeoutMs, 1, MAX_TIMER_MS),
    attempts: inRange("attempts", attempts ?? defaults.attempts, 1, 100),
    longestWaitMs: inRange("longestWaitMs", longestWaitMs ?? defaults.longestWaitMs, 0, MAX_TIMER_MS),
  };
}

/**
 * @param {string} path
 * @param {unknown} parameter
 * @returns {string}
 */
function pathFor(path, parameter) {
  return path.replace(/\{(\w+)\}/, (_, name) => {
    if (typeof parameter === "string" && /^[A-Za-z0-9-]+$/.test(parameter)) return parameter;
    throw new TypeError(`${name} must be letters, digits and hyphens`);
  });
}

/**
 * @param {Route<unknown>} route
 * @param {Message} message
 * @returns {RequestInit}
 */
function prepare(route, { fields = {}, headers = {} }) {
  /** @type {RequestInit} */
  const request = { method: route.method, headers, redirect: "manual" };
  if (route.method === "GET") return request;
  if (!isObject(fields)) throw new TypeError(`the fields for ${route.path} must be an object`);
  if (route.requestFormat === "form") {
    const given = Object.entries(fields).filter(([, value]) => value !== undefined && value !== null);
    return { ...request, body: new URLSearchParams(given.map(([name, value]) => [name, String(value)])) };
  }
  const body = JSON.stringify(fields, refuseNonFinite);
  return { ...request, body, headers: { ...headers, "content-type": "application/json" } };
}

/**
 * JSON writes NaN as null, which the service takes for "not given": `min_trust: NaN` would admit everyone.
 * It does the same to an invalid `Date`, which as `since` would list everyone.
 * @this {Record<string, unknown>} the object that has the field. `value` has been through `toJSON`
 * @param {string} name
 * @param {unknown} value
 * @returns {unknown}
 */
function refuseNonFinite(name, value) {
  if (typeof value === "number" && !Number.isFinite(value)) throw new TypeError(`${name} must be a finite number`);
  if (value === null && this[name] instanceof Date) throw new TypeError(`${name} must be a valid Date`);
  return value;
}

/**
 * Keeps only the system's code, since the error itself can hold the request.
 * @param {string} url
 * @param {unknown} error
 * @returns {ConnectionError}
 */
function connectionFailure(url, error) {
  const cause = isObject(error) && isObject(error.cause) ? error.cause : {};
  const code = typeof cause.code === "string" ? cause.code : "network error";
  if (NEVER_CONNECTED.includes(code)) return new ConnectionError(`could not connect to ${url}: ${code}`, "unreachable");
  return new ConnectionError(`no answer from ${url}: ${code}`, "lost");
}

/**
 * @param {Route<unknown>} route
 * @param {unknown} error
 * @returns {boolean}
 */
function mayRepeat(route, error) {
  if (wasNotProcessed(error)) return true;
  const isAnswerLost = error instanceof ConnectionError || (error instanceof ApiError && error.status === 504);
  // The gate has probably counted that call. A second would count too, or be denied because of the first.
  if (isAnswerLost && COUNTED_PATHS.includes(route.path)) return false;
  return isTemporary(error) && route.idempotent;
}

/**
 * Whether the request was turned away before the service could act, so that any route may be tried again.
 * @param {unknown} error
 * @returns {boolean}
 */
export function wasNotProcessed(error) {
  if (error instanceof ConnectionError) return error.reason === "unreachable";
  return error instanceof ApiError && error.status === 429;
}
