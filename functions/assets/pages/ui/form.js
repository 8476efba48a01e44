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
 * @property {() => Promise<string | false | void>} run It may give a sentence that reports its success, or false if the user backed out.
 * @property {string} [style] The button's class; `primary` unless given.
 */

/**
 * @typedef {object} FormOptions
 * @property {Field[]} fields Those that an error can be about.
 * @property {Child[]} [content] All that stands above the buttons; the fields unless given.
 * @property {Action[]} actions
 * @property {Child} [beside] What stands after the buttons.
 * @property {boolean} [isFooterSticky] Whether the buttons and the message stay in view, for a long form.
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
  constructor(options) {
    const { fields, content = fields.map((field) => field.element), actions, beside, layout = "stack" } = options;
    this.#fields = fields;
    this.#buttons = actions.map(({ label, style = "primary" }) =>
      element("button", { type: "submit", class: `button ${style}` }, label),
    );
    this.element = element("form", { class: layout, novalidate: true }, ...content);
    const footer = [row(...this.#buttons, beside), this.notice.element];
    if (options.isFooterSticky) this.element.append(element("div", { class: "sticky-footer" }, ...footer));
    else this.element.append(...footer);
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

  /** For when the stored values have been put back. */
  reset() {
    this.isEdited = false;
    for (const field of this.#fields) field.clearError();
  }

  /** @param {Action} action */
  async #run(action) {
    if (this.#isBusy) return;
    this.#setBusy(true);
    this.notice.clear();
    for (const field of this.#fields) field.clearError();
    try {
      const success = await action.run();
      if (success !== false) this.isEdited = false;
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
