// One of the account's agents: its score and flags, and the buttons that pause, rename and release it.
// A change is drawn here without reading the list again, as the list can lag behind a write.

import { confirmed } from "../../ui/confirm.js";
import { element, fill } from "../../ui/dom.js";
import { optionalText } from "../../ui/field-values.js";
import { CODE, textField } from "../../ui/fields.js";
import { formDialog } from "../../ui/form-dialog.js";
import { Notice } from "../../ui/notice.js";
import { badge, button, row, spread } from "../../ui/parts.js";
import { pluralize, shortId, shortTime } from "../../ui/wording.js";
import { nameOf } from "../owner-names.js";
import { passportLink } from "../passport-parts.js";

/** @import { OwnedAgent, UpdateRequest } from "../../moltid.js" */
/** @import { Session } from "../session.js" */

const GUARDIANS = new Map([
  ["key", "Has a recovery key"],
  ["telegram", "Guarded by Telegram"],
]);

export class AgentRow {
  #session;
  #agent;
  #isReleased = false;
  #body = element("div", { class: "stack tight" });
  #notice = new Notice();
  element = element("div", { class: "stack tight" }, this.#body, this.#notice.element);

  /**
   * @param {Session} session
   * @param {OwnedAgent} agent
   */
  constructor(session, agent) {
    this.#session = session;
    this.#agent = agent;
    this.draw();
  }

  draw() {
    const { owner, all_paused: areAllPaused } = this.#session.settings;
    const { passport_id: id, name, paused, abuse_flags: flags } = this.#agent;
    const fullName = nameOf({ passport_id: id, name, owner: this.#isReleased ? undefined : owner });
    if (this.#isReleased) {
      fill(this.#body);
      return;
    }
    const summary = row(
      passportLink(id, fullName ?? name),
      paused && badge("Paused", "warn"),
      !paused && areAllPaused && badge("Paused with all", "plain"),
      flags > 0 && badge(pluralize(flags, "flag"), "bad"),
    );
    const details = element("p", { class: "muted small" }, describe(this.#agent));
    fill(this.#body, spread(element("div", { class: "stack tight" }, summary, details), this.#buttons()));
  }

  /** Names need not be unique, so it has the id too. */
  get #label() {
    const { passport_id: id, name } = this.#agent;
    return name ? `${name} (${shortId(id)})` : shortId(id);
  }

  /** @returns {HTMLElement} */
  #buttons() {
    const isAdmin = this.#session.allows("admin");
    const { paused } = this.#agent;
    return row(
      !paused && this.#button("Pause", () => this.#setPaused(true), "danger"),
      paused && isAdmin && this.#button("Resume", () => this.#setPaused(false)),
      isAdmin && this.#button("Rename", () => this.#rename()),
      isAdmin && this.#button("Release", () => this.#release()),
    );
  }

  /**
   * @param {string} verb
   * @param {() => Promise<string | undefined>} act It gives a sentence that reports its success, unless the user backed out.
   * @param {string} [style]
   * @returns {HTMLElement}
   */
  #button(verb, act, style = "") {
    const run = async () => {
      try {
        const success = await act();
        if (!success) return;
        this.draw();
        this.#notice.sayAndFocus(success);
      } catch (error) {
        this.#notice.fail(error);
      }
    };
    return button(verb, run, { class: `small ${style}`, "aria-label": `${verb} ${this.#label}` });
  }

  /** @param {UpdateRequest} change */
  #update(change) {
    return this.#session.platform.update({ passport_ids: [this.#agent.passport_id], ...change });
  }

  /** @param {boolean} paused */
  async #setPaused(paused) {
    await this.#update({ paused });
    this.#agent.paused = paused;
    if (paused) return "It is paused, and its tokens are revoked.";
    return this.#session.settings.all_paused
      ? "Its own pause is over, but all your agents are still paused."
      : "It can go on, once it gets a new token.";
  }

  async #rename() {
    const field = textField({
      name: "name",
      label: "Name",
      hint: "Up to 40 of a-z, 0-9 and -, starting with a letter. Leave it blank for none.",
      attributes: CODE,
    });
    field.value = this.#agent.name ?? "";
    const save = async () => {
      const name = optionalText(field);
      await this.#update({ name: name ?? "" });
      this.#agent.name = name;
    };
    const isDone = await formDialog({
      title: `Rename ${this.#label}`,
      explanation: "Sites see the name with your domain. The passport and its score stay the same.",
      fields: [field],
      action: { label: "Save the name", run: save },
    });
    return isDone ? "The name is saved." : undefined;
  }

  async #release() {
    const isConfirmed = await confirmed({
      question: `Release ${this.#label}?`,
      consequence:
        "It loses your domain and its name, any pause ends, and you can no longer stop it. To come back, it needs a code that is made after this.",
      action: "Release",
    });
    if (!isConfirmed) return undefined;
    await this.#update({ release: true });
    this.#isReleased = true;
    return `${this.#label} is released.`;
  }
}

/**
 * @param {OwnedAgent} agent
 * @returns {string}
 */
function describe({ trust_score: score, age_days: days, joined_at: joinedAt, key_changed_at: changedAt, guardian }) {
  const details = [
    `Score ${score}`,
    `${pluralize(days, "day")} old`,
    `Joined ${shortTime(new Date(joinedAt))}`,
    changedAt && `Key changed ${shortTime(new Date(changedAt))}`,
    guardian && (GUARDIANS.get(guardian) ?? "Has a guardian"),
  ];
  return details.filter(Boolean).join(" · ");
}
