// A gate's cache of admissions, for `cacheSeconds` and `outageSeconds`.

/** @import { Admission } from "../generated/models.js" */
/** @import { Invalidations } from "../platform/invalidations.js" */

/** @typedef {{ admission: Admission, askedAt: number, expiresAt: number }} Entry */

/**
 * A call to the service that is in flight. Its answer may be older than an invalidation that comes meanwhile.
 * @typedef {object} Call
 * @property {string} key
 * @property {number} askedAt
 * @property {(passportId: string) => boolean} hadPendingChange
 * @property {Set<string>} invalidatedPassports
 * @property {boolean} isInvalidated
 */

export class AdmissionCache {
  #invalidations;
  #maxEntries;
  /**
   * By the credential's hash, oldest first.
   * @type {Map<string, Entry>}
   */
  #entries = new Map();
  /** @type {Set<Call>} */
  #inFlight = new Set();
  /** @param {string[] | undefined} passportIds */
  #onInvalidation = (passportIds) => (passportIds ? this.invalidatePassports(passportIds) : this.clear());

  /**
   * @param {Invalidations} invalidations
   * @param {number} maxEntries
   */
  constructor(invalidations, maxEntries) {
    this.#invalidations = invalidations;
    this.#maxEntries = maxEntries;
    invalidations.listen(this.#onInvalidation);
  }

  /**
   * @param {string} key
   * @param {number} seconds
   * @returns {Admission | undefined} a copy, if the service admitted this live credential within `seconds`
   */
  get(key, seconds) {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    const now = Date.now();
    const ageMs = now - entry.askedAt;
    // A clock that was set back must not make an admission last longer.
    if (ageMs < 0 || now >= entry.expiresAt) {
      this.#entries.delete(key);
      return undefined;
    }
    return ageMs < seconds * 1000 ? structuredClone(entry.admission) : undefined;
  }

  /**
   * Asks the service, and caches an admission unless it was invalidated while the call was in flight. One with
   * `limited` is never cached, since a rate limit must see every request.
   * @template {Admission | { allowed: false, passport_id?: string }} Decision
   * @param {string} key
   * @param {number} expiresAt when the credential expires
   * @param {() => Promise<Decision>} ask
   * @returns {Promise<Decision>}
   */
  async refresh(key, expiresAt, ask) {
    /** @type {Call} */
    const call = {
      key,
      askedAt: Date.now(),
      hadPendingChange: this.#invalidations.pendingChanges(),
      invalidatedPassports: new Set(),
      isInvalidated: false,
    };
    this.#inFlight.add(call);
    try {
      const decision = await ask();
      if (decision.allowed && !decision.limited) this.#store(call, decision, expiresAt);
      else this.#invalidate(key, decision.passport_id);
      return decision;
    } finally {
      this.#inFlight.delete(call);
    }
  }

  /** @param {string[]} passportIds */
  invalidatePassports(passportIds) {
    for (const [key, { admission }] of this.#entries) {
      if (passportIds.includes(admission.passport_id)) this.#entries.delete(key);
    }
    for (const call of this.#inFlight) {
      for (const id of passportIds) call.invalidatedPassports.add(id);
    }
  }

  clear() {
    this.#entries.clear();
    for (const call of this.#inFlight) call.isInvalidated = true;
  }

  /**
   * @param {Call} call
   * @param {Admission} admission
   * @param {number} expiresAt
   */
  #store({ key, askedAt, hadPendingChange, invalidatedPassports, isInvalidated }, admission, expiresAt) {
    const id = admission.passport_id;
    if (isInvalidated || invalidatedPassports.has(id) || hadPendingChange(id) || Date.now() >= expiresAt) return;
    this.#entries.delete(key);
    this.#entries.set(key, { admission: structuredClone(admission), askedAt, expiresAt });
    if (this.#entries.size > this.#maxEntries) {
      const [oldest] = this.#entries.keys();
      this.#entries.delete(oldest);
    }
  }

  /**
   * A denial or a limit that names the passport may hold for its other credentials too.
   * @param {string} key
   * @param {string | undefined} passportId
   */
  #invalidate(key, passportId) {
    this.#entries.delete(key);
    for (const call of this.#inFlight) {
      if (call.key === key) call.isInvalidated = true;
    }
    if (passportId) this.invalidatePassports([passportId]);
  }
}
