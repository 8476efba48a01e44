// Sets the platform's one rating of a passport.

import { hasCode } from "../../moltid.js";
import { element, fill } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { optionalText } from "../../ui/field-values.js";
import { Choices, textArea, textField } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { failedState, loadingState } from "../../ui/states.js";

/** @import { Attestation, Platform } from "../../moltid.js" */

export class RatingForm {
  element = element("div", { class: "stack" }, loadingState());
  #platform;
  #passportId;
  #onChange;
  #rating = new Choices("Your rating", [
    { value: "1", label: "Positive", hint: "Gives it 5 points." },
    { value: "0", label: "Neutral", hint: "Withdraws your rating or your flag." },
    { value: "-1", label: "Flag", hint: "Every gate that trusts you denies it. It can appeal." },
  ]);
  #publicReason = textArea({
    name: "public_reason",
    label: "Public reason (optional)",
    subject: "The reason",
    hint: "The agent and other platforms can read it, and they see who flagged.",
    attributes: { rows: "2" },
  });
  #privateReason = textField({
    name: "reason",
    label: "Note for the operator (optional)",
    attributes: { maxlength: "1000" },
  });
  #form = new Form({
    fields: [this.#publicReason, this.#privateReason],
    content: [this.#rating.element, this.#publicReason.element, this.#privateReason.element],
    actions: [{ label: "Save the rating", run: () => this.#save() }],
  });
  /** Shown once a flag has been refused because the agent is no visitor. */
  #blockOffer = new Form({
    fields: [],
    actions: [{ label: "Block it instead", style: "danger", run: () => this.#block() }],
  });

  /**
   * @param {Platform} platform
   * @param {string} passportId
   * @param {() => Promise<void>} onChange
   */
  constructor(platform, passportId, onChange) {
    this.#platform = platform;
    this.#passportId = passportId;
    this.#onChange = onChange;
    this.#rating.reveals("-1", this.#publicReason.element);
    this.#blockOffer.element.hidden = true;
    this.#form.element.addEventListener("input", () => {
      this.#blockOffer.element.hidden = true;
    });
  }

  /** Shows the stored rating, unless a new one is being written. */
  async load() {
    this.#form.notice.clear();
    this.#blockOffer.element.hidden = true;
    if (this.#form.isEdited) return;
    try {
      const stored = await this.#storedRating();
      if (this.#form.isEdited) return;
      this.#rating.value = String(stored?.rating ?? 0);
      this.#publicReason.value = stored?.public_reason ?? "";
      if (!this.element.contains(this.#form.element)) {
        fill(this.element, this.#form.element, this.#blockOffer.element);
      }
    } catch (error) {
      const retry = () => this.load();
      fill(this.element, failedState(describeError(error), retry));
    }
  }

  /** @returns {Promise<Attestation | undefined>} */
  async #storedRating() {
    const { attestations } = await this.#platform.attestations({ passport_id: this.#passportId });
    return attestations.at(0);
  }

  async #save() {
    const rating = /** @type {-1 | 0 | 1} */ (Number(this.#rating.value));
    // A rating replaces the last one whole, and the platform's own code may have left metadata in that.
    const stored = await this.#storedRating();
    const saved = await this.#attest({
      passport_id: this.#passportId,
      rating,
      public_reason: rating === -1 ? optionalText(this.#publicReason) : undefined,
      reason: optionalText(this.#privateReason),
      metadata: stored?.metadata ?? undefined,
    });
    this.#privateReason.value = "";
    await this.#onChange();
    return saved.counted === false ? "Saved. It counts once the operator approves your platform." : "Saved.";
  }

  /** @param {Parameters<Platform["attest"]>[0]} fields */
  async #attest(fields) {
    try {
      return await this.#platform.attest(fields);
    } catch (error) {
      this.#blockOffer.element.hidden = !hasCode(error, "not_a_visitor");
      throw error;
    }
  }

  async #block() {
    await this.#platform.block({ passport_ids: [this.#passportId] });
    this.#form.reset();
    await this.#onChange();
    this.#form.notice.sayAndFocus("It is blocked, and not flagged.");
  }
}
