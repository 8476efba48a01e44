// A list that polling keeps up to date.

import { element, fill } from "../../assets/pages/ui/dom.js";
import { itemList, muted } from "../../assets/pages/ui/parts.js";
import { emptyState, failedState, loadingState } from "../../assets/pages/ui/states.js";

/** @import { Child } from "../../assets/pages/ui/dom.js" */

/** @template Item */
export class LiveList {
  #options;
  #shown = "";

  /** @param {{ id: string, label: string, empty: Child[], draw: (item: Item) => Child }} options */
  constructor(options) {
    this.#options = options;
    const attributes = { id: options.id, class: "scroll", role: "group", "aria-label": options.label, tabindex: "0" };
    this.element = element("div", attributes, loadingState());
  }

  /**
   * Drawing what has not changed would drop a selection that someone is copying.
   * @param {Item[]} items
   * @param {boolean} [hasMore]
   */
  show(items, hasMore = false) {
    const content = JSON.stringify([items, hasMore]);
    if (content === this.#shown) return;
    this.#shown = content;
    const rows = items.map(this.#options.draw);
    if (hasMore) rows.push(muted(`Only the first ${items.length} are shown.`));
    fill(this.element, rows.length > 0 ? itemList(rows) : emptyState(...this.#options.empty));
  }

  /** What was last shown stays, since the page says that the server is gone. */
  fail() {
    if (this.#shown === "" && !this.element.querySelector(".failed")) {
      fill(this.element, failedState("This could not be loaded. The page keeps trying."));
    }
  }
}
