// The editor of a platform's tiers: the presets, and a list to add to, remove from and reorder.

import { ApiError, hasCode } from "../../../moltid.js";
import { element, fill, newId } from "../../../ui/dom.js";
import { FieldError, PlainError } from "../../../ui/errors.js";
import { button, muted, setAvailable, spread } from "../../../ui/parts.js";
import { isSame } from "../../settings-editor.js";
import { describeTier, takesEveryone } from "../wording.js";
import { PRESETS } from "./presets.js";
import { TierItem } from "./tier-item.js";

/** @import { Tier } from "../../../moltid.js" */
/** @import { Control } from "../../settings-editor.js" */

const MOST_TIERS = 8;

export class TierList {
  /** @type {TierItem[]} */
  #items = [];
  #presetButtons = PRESETS.map((preset) => this.#presetButton(preset));
  #list = element("ol", { class: "tiers", "aria-label": "Tiers, in the order that they are tried" });
  #everyoneElse = muted();
  #addButton = button("Add a tier", () => this.#add(), { class: "small" });
  #announcement = element("p", { class: "unseen", role: "status" });
  element = element(
    "div",
    { class: "stack" },
    element("div", { class: "presets", role: "group", "aria-label": "Presets" }, ...this.#presetButtons),
    this.#list,
    spread(this.#everyoneElse, this.#addButton),
    this.#announcement,
  );

  /** @type {Control<Tier[]>} */
  control = {
    label: "Tiers",
    stored: (settings) => settings.tiers ?? [],
    read: () => this.#items.map((item) => item.fields.read()),
    write: (tiers) => {
      this.#items = tiers.map((tier) => this.#newItem(tier));
      this.#drawList();
    },
    format: formatTiers,
  };

  constructor() {
    this.#list.addEventListener("input", () => this.#drawWords());
  }

  clearErrors() {
    for (const field of this.#items.flatMap((item) => item.fields.all)) field.clearError();
  }

  /**
   * Opens the tier that a failed save is about.
   * @param {unknown} error
   * @returns {unknown} the error to show: one about the tiers is put in this form's words
   */
  explain(error) {
    const explained = error instanceof ApiError ? this.#reword(error) : error;
    if (explained instanceof FieldError) {
      this.#items.find((item) => item.fields.all.includes(explained.field))?.setOpen(true);
    }
    return explained;
  }

  /**
   * @param {ApiError} error
   * @returns {Error}
   */
  #reword(error) {
    if (!hasCode(error, "invalid_request") || !error.message.startsWith("tiers ")) return error;
    // Such as "tiers item 2 is wrong: when is wrong: min_trust must…", or "tiers has the name member twice."
    const [, number, name, cause] =
      /^tiers item (\d+) is wrong: (?:when is wrong: )?(\w+) (.*)$/s.exec(error.message) ?? [];
    const field = this.#items[Number(number) - 1]?.fields.all.find((each) => each.name === name);
    if (field) return new FieldError(field, `${field.subject} ${cause}`);
    return new PlainError(error.message.replace(/^tiers item/, "Tier").replace(/^tiers/, "The list of tiers"));
  }

  /**
   * @param {(typeof PRESETS)[number]} preset
   * @returns {HTMLButtonElement}
   */
  #presetButton({ label, hint, tiers }) {
    const description = element("span", { class: "hint", id: newId() }, hint);
    const choose = () => {
      this.control.write(tiers);
      this.#reportEdit(`The tiers are now those of “${label}”.`);
    };
    const made = button(label, choose, { class: "preset", "aria-label": label, "aria-describedby": description.id });
    made.append(description);
    return made;
  }

  /**
   * @param {Tier} tier
   * @returns {TierItem}
   */
  #newItem(tier) {
    /** @type {TierItem} */
    const item = new TierItem(tier, { onMove: (step) => this.#move(item, step), onRemove: () => this.#remove(item) });
    return item;
  }

  /** It goes above a tier that takes every agent, as it could never apply below one. */
  #add() {
    const names = this.#items.map((item) => item.lastRead.name);
    let number = names.length + 1;
    while (names.includes(`tier-${number}`)) number += 1;
    const item = this.#newItem({ name: `tier-${number}` });
    const catchAll = this.#items.findIndex(({ lastRead }) => takesEveryone(lastRead));
    this.#items.splice(catchAll === -1 ? names.length : catchAll, 0, item);
    this.#drawList();
    this.#reportEdit("");
    item.setOpen(true);
    item.fields.name.control.focus();
    item.fields.name.control.select();
  }

  /** @param {TierItem} item */
  #remove(item) {
    this.#items = this.#items.filter((other) => other !== item);
    this.#drawList();
    this.#reportEdit(`Removed ${item.lastRead.name}.`);
    this.#addButton.focus();
  }

  /**
   * @param {TierItem} item
   * @param {-1 | 1} step
   */
  #move(item, step) {
    const from = this.#items.indexOf(item);
    const neighbour = this.#items[from + step];
    this.#items[from] = neighbour;
    this.#items[from + step] = item;
    // An element that is moved loses the focus, so the neighbour moves.
    if (step === 1) item.element.before(neighbour.element);
    else item.element.after(neighbour.element);
    this.#drawWords();
    this.#reportEdit(`${item.lastRead.name} is now number ${from + step + 1} of ${this.#items.length}.`);
  }

  /**
   * Tells the form, and a screen reader, of an edit that was not typed.
   * @param {string} sentence
   */
  #reportEdit(sentence) {
    this.#announcement.textContent = sentence;
    this.element.dispatchEvent(new Event("input", { bubbles: true }));
  }

  #drawList() {
    fill(this.#list, ...this.#items.map((item) => item.element));
    this.#list.hidden = this.#items.length === 0;
    this.#drawWords();
  }

  #drawWords() {
    for (const [position, item] of this.#items.entries()) item.draw(position, item === this.#items.at(-1));
    const tiers = this.#items.map((item) => item.lastRead);
    for (const [index, choice] of this.#presetButtons.entries()) {
      choice.setAttribute("aria-pressed", String(isSame(tiers, PRESETS[index].tiers)));
    }
    const isFull = tiers.length >= MOST_TIERS;
    this.#everyoneElse.textContent = describeRest(tiers) + (isFull ? ` You can have ${MOST_TIERS} tiers at most.` : "");
    setAvailable(this.#addButton, !isFull);
  }
}

/**
 * @param {Tier[]} tiers
 * @returns {string}
 */
function describeRest(tiers) {
  if (tiers.length === 0) return "Every agent that meets the options below gets in, as often as it likes.";
  return tiers.some(takesEveryone)
    ? "Every agent fits a tier."
    : "An agent that fits no tier is denied, even for reading.";
}

/**
 * @param {Tier[]} tiers
 * @param {Tier[]} comparedWith
 * @returns {string} their names, and what a tier does if the other list has a different one of its name
 */
function formatTiers(tiers, comparedWith) {
  const names = tiers.map((tier, position) => {
    const differs = comparedWith.some((other) => other.name === tier.name && !isSame(other, tier));
    return differs ? `${tier.name} (${describeTier(tier, position)})` : tier.name;
  });
  return names.length > 0 ? `“${names.join(", ")}”` : "empty";
}
