// The account's webhook as it was last read. It never holds the secret.

/** @import { Platform, PlatformWebhookRequest, Webhook } from "../../moltid.js" */

export class WebhookState {
  #platform;
  #onChange;
  #changesEnded = 0;
  /** Undefined until the first answer. @type {Webhook | undefined} */
  webhook;

  /**
   * @param {Platform} platform
   * @param {(webhook: Webhook, newSecret: string | undefined) => void} onChange
   */
  constructor(platform, onChange) {
    this.#platform = platform;
    this.#onChange = onChange;
  }

  async reload() {
    const changesEnded = this.#changesEnded;
    const answer = await this.#platform.webhook();
    // A read that a change has overtaken is out of date.
    if (changesEnded === this.#changesEnded) this.#accept(answer);
  }

  /**
   * @param {PlatformWebhookRequest} request
   * @returns {Promise<Webhook>}
   */
  async change(request) {
    const answer = await this.#platform.webhook(request);
    this.#changesEnded += 1;
    return this.#accept(answer);
  }

  /**
   * @param {Webhook} answer
   * @returns {Webhook}
   */
  #accept({ secret, ...webhook }) {
    this.webhook = webhook;
    this.#onChange(webhook, secret);
    return webhook;
  }
}
