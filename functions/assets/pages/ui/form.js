// A form that calls the service. A failure shows beside its field, and never clears what was typed.

import { element } from "./dom.js";
import { locateError } from "./errors.js";
import { Notice } from "./notice.js";
import { row, setAvailable } from "./parts.js";

/** @import { Child } from "./dom.js" */
/** @import { Field } from "./fields.js" */

/**
 * @typedef {object} Action One of a form's buttons. Enter in a field presses the first.
 * @property {string} label
 * @property {() => Promise<string | void>} run It may give a sentence that reports its success.
 * @property {string} [style] The button's class; `primary` unless given.
 */

/**
 * @typedef {object} FormOptions
 * @property {Field[]} fields Those that an error can be about.
 * @property {Child[]} [content] All that stands above the buttons; the fields unless given.
 * @property {Action[]} actions
 * @property {Child} [beside] What stands after the buttons.
 * @property {string} [layout] The form's class; `stack` unless given.
 */

export class Form {
  notice = new Notice();
  /** Whether something was entered since the last success. */
  isEdited = false;
  #fields;
  #buttons;
  #isBusy = false;

  /** @param {FormOptions} options */
  constructor({ fields, content = fields.map((field) => field.element), actions, beside, layout = "stack" }) {
    this.#fields = fields;
    this.#buttons = actions.map(({ label, style = "primary" }) =>
      element("button", { type: "submit", class: `button ${style}` }, label),
    );
    this.element = element("form", { class: layout, novalidate: true }, ...content, row(...this.#buttons, beside));
    this.element.append(this.notice.element);
    this.element.addEventListener("input", () => {
      this.isEdited = true;
      this.notice.clear();
    });
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      const pressed = actions.find((_, index) => this.#buttons[index] === event.submitter);
      this.#run(pressed ?? actions[0]);
    });
  }

  /** @param {Action} action */
  async #run(action) {
    if (this.#isBusy) return;
    this.#setBusy(true);
    this.notice.clear();
    for (const field of this.#fields) field.clearError();
    try {
      const success = await action.run();
      this.isEdited = false;
      if (success) this.notice.say(success);
    } catch (error) {
      const { field, message } = locateError(error, this.#fields);
      if (field) field.showError(message);
      else this.notice.say(message, "bad");
    } finally {
      this.#setBusy(false);
    }
    if (this.notice.element.textContent) this.notice.element.scrollIntoView({ block: "nearest" });
  }

  /** @param {boolean} isBusy */
  #setBusy(isBusy) {
    this.#isBusy = isBusy;
    this.element.setAttribute("aria-busy", String(isBusy));
    for (const button of this.#buttons) setAvailable(button, !isBusy);
  }
}
