// Labelled controls, each with a hint and a place for its error.

import { element, newId } from "./dom.js";

/** @import { Attributes, Child } from "./dom.js" */

/**
 * @typedef {object} FieldOptions
 * @property {string} name The API's name for the field, by which its errors are found.
 * @property {string} label
 * @property {string} [subject] How an error's sentence starts, if not with the label.
 * @property {Child} [hint]
 * @property {import("../moltid.js").ErrorCode[]} [codes] The error codes that are about this field, though their messages do not name it.
 * @property {Attributes} [attributes] For the control. `class` adds to its own.
 */

/** @typedef {{ value: string, label: string, hint?: string }} Choice */

/** @template {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} [Control=HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement] */
export class Field {
  #error = element("p", { class: "field-error", id: newId(), role: "alert" });

  /**
   * @param {Control} control
   * @param {FieldOptions} options
   */
  constructor(control, { name, label, subject, hint, codes }) {
    this.control = control;
    this.name = name;
    this.subject = subject ?? label;
    this.codes = codes ?? [];
    this.hint = element("p", { class: "hint", id: newId() }, hint);
    this.element = element("div", { class: "field" }, element("label", { for: control.id }, label), control);
    this.element.append(this.#error, this.hint);
    control.setAttribute("aria-describedby", `${this.#error.id} ${this.hint.id}`);
    control.addEventListener("input", () => this.clearError());
  }

  get value() {
    return this.control.value;
  }

  set value(text) {
    this.control.value = text;
  }

  /** @param {string} message */
  showError(message) {
    this.#error.textContent = message;
    this.control.setAttribute("aria-invalid", "true");
    this.control.focus();
  }

  clearError() {
    this.#error.textContent = "";
    this.control.removeAttribute("aria-invalid");
  }
}

/**
 * @param {FieldOptions} options
 * @returns {Attributes}
 */
function controlAttributes({ name, attributes = {} }) {
  return { id: newId(), name, autocomplete: "off", ...attributes, class: `input ${attributes.class ?? ""}` };
}

/** For ids, keys and addresses, which a phone must not correct and a browser must not send to a spelling service. */
export const VERBATIM = { spellcheck: "false", autocapitalize: "none", autocorrect: "off" };

/** The same, in a font that tells 0 from O. */
export const CODE = { ...VERBATIM, class: "mono" };

/**
 * @param {FieldOptions} options
 * @returns {Field<HTMLInputElement>}
 */
export function textField(options) {
  return new Field(element("input", controlAttributes(options)), options);
}

/**
 * @param {FieldOptions} options
 * @returns {Field<HTMLTextAreaElement>}
 */
export function textArea(options) {
  return new Field(element("textarea", { rows: "3", ...controlAttributes(options) }), options);
}

/**
 * @param {FieldOptions} options
 * @param {Choice[]} choices
 * @returns {Field<HTMLSelectElement>}
 */
export function selectField(options, choices) {
  return new Field(element("select", controlAttributes(options), ...choices.map(option)), options);
}

/**
 * @param {Choice} choice
 * @returns {HTMLOptionElement}
 */
export function option({ value, label }) {
  return element("option", { value }, label);
}

/**
 * @param {Attributes} attributes
 * @param {string} label
 * @param {string} [hint]
 * @returns {{ element: HTMLElement, input: HTMLInputElement }}
 */
function choiceRow(attributes, label, hint) {
  const explanation = element("p", { class: "hint", id: newId() }, hint);
  const input = element("input", { ...attributes, id: newId(), "aria-describedby": explanation.id });
  const caption = element("label", { for: input.id }, label);
  return { element: element("div", { class: "choice" }, input, caption, explanation), input };
}

/**
 * @param {string} label
 * @param {string} [hint]
 * @returns {{ element: HTMLElement, input: HTMLInputElement, label: string }}
 */
export function checkbox(label, hint) {
  return { ...choiceRow({ type: "checkbox" }, label, hint), label };
}

/** Radio buttons. The first is chosen at the start. */
export class Choices {
  #inputs;

  /**
   * @param {string} legend
   * @param {Choice[]} choices
   */
  constructor(legend, choices) {
    const name = newId();
    const rows = choices.map(({ value, label, hint }) => choiceRow({ type: "radio", name, value }, label, hint));
    this.#inputs = rows.map((row) => row.input);
    this.element = element("fieldset", { class: "field" }, element("legend", {}, legend));
    this.element.append(...rows.map((row) => row.element));
    this.value = choices[0].value;
  }

  /** @returns {string} */
  get value() {
    return this.#inputs.find((input) => input.checked)?.value ?? "";
  }

  set value(chosen) {
    for (const input of this.#inputs) input.checked = input.value === chosen;
    this.element.dispatchEvent(new Event("change"));
  }

  /**
   * Shows `part` only while `value` is chosen.
   * @param {string} value
   * @param {HTMLElement} part
   */
  reveals(value, part) {
    const update = () => {
      part.hidden = this.value !== value;
    };
    this.element.addEventListener("change", update);
    update();
  }
}
