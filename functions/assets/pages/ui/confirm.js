// A confirmation dialog.

import { element, newId } from "./dom.js";
import { button, muted, row } from "./parts.js";

/**
 * Asks before something that cannot be undone. Cancel has the focus, and Escape cancels too.
 * @param {{ question: string, consequence: string, action: string }} words
 * @returns {Promise<boolean>}
 */
export function confirmed({ question, consequence, action }) {
  const title = element("h2", { id: newId() }, question);
  const dialog = element("dialog", { class: "card", "aria-labelledby": title.id });
  const goAhead = button(action, () => dialog.close("confirmed"), { class: "danger" });
  const cancel = button("Cancel", () => dialog.close(), { autofocus: true });
  dialog.append(element("div", { class: "stack" }, title, muted(consequence), row(goAhead, cancel)));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "confirmed");
    });
  });
}
