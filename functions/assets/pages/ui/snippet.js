// A code snippet with a copy button.

import { element } from "./dom.js";
import { button, code } from "./parts.js";

const FEEDBACK_MS = 2000;

/**
 * @param {string} text
 * @param {string} description completes "Copy …" for a screen reader
 * @returns {HTMLElement}
 */
export function snippet(text, description) {
  const block = element("pre", {}, code(text));
  const copyButton = button("Copy", copy, { class: "small", "aria-label": `Copy ${description}` });
  const announcement = element("span", { class: "unseen", role: "status" });

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      report("Copied");
    } catch {
      // A page on plain HTTP has no clipboard, so the reader copies the selection.
      getSelection()?.selectAllChildren(block);
      report("Selected");
    }
  }

  /** @param {string} outcome */
  function report(outcome) {
    copyButton.textContent = outcome;
    announcement.textContent = outcome;
    setTimeout(() => {
      copyButton.textContent = "Copy";
      announcement.textContent = "";
    }, FEEDBACK_MS);
  }

  return element("div", { class: "snippet" }, block, copyButton, announcement);
}
