// The menu's count of the appeals that wait for an answer.

import { element, fill } from "../../ui/dom.js";

/** @import { Platform } from "../../moltid.js" */

const MOST_COUNTED = 20;

export class AppealsBadge {
  element = element("span", { class: "count" });
  #platform;
  #latestLoad = 0;

  /** @param {Platform} platform */
  constructor(platform) {
    this.#platform = platform;
  }

  /** After a failure the last count stays. The Appeals screen reports the cause. */
  async refresh() {
    this.#latestLoad += 1;
    const thisLoad = this.#latestLoad;
    const waiting = await this.#count().catch(() => undefined);
    if (waiting === undefined || thisLoad !== this.#latestLoad) return;
    const text = waiting > MOST_COUNTED ? `${MOST_COUNTED}+` : String(waiting);
    if (waiting === 0) fill(this.element);
    else fill(this.element, text, element("span", { class: "unseen" }, " waiting"));
  }

  /** @returns {Promise<number>} all of them, or any number above `MOST_COUNTED` */
  async #count() {
    let waiting = 0;
    /** @type {string | null} */
    let cursor = null;
    do {
      const page = await this.#platform.appeals({ limit: MOST_COUNTED + 1, cursor });
      waiting += page.appeals.length;
      cursor = page.next_cursor;
    } while (cursor !== null && waiting <= MOST_COUNTED);
    return waiting;
  }
}
