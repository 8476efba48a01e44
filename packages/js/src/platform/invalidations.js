// Tells a platform's gates about changes that may turn an admission into a denial.

/**
 * The service takes up to 5 seconds to spread a policy or a first block, and a request whose answer was lost can
 * still take effect until the gateway gives up on it, after 30.
 */
const SETTLING_MS = 35_000;

/** @typedef {{ passportIds: string[] | undefined, settledAt: number }} Change */
/** @typedef {(passportIds: string[] | undefined) => void} Listener Gets undefined for "every passport". */

export class Changes {
  /** @type {Set<WeakRef<Listener>>} */
  #listeners = new Set();
  /** @type {Set<Change>} */
  #unsettled = new Set();

  /**
   * The listener is held weakly, so that a long-lived platform keeps no discarded gate alive.
   * @param {Listener} listener
   */
  listen(listener) {
    this.#listeners.add(new WeakRef(listener));
  }

  /**
   * Listeners hear of the change before it is sent, so they act on it even if the call fails.
   * @template T
   * @param {(string | undefined)[] | undefined} passports whom it concerns; one that is unknown makes it everyone
   * @param {() => Promise<T>} send
   * @returns {Promise<T>}
   */
  async make(passports, send) {
    const passportIds = passports?.every((id) => id !== undefined) ? passports : undefined;
    const change = { passportIds, settledAt: Number.POSITIVE_INFINITY };
    this.#dropSettled(Date.now());
    this.#unsettled.add(change);
    this.#announce(passportIds);
    try {
      return await send();
    } finally {
      change.settledAt = Date.now() + SETTLING_MS;
    }
  }

  /**
   * @returns {(passportId: string) => boolean} whether an answer to a request sent now may predate a change
   */
  unsettledNow() {
    this.#dropSettled(Date.now());
    const changes = [...this.#unsettled];
    return (passportId) => changes.some(({ passportIds }) => passportIds?.includes(passportId) ?? true);
  }

  /** @param {number} now */
  #dropSettled(now) {
    for (const change of this.#unsettled) {
      if (now >= change.settledAt) this.#unsettled.delete(change);
    }
  }

  /** @param {string[] | undefined} passportIds */
  #announce(passportIds) {
    for (const reference of this.#listeners) {
      const listener = reference.deref();
      if (listener) listener(passportIds);
      else this.#listeners.delete(reference);
    }
  }
}

/** @type {WeakMap<object, Changes>} */
const byPlatform = new WeakMap();

/**
 * Kept beside the platform, so that it is no part of that class's public surface.
 * @param {object} platform
 * @returns {Changes}
 */
export function changesOf(platform) {
  const changes = byPlatform.get(platform) ?? new Changes();
  byPlatform.set(platform, changes);
  return changes;
}
