// The loading, empty and error states of a list.

import { element } from "./dom.js";
import { button } from "./parts.js";

/** @import { Child } from "./dom.js" */

/** @returns {HTMLElement} */
export function loadingState() {
  return element("p", { class: "state loading", role: "status" }, "Loading…");
}

/**
 * @param {...Child} sentence
 * @returns {HTMLElement}
 */
export function emptyState(...sentence) {
  return element("div", { class: "state empty" }, element("p", {}, ...sentence));
}

/**
 * @param {string} problem
 * @param {() => void} [retry]
 * @returns {HTMLElement}
 */
export function failedState(problem, retry) {
  const again = retry && button("Try again", retry, { class: "small" });
  return element("div", { class: "state failed" }, element("p", { role: "alert" }, problem), again);
}
