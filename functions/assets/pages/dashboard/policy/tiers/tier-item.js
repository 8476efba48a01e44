// One tier in the list: its name, what it does in words, its buttons, and its fields when it is open.

import { element, fill, newId } from "../../../ui/dom.js";
import { FieldError } from "../../../ui/errors.js";
import { button, facts, row, setAvailable } from "../../../ui/parts.js";
import { describeConditions, describeLimits, describeSharedLimitPrice, takesEveryone } from "../wording.js";
import { TierFields } from "./tier-fields.js";

/** @import { Tier } from "../../../moltid.js" */

const TAKES_EVERYONE = "No agent can reach the tiers below this one. Give it a condition, or move it to the end.";

export class TierItem {
  /** The tier as it last could be read, which is what the words describe while a field is half typed. */
  lastRead;
  #title = element("h3", { class: "tier-name" });
  #summary = element("div");
  #warning = element("p", { class: "notice warn small", role: "status" });
  #editButton = button("Edit", () => this.setOpen(this.fields.element.hidden), { class: "small" });
  #upButton;
  #downButton;
  #removeButton;

  /**
   * @param {Tier} tier
   * @param {{ onMove: (step: -1 | 1) => void, onRemove: () => void }} listeners
   */
  constructor(tier, { onMove, onRemove }) {
    this.lastRead = tier;
    this.fields = new TierFields(tier);
    this.fields.element.id = newId();
    this.#editButton.setAttribute("aria-controls", this.fields.element.id);
    this.#upButton = button("↑", () => onMove(-1), { class: "small" });
    this.#downButton = button("↓", () => onMove(1), { class: "small" });
    this.#removeButton = button("Remove", onRemove, { class: "small" });
    const order = element("div", { class: "segments" }, this.#upButton, this.#downButton);
    const words = element("div", { class: "tier-words stack tight" }, this.#summary, this.#warning);
    const head = element(
      "div",
      { class: "tier-head" },
      this.#title,
      words,
      row(this.#editButton, order, this.#removeButton),
    );
    this.group = element("div", { role: "group" }, head, this.fields.element);
    this.element = element("li", {}, this.group);
    this.setOpen(false);
  }

  /** @param {boolean} isOpen */
  setOpen(isOpen) {
    this.fields.element.hidden = !isOpen;
    this.#editButton.ariaExpanded = String(isOpen);
  }

  /**
   * @param {number} position from 0
   * @param {boolean} isLast
   */
  draw(position, isLast) {
    try {
      this.lastRead = this.fields.read();
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
    }
    const tier = this.lastRead;
    this.#title.textContent = tier.name;
    const summary = facts({
      Who: describeConditions(tier, position),
      Limits: describeLimits(tier),
      Price: describeSharedLimitPrice(tier),
      Flags: tier.ignore_flags && "Only your own can deny them.",
    });
    fill(this.#summary, summary);
    const warning = takesEveryone(tier) && !isLast ? TAKES_EVERYONE : "";
    // Setting it again would announce it at each keystroke.
    if (this.#warning.textContent !== warning) this.#warning.textContent = warning;
    this.group.ariaLabel = `Tier ${tier.name}`;
    this.#editButton.ariaLabel = `Edit ${tier.name}`;
    this.#upButton.ariaLabel = `Move ${tier.name} up`;
    this.#downButton.ariaLabel = `Move ${tier.name} down`;
    this.#removeButton.ariaLabel = `Remove ${tier.name}`;
    setAvailable(this.#upButton, position > 0);
    setAvailable(this.#downButton, !isLast);
  }
}
