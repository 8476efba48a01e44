// Caches and renews an agent's token, and a scoped one for each platform or site.

import { hasCode, MoltIDError } from "../errors.js";
import { TokenSlot, toCachedToken } from "./token-slot.js";

/** @import { Service } from "../http/service.js" */
/** @import { CachedToken, Issuer } from "./token-slot.js" */

const MAX_AUDIENCES = 1000;
/** The codes that a new token fixes. */
export const DEAD_TOKEN_CODES = ["token_invalid", "token_revoked", "passport_not_found"];

/**
 * Keeps one passport's token at one service, for the next process. If it fails, the agent does without it.
 * @typedef {object} TokenStore
 * @property {() => Promise<CachedToken | undefined>} load
 * @property {(cached: CachedToken) => Promise<void>} save
 * @property {() => Promise<void>} clear
 */

export class Tokens {
  #service;
  #enrol;
  #store;
  #main = this.#newMainSlot();
  /** @type {Map<string, TokenSlot>} */
  #scoped = new Map();
  /**
   * The store may still hold this token: it can be read-only, or in the middle of being cleared.
   * @type {string | undefined}
   */
  #lastDead;
  /**
   * The token that came from the store, until the service has been asked about it.
   * @type {string | undefined}
   */
  #unchecked;

  /**
   * @param {Service} service
   * @param {Issuer} enrol
   * @param {TokenStore} [store]
   */
  constructor(service, enrol, store) {
    this.#service = service;
    this.#enrol = enrol;
    this.#store = store;
  }

  /**
   * @param {AbortSignal} [signal]
   * @returns {Promise<string>}
   */
  async unscoped(signal) {
    if (!this.#main.live()) {
      const stored = await this.#stored();
      if (stored && stored.token !== this.#lastDead && this.#main.offer(stored)) this.#unchecked = stored.token;
    }
    return this.#main.get(signal);
  }

  /**
   * For a caller that will not learn if it is dead: a token from the store may have been revoked long ago.
   * @param {AbortSignal} [signal]
   * @returns {Promise<string>}
   */
  async checkedUnscoped(signal) {
    const token = await this.unscoped(signal);
    if (token !== this.#unchecked) return token;
    if (await this.#isDead(token, signal)) await this.forget(token);
    if (token === this.#unchecked) this.#unchecked = undefined;
    return this.unscoped(signal);
  }

  /**
   * @param {string} audience
   * @param {AbortSignal} [signal]
   * @returns {Promise<string>}
   */
  scoped(audience, signal) {
    return this.#slot(`scoped ${audience}`, (shared, isRenewal) => this.#scope(audience, shared, isRenewal)).get(
      signal,
    );
  }

  /**
   * An OAuth access token that is kept for one origin of one platform.
   * @param {{ platformId: string, origin: string }} site
   * @param {Issuer} issue
   * @param {AbortSignal} [signal]
   * @returns {Promise<string>}
   */
  forSite({ platformId, origin }, issue, signal) {
    return this.#slot(`site ${platformId} ${origin}`, issue).get(signal);
  }

  /**
   * Makes a call with the token, and once more with a new one if the service says that it is dead.
   * @template T
   * @param {(token: string) => Promise<T>} call
   * @param {AbortSignal} [signal]
   * @returns {Promise<T>}
   */
  async use(call, signal) {
    const token = await this.unscoped(signal);
    try {
      return await call(token);
    } catch (error) {
      if (!hasCode(error, ...DEAD_TOKEN_CODES)) throw error;
    }
    await this.forget(token);
    return call(await this.unscoped(signal));
  }

  /**
   * @param {string} token scoped or not
   * @returns {Promise<void>}
   */
  async forget(token) {
    const wasMain = this.#main.forget(token);
    if (!wasMain) {
      for (const slot of this.#scoped.values()) slot.forget(token);
      return;
    }
    this.#lastDead = token;
    // Scoped tokens die with their parent. An empty slot stays, since callers may be waiting at it.
    for (const [key, slot] of this.#scoped) {
      if (slot.live()) this.#scoped.delete(key);
    }
    const stored = await this.#stored();
    if (stored?.token === token) await this.#store?.clear().catch(() => undefined);
  }

  /** @returns {Promise<void>} */
  async forgetAll() {
    this.#lastDead = (await this.#stored())?.token;
    this.#main = this.#newMainSlot();
    this.#scoped.clear();
    await this.#store?.clear().catch(() => undefined);
  }

  /**
   * If the service cannot say, the token is still the best there is.
   * @param {string} passport_token
   * @param {AbortSignal} [signal]
   * @returns {Promise<boolean>}
   */
  async #isDead(passport_token, signal) {
    try {
      const report = await this.#service.verifyToken({ passport_token }, { signal, attempts: 1 });
      return !report.valid && DEAD_TOKEN_CODES.includes(report.denial_code);
    } catch (error) {
      if (error instanceof MoltIDError) return false;
      throw error;
    }
  }

  /** @returns {Promise<CachedToken | undefined>} */
  async #stored() {
    return this.#store?.load().catch(() => undefined);
  }

  /**
   * @param {string} key
   * @param {Issuer} issue
   * @returns {TokenSlot}
   */
  #slot(key, issue) {
    let slot = this.#scoped.get(key);
    if (!slot) {
      slot = new TokenSlot(issue);
      if (this.#scoped.size >= MAX_AUDIENCES) this.#scoped.clear();
      this.#scoped.set(key, slot);
    }
    return slot;
  }

  #newMainSlot() {
    return new TokenSlot(async (signal, isRenewal) => {
      const cached = await this.#enrol(signal, isRenewal);
      await this.#store?.save(cached).catch(() => undefined);
      return cached;
    });
  }

  /**
   * @param {string} audience
   * @param {AbortSignal} signal
   * @param {boolean} isRenewal
   * @returns {Promise<CachedToken>}
   */
  async #scope(audience, signal, isRenewal) {
    const options = { signal, attempts: isRenewal ? 1 : undefined };
    const issued = await this.use(
      (passport_token) => this.#service.scopeToken({ passport_token, audience }, options),
      signal,
    );
    return toCachedToken(issued);
  }
}
