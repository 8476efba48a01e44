// A status message.

import { element } from "./dom.js";
import { describeError } from "./errors.js";

/** One line that says how an action went, and that a screen reader announces. */
export class Notice {
  element = element("p", { class: "notice", role: "status", tabindex: "-1" });

  /**
   * @param {string} text
   * @param {"good" | "bad" | "warn"} [tone]
   */
  say(text, tone = "good") {
    this.element.className = `notice ${tone}`;
    this.element.setAttribute("role", tone === "bad" ? "alert" : "status");
    this.element.textContent = text;
  }

  /** @param {unknown} error */
  fail(error) {
    this.say(describeError(error), "bad");
  }

  /**
   * Also takes the focus, for when the control that had it is about to go.
   * @param {string} text
   */
  sayAndFocus(text) {
    this.say(text);
    this.element.focus();
  }

  clear() {
    this.element.textContent = "";
  }
}
