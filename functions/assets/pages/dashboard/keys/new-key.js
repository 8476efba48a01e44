// Shows an API key for the one time that it can be seen.

import { element } from "../../ui/dom.js";
import { button, card, muted, row } from "../../ui/parts.js";
import { snippet } from "../../ui/snippet.js";

/** The cards of the keys that the user has not yet said are saved. @type {Set<HTMLElement>} */
const unsaved = new Set();

// An unsaved key exists nowhere else, so the browser asks before it leaves the page.
window.addEventListener("beforeunload", (event) => {
  if (hasUnsavedKey()) event.preventDefault();
});

/** @returns {boolean} */
export function hasUnsavedKey() {
  return unsaved.size > 0;
}

export function discardUnsavedKeys() {
  for (const panel of unsaved) panel.remove();
  unsaved.clear();
}

/**
 * @param {{ title: string, apiKey: string, fileName: string, onSaved: () => void }} options
 * @returns {HTMLElement} a card, which leaves the page once the key is saved
 */
export function newKeyCard({ title, apiKey, fileName, onSaved }) {
  const panel = card(
    title,
    muted("This is the only time that it is shown. Put it in a password manager, or in a file that only you can read."),
    snippet(apiKey, "the key"),
    row(
      button("I have saved it", finish, { class: "primary" }),
      button("Download", () => download(fileName, `${apiKey}\n`)),
    ),
  );
  panel.classList.add("new-key");
  panel.tabIndex = -1;
  unsaved.add(panel);

  function finish() {
    unsaved.delete(panel);
    panel.remove();
    onSaved();
  }

  return panel;
}

/**
 * @param {string} fileName
 * @param {string} text
 */
function download(fileName, text) {
  const url = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href: url, download: fileName }).click();
  URL.revokeObjectURL(url);
}
