// The admissions that a gate remembers, for its cache and for outages.

/** @import { Changes } from "../platform/invalidations.js" */

/** @typedef {ReturnType<typeof import("../answers.js").admission>} Admission */
/** @typedef {{ admission: Admission, askedAt: number, endsAt: number }} Entry */

/**
 * A question that the service has yet to answer. What is forgotten meanwhile may be newer than its answer.
 * @typedef {object} Question
 * @property {string} key
 * @property {number} askedAt
 * @property {(passportId: string) => boolean} wasUnsettled
 * @property {Set<string>} forgottenPassports
 * @property {boolean} isSpoiled
 */

export class Admissions {
  #changes;
  #mostEntries;
  /**
   * By the credential's hash, the longest since it was admitted first.
   * @type {Map<string, Entry>}
   */
  #entries = new Map();
  /** @type {Set<Question>} */
  #open = new Set();
  /** @param {string[] | undefined} passportIds */
  #onChange = (passportIds) => (passportIds ? this.forgetPassports(passportIds) : this.forgetAll());

  /**
   * @param {Changes} changes
   * @param {number} mostEntries
   */
  constructor(changes, mostEntries) {
    this.#changes = changes;
    this.#mostEntries = mostEntries;
    changes.listen(this.#onChange);
  }

  /**
   * @param {string} key
   * @param {number} seconds
   * @returns {Admission | undefined} a copy, if the service admitted this live credential within `seconds`
   */
  recall(key, seconds) {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    const now = Date.now();
    const ageMs = now - entry.askedAt;
    // A clock that was set back must not make an admission last longer.
    if (ageMs < 0 || now >= entry.endsAt) {
      this.#entries.delete(key);
      return undefined;
    }
    return ageMs < seconds * 1000 ? structuredClone(entry.admission) : undefined;
  }

  /**
   * Asks the service, and remembers its decision unless something may have overtaken it.
   * @template {Admission | { allowed: false, passport_id?: string }} Decision
   * @param {string} key
   * @param {number} endsAt when the credential expires
   * @param {() => Promise<Decision>} ask
   * @returns {Promise<Decision>}
   */
  async learn(key, endsAt, ask) {
    /** @type {Question} */
    const question = {
      key,
      askedAt: Date.now(),
      wasUnsettled: this.#changes.unsettledNow(),
      forgottenPassports: new Set(),
      isSpoiled: false,
    };
    this.#open.add(question);
    try {
      const decision = await ask();
      if (decision.allowed) this.#keep(question, decision, endsAt);
      else this.#forgetDenied(key, decision.passport_id);
      return decision;
    } finally {
      this.#open.delete(question);
    }
  }

  /** @param {string[]} passportIds */
  forgetPassports(passportIds) {
    for (const [key, { admission }] of this.#entries) {
      if (passportIds.includes(admission.passport_id)) this.#entries.delete(key);
    }
    for (const question of this.#open) {
      for (const id of passportIds) question.forgottenPassports.add(id);
    }
  }

  forgetAll() {
    this.#entries.clear();
    for (const question of this.#open) question.isSpoiled = true;
  }

  /**
   * @param {Question} question
   * @param {Admission} admission
   * @param {number} endsAt
   */
  #keep({ key, askedAt, wasUnsettled, forgottenPassports, isSpoiled }, admission, endsAt) {
    const id = admission.passport_id;
    if (isSpoiled || forgottenPassports.has(id) || wasUnsettled(id) || Date.now() >= endsAt) return;
    this.#entries.delete(key);
    this.#entries.set(key, { admission: structuredClone(admission), askedAt, endsAt });
    if (this.#entries.size > this.#mostEntries) {
      const [oldest] = this.#entries.keys();
      this.#entries.delete(oldest);
    }
  }

  /**
   * A denial that names the passport may hold for its other credentials too.
   * @param {string} key
   * @param {string | undefined} passportId
   */
  #forgetDenied(key, passportId) {
    this.#entries.delete(key);
    for (const question of this.#open) {
      if (question.key === key) question.isSpoiled = true;
    }
    if (passportId) this.forgetPassports([passportId]);
  }
}
