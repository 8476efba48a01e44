// Registers or recovers an account in two steps: ask for a code, then trade it for a key.

import { Service } from "../../moltid.js";
import { serviceUrl } from "../../ui/deployment.js";
import { element, fill } from "../../ui/dom.js";
import { requiredText } from "../../ui/field-values.js";
import { CODE, textField, VERBATIM } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { button, code } from "../../ui/parts.js";

/** @import { Child } from "../../ui/dom.js" */
/** @import { NewKey, OtpSent } from "../../moltid.js" */

export class Registration {
  element = element("div");
  #service = new Service({ url: serviceUrl });
  #options;
  #name;
  #address;
  #requestForm;

  /** @param {{ recover: boolean, onKey: (key: NewKey) => void, codeHint?: Child }} options */
  constructor(options) {
    this.#options = options;
    this.#name = textField({
      name: "name",
      label: "Account name",
      hint: options.recover ? "Its id works too." : "Café Bar would get the id cafe-bar.",
      codes: ["name_taken", "platform_not_found"],
    });
    this.#address = textField({
      name: "contact_email",
      label: "Contact email",
      hint: options.recover ? "The one that it is registered to." : "For the code, and to recover a lost key.",
      attributes: { ...VERBATIM, inputmode: "email", autocomplete: "email", placeholder: "you@example.com" },
    });
    this.#requestForm = new Form({
      fields: [this.#name, this.#address],
      actions: [{ label: "Mail me a code", run: () => this.#requestCode() }],
    });
    fill(this.element, this.#requestForm.element);
  }

  async #requestCode() {
    const sent = await this.#service.requestOtp({
      name: requiredText(this.#name),
      contact_email: requiredText(this.#address),
      recover: this.#options.recover,
    });
    this.#askForCode(sent);
  }

  /** @param {OtpSent} sent */
  #askForCode(sent) {
    const otp = textField({
      name: "otp",
      label: "Mailed code",
      subject: "That code",
      hint: this.#options.codeHint,
      codes: ["otp_incorrect", "otp_locked", "otp_expired", "otp_not_found"],
      attributes: { ...CODE, inputmode: "numeric", autocomplete: "one-time-code" },
    });
    const confirm = async () => {
      const key = await this.#service.verifyOtp({ platform_id: sent.platform_id, otp: requiredText(otp) });
      this.#requestForm.element.reset();
      fill(this.element, this.#requestForm.element);
      this.#options.onKey(key);
    };
    const form = new Form({
      fields: [otp],
      content: [this.#whatWasSent(sent), otp.element],
      actions: [{ label: this.#options.recover ? "Recover" : "Register", run: confirm }],
      beside: button("Back", () => this.#goBack()),
    });
    fill(this.element, form.element);
    otp.control.focus();
  }

  /**
   * @param {OtpSent} sent
   * @returns {HTMLElement}
   */
  #whatWasSent({ platform_id: id, email_hint: hint }) {
    const sentence = this.#options.recover
      ? ["If ", code(id), ` is registered to ${hint}, a 24-digit code is on its way. It lasts 70 minutes.`]
      : ["A 6-digit code for ", code(id), ` is on its way to ${hint}. It lasts 10 minutes.`];
    return element("p", {}, ...sentence);
  }

  #goBack() {
    fill(this.element, this.#requestForm.element);
    this.#name.control.focus();
  }
}
