// Reads the visitors that match a query, only as far as they are needed.
// The service sorts by time and finds a whole id or an owner's agents. Every other filter and order is applied here.

import { readPassportId } from "../../moltid.js";
import { matches } from "./query.js";

/** @import { Platform, Visitor } from "../../moltid.js" */
/** @import { Query } from "./query.js" */

/** The most visitors that are read to sort them by a count, or to group them by owner. */
export const MAX_SORTED = 20_000;
/** The most that the service gives at once. */
const READ_SIZE = 100;

export class VisitorSearch {
  /** The matches so far. @type {Visitor[]} */
  found = [];
  /** How many visitors have been read, whether or not they match. */
  checked = 0;
  /** Whether the service has no more. */
  isComplete = false;
  #platform;
  #query;
  /** @type {string | null} */
  #cursor = null;

  /**
   * @param {Platform} platform
   * @param {Query} query
   */
  constructor(platform, query) {
    this.#platform = platform;
    this.#query = query;
  }

  /** Whether it is sorted by a count, and had too many visitors to read them all. */
  get isCutShort() {
    return this.#sortedCount !== undefined && !this.isComplete;
  }

  get #sortedCount() {
    const { sort } = this.#query;
    return sort === "allowed" || sort === "denied" ? sort : undefined;
  }

  /**
   * Reads until the first `wanted` of `found` are known. After a failure it goes on from where it was.
   * @param {number} wanted
   * @param {AbortSignal} signal
   * @param {() => void} onProgress
   */
  async find(wanted, signal, onProgress) {
    const count = this.#sortedCount;
    while (!this.isComplete && this.found.length < (count ? MAX_SORTED : wanted)) {
      this.found.push(...(await this.readPage(signal)));
      onProgress();
    }
    if (count) this.found.sort((one, other) => other[count] - one[count]);
  }

  /**
   * @param {AbortSignal} signal
   * @returns {Promise<Visitor[]>} the next page's matches, which are not kept
   */
  async readPage(signal) {
    const { sort, search, owner, since } = this.#query;
    const fields = {
      order: sort === "first_seen" ? sort : /** @type {const} */ ("last_seen"),
      // Whoever was first seen since a time was also last seen since then, so it narrows either order.
      since: since?.toISOString(),
      passport_id: search ? readPassportId(search) : undefined,
      owner_id: owner || undefined,
      limit: READ_SIZE,
      cursor: this.#cursor,
    };
    const { visitors, next_cursor: next } = await this.#platform.visitors(fields, { signal });
    signal.throwIfAborted();
    this.#cursor = next;
    this.isComplete = next === null;
    this.checked += visitors.length;
    return visitors.filter((visitor) => matches(this.#query, visitor));
  }
}
