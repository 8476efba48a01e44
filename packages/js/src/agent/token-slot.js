// One cached token, and its renewal.

import { isTemporary } from "../errors.js";

/** After a renewal fails, a token that is still good is given for this long before the next try. */
const RENEWAL_PAUSE_MS = 10_000;

/**
 * A token, with times in milliseconds on this machine's clock, which need not agree with the service's.
 * @typedef {{ token: string, renewAt: number, expiresAt: number }} CachedToken
 */

/** @typedef {(signal: AbortSignal, isRenewal: boolean) => Promise<CachedToken>} Issuer */

/**
 * @param {{ passport_token: string, expires_in: number }} issued
 * @returns {CachedToken} to be renewed when a tenth of its life is left
 */
export function toCachedToken({ passport_token, expires_in }) {
  const now = Date.now();
  const lifeMs = expires_in * 1000;
  return { token: passport_token, renewAt: now + Math.floor(lifeMs * 0.9), expiresAt: now + lifeMs };
}

export class TokenSlot {
  #issue;
  /** @type {CachedToken | undefined} */
  #cached;
  /** @type {{ token: Promise<string>, controller: AbortController, waiting: number } | undefined} */
  #issuing;

  /** @param {Issuer} issue */
  constructor(issue) {
    this.#issue = issue;
  }

  /** @returns {CachedToken | undefined} the token, unless it has expired */
  live() {
    return this.#cached && Date.now() < this.#cached.expiresAt ? this.#cached : undefined;
  }

  /**
   * @param {CachedToken} cached a token from elsewhere
   * @returns {boolean} whether it was taken, which it is if there is none
   */
  offer(cached) {
    if (this.live()) return false;
    this.#cached = { ...cached };
    return true;
  }

  /**
   * @param {string} token
   * @returns {boolean} whether it was the one cached
   */
  forget(token) {
    const wasHeld = this.#cached?.token === token;
    if (wasHeld) this.#cached = undefined;
    return wasHeld;
  }

  /**
   * One caller renews while the others go on with the old token. In an outage, so does that caller.
   * @param {AbortSignal} [signal]
   * @returns {Promise<string>}
   */
  async get(signal) {
    signal?.throwIfAborted();
    const cached = this.live();
    if (cached && (Date.now() < cached.renewAt || this.#issuing)) return cached.token;
    try {
      return await this.#awaitNew(signal);
    } catch (error) {
      const old = this.live();
      if (!old || !isTemporary(error)) throw error;
      old.renewAt = Date.now() + RENEWAL_PAUSE_MS;
      return old.token;
    }
  }

  /**
   * Callers share the work, and it stops when the last of them gives up.
   * @param {AbortSignal} [signal]
   * @returns {Promise<string>}
   */
  async #awaitNew(signal) {
    this.#issuing ??= this.#startIssuing();
    const issuing = this.#issuing;
    issuing.waiting++;
    try {
      return await untilAborted(issuing.token, signal);
    } finally {
      issuing.waiting--;
      if (issuing.waiting === 0) {
        issuing.controller.abort();
        this.#issuing = undefined;
      }
    }
  }

  #startIssuing() {
    const controller = new AbortController();
    const token = this.#issue(controller.signal, this.live() !== undefined).then((cached) => {
      this.#cached = cached;
      return cached.token;
    });
    return { token, controller, waiting: 0 };
  }
}

/**
 * @template T
 * @param {Promise<T>} promise
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export function untilAborted(promise, signal) {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const giveUp = () => reject(signal.reason);
    signal.addEventListener("abort", giveUp);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", giveUp));
  });
}
