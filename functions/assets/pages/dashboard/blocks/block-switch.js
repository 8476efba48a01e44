// Blocks or unblocks one passport.

import { element, fill } from "../../ui/dom.js";
import { Notice } from "../../ui/notice.js";
import { button, muted, row } from "../../ui/parts.js";

/** @import { Platform } from "../../moltid.js" */

/** The gate gives these before it looks for a block, so they do not say whether there is one. */
const EARLIER_DENIALS = ["passport_not_found", "passport_inactive"];

export class BlockSwitch {
  #platform;
  #passportId;
  #onChange;
  #notice = new Notice();
  #buttons = row();
  element = element(
    "div",
    { class: "stack" },
    muted("Keeps it out of your platform, and no other."),
    this.#buttons,
    this.#notice.element,
  );

  /**
   * @param {Platform} platform
   * @param {string} passportId
   * @param {() => Promise<void>} onChange
   */
  constructor(platform, passportId, onChange) {
    this.#platform = platform;
    this.#passportId = passportId;
    this.#onChange = onChange;
  }

  /** @param {string | undefined} denialCode */
  update(denialCode) {
    const isBlocked = denialCode === "passport_blocked";
    const mayBeBlocked = isBlocked || EARLIER_DENIALS.includes(denialCode ?? "");
    this.#notice.clear();
    fill(
      this.#buttons,
      !isBlocked && button("Block", () => this.#set(true), { class: "danger" }),
      mayBeBlocked && button("Unblock", () => this.#set(false)),
    );
  }

  /** @param {boolean} blocked */
  async #set(blocked) {
    try {
      await this.#platform.block({ passport_ids: [this.#passportId], blocked });
      await this.#onChange();
      this.#notice.sayAndFocus(blocked ? "It is blocked." : "It is not blocked.");
    } catch (error) {
      this.#notice.fail(error);
    }
  }
}
