// The webhook's secret: the card that shows a new one, for the one time that it can be seen, and the card that rotates it.

import { confirmed } from "../../ui/confirm.js";
import { element, fill } from "../../ui/dom.js";
import { Form } from "../../ui/form.js";
import { button, card, muted, row } from "../../ui/parts.js";
import { snippet } from "../../ui/snippet.js";

export class NewSecret {
  element = element("div", { class: "new-keys" });
  /** The URL whose secret is shown. @type {string | undefined} */
  #url;

  /**
   * A secret stays until it is saved, or until its URL is no longer the webhook's.
   * @param {string | undefined} url
   * @param {string | undefined} secret
   */
  draw(url, secret) {
    if (url !== this.#url) fill(this.element);
    this.#url = url;
    if (secret) this.#show(secret);
  }

  /** @param {string} secret */
  #show(secret) {
    const panel = card(
      "Save the webhook’s secret",
      muted("This is the only time that it is shown. Put it in your endpoint’s environment, to check signatures with."),
      snippet(secret, "the secret"),
      row(button("I have saved it", () => this.#discard(), { class: "primary" })),
    );
    panel.classList.add("new-key");
    panel.tabIndex = -1;
    fill(this.element, panel);
    panel.focus();
  }

  #discard() {
    fill(this.element);
    document.querySelector("h1")?.focus();
  }
}

/**
 * @param {import("./state.js").WebhookState} state
 * @returns {HTMLElement}
 */
export function rotationCard(state) {
  async function rotate() {
    const isConfirmed = await confirmed({
      question: "Rotate the webhook’s secret?",
      consequence: "The present secret signs too for a day. Give your endpoint the new one before then.",
      action: "Rotate it",
    });
    if (isConfirmed) await state.change({ rotate_secret: true });
  }

  const form = new Form({ fields: [], actions: [{ label: "Rotate the secret", style: "", run: rotate }] });
  return card("Secret", muted("It cannot be shown again. If it is lost or has leaked, rotate it."), form.element);
}
