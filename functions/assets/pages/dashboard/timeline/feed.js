// Reads the account's feed: a page at a time, newest first, and then what has arrived since the first page.

import { EVENT_TYPES } from "../event-types.js";

/** @import { FeedEvent, Platform } from "../../moltid.js" */

const LARGEST_PAGE = 100;
/** After these, a page of a rare kind is shown with the few events that it has. */
const MOST_CALLS = 10;

export class Feed {
  #platform;
  #kind = "";
  #controller = new AbortController();
  /** Where the events that are not yet counted start. @type {string | undefined} */
  #followCursor;
  /** How many events of the kind have arrived since the first page was read. */
  newCount = 0;

  /** @param {Platform} platform */
  constructor(platform) {
    this.#platform = platform;
  }

  /** @param {string} kind one of `EVENT_KINDS`, or "" for all */
  start(kind) {
    this.stop();
    this.#controller = new AbortController();
    this.#kind = kind;
  }

  /** Ends the reads that are under way. */
  stop() {
    this.#controller.abort();
    this.#followCursor = undefined;
    this.newCount = 0;
  }

  /**
   * The service has no filter, so a page of one kind may take several calls, and may have more than `limit` events.
   * @param {{ limit: number, cursor: string | null }} page
   * @returns {Promise<{ items: FeedEvent[], next: string | null }>}
   */
  async readPage({ limit, cursor }) {
    const { signal } = this.#controller;
    const items = [];
    let next = cursor;
    let followCursor;
    for (let calls = 0; calls < MOST_CALLS && items.length < limit; calls += 1) {
      const size = this.#kind ? LARGEST_PAGE : limit - items.length;
      const request = { newest_first: true, limit: size, cursor: next ?? undefined };
      const answer = await this.#platform.events(request, { signal });
      items.push(...this.#ofKind(answer.events));
      followCursor ??= answer.follow_cursor;
      next = answer.next_cursor;
      if (next === null) break;
    }
    if (followCursor) {
      this.#followCursor = followCursor;
      this.newCount = 0;
    }
    return { items, next };
  }

  /** Adds to `newCount`. What is left of a flood is counted the next time. */
  async countNew() {
    const { signal } = this.#controller;
    for (let calls = 0; calls < MOST_CALLS && this.#followCursor; calls += 1) {
      const cursor = this.#followCursor;
      const answer = await this.#platform.events({ cursor, limit: LARGEST_PAGE }, { signal });
      const wasReadMeanwhile = cursor !== this.#followCursor;
      if (wasReadMeanwhile) return;
      this.newCount += this.#ofKind(answer.events).length;
      this.#followCursor = answer.next_cursor ?? cursor;
      if (!answer.has_more) return;
    }
  }

  /**
   * @param {FeedEvent[]} events
   * @returns {FeedEvent[]}
   */
  #ofKind(events) {
    return this.#kind ? events.filter(({ type }) => EVENT_TYPES.get(type)?.kind === this.#kind) : events;
  }
}
