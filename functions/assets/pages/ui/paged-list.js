// A list that the service gives a page at a time, with its loading, empty and failed states.

import { element, fill } from "./dom.js";
import { describeError } from "./errors.js";
import { button, itemList, row, setAvailable } from "./parts.js";
import { emptyState, failedState, loadingState } from "./states.js";

/** @import { Child } from "./dom.js" */

const PAGE_SIZE = 20;

/**
 * @template Item
 * @typedef {object} ListOptions
 * @property {string} label What it lists.
 * @property {(page: { limit: number, cursor: string | null }) => Promise<Page<Item>>} fetchPage
 * @property {(item: Item) => Child} draw
 * @property {string | (() => string)} empty What to say when there is nothing.
 */

/**
 * @template Item
 * @typedef {{ items: Item[], next: string | null }} Page
 */

/** @template Item */
export class PagedList {
  #options;
  /** The cursors of the pages up to the one that is shown. @type {(string | null)[]} */
  #cursors = [null];
  /** @type {string | null} */
  #next = null;
  #latestLoad = 0;
  #body = element("div", { tabindex: "-1" });
  #pageNumber = element("span", { class: "muted small", role: "status" });
  #previousButton = button("Previous", () => this.#goToPage(this.#cursors.slice(0, -1)), { class: "small" });
  #nextButton = button("Next", () => this.#goToPage([...this.#cursors, this.#next]), { class: "small" });
  #pager = element("div", { class: "row spread pager", hidden: true });

  /** @param {ListOptions<Item>} options */
  constructor(options) {
    this.#options = options;
    this.#pager.append(this.#pageNumber, row(this.#previousButton, this.#nextButton));
    this.element = element("div", { class: "stack", role: "group", "aria-label": options.label });
    this.element.append(this.#body, this.#pager);
  }

  /** Fetches the present page. A failure shows in the list's place. */
  async load() {
    this.#latestLoad += 1;
    const thisLoad = this.#latestLoad;
    this.#next = null;
    fill(this.#body, loadingState());
    this.#drawPager();
    try {
      const page = await this.#fetchItems();
      if (thisLoad === this.#latestLoad) this.#show(page);
    } catch (error) {
      const wasStopped = error instanceof DOMException && error.name === "AbortError";
      if (thisLoad !== this.#latestLoad || wasStopped) return;
      const retry = () => this.#goToPage(this.#cursors);
      fill(this.#body, failedState(describeError(error), retry));
    }
  }

  get isOnFirstPage() {
    return this.#cursors.length === 1;
  }

  /** Fetches the present page again, and keeps the old one in view meanwhile. It throws if that fails. */
  async refresh() {
    const thisLoad = this.#latestLoad;
    const page = await this.#fetchItems();
    if (thisLoad === this.#latestLoad) this.#show(page);
  }

  /** Fetches the first page, for when the list is of something else. */
  restart() {
    this.#cursors = [null];
    return this.load();
  }

  /** @param {(string | null)[]} cursors */
  #goToPage(cursors) {
    this.#cursors = cursors;
    this.load();
    this.#body.focus();
  }

  /**
   * A page before the last may be empty.
   * @returns {Promise<Page<Item>>}
   */
  async #fetchItems() {
    let page = await this.#options.fetchPage({ limit: PAGE_SIZE, cursor: this.#cursors.at(-1) ?? null });
    while (page.items.length === 0 && page.next !== null) {
      page = await this.#options.fetchPage({ limit: PAGE_SIZE, cursor: page.next });
    }
    return page;
  }

  /** @param {Page<Item>} page */
  #show({ items, next }) {
    const { empty } = this.#options;
    const whenNone = typeof empty === "string" ? empty : empty();
    const whenEmpty = this.isOnFirstPage ? whenNone : "There are no more.";
    fill(this.#body, items.length > 0 ? itemList(items.map(this.#options.draw)) : emptyState(whenEmpty));
    this.#next = next;
    this.#drawPager();
  }

  #drawPager() {
    const hasPrevious = this.#cursors.length > 1;
    const hasNext = this.#next !== null;
    this.#pager.hidden = !hasPrevious && !hasNext;
    this.#pageNumber.textContent = `Page ${this.#cursors.length}`;
    setAvailable(this.#previousButton, hasPrevious);
    setAvailable(this.#nextButton, hasNext);
  }
}
