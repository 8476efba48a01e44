// Tries settings on the platform's visitors, a page at a time, the latest first.

/** @import { Platform, PreviewChange, PreviewRequest } from "../../../moltid.js" */

/** @typedef {Pick<PreviewRequest, "policy" | "tiers">} TriedSettings */

export class Trial {
  pages = 0;
  checked = 0;
  /** @type {PreviewChange[]} */
  changes = [];
  hasMore = true;
  #platform;
  #settings;
  /** @type {string | null} */
  #cursor = null;

  /**
   * @param {Platform} platform
   * @param {TriedSettings} settings
   */
  constructor(platform, settings) {
    this.#platform = platform;
    this.#settings = settings;
  }

  /** After a failure, the next call asks for the same page. */
  async checkNextPage() {
    const page = await this.#platform.preview({ ...this.#settings, limit: 100, cursor: this.#cursor });
    this.pages += 1;
    this.checked += page.checked;
    this.changes.push(...page.changes);
    this.#cursor = page.next_cursor;
    this.hasMore = page.next_cursor !== null;
  }
}
