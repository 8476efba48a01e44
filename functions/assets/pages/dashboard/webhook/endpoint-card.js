// The card that sets the webhook's URL and types, or removes it.

import { confirmed } from "../../ui/confirm.js";
import { requiredText } from "../../ui/field-values.js";
import { CODE, textField } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { button, card } from "../../ui/parts.js";
import { isSame } from "../settings-editor.js";
import { TypePicker } from "./type-picker.js";

/** @import { Webhook } from "../../moltid.js" */

export class EndpointCard {
  #state;
  #onTestSent;
  #url = textField({
    name: "url",
    label: "URL",
    subject: "The URL",
    hint: "Each event is a signed POST, which must get a 2xx within 15 seconds. A new URL gets a new secret and a test.",
    attributes: { ...CODE, inputmode: "url", placeholder: "https://forum.example/moltid-events" },
  });
  #types = new TypePicker();
  #removeButton = button("Remove the webhook", () => this.#removeIfSure(), { class: "danger" });
  #form = new Form({
    fields: [this.#url],
    content: [this.#url.element, this.#types.element],
    actions: [{ label: "Save the webhook", run: () => this.#save() }],
    beside: this.#removeButton,
  });
  /** What the form's values are edits of. @type {{ url: string, types: string[] } | undefined} */
  #base;
  element = card("Endpoint", this.#form.element);

  /**
   * @param {import("./state.js").WebhookState} state
   * @param {(webhook: Webhook) => void} onTestSent
   */
  constructor(state, onTestSent) {
    this.#state = state;
    this.#onTestSent = onTestSent;
  }

  /** @param {Webhook} webhook */
  draw(webhook) {
    this.#removeButton.hidden = webhook.status === "none";
    if (!this.#form.isEdited && !isSame(settingsOf(webhook), this.#base)) this.#fill(webhook);
  }

  clearNotice() {
    this.#form.notice.clear();
  }

  /** @param {Webhook} webhook */
  #fill(webhook) {
    this.#base = settingsOf(webhook);
    this.#url.value = this.#base.url;
    this.#types.write(this.#base.types);
    this.#form.reset();
  }

  /** It sends only what was edited, so that it does not undo someone else's change to the rest. */
  async #save() {
    const url = requiredText(this.#url);
    const types = this.#types.read();
    const oldUrl = this.#state.webhook?.url;
    const isNewUrl = oldUrl === undefined || (url !== this.#base?.url && url !== oldUrl);
    const hasNewTypes = oldUrl === undefined || !isSame(types.toSorted(), this.#base?.types);
    if (isNewUrl && oldUrl !== undefined && !(await confirmNewUrl(oldUrl))) return false;
    const saved = await this.#state.change({ url: isNewUrl ? url : undefined, types: hasNewTypes ? types : undefined });
    this.#fill(saved);
    if (!isNewUrl || saved.url === oldUrl) return "Saved.";
    // A message here would scroll the new secret out of view.
    this.#onTestSent(saved);
    return undefined;
  }

  async #removeIfSure() {
    const isConfirmed = await confirmed({
      question: "Remove the webhook?",
      consequence: "Nothing more is sent to it, and its secret is gone for good. The timeline still gets every event.",
      action: "Remove it",
    });
    if (!isConfirmed) return;
    try {
      this.#fill(await this.#state.change({ url: "" }));
      this.#form.notice.sayAndFocus("The webhook is removed.");
    } catch (error) {
      this.#form.notice.fail(error);
    }
  }
}

/**
 * @param {Webhook} webhook
 * @returns {{ url: string, types: string[] }}
 */
function settingsOf({ url = "", types = [] }) {
  return { url, types: types.toSorted() };
}

/**
 * @param {string} oldUrl
 * @returns {Promise<boolean>}
 */
function confirmNewUrl(oldUrl) {
  return confirmed({
    question: "Change the webhook’s URL?",
    consequence: `Nothing more is sent to ${oldUrl}. The new URL gets a new secret, and no events until it passes a test.`,
    action: "Change the URL",
  });
}
