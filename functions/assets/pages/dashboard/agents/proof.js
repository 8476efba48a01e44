// The card in which an owner proves its domain by a DNS record, checks the record, and removes the proof.

import { platformRoutes as routes } from "../../moltid.js";
import { confirmed } from "../../ui/confirm.js";
import { element, fill } from "../../ui/dom.js";
import { requiredText } from "../../ui/field-values.js";
import { textField, VERBATIM } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { Notice } from "../../ui/notice.js";
import { badge, button, card, muted, quote, row } from "../../ui/parts.js";
import { snippet } from "../../ui/snippet.js";
import { pluralize } from "../../ui/wording.js";

/** @import { Child } from "../../ui/dom.js" */
/** @import { Owner, ProofRecord, ProofState } from "../../moltid.js" */
/** @import { Session } from "../session.js" */

export class Proof {
  #session;
  #onChange;
  #domain = textField({
    name: "domain",
    label: "Domain",
    hint: "You will need to add a record to its DNS. You can move to another domain once in 90 days.",
    attributes: { ...VERBATIM, inputmode: "url", placeholder: "example.com" },
  });
  #domainForm = new Form({
    fields: [this.#domain],
    actions: [{ label: "Get the record", run: () => this.#check(requiredText(this.#domain)) }],
  });
  /** The latest check. The service does not keep a pending one. @type {{ domain: string, state: ProofState } | undefined} */
  #checked;
  #body = element("div", { class: "stack" });
  #notice = new Notice();
  element = card("Your domain", this.#body, this.#notice.element);

  /**
   * @param {Session} session
   * @param {() => void} onChange called when the session's settings have a new `owner`
   */
  constructor(session, onChange) {
    this.#session = session;
    this.#onChange = onChange;
  }

  draw() {
    const { owner } = this.#session.settings;
    const status = owner ? provenStatus(owner) : muted("Until you prove a domain, sites see no owner and no names.");
    if (!this.#session.allows(routes.prove.role)) {
      fill(this.#body, status, muted("To change the domain or to make a join code, sign in with an admin key."));
      return;
    }
    const { record } = this.#checked?.state ?? {};
    fill(this.#body, status, record && recordParts(record), ...this.#controls(owner));
  }

  /**
   * @param {Owner | undefined} owner
   * @returns {Child[]}
   */
  #controls(owner) {
    const checked = this.#checked;
    const remove = owner && button("Remove the proof", () => this.#remove(owner), { class: "danger" });
    if (checked?.state.status === "pending") {
      const again = new Form({
        fields: [],
        actions: [{ label: "Check again", run: () => this.#check(checked.domain) }],
        beside: remove ?? button("Use another domain", () => this.#startAgain()),
      });
      return [findings(checked.state), again.element];
    }
    if (!owner) return [this.#domainForm.element];
    const actions = [{ label: "Check the record", style: "", run: () => this.#check(owner.name) }];
    return [
      muted("Keep the record in DNS. It is checked every day, and the proof lapses if it is missing for 7 days."),
      new Form({ fields: [], actions, beside: remove }).element,
    ];
  }

  /** @param {string} domain */
  async #check(domain) {
    this.#notice.clear();
    const state = await this.#session.platform.prove({ domain });
    this.#checked = { domain, state };
    this.#setOwner(state.owner);
    const at = new Date().toLocaleTimeString();
    if (state.status === "proven") this.#notice.say(`The record is there: ${state.owner?.name} is proven.`);
    else this.#notice.say(`The record was not found at ${at}.`, "warn");
    this.#notice.element.focus();
  }

  #startAgain() {
    this.#checked = undefined;
    this.#notice.clear();
    this.draw();
    this.#domain.control.focus();
  }

  /** @param {Owner} owner */
  async #remove({ name }) {
    const isConfirmed = await confirmed({
      question: `Remove the proof of ${name}?`,
      consequence:
        "Your agents stay yours, but sites will see no owner and no names. A new proof starts again at 0 days old.",
      action: "Remove the proof",
    });
    if (!isConfirmed) return;
    try {
      await this.#session.platform.prove({ remove: true });
      this.#checked = undefined;
      this.#setOwner(undefined);
      this.#notice.sayAndFocus(`The proof of ${name} is removed.`);
    } catch (error) {
      this.#notice.fail(error);
    }
  }

  /** @param {Owner | undefined} owner */
  #setOwner(owner) {
    this.#session.settings = { ...this.#session.settings, owner };
    this.#onChange();
  }
}

/**
 * @param {Owner} owner
 * @returns {HTMLElement}
 */
function provenStatus({ name, age_days: days }) {
  const age = element(
    "span",
    { class: "muted small" },
    days === 0 ? "for under a day" : `for ${pluralize(days, "day")}`,
  );
  return row(element("strong", { class: "words" }, name), badge("Proven", "good"), age);
}

/**
 * @param {ProofRecord} record
 * @returns {HTMLElement}
 */
function recordParts({ name, value }) {
  return element(
    "div",
    { class: "stack tight" },
    element("p", {}, "Your DNS needs a TXT record with this name"),
    snippet(name, "the record’s name"),
    element("p", {}, "and this value"),
    snippet(value, "the record’s value"),
  );
}

/**
 * @param {ProofState} state a pending one
 * @returns {HTMLElement}
 */
function findings({ message, found = [] }) {
  const values = found.length > 0 ? [element("p", {}, "What is there now:"), ...found.map(quote)] : [];
  return element("div", { class: "stack tight" }, element("p", { class: "muted words" }, message), ...values);
}
