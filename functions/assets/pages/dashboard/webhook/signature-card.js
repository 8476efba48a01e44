// The card that shows how an endpoint checks a delivery's signature.

import { element } from "../../ui/dom.js";
import { card, muted } from "../../ui/parts.js";
import { snippet } from "../../ui/snippet.js";

const PYTHON = `import os
from moltid import verify_webhook

secret = os.environ["MOLTID_WEBHOOK_SECRET"]
event = verify_webhook(secret, headers, body)`;

const JAVASCRIPT = `import { verifyWebhook } from "moltid";

const secret = process.env.MOLTID_WEBHOOK_SECRET;
const event = await verifyWebhook(secret, headers, body);`;

/** @returns {HTMLElement} */
export function signatureCard() {
  return card(
    "Check the signature",
    muted(
      "Anyone can post to your URL. Pass the request’s headers, and its body as it came, before any parsing. A forged or old delivery throws a WebhookError. Any Standard Webhooks library works too.",
    ),
    example("Python", PYTHON),
    example("JavaScript", JAVASCRIPT),
    muted("An event can come twice, or out of order. Skip an id that you have seen."),
  );
}

/**
 * @param {string} language
 * @param {string} source
 * @returns {HTMLElement}
 */
function example(language, source) {
  return element(
    "div",
    { class: "stack tight" },
    element("h3", {}, language),
    snippet(source, `the ${language} check`),
  );
}
