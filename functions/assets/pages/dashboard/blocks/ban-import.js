// Blocks the ids of a ban list, a batch at a time, and shows how far it has come.

import { confirmed } from "../../ui/confirm.js";
import { element } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { Form } from "../../ui/form.js";
import { button } from "../../ui/parts.js";
import { pluralize } from "../../ui/wording.js";
import { BanSource } from "./ban-source.js";

/** @import { Found, SkippedRows } from "./ban-list/result.js" */
/** @import { Platform } from "../../moltid.js" */

/** The most that one request may have. */
const BATCH_SIZE = 50;
const LINES_NAMED = 20;

export class BanImport {
  #platform;
  #onChange;
  #source = new BanSource();
  #bar = element("progress", { "aria-label": "Ids sent" });
  #count = element("p", { class: "muted small" });
  #progress = element("div", { class: "stack tight", hidden: true }, this.#bar, this.#count);
  #stopButton = button("Stop", () => this.#stop(), { hidden: true });
  #isStopping = false;
  #form;

  /**
   * @param {Platform} platform
   * @param {() => void} onChange called when an import ends, however it ends
   */
  constructor(platform, onChange) {
    this.#platform = platform;
    this.#onChange = onChange;
    this.#form = new Form({
      fields: this.#source.fields,
      content: [...this.#source.content, this.#progress],
      actions: [{ label: "Block them", run: () => this.#run() }],
      beside: this.#stopButton,
    });
    this.element = this.#form.element;
    this.element.addEventListener("input", () => {
      this.#progress.hidden = this.#stopButton.hidden;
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
    this.#isStopping = false;
    this.#stopButton.hidden = false;
    const { sent, changed, problem } = await this.#send(ids);
    if (document.activeElement === this.#stopButton) this.#form.notice.element.focus();
    this.#stopButton.hidden = true;
    this.#onChange();

    const { notice } = this.#form;
    if (sent < ids.length) {
      const advice = "Importing the same list again is safe, and finishes it.";
      notice.say(`Stopped after ${this.#count.textContent}. ${problem ?? ""} ${advice}`, problem ? "bad" : "warn");
    } else if (unreadable.count > 0) {
      notice.say(`${outcome(ids.length, changed)} Skipped ${unreadRows(unreadable)}.`, "warn");
    } else {
      notice.say(outcome(ids.length, changed));
    }
  }

  /**
   * @param {string[]} ids
   * @returns {Promise<{ sent: number, changed: number, problem?: string }>}
   */
  async #send(ids) {
    let sent = 0;
    let changed = 0;
    this.#showProgress(sent, ids.length);
    try {
      while (sent < ids.length && !this.#isStopping) {
        const batch = ids.slice(sent, sent + BATCH_SIZE);
        const answer = await this.#platform.block({ passport_ids: batch });
        sent += batch.length;
        changed += answer.changed;
        this.#showProgress(sent, ids.length);
      }
      return { sent, changed };
    } catch (error) {
      return { sent, changed, problem: describeError(error) };
    }
  }

  #stop() {
    this.#isStopping = true;
  }

  /**
   * @param {number} sent
   * @param {number} total
   */
  #showProgress(sent, total) {
    this.#progress.hidden = false;
    this.#bar.max = total;
    this.#bar.value = sent;
    this.#count.textContent = `${sent.toLocaleString("en")} of ${pluralize(total, "id")}`;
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
