// The part of the policy that says whose ratings count.

import { readPlatformId } from "../../moltid.js";
import { element } from "../../ui/dom.js";
import { entries } from "../../ui/field-values.js";
import { Choices, CODE, textArea } from "../../ui/fields.js";
import { badge, button } from "../../ui/parts.js";
import { directoryList } from "../directory/directory-list.js";

/** @import { ListedPlatform, Platform } from "../../moltid.js" */

export class TrustedPlatforms {
  field = textArea({
    name: "trusted_platforms",
    label: "Trusted platforms",
    subject: "The list",
    hint: "Up to 20 ids, one to a line. With none, only your own count. An id goes to whoever asks first, so confirm it with its owner.",
    attributes: CODE,
  });
  #scope = new Choices("Whose ratings and flags count", [
    {
      value: "all",
      label: "Every platform’s",
      hint: "Anyone who registers a platform can add points, or flag an agent.",
    },
    { value: "picked", label: "Only yours, and those that you pick", hint: "Flags from the others are ignored too." },
  ]);
  /** The button of each platform that has been shown. @type {Map<string, HTMLButtonElement>} */
  #buttons = new Map();
  #ownId;

  /** @param {Platform} platform */
  constructor(platform) {
    this.#ownId = platform.id;
    const directory = directoryList(platform, (listed) => this.#pickButton(listed));
    const picker = element(
      "div",
      { class: "directory-picker stack" },
      element("h3", {}, "Pick from the directory"),
      directory.element,
    );
    const picked = element("div", { class: "stack" }, this.field.element, picker);
    this.element = element("div", { class: "stack" }, this.#scope.element, picked);
    this.#scope.reveals("picked", picked);
    this.#scope.element.addEventListener("change", () => {
      if (this.#scope.value === "picked") directory.load();
    });
    this.field.control.addEventListener("input", () => this.#markButtons());
  }

  /** @returns {string[] | undefined} undefined for every platform */
  get ids() {
    return this.#scope.value === "picked" ? this.#typedIds() : undefined;
  }

  set ids(ids) {
    this.field.value = ids?.join("\n") ?? "";
    this.#scope.value = ids ? "picked" : "all";
  }

  /** @returns {string[]} */
  #typedIds() {
    return [...new Set(entries(this.field).map((id) => readPlatformId(id) ?? id))];
  }

  /**
   * @param {ListedPlatform} listed
   * @returns {HTMLElement}
   */
  #pickButton({ platform_id: id }) {
    if (id === this.#ownId) return badge("You", "plain");
    const pick = button("Trust", () => this.#toggle(id), { class: "small", "aria-label": `Trust ${id}` });
    this.#buttons.set(id, pick);
    this.#markButtons();
    return pick;
  }

  /** @param {string} id */
  #toggle(id) {
    const ids = new Set(this.#typedIds());
    if (ids.has(id)) ids.delete(id);
    else ids.add(id);
    this.field.value = [...ids].join("\n");
    this.field.control.dispatchEvent(new Event("input", { bubbles: true }));
  }

  #markButtons() {
    const ids = this.#typedIds();
    for (const [id, pick] of this.#buttons) {
      pick.setAttribute("aria-pressed", String(ids.includes(id)));
      pick.textContent = ids.includes(id) ? "✓ Trusted" : "Trust";
    }
  }
}
