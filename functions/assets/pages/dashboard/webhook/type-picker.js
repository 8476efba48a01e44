// The part of the form that says which types of event are sent.

import { element, fill } from "../../ui/dom.js";
import { PlainError } from "../../ui/errors.js";
import { Choices, checkbox } from "../../ui/fields.js";
import { EVENT_TYPES } from "../event-types.js";

export class TypePicker {
  #scope = new Choices("Events to send", [
    { value: "all", label: "All", hint: "With any type that is added later." },
    { value: "picked", label: "Only those that you pick" },
  ]);
  #list = element("fieldset", { class: "event-types", "aria-label": "Types of event" });
  /** @type {{ type: string, input: HTMLInputElement, element: HTMLElement }[]} */
  #boxes = [];
  element = element("div", { class: "stack" }, this.#scope.element, this.#list);

  constructor() {
    this.#scope.reveals("picked", this.#list);
  }

  /** @returns {string[]} none for all, as in the API */
  read() {
    if (this.#scope.value === "all") return [];
    const types = this.#boxes.filter(({ input }) => input.checked).map(({ type }) => type);
    if (types.length === 0) throw new PlainError("Pick at least one type of event, or choose All.");
    return types;
  }

  /** @param {string[]} types One that this page does not know gets a box too, so that saving keeps it. */
  write(types) {
    const offered = new Set([...EVENT_TYPES.keys(), ...types]);
    this.#boxes = [...offered].map((type) => ({ type, ...checkbox(EVENT_TYPES.get(type)?.label ?? type, type) }));
    for (const { type, input } of this.#boxes) input.checked = types.includes(type);
    fill(this.#list, ...this.#boxes.map((box) => box.element));
    this.#scope.value = types.length > 0 ? "picked" : "all";
  }
}
