// A dialog with a form. A failure shows in the dialog, and a success closes it.

import { element, newId } from "./dom.js";
import { Form } from "./form.js";
import { button, muted } from "./parts.js";

/**
 * @param {object} options
 * @param {string} options.title
 * @param {string} options.explanation
 * @param {import("./fields.js").Field[]} options.fields
 * @param {{ label: string, style?: string, run: () => Promise<unknown> }} options.action
 * @returns {Promise<boolean>} whether the action was done, even if the dialog was closed while it ran
 */
export async function formDialog({ title, explanation, fields, action }) {
  const heading = element("h2", { id: newId() }, title);
  const dialog = element("dialog", { class: "card wide", "aria-labelledby": heading.id });
  let outcome = Promise.resolve(false);

  async function run() {
    const attempt = action.run();
    outcome = attempt.then(
      () => true,
      () => false,
    );
    await attempt;
    dialog.close();
  }

  const form = new Form({ fields, actions: [{ ...action, run }], beside: button("Cancel", () => dialog.close()) });
  dialog.append(element("div", { class: "stack" }, heading, muted(explanation), form.element));
  document.body.append(dialog);
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve));
  dialog.remove();
  return outcome;
}
