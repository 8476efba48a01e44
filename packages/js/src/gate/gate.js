// The gate: lets a request through only if the service admits its agent. It fails closed.

import { sha256, toHex, unverifiedClaims } from "../encoding.js";
import { ApiError, isTemporary, UnexpectedAnswerError } from "../errors.js";
import { decodePolicy } from "../generated/models.js";
import { POLICY_OPTIONS } from "../generated/policy.js";
import { DecodeError, isObject } from "../http/decoding.js";
import { httpOrigin, inRange, MAX_TIMER_MS, rejectUnknownOptions } from "../options.js";
import { readPassportId } from "../pasted-text.js";
import { invalidationsOf } from "../platform/invalidations.js";
import { Platform } from "../platform/platform.js";
import { AdmissionCache } from "./admission-cache.js";
import { expiryOf, findCredential, NO_CREDENTIAL } from "./credential.js";
import { countedMethod } from "./method.js";
import { isSocket, sendRefusal } from "./node-response.js";
import { corsOnly, isPreflight, removeNodeQuery, restrictToCors, withoutQuery } from "./preflight.js";
import { toGateRequest } from "./request.js";
import { denied, undecided } from "./verdicts.js";

/** @import { Admission, Denial, Policy } from "../generated/models.js" */
/** @import { NodeResponse, NodeSocket } from "./node-response.js" */
/** @import { Credential } from "../platform/platform.js" */
/** @import { Refusal } from "./verdicts.js" */
/** @import { NodeRequest } from "./request.js" */

const DAY_SECONDS = 86_400;
const MAX_WARNINGS = 100;
const OMIT_METHOD_MS = 60_000;

/**
 * @typedef {object} GateOptions
 * @property {Policy} [policy] Asked for on top of the platform's stored policy.
 * @property {string | URL} [origin] Where agents send their requests, if a proxy changes the host. For signatures.
 * @property {string} [rootPath] What a proxy takes off the start of each path, such as `/api`. For signatures.
 * @property {boolean} [allowPreflights] `protect` and `middleware` pass a CORS preflight to the app unchecked, with no
 *   agent and no query string. Its answer keeps only its status and its CORS headers. On unless set to false.
 * @property {number} [timeoutMs] For each of two tries. There is no second after a time-out or a lost answer. 2,500
 *   unless set.
 * @property {number} [cacheSeconds] Admits the same credential again for this long without asking, unless its tier
 *   has a limit. Off unless set.
 * @property {number} [outageSeconds] While the service is down, admits a credential that it admitted within this long.
 *   Off unless set. **This fails open**: an agent that was banned elsewhere since its last visit gets in.
 * @property {number} [maxEntries] How many admissions those two cache. 10,000 unless set.
 * @property {(denial: LoggedDenial) => void} [onDenial] Called with each denial, for your log or metrics.
 * @property {(error: unknown) => void} [onError] Called with why the service gave no decision. Logs it unless set.
 * @property {(warning: string) => void} [onWarning] Called with each warning about the set-up, once. Logs it unless set.
 */

/**
 * Safe to log: it has no credential, and no text that the caller chose.
 * @typedef {object} LoggedDenial
 * @property {string} denial_code
 * @property {string} [passport_id] Absent when the credential was missing or invalid.
 */

/** @typedef {{ allowed: true, agent: Admission, source: "service" | "cache" | "outage" }} Admitted */
/** @typedef {Admitted | Refusal} Verdict */

/** Asks the service about each request's bearer token or signature. */
export class Gate {
  #platform;
  #policy;
  #address;
  #allowPreflights;
  #limits;
  #cacheSeconds;
  #outageSeconds;
  /** @type {AdmissionCache | undefined} */
  #cache;
  #onDenial;
  #onError;
  #onWarning;
  /** @type {Set<string>} */
  #warnings = new Set();
  #omitMethodUntil = 0;

  /**
   * @param {Platform} platform flag, block and revoke through this same object, and the gate's cache is invalidated at once
   * @param {GateOptions} [options]
   */
  constructor(platform, options = {}) {
    const {
      policy = {},
      origin,
      rootPath = "",
      allowPreflights = true,
      timeoutMs = 2500,
      cacheSeconds = 0,
      outageSeconds = 0,
      maxEntries = 10_000,
      onDenial = () => {},
      onError = logError,
      onWarning = logWarning,
      ...unknown
    } = options;
    rejectUnknownOptions(unknown);
    if (!(platform instanceof Platform)) throw new TypeError("platform must be a Platform");
    this.#platform = platform;
    this.#policy = checkPolicy(policy);
    this.#address = {
      origin: origin === undefined ? undefined : httpOrigin("origin", origin),
      rootPath: checkRootPath(rootPath),
    };
    if (typeof allowPreflights !== "boolean") throw new TypeError("allowPreflights must be true or false");
    this.#allowPreflights = allowPreflights;
    // A visitor is waiting, so the second try follows at once or not at all.
    this.#limits = { timeoutMs: inRange("timeoutMs", timeoutMs, 1, MAX_TIMER_MS), attempts: 2, longestWaitMs: 0 };
    this.#cacheSeconds = inRange("cacheSeconds", cacheSeconds, 0, DAY_SECONDS);
    this.#outageSeconds = inRange("outageSeconds", outageSeconds, 0, DAY_SECONDS);
    inRange("maxEntries", maxEntries, 1, 10_000_000);
    if (cacheSeconds > 0 || outageSeconds > 0) this.#cache = new AdmissionCache(invalidationsOf(platform), maxEntries);
    if (typeof onDenial !== "function") throw new TypeError("onDenial must be a function");
    this.#onDenial = onDenial;
    this.#onError = onError;
    this.#onWarning = onWarning;
  }

  /**
   * Decides on a request, without reading its body. A failure is a refusal with status 503, and is not thrown.
   * @param {Request | NodeRequest} request
   * @returns {Promise<Verdict>}
   */
  async check(request) {
    try {
      const gateRequest = toGateRequest(request, this.#address);
      const credential = findCredential(gateRequest);
      if ("denial_code" in credential) return this.#verdict({ allowed: false, ...credential }, false);
      const method = countedMethod(gateRequest);
      if (this.#cache) return await this.#decideWithCache(credential, method, this.#cache);
      return this.#verdict(await this.#ask(credential, method), credential.passport_token !== undefined);
    } catch (error) {
      notify(this.#onError, error);
      return undecided(error);
    }
  }

  /**
   * Wraps a function of a web `Request`, so that only admitted agents reach it. So does a CORS preflight, for
   * which `agent` is undefined, and whose answer keeps only its status and its CORS headers.
   * @template {Request} R
   * @template {unknown[]} Rest
   * @param {(request: R, agent: Admission, ...rest: Rest) => Response | Promise<Response>} handler
   * @returns {(request: R, ...rest: Rest) => Promise<Response>}
   */
  protect(handler) {
    return async (request, ...rest) => {
      if (await this.#passesUnchecked(request)) {
        try {
          // The declared type has no `undefined`, which every handler that takes no OPTIONS would have to rule out.
          return corsOnly(await handler(withoutQuery(request), /** @type {never} */ (undefined), ...rest));
        } catch (error) {
          return toResponse(this.#refusePreflight(error));
        }
      }
      const verdict = await this.check(request);
      if (verdict.allowed) return handler(request, verdict.agent, ...rest);
      return toResponse(verdict);
    };
  }

  /**
   * Middleware for Express, Connect or `node:http`. It calls `next` for an admitted agent, who is in `request.moltid`,
   * and for a CORS preflight, which has none, and whose answer keeps only its status and its CORS headers. It answers
   * every other request itself.
   *
   * Node runs no middleware for a WebSocket: call this in the server's `upgrade` event too, with the socket.
   * @returns {(
   *   request: NodeRequest & { moltid?: Admission },
   *   response: NodeResponse | NodeSocket,
   *   next: () => void,
   * ) => Promise<void>}
   */
  middleware() {
    return async (request, response, next) => {
      if (isSocket(response)) {
        // Node has taken its own listener off, and an error that has none ends the process.
        response.on("error", () => response.destroy());
      } else if (await this.#passesUnchecked(request)) {
        removeNodeQuery(request);
        const liftRestriction = restrictToCors(response);
        try {
          return await next();
        } catch (error) {
          liftRestriction();
          return sendRefusal(response, this.#refusePreflight(error));
        }
      }
      const verdict = await this.check(request);
      if (isSocket(response) && response.destroyed) return;
      if (!verdict.allowed) return sendRefusal(response, verdict);
      request.moltid = verdict.agent;
      next();
    };
  }

  /**
   * @param {Request | NodeRequest} request
   * @returns {Promise<boolean>}
   */
  async #passesUnchecked(request) {
    return this.#allowPreflights && isPreflight(request);
  }

  /**
   * A handler that expects an agent throws at a preflight. Any stranger can send one, so it must not end the process.
   * @param {unknown} error what the handler threw
   * @returns {Refusal}
   */
  #refusePreflight(error) {
    const advice = "Answer OPTIONS without one, or set allowPreflights to false.";
    this.#warnOnce(`The app threw at a CORS preflight, which has no agent. ${advice} It threw: ${error}`);
    return this.#refusal({ allowed: false, ...NO_CREDENTIAL }, false);
  }

  /** @param {string} warning */
  #warnOnce(warning) {
    if (this.#warnings.has(warning) || this.#warnings.size >= MAX_WARNINGS) return;
    this.#warnings.add(warning);
    notify(this.#onWarning, warning);
  }

  /**
   * @param {Credential} credential
   * @param {string | undefined} method
   * @param {AdmissionCache} cache
   * @returns {Promise<Verdict>}
   */
  async #decideWithCache(credential, method, cache) {
    // The hash is of all that the service would see, so a signature matches only its own request.
    const key = toHex(await sha256(JSON.stringify(credential)));
    const cached = cache.get(key, this.#cacheSeconds);
    if (cached) return { allowed: true, agent: cached, source: "cache" };
    try {
      const decision = await cache.refresh(key, expiryOf(credential), () => this.#ask(credential, method));
      return this.#verdict(decision, credential.passport_token !== undefined);
    } catch (error) {
      if (isKeyRefused(error)) cache.clear();
      const recent = isOutage(error) ? cache.get(key, this.#outageSeconds) : undefined;
      if (!recent) throw error;
      notify(this.#onError, error);
      return { allowed: true, agent: recent, source: "outage" };
    }
  }

  /**
   * A service from before tiers refuses `method`. Leaving it out is safe: a call with no method always counts.
   * @param {Credential} credential
   * @param {string | undefined} method
   */
  async #verify(credential, method) {
    const fields = { ...this.#policy, ...credential };
    const addsNothing = !method || ("signed_request" in credential && credential.signed_request.method === method);
    if (addsNothing || Date.now() < this.#omitMethodUntil) return this.#platform.verify(fields, this.#limits);
    try {
      return await this.#platform.verify({ ...fields, method }, this.#limits);
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 400)) throw error;
    }
    const decision = await this.#platform.verify(fields, this.#limits);
    // Only now is it clear that `method` was the cause. It is tried again later, as the service may be upgraded.
    this.#omitMethodUntil = Date.now() + OMIT_METHOD_MS;
    return decision;
  }

  /**
   * @param {Credential} credential
   * @param {string | undefined} method
   */
  async #ask(credential, method) {
    const decision = await this.#verify(credential, method);
    if (decision.allowed && decision.platform_id !== this.#platform.id) {
      throw new UnexpectedAnswerError(`${this.#platform.url} answered with another platform's admission`, 200);
    }
    if (decision.allowed && isForAnotherPassport(credential, decision.passport_id)) {
      throw new UnexpectedAnswerError(`${this.#platform.url} answered with another passport's admission`, 200);
    }
    for (const warning of decision.warnings ?? []) this.#warnOnce(warning);
    return decision;
  }

  /**
   * @param {Admission | Denial} decision
   * @param {boolean} hadToken
   * @returns {Verdict}
   */
  #verdict(decision, hadToken) {
    if (decision.allowed) return { allowed: true, agent: decision, source: "service" };
    const { denial_code, passport_id } = decision;
    notify(this.#onDenial, passport_id === undefined ? { denial_code } : { denial_code, passport_id });
    return this.#refusal(decision, hadToken);
  }

  /**
   * @param {Denial} denial
   * @param {boolean} hadToken
   * @returns {Refusal}
   */
  #refusal(denial, hadToken) {
    return denied(denial, { serviceUrl: this.#platform.url, platformId: this.#platform.id, hadToken });
  }
}

/**
 * @param {Policy} policy
 * @returns {Policy} a copy
 */
function checkPolicy(policy) {
  if (!isObject(policy)) throw new TypeError("policy must be an object");
  const names = POLICY_OPTIONS.map((option) => String(option.name));
  for (const [name, value] of Object.entries(policy)) {
    if (!names.includes(name)) {
      throw new TypeError(`policy.${name} is not an option; they are ${names.join(", ")}`);
    }
    // An unset variable would otherwise drop the rule in silence.
    if (value === undefined || value === null) throw new TypeError(`policy.${name} has no value`);
  }
  try {
    return decodePolicy(policy, "policy");
  } catch (error) {
    throw error instanceof DecodeError ? new TypeError(error.message) : error;
  }
}

/**
 * @param {string} rootPath
 * @returns {string} with no final `/`
 */
function checkRootPath(rootPath) {
  if (typeof rootPath === "string" && /^(\/[^\s?#]*)?$/.test(rootPath)) return rootPath.replace(/\/$/, "");
  throw new TypeError("rootPath must be a path that starts with /, with no query");
}

/**
 * @param {Refusal} refusal
 * @returns {Response}
 */
function toResponse({ status, headers, body }) {
  return new Response(body, { status, headers });
}

/**
 * A broken cache on the way could give a yes to some other question. A signature outranks a token that comes with it.
 * @param {Credential} credential
 * @param {string} passportId
 * @returns {boolean}
 */
function isForAnotherPassport(credential, passportId) {
  if ("signed_request" in credential) return false;
  const named = readPassportId(unverifiedClaims(credential.passport_token).sub);
  return named !== undefined && named !== passportId;
}

/**
 * No answer, or a 5xx. A 429 is no outage, since visitors could cause one.
 * @param {unknown} error
 * @returns {boolean}
 */
function isOutage(error) {
  return isTemporary(error) && !(error instanceof ApiError && error.status < 500);
}

/**
 * @param {unknown} error
 * @returns {boolean} whether the API key is dead, or the platform suspended
 */
function isKeyRefused(error) {
  return error instanceof ApiError && (error.status === 401 || error.status === 403);
}

/**
 * @template T
 * @param {(event: T) => void} listener
 * @param {T} event
 */
async function notify(listener, event) {
  try {
    await listener(event);
  } catch (error) {
    // A broken logger must change no decision, and must not end the process.
    console.error("moltid: the gate's onDenial, onError or onWarning failed:", error);
  }
}

/** @param {unknown} error */
function logError(error) {
  console.error(`moltid: the service gave the gate no decision: ${error}`);
}

/** @param {string} warning */
function logWarning(warning) {
  console.warn(`moltid: ${warning}`);
}
