// Reads an account's feed of events from a cursor, and follows it.

import { ApiError, isTemporary, UnexpectedAnswerError } from "../errors.js";
import { sleep } from "../http/transport.js";
import { inRange, rejectUnknownOptions } from "../options.js";

/** @import { MoltIDError } from "../errors.js" */
/** @import { Events, EventsRequest, FeedEvent } from "../generated/models.js" */

const PAGE_SIZE = 100;
const MAX_BACKOFF_SECONDS = 300;
const MAX_PAUSE_SECONDS = 3600;

/**
 * @typedef {object} EventBatch
 * @property {FeedEvent[]} events In the order in which they reached the feed. None, if only the cursor has moved.
 * @property {string} cursor Keep it once you have handled the events. A read from it gives only later ones.
 */

/**
 * @typedef {object} FeedStart
 * @property {string | null} [cursor] The `cursor` of the last batch that you handled.
 * @property {boolean} [fromNow] With no cursor, starts after the newest event, and not at the oldest.
 */

/**
 * @typedef {object} Polling
 * @property {number} [pollSeconds] The wait once it has caught up. 5 unless set.
 * @property {(error: MoltIDError) => void} [onError] Told of each temporary error. The console unless set.
 */

/** @typedef {(fields: EventsRequest) => Promise<Events>} GetPage */

/**
 * @param {GetPage} getPage
 * @param {FeedStart} [start]
 * @returns {AsyncGenerator<EventBatch, void>}
 */
export async function* readFeed(getPage, start = {}) {
  const reader = new Reader(getPage, start);
  while (!reader.isCaughtUp) {
    const batch = await reader.read();
    if (batch) yield batch;
  }
}

/**
 * @param {GetPage} getPage
 * @param {FeedStart & Polling} [settings]
 * @param {AbortSignal} [signal] ends it, with no error
 * @returns {AsyncGenerator<EventBatch, void>}
 */
export async function* followFeed(getPage, settings = {}, signal = undefined) {
  checkIsObject(settings);
  const { pollSeconds = 5, onError = logError, ...start } = settings;
  inRange("pollSeconds", pollSeconds, 0.1, MAX_PAUSE_SECONDS);
  const reader = new Reader(getPage, start);
  let pauseSeconds = 0;
  let backoffSeconds = 1;
  while (true) {
    let batch;
    try {
      if (pauseSeconds > 0) await sleep(pauseSeconds * 1000, signal);
      batch = await reader.read();
      pauseSeconds = reader.isCaughtUp ? pollSeconds : 0;
      backoffSeconds = 1;
    } catch (error) {
      if (signal?.aborted) return;
      if (!isTemporary(error)) throw error;
      onError(error);
      const askedSeconds = error instanceof ApiError ? (error.retryAfter ?? 0) : 0;
      pauseSeconds = Math.min(Math.max(backoffSeconds, askedSeconds), MAX_PAUSE_SECONDS);
      backoffSeconds = Math.min(2 * backoffSeconds, MAX_BACKOFF_SECONDS);
    }
    if (batch) yield batch;
  }
}

class Reader {
  isCaughtUp = false;
  #getPage;
  #cursor;
  #fromNow;

  /**
   * @param {GetPage} getPage
   * @param {FeedStart} start
   */
  constructor(getPage, start) {
    checkIsObject(start);
    const { cursor = null, fromNow = false, ...unknown } = start;
    rejectUnknownOptions(unknown);
    if (cursor !== null && typeof cursor !== "string") throw new TypeError("cursor must be a string");
    if (typeof fromNow !== "boolean") throw new TypeError("fromNow must be true or false");
    this.#getPage = getPage;
    this.#cursor = cursor;
    this.#fromNow = fromNow;
  }

  /**
   * Asks once.
   * @returns {Promise<EventBatch | undefined>} undefined if the cursor has not moved
   */
  async read() {
    if (this.#cursor === null && this.#fromNow) {
      const newest = await this.#getPage({ limit: 1, newest_first: true });
      return this.#moveTo(newest.follow_cursor, []);
    }
    const page = await this.#getPage({ cursor: this.#cursor, limit: PAGE_SIZE });
    const batch = this.#moveTo(page.next_cursor, page.events);
    if (!batch && (page.has_more || page.events.length > 0)) {
      throw new UnexpectedAnswerError("next_cursor leads back to the same page", 200);
    }
    this.isCaughtUp = !page.has_more;
    return batch;
  }

  /**
   * @param {string | null | undefined} cursor
   * @param {FeedEvent[]} events
   * @returns {EventBatch | undefined}
   */
  #moveTo(cursor, events) {
    if (typeof cursor !== "string") throw new UnexpectedAnswerError("the feed gave no cursor to go on from", 200);
    if (cursor === this.#cursor) return undefined;
    this.#cursor = cursor;
    return { events, cursor };
  }
}

/**
 * A bare cursor would otherwise be taken for options named 0, 1 and so on.
 * @param {unknown} start
 */
function checkIsObject(start) {
  if (typeof start !== "object" || start === null) throw new TypeError("give the cursor as { cursor }");
}

/** @param {MoltIDError} error */
function logError(error) {
  console.warn(`moltid: the feed could not be read, and will be asked again: ${error.message}`);
}
