// The card that says how the webhook stands, sends a test and reports its outcome.

import { element, fill } from "../../ui/dom.js";
import { Form } from "../../ui/form.js";
import { badge, card, code, facts, time } from "../../ui/parts.js";
import { isSame } from "../settings-editor.js";
import { describeDelivery, describeStatus, isSuccess } from "./wording.js";

/** @import { Webhook } from "../../moltid.js" */

/** A try takes up to 15 seconds, and may wait for another's. */
const LONGEST_WAIT_MS = 60_000;

export class StatusCard {
  #onWait;
  #summary = element("div");
  #form;
  /** @type {Webhook | undefined} */
  #drawn;
  /** The webhook as it was when a test was sent, until the next delivery. @type {{ webhook: Webhook, until: number } | undefined} */
  #wait;

  /**
   * @param {import("./state.js").WebhookState} state
   * @param {() => void} onWait called when it starts to wait for a test's outcome
   */
  constructor(state, onWait) {
    this.#onWait = onWait;
    const run = async () => this.waitForTest(await state.change({ test: true }));
    this.#form = new Form({
      fields: [],
      content: [this.#summary],
      actions: [{ label: "Send a test", style: "", run }],
    });
    this.element = card("Status", this.#form.element);
  }

  get isWaiting() {
    return this.#wait !== undefined && Date.now() < this.#wait.until;
  }

  /** @param {Webhook} webhook the answer to the call that sent the test */
  waitForTest(webhook) {
    this.#wait = { webhook, until: Date.now() + LONGEST_WAIT_MS };
    this.#form.notice.say("A test is sent. Waiting for its outcome…", "warn");
    this.#onWait();
  }

  /** @param {Webhook} webhook */
  draw(webhook) {
    // Drawing the same again would drop a selection, and a screen reader's place.
    if (!isSame(webhook, this.#drawn)) {
      this.#drawn = webhook;
      this.element.hidden = webhook.status === "none";
      fill(this.#summary, summaryOf(webhook));
      this.#form.notice.clear();
    }
    this.#reportOutcome(webhook);
  }

  /** @param {Webhook} webhook */
  #reportOutcome({ url, last_delivery: last }) {
    if (!this.#wait) return;
    const { notice } = this.#form;
    const earlier = this.#wait.webhook;
    if (url !== earlier.url) {
      this.#wait = undefined;
    } else if (last && !isSame(last, earlier.last_delivery)) {
      this.#wait = undefined;
      notice.say(describeDelivery(last), isSuccess(last) ? "good" : "bad");
    } else if (!this.isWaiting) {
      notice.say("The test has not been tried yet. Its outcome will show here.", "warn");
    }
  }
}

/**
 * @param {Webhook} webhook
 * @returns {HTMLElement}
 */
function summaryOf(webhook) {
  const { url, last_delivery: last } = webhook;
  const { label, tone, advice } = describeStatus(webhook);
  const details = facts({
    "Sends to": url && code(url),
    "Last delivery": last ? element("p", {}, describeDelivery(last), " ", time(last.at)) : "None yet",
  });
  return element("div", { class: "stack" }, element("p", {}, badge(label, tone), " ", advice), details);
}
