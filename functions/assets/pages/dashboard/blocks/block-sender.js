// Blocks many passports, a batch at a time, and shows how far it has come.

import { element } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { formatCount, pluralize } from "../../ui/wording.js";

/** @import { Platform } from "../../moltid.js" */

/** The most that one request may have. */
const BATCH_SIZE = 50;

export class BlockSender {
  #platform;
  #bar = element("progress", { "aria-label": "Ids sent" });
  #count = element("p", { class: "muted small" });
  #isStopping = false;
  element = element("div", { class: "stack tight", hidden: true }, this.#bar, this.#count);

  /** @param {Platform} platform */
  constructor(platform) {
    this.#platform = platform;
  }

  /**
   * @param {string[]} ids
   * @param {string | undefined} note
   * @param {number} [start] how many of the ids an earlier attempt sent
   * @returns {Promise<{ sent: number, changed: number, problem?: string }>} `sent` includes `start`.
   */
  async send(ids, note, start = 0) {
    let sent = start;
    let changed = 0;
    this.#isStopping = false;
    this.#showProgress(sent, ids.length);
    try {
      while (sent < ids.length && !this.#isStopping) {
        const batch = ids.slice(sent, sent + BATCH_SIZE);
        const answer = await this.#platform.block({ passport_ids: batch, note });
        sent += batch.length;
        changed += answer.changed;
        this.#showProgress(sent, ids.length);
      }
      return { sent, changed };
    } catch (error) {
      return { sent, changed, problem: describeError(error) };
    }
  }

  /** The batch that is on its way still counts. */
  stop() {
    this.#isStopping = true;
  }

  /**
   * @param {number} sent
   * @param {number} total
   */
  #showProgress(sent, total) {
    this.element.hidden = false;
    this.#bar.max = total;
    this.#bar.value = sent;
    this.#count.textContent = `${formatCount(sent)} of ${pluralize(total, "id")}`;
  }
}
