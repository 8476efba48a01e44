// A confirmation dialog.

import { element, newId } from "./dom.js";
import { button, muted, row } from "./parts.js";

/**
 * Asks before something that cannot be undone. Cancel has the focus, and Escape cancels too.
 * @param {{ question: string, consequence: string, action: string, details?: HTMLElement }} words
 * @returns {Promise<boolean>}
 */
export function confirmed({ question, consequence, action, details }) {
  const title = element("h2", { id: newId() }, question);
  const dialog = element("dialog", { class: details ? "card detailed" : "card", "aria-labelledby": title.id });
  const goAhead = button(action, () => dialog.close("confirmed"), { class: "danger" });
  const cancel = button("Cancel", () => dialog.close(), { autofocus: true });
  // Long details scroll, so the keyboard must reach them.
  const scroller = details && element("section", { class: "details", tabindex: "0", "aria-label": "Details" }, details);
  dialog.append(element("div", { class: "stack" }, title, muted(consequence), scroller, row(goAhead, cancel)));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "confirmed");
    });
  });
}
