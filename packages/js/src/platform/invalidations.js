// Invalidates the caches of a platform's gates when it flags, blocks, revokes or changes its policy or tiers.

/**
 * The service takes up to 5 seconds to propagate a policy or a first block, and a request whose answer was lost can
 * still take effect until the gateway gives up on it, after 30.
 */
const PROPAGATION_MS = 35_000;

/** @typedef {{ passportIds: string[] | undefined, propagatedAt: number }} Change */
/** @typedef {(passportIds: string[] | undefined) => void} Listener Gets undefined for "every passport". */

export class Invalidations {
  /** @type {Set<WeakRef<Listener>>} */
  #listeners = new Set();
  /** @type {Set<Change>} */
  #pending = new Set();

  /**
   * The listener is held weakly, so that a long-lived platform keeps no discarded gate alive.
   * @param {Listener} listener
   */
  listen(listener) {
    this.#listeners.add(new WeakRef(listener));
  }

  /**
   * Invalidates before the change is sent, since a call that fails may still have taken effect.
   * @template T
   * @param {(string | undefined)[] | undefined} passports whom it concerns; one that is unknown makes it everyone
   * @param {() => Promise<T>} send
   * @returns {Promise<T>}
   */
  async during(passports, send) {
    const passportIds = passports?.every((id) => id !== undefined) ? passports : undefined;
    const change = { passportIds, propagatedAt: Number.POSITIVE_INFINITY };
    this.#dropPropagated(Date.now());
    this.#pending.add(change);
    this.#notify(passportIds);
    try {
      return await send();
    } finally {
      change.propagatedAt = Date.now() + PROPAGATION_MS;
    }
  }

  /**
   * @returns {(passportId: string) => boolean} whether an answer to a request sent now may predate a change
   */
  pendingChanges() {
    this.#dropPropagated(Date.now());
    const changes = [...this.#pending];
    return (passportId) => changes.some(({ passportIds }) => passportIds?.includes(passportId) ?? true);
  }

  /** @param {number} now */
  #dropPropagated(now) {
    for (const change of this.#pending) {
      if (now >= change.propagatedAt) this.#pending.delete(change);
    }
  }

  /** @param {string[] | undefined} passportIds */
  #notify(passportIds) {
    for (const reference of this.#listeners) {
      const listener = reference.deref();
      if (listener) listener(passportIds);
      else this.#listeners.delete(reference);
    }
  }
}

/** @type {WeakMap<object, Invalidations>} */
const byPlatform = new WeakMap();

/**
 * Kept beside the platform, so that it is no part of that class's public surface.
 * @param {object} platform
 * @returns {Invalidations}
 */
export function invalidationsOf(platform) {
  const invalidations = byPlatform.get(platform) ?? new Invalidations();
  byPlatform.set(platform, invalidations);
  return invalidations;
}
