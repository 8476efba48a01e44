// The sign-in screen: enter an API key, register an account or recover one.

import { element, fill } from "../../ui/dom.js";
import { FieldError, PlainError } from "../../ui/errors.js";
import { requiredText } from "../../ui/field-values.js";
import { CODE, checkbox, textField } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { muted } from "../../ui/parts.js";
import { loadingState } from "../../ui/states.js";
import { newKeyCard } from "../keys/new-key.js";
import { Session } from "../session.js";
import { Registration } from "./registration.js";
import { forgetStoredKey, storeKey } from "./stored-key.js";

/** @import { NewKey } from "../../moltid.js" */

/** @typedef {{ name: string, label: string, title: string, intro: string, content: HTMLElement }} Tab */

export class SignInScreen {
  element = element("div");
  #onSession;
  #tabs;
  #signInForm;
  #keyField = textField({
    name: "api_key",
    label: "API key",
    hint: "A key of any role. You will see what that role can do.",
    codes: ["invalid_api_key", "platform_suspended"],
    attributes: { ...CODE, type: "password", placeholder: "pk_live_…" },
  });
  #stay = stayCheckbox();
  #heading = element("h1", { tabindex: "-1" });
  #isShowingKey = false;
  /** The page behind the sign-in that a link led to, which a change of tab must not lose. */
  #destination = "";

  /** @param {(session: Session) => void} onSession */
  constructor(onSession) {
    this.#onSession = onSession;
    this.#signInForm = new Form({
      fields: [this.#keyField],
      content: [this.#keyField.element, this.#stay.element],
      actions: [{ label: "Sign in", run: () => this.#signIn() }],
    });
    /** @type {Tab[]} */
    this.#tabs = [
      {
        name: "sign-in",
        label: "Sign in",
        title: "Sign in to your account",
        intro: "Run your gate, or look after your agents.",
        content: this.#signInForm.element,
      },
      {
        name: "register",
        label: "Register",
        title: "Register an account",
        intro: "For a site that lets agents in, or an owner of agents. It takes a name and a mailbox.",
        content: this.#registration(false),
      },
      {
        name: "recover",
        label: "Recover",
        title: "Recover a lost key",
        intro: "This gives you a new admin key and retires every other key, including your proxy’s.",
        content: this.#registration(true),
      },
    ];
  }

  /** @param {string} place the URL's fragment. Any that names no tab is for a page behind the sign-in. */
  show(place) {
    if (this.#isShowingKey) return;
    const current = this.#tabs.find((tab) => tab.name === place) ?? this.#tabs[0];
    if (current.name !== place) this.#destination = place;
    const links = this.#tabs.map((tab) =>
      element("a", { href: `#${tab.name}`, "aria-current": tab === current && "page" }, tab.label),
    );
    const tabs = element("nav", { class: "tabs", "aria-label": "Ways in" }, ...links);
    const header = element("div", { class: "stack tight" }, this.#heading, muted(current.intro));
    this.#heading.textContent = current.title;
    document.title = `${current.label} · MoltID`;
    fill(this.element, element("div", { class: "entry card stack" }, tabs, header, current.content));
  }

  focus() {
    this.#heading.focus();
  }

  /** @param {string} reason why the last session ended */
  explain(reason) {
    this.#signInForm.notice.say(reason, "warn");
    this.#signInForm.notice.element.focus();
  }

  async #signIn() {
    const apiKey = requiredText(this.#keyField);
    try {
      await this.#open(apiKey, this.#stay.input.checked);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      throw new FieldError(this.#keyField, "That is not an API key. A key starts with pk_live_.");
    }
  }

  /**
   * @param {string} apiKey
   * @param {boolean} stays whether to store the key
   */
  async #open(apiKey, stays) {
    const session = await Session.open(apiKey);
    if (!stays) forgetStoredKey();
    else if (!storeKey(apiKey))
      throw new PlainError("This browser will not store the key. Sign in without keeping it.");
    if (this.#destination) history.replaceState(null, "", `#${this.#destination}`);
    this.#onSession(session);
  }

  /**
   * @param {boolean} recover
   * @returns {HTMLElement}
   */
  #registration(recover) {
    const consoleLink = element("a", { href: "dev", target: "_blank" }, "the console");
    const codeHint = element(
      "span",
      { class: "local-only" },
      "This is a local server: the mail is in ",
      consoleLink,
      ".",
    );
    return new Registration({ recover, codeHint, onKey: (key) => this.#showKey(key) }).element;
  }

  /** @param {NewKey} key */
  #showKey({ platform_id: id, api_key: apiKey }) {
    const stay = stayCheckbox();
    const panel = newKeyCard({
      title: "Save your admin key",
      apiKey,
      fileName: `${id}.key`,
      onSaved: () => this.#enterWith(apiKey, stay.input.checked),
    });
    panel.lastElementChild?.before(stay.element);
    this.#isShowingKey = true;
    this.#heading.textContent = `${id} is ready`;
    fill(this.element, element("div", { class: "entry wide stack" }, this.#heading, panel));
    panel.focus();
  }

  /**
   * @param {string} apiKey
   * @param {boolean} stays
   */
  async #enterWith(apiKey, stays) {
    fill(this.element, loadingState());
    try {
      await this.#open(apiKey, stays);
    } catch (error) {
      this.#isShowingKey = false;
      this.#keyField.value = apiKey;
      this.show("sign-in");
      this.#signInForm.notice.fail(error);
    }
  }
}

/** @returns {ReturnType<typeof checkbox>} */
function stayCheckbox() {
  return checkbox(
    "Keep me signed in",
    "Stores the key in this browser, unencrypted, until you sign out. Anyone who uses this browser, and its extensions, can read it. Not for a shared computer.",
  );
}
