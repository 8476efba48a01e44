// Holds the keys that were made after a sign-in. Every screen shows it, so a key stays in view until it is saved.

import { element } from "../../ui/dom.js";
import { newKeyCard } from "./new-key.js";

export const keyTray = element("div", { class: "stack new-keys" });

/** @type {import("./key-forms.js").ShowKey} */
export function addToTray(key) {
  const panel = newKeyCard({ ...key, onSaved: () => document.querySelector("h1")?.focus() });
  keyTray.prepend(panel);
  panel.focus();
}
