// Blocks or unblocks one passport, and edits the block's note.

import { element, fill } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { optionalText } from "../../ui/field-values.js";
import { Form } from "../../ui/form.js";
import { Notice } from "../../ui/notice.js";
import { muted, time } from "../../ui/parts.js";
import { failedState, loadingState } from "../../ui/states.js";
import { noteField } from "./note-field.js";

/** @import { Block, Platform } from "../../moltid.js" */

export class BlockForm {
  #platform;
  #passportId;
  #onChange;
  #note = noteField();
  #storedNote = "";
  #place = element("div", {}, loadingState());
  #notice = new Notice();
  element = element("div", { class: "stack" }, this.#place, this.#notice.element);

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

  /** Shows the stored block. A note that is being written stays. */
  async load() {
    this.#notice.clear();
    try {
      const { blocks } = await this.#platform.blocks({ passport_id: this.#passportId });
      this.#draw(blocks.at(0));
    } catch (error) {
      const retry = () => this.load();
      fill(this.#place, failedState(describeError(error), retry));
    }
  }

  /** @param {Block | undefined} block */
  #draw(block) {
    const isNoteEdited = this.#note.value !== this.#storedNote;
    this.#storedNote = block?.note ?? "";
    if (!isNoteEdited) this.#note.value = this.#storedNote;
    const status = block
      ? muted("Blocked on ", time(block.blocked_at))
      : muted("Keeps it out of your platform, and no other.");
    const actions = block
      ? [
          { label: "Save the note", style: "", run: () => this.#save(true, "The note is saved.") },
          { label: "Unblock", style: "", run: () => this.#save(false, "It is not blocked.") },
        ]
      : [{ label: "Block", style: "danger", run: () => this.#save(true, "It is blocked.") }];
    const form = new Form({ fields: [this.#note], content: [status, this.#note.element], actions });
    fill(this.#place, form.element);
  }

  /**
   * @param {boolean} blocked
   * @param {string} success
   */
  async #save(blocked, success) {
    // With no note the service keeps the stored one, so it takes an empty one to remove that.
    const whenBlank = this.#storedNote ? "" : undefined;
    const note = blocked ? (optionalText(this.#note) ?? whenBlank) : undefined;
    await this.#platform.block({ passport_ids: [this.#passportId], blocked, note });
    this.#note.value = note ?? "";
    this.#storedNote = this.#note.value;
    await this.#onChange();
    this.#notice.sayAndFocus(success);
  }
}
