// The result of a lookup: the decision, the score and the moderator's controls.

import { confirmed } from "../../ui/confirm.js";
import { element, fill } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { Notice } from "../../ui/notice.js";
import { button, card, row } from "../../ui/parts.js";
import { failedState, loadingState } from "../../ui/states.js";
import { decisionCard, whyNoScore } from "./decision.js";
import { Moderation } from "./moderation.js";
import { scoreChart } from "./score.js";

/** @import { Verdict } from "../../moltid.js" */
/** @import { Session } from "../session.js" */

/** @typedef {{ passportId: string } | { token: string }} Subject */

export class PassportReport {
  #session;
  #subject;
  #notice = new Notice();
  #decision = element("div", { tabindex: "-1" }, loadingState());
  #score = element("div");
  #record = element("div", { class: "stack" }, card("Score", this.#score));
  #actions = element("div", { class: "stack" });
  #details = element("div", { class: "columns", hidden: true }, this.#record, this.#actions);
  /** @type {Moderation | undefined} */
  #moderation;
  #latestLoad = 0;
  element = element("div", { class: "stack" }, this.#notice.element, this.#decision, this.#details);

  /**
   * @param {Session} session
   * @param {Subject} subject
   */
  constructor(session, subject) {
    this.#session = session;
    this.#subject = subject;
  }

  /**
   * @param {Subject} subject
   * @returns {boolean}
   */
  isAbout(subject) {
    return JSON.stringify(subject) === JSON.stringify(this.#subject);
  }

  /** Asks the gate again. A failure shows in the report's place. */
  async load() {
    this.#latestLoad += 1;
    const thisLoad = this.#latestLoad;
    this.#notice.clear();
    try {
      const { decision, ofPassport } = await this.#ask();
      if (thisLoad === this.#latestLoad) await this.#draw(decision, ofPassport);
    } catch (error) {
      if (thisLoad !== this.#latestLoad) return;
      const retry = () => this.#retry();
      fill(this.#decision, failedState(describeError(error), retry));
      this.#details.hidden = true;
    }
  }

  #retry() {
    fill(this.#decision, loadingState());
    this.#decision.focus();
    this.load();
  }

  /**
   * A token that is denied for its own sake says nothing of its passport, so that is looked up too.
   * @returns {Promise<{ decision: Verdict, ofPassport: Verdict }>}
   */
  async #ask() {
    const { platform } = this.#session;
    if ("passportId" in this.#subject) {
      const decision = await platform.lookup({ passport_id: this.#subject.passportId });
      return { decision, ofPassport: decision };
    }
    // As a read, it spends nothing from a limit that counts only writes.
    const asRead = { passport_token: this.#subject.token, method: "GET" };
    const decision = await platform.verify(asRead);
    if (decision.allowed || !decision.passport_id) return { decision, ofPassport: decision };
    return { decision, ofPassport: await platform.lookup({ passport_id: decision.passport_id }) };
  }

  /**
   * @param {Verdict} decision
   * @param {Verdict} ofPassport
   */
  async #draw(decision, ofPassport) {
    const isToken = "token" in this.#subject;
    const { tiers = [] } = this.#session.settings;
    fill(this.#decision, decisionCard(decision, { isToken, tiers, action: this.#revokeButton(decision) }));
    const passportId = ofPassport.passport_id;
    this.#details.hidden = !passportId;
    if (!passportId) return;
    fill(this.#score, score(ofPassport));
    if (!this.#session.allows("moderate")) return;
    if (!this.#moderation) {
      this.#moderation = new Moderation(this.#session, passportId, () => this.load());
      this.#record.append(this.#moderation.visitsCard, this.#moderation.flagsCard);
      this.#actions.append(this.#moderation.ratingCard, this.#moderation.blockCard);
    }
    await this.#moderation.update(ofPassport);
  }

  /**
   * @param {Verdict} decision
   * @returns {HTMLElement | undefined}
   */
  #revokeButton(decision) {
    if (!("token" in this.#subject) || !this.#session.allows("moderate")) return undefined;
    if (!decision.allowed && ["token_invalid", "token_revoked"].includes(decision.denial_code)) return undefined;
    const { token } = this.#subject;
    return row(button("Revoke this token", () => this.#revoke(token), { class: "small danger" }));
  }

  /** @param {string} token */
  async #revoke(token) {
    const isConfirmed = await confirmed({
      question: "Revoke this token?",
      consequence: "It stops working on every platform, for good. The agent can still get another.",
      action: "Revoke",
    });
    if (!isConfirmed) return;
    try {
      await this.#session.platform.revoke({ passport_token: token });
      await this.load();
      this.#notice.sayAndFocus("The token is revoked.");
    } catch (error) {
      this.#notice.fail(error);
    }
  }
}

/**
 * @param {Verdict} decision
 * @returns {HTMLElement}
 */
function score(decision) {
  if (decision.allowed) return scoreChart(decision);
  return decision.standing ? scoreChart(decision.standing) : whyNoScore(decision.denial_code);
}
