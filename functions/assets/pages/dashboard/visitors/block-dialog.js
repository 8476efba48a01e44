// The dialog of a bulk block: it counts, asks, and then blocks, and can go on after a failure.

import { element, fill, newId } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { optionalText } from "../../ui/field-values.js";
import { button, facts, muted, row } from "../../ui/parts.js";
import { failedState } from "../../ui/states.js";
import { formatCount, pluralize } from "../../ui/wording.js";
import { BlockSender } from "../blocks/block-sender.js";
import { noteField } from "../blocks/note-field.js";
import { findTargets, MAX_BLOCKS } from "./block-targets.js";

/** @import { Child } from "../../ui/dom.js" */
/** @import { Platform } from "../../moltid.js" */
/** @import { Source, Targets } from "./block-targets.js" */

export class BlockDialog {
  #source;
  #sender;
  #counting = new AbortController();
  #note = noteField();
  #title = element("h2", { id: newId(), tabindex: "-1" });
  #body = element("div", { class: "stack" });
  #dialog = element("dialog", { class: "card wide", "aria-labelledby": this.#title.id }, this.#body);
  /** @type {string[]} */
  #ids = [];
  #sent = 0;
  /** The latest attempt to block, once the user has agreed. @type {Promise<void> | undefined} */
  #sending;

  /**
   * @param {Platform} platform
   * @param {Source} source
   */
  constructor(platform, source) {
    this.#source = source;
    this.#sender = new BlockSender(platform);
  }

  /** @returns {Promise<{ isFinished: boolean, message: string } | undefined>} undefined if nothing was sent */
  async run() {
    document.body.append(this.#dialog);
    this.#dialog.showModal();
    this.#count();
    await new Promise((resolve) => this.#dialog.addEventListener("close", resolve));
    this.#dialog.remove();
    this.#counting.abort();
    this.#sender.stop();
    if (!this.#sending) return undefined;
    await this.#sending;
    const isFinished = this.#sent === this.#ids.length;
    const message = isFinished
      ? `Blocked ${pluralize(this.#sent, "visitor")}.`
      : `${this.#progressSoFar()}. To finish, block them again: those that are blocked are left out.`;
    return { isFinished, message };
  }

  /**
   * @param {string} title
   * @param {...Child} content
   */
  #show(title, ...content) {
    this.#title.textContent = title;
    fill(this.#body, this.#title, ...content);
    this.#title.focus();
  }

  /**
   * @param {string} label
   * @returns {HTMLElement}
   */
  #closeButton(label) {
    return button(label, () => this.#dialog.close());
  }

  async #count() {
    const { signal } = this.#counting;
    const tally = muted(this.#source.description);
    const bar = element("progress", { "aria-label": "Counting" });
    this.#show("Counting the visitors", tally, bar, row(this.#closeButton("Cancel")));
    try {
      const targets = await findTargets(this.#source, signal, (count) => {
        tally.textContent = `${formatCount(count)} so far. Nobody is blocked until you agree.`;
      });
      this.#ask(targets);
    } catch (error) {
      if (signal.aborted) return;
      const failure = failedState(describeError(error), () => this.#count());
      this.#show("The count failed, and nobody was blocked", failure, row(this.#closeButton("Close")));
    }
  }

  /** @param {Targets} targets */
  #ask({ ids, positive, blocked, hasMore }) {
    this.#ids = [...ids];
    const leftOut = [
      positive > 0 && `${formatCount(positive)} that you rate +1`,
      blocked > 0 && `${formatCount(blocked)} that you block already`,
    ];
    const summary = facts({ Who: this.#source.description, "Left out": leftOut.filter(Boolean).join(", and ") });
    if (ids.size === 0) {
      this.#show("There is nobody to block", summary, row(this.#closeButton("Close")));
      return;
    }
    const visitors = pluralize(ids.size, "visitor");
    const limit = `More match, but you can block ${formatCount(MAX_BLOCKS)} in an hour. These are the newest.`;
    this.#show(
      `Block ${visitors}?`,
      muted("This keeps them out of your platform alone. You can unblock any of them in Blocks."),
      summary,
      hasMore && element("p", { class: "notice warn" }, limit),
      this.#note.element,
      row(this.#sendButton(`Block ${visitors}`), this.#closeButton("Cancel")),
    );
  }

  /**
   * @param {string} label
   * @returns {HTMLElement}
   */
  #sendButton(label) {
    const start = () => {
      this.#sending = this.#send();
    };
    return button(label, start, { class: "danger solid" });
  }

  async #send() {
    const stop = button("Stop", () => this.#sender.stop());
    this.#show(`Blocking ${pluralize(this.#ids.length, "visitor")}`, this.#sender.element, row(stop));
    const { sent, problem } = await this.#sender.send(this.#ids, optionalText(this.#note), this.#sent);
    this.#sent = sent;
    const remaining = this.#ids.length - sent;
    if (remaining === 0) {
      this.#dialog.close();
      return;
    }
    this.#show(
      this.#progressSoFar(),
      this.#sender.element,
      problem && element("p", { class: "notice bad", role: "alert" }, problem),
      this.#note.element,
      row(this.#sendButton(`Block the other ${formatCount(remaining)}`), this.#closeButton("Close")),
    );
  }

  /** @returns {string} */
  #progressSoFar() {
    return `Stopped after ${formatCount(this.#sent)} of ${pluralize(this.#ids.length, "visitor")}`;
  }
}
