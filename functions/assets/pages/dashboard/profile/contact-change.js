// Changes the platform's contact address, with a code from the old mailbox and one from the new.

import { hasCode } from "../../moltid.js";
import { element, fill } from "../../ui/dom.js";
import { PlainError } from "../../ui/errors.js";
import { requiredText } from "../../ui/field-values.js";
import { CODE, textField, VERBATIM } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { button, muted } from "../../ui/parts.js";

/** @import { Session } from "../session.js" */

const DIGITS = { ...CODE, inputmode: "numeric" };

export class ContactChange {
  #session;
  #present = muted();
  #address = textField({
    name: "contact_email",
    label: "New contact email",
    subject: "That address",
    hint: "Both mailboxes get a code, so a stolen key cannot move the account.",
    attributes: { ...VERBATIM, inputmode: "email" },
  });
  #oldCode = textField({
    name: "old_code",
    label: "Code from the present address",
    subject: "That code",
    attributes: DIGITS,
  });
  #newCode = textField({
    name: "new_code",
    label: "Code from the new address",
    subject: "That code",
    attributes: DIGITS,
  });
  #instructions = element("p");
  #requestForm = new Form({
    fields: [this.#address],
    actions: [{ label: "Mail the codes", run: () => this.#requestCodes() }],
    beside: button("I have the codes", () => this.#askForCodes("Enter both codes.")),
  });
  #confirmForm = new Form({
    fields: [this.#oldCode, this.#newCode],
    content: [this.#instructions, element("div", { class: "fields" }, this.#oldCode.element, this.#newCode.element)],
    actions: [{ label: "Change the contact", run: () => this.#confirm() }],
    beside: button("Back", () => this.#askForAddress()),
  });
  #step = element("div", {}, this.#requestForm.element);
  element = element("div", { class: "stack" }, this.#present, this.#step);

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
  }

  showAddress() {
    const hint = this.#session.settings.email_hint;
    fill(this.#present, hint ? `Recovery codes and word of appeals go to ${hint}.` : "The operator has erased it.");
  }

  async #requestCodes() {
    const sent = await this.#session.platform.changeContact({ contact_email: requiredText(this.#address) });
    this.#askForCodes(`A code is on its way to the present address, and another to ${sent.email_hint}.`);
  }

  /** @param {string} opening */
  #askForCodes(opening) {
    this.#instructions.textContent = `${opening} Each has 24 digits, and lasts an hour.`;
    fill(this.#step, this.#confirmForm.element);
    this.#oldCode.control.focus();
  }

  #askForAddress() {
    fill(this.#step, this.#requestForm.element);
    this.#address.control.focus();
  }

  async #confirm() {
    const codes = { old_code: requiredText(this.#oldCode), new_code: requiredText(this.#newCode) };
    try {
      this.#session.settings = await this.#session.platform.confirmContact(codes);
    } catch (error) {
      if (!hasCode(error, "otp_incorrect")) throw error;
      throw new PlainError("A code is wrong or over an hour old, or the two are swapped. Check the latest mails.");
    }
    this.#requestForm.element.reset();
    this.#confirmForm.element.reset();
    this.showAddress();
    this.#askForAddress();
    this.#requestForm.notice.say(
      "The contact is changed. Every key still works, so rotate any that the old owner has.",
    );
  }
}
