// The Webhook screen: where the account's events are posted, and how that is going.

import { element, fill } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { Notice } from "../../ui/notice.js";
import { failedState, loadingState } from "../../ui/states.js";
import { Poller } from "../poller.js";
import { EndpointCard } from "./endpoint-card.js";
import { NewSecret, rotationCard } from "./secret.js";
import { signatureCard } from "./signature-card.js";
import { WebhookState } from "./state.js";
import { StatusCard } from "./status-card.js";

/** @import { Webhook } from "../../moltid.js" */

const CHECK_GAP_MS = 15_000;
const TEST_CHECK_GAP_MS = 1500;

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function webhookScreen(session) {
  const state = new WebhookState(session.platform, draw);
  const checkFailure = new Notice();
  const newSecret = new NewSecret();
  const status = new StatusCard(state, () => poller.schedule());
  const endpoint = new EndpointCard(state, (webhook) => status.waitForTest(webhook));
  const rotation = rotationCard(state);
  const cards = [status.element, endpoint.element, rotation, signatureCard()];
  const body = element("div", { class: "stack", tabindex: "-1" });
  const poller = new Poller({
    anchor: body,
    check,
    gapMs: () => (status.isWaiting ? TEST_CHECK_GAP_MS : CHECK_GAP_MS),
  });

  /**
   * @param {Webhook} webhook
   * @param {string | undefined} secret
   */
  function draw(webhook, secret) {
    if (!body.contains(endpoint.element)) fill(body, ...cards);
    checkFailure.clear();
    status.draw(webhook);
    endpoint.draw(webhook);
    rotation.hidden = webhook.status === "none";
    newSecret.draw(webhook.url, secret);
  }

  async function check() {
    try {
      await state.reload();
    } catch (error) {
      if (!body.isConnected) return;
      if (state.webhook) checkFailure.say(`This may be out of date. ${describeError(error)}`, "warn");
      else fill(body, failedState(describeError(error), retry));
    }
  }

  function retry() {
    body.focus();
    load();
  }

  function load() {
    if (!state.webhook) fill(body, loadingState());
    endpoint.clearNotice();
    check();
    poller.schedule();
  }

  return {
    intro: "Have each event of your timeline posted to your own server as it happens. An account has one webhook.",
    content: [newSecret.element, checkFailure.element, body],
    enter: load,
  };
}
