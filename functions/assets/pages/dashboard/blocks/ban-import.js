// The form that blocks the ids of a ban list.

import { confirmed } from "../../ui/confirm.js";
import { optionalText } from "../../ui/field-values.js";
import { Form } from "../../ui/form.js";
import { button } from "../../ui/parts.js";
import { formatCount, pluralize } from "../../ui/wording.js";
import { BanSource } from "./ban-source.js";
import { BlockSender } from "./block-sender.js";
import { noteField } from "./note-field.js";

/** @import { Found, SkippedRows } from "./ban-list/result.js" */
/** @import { Platform } from "../../moltid.js" */

const LINES_NAMED = 20;

export class BanImport {
  #sender;
  #onChange;
  #source = new BanSource();
  #note = noteField("Kept with each block, in place of any note that it has. No agent or other platform sees it.");
  #stopButton = button("Stop", () => this.#sender.stop(), { hidden: true });
  #form;

  /**
   * @param {Platform} platform
   * @param {() => void} onChange called when an import ends, however it ends
   */
  constructor(platform, onChange) {
    this.#sender = new BlockSender(platform);
    this.#onChange = onChange;
    this.#form = new Form({
      fields: [...this.#source.fields, this.#note],
      content: [...this.#source.content, this.#note.element, this.#sender.element],
      actions: [{ label: "Block them", run: () => this.#run() }],
      beside: this.#stopButton,
    });
    this.element = this.#form.element;
    this.element.addEventListener("input", () => {
      this.#sender.element.hidden = this.#stopButton.hidden;
    });
  }

  async #run() {
    const found = await this.#source.read();
    const { ids, unreadable, column } = found;
    const isConfirmed = await confirmed({
      question: `Block ${pluralize(ids.length, "id")}?`,
      consequence: [`Read from “${column}”.`, ...warnings(found)].join(" "),
      action: "Start blocking",
    });
    if (!isConfirmed) return;
    this.#stopButton.hidden = false;
    const { sent, changed, problem } = await this.#sender.send(ids, optionalText(this.#note));
    if (document.activeElement === this.#stopButton) this.#form.notice.element.focus();
    this.#stopButton.hidden = true;
    this.#onChange();

    const { notice } = this.#form;
    if (sent < ids.length) {
      const advice = "Importing the same list again is safe, and finishes it.";
      const progress = `${formatCount(sent)} of ${pluralize(ids.length, "id")}`;
      notice.say(`Stopped after ${progress}. ${problem ?? ""} ${advice}`, problem ? "bad" : "warn");
    } else if (unreadable.count > 0) {
      notice.say(`${outcome(ids.length, changed)} Skipped ${unreadRows(unreadable)}.`, "warn");
    } else {
      notice.say(outcome(ids.length, changed));
    }
  }
}

/**
 * @param {number} total
 * @param {number} changed
 * @returns {string}
 */
function outcome(total, changed) {
  const blocked = `Blocked ${pluralize(changed, "passport")}.`;
  return changed === total
    ? blocked
    : `${blocked} The list had ${pluralize(total - changed, "other")} that you block already.`;
}

/**
 * @param {Found} found
 * @returns {string[]} a sentence for each thing that the import leaves out
 */
function warnings({ unreadable, commented, hasMorePages }) {
  const sentences = [];
  if (unreadable.count > 0) sentences.push(`This skips ${unreadRows(unreadable)}.`);
  if (commented.count > 0) {
    sentences.push(`It leaves out the ids in ${pluralize(commented.count, "comment")}, ${atLines(commented)}.`);
  }
  if (hasMorePages) sentences.push("This is not the whole list of blocks: its last page has a next_cursor.");
  return sentences;
}

/**
 * @param {SkippedRows} rows
 * @returns {string}
 */
function unreadRows(rows) {
  return `${pluralize(rows.count, "row")} that could not be read, ${atLines(rows)}`;
}

/**
 * The rows are not quoted: a file that was chosen by mistake may hold secrets.
 * @param {SkippedRows} rows
 * @returns {string}
 */
function atLines({ count, lines }) {
  const named = lines.slice(0, LINES_NAMED).join(", ");
  return `at ${count === 1 ? "line" : "lines"} ${named}${count > LINES_NAMED ? " and more" : ""}`;
}
