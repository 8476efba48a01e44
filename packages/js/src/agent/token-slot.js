// One cached token, and its renewal.

import { isTemporary } from "../errors.js";

/** After a renewal fails, a token that is still good is given for this long before the next try. */
const RENEWAL_PAUSE_MS = 10_000;

/**
 * A token, with times in milliseconds on this machine's clock, which need not agree with the service's.
 * @typedef {{ token: string, renewAt: number, expiresAt: number }} HeldToken
 */

/** @typedef {(signal: AbortSignal, isRenewal: boolean) => Promise<HeldToken>} Issuer */

/**
 * @param {{ passport_token: string, expires_in: number }} issued
 * @returns {HeldToken} to be renewed when a tenth of its life is left
 */
export function hold({ passport_token, expires_in }) {
  const now = Date.now();
  const lifeMs = expires_in * 1000;
  return { token: passport_token, renewAt: now + Math.floor(lifeMs * 0.9), expiresAt: now + lifeMs };
}

export class TokenSlot {
  #issue;
  /** @type {HeldToken | undefined} */
  #held;
  /** @type {{ token: Promise<string>, stopper: AbortController, waiting: number } | undefined} */
  #issuing;

  /** @param {Issuer} issue */
  constructor(issue) {
    this.#issue = issue;
  }

  /** @returns {HeldToken | undefined} the token, unless it has expired */
  live() {
    return this.#held && Date.now() < this.#held.expiresAt ? this.#held : undefined;
  }

  /**
   * @param {HeldToken} held a token from elsewhere
   * @returns {boolean} whether it was taken, which it is if there is none
   */
  offer(held) {
    if (this.live()) return false;
    this.#held = { ...held };
    return true;
  }

  /**
   * @param {string} token
   * @returns {boolean} whether it was the one held
   */
  forget(token) {
    const wasHeld = this.#held?.token === token;
    if (wasHeld) this.#held = undefined;
    return wasHeld;
  }

  /**
   * One caller renews while the others go on with the old token. In an outage, so does that caller.
   * @param {AbortSignal} [signal]
   * @returns {Promise<string>}
   */
  async get(signal) {
    signal?.throwIfAborted();
    const held = this.live();
    if (held && (Date.now() < held.renewAt || this.#issuing)) return held.token;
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
        issuing.stopper.abort();
        this.#issuing = undefined;
      }
    }
  }

  #startIssuing() {
    const stopper = new AbortController();
    const token = this.#issue(stopper.signal, this.live() !== undefined).then((held) => {
      this.#held = held;
      return held.token;
    });
    return { token, stopper, waiting: 0 };
  }
}

/**
 * @template T
 * @param {Promise<T>} promise
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
function untilAborted(promise, signal) {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const giveUp = () => reject(signal.reason);
    signal.addEventListener("abort", giveUp);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", giveUp));
  });
}
