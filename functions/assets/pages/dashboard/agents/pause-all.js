// The button that stops every agent of the account, and the banner that says that they are stopped.

import { confirmed } from "../../ui/confirm.js";
import { element, fill } from "../../ui/dom.js";
import { Notice } from "../../ui/notice.js";
import { button } from "../../ui/parts.js";

/** @import { Session } from "../session.js" */

export class PauseAll {
  #session;
  #onChange;
  #banner = element("p", { class: "notice warn", role: "status", tabindex: "-1" });
  #notice = new Notice();
  #pauseButton = button("Pause all…", () => this.#pauseIfSure(), { class: "small danger" });
  #resumeButton = button("Resume all", () => this.#set(false), { class: "small" });
  tools = element("div");
  messages = [this.#banner, this.#notice.element];

  /**
   * @param {Session} session
   * @param {() => void} onChange called when the session's settings have a new `all_paused`
   */
  constructor(session, onChange) {
    this.#session = session;
    this.#onChange = onChange;
  }

  draw() {
    const isPaused = this.#session.settings.all_paused;
    const canResume = this.#session.allows("admin");
    const remedy = canResume ? "" : " It takes an admin key to resume them.";
    this.#notice.clear();
    this.#banner.textContent = isPaused ? `All your agents are paused.${remedy}` : "";
    fill(this.tools, isPaused ? canResume && this.#resumeButton : this.#pauseButton);
  }

  async #pauseIfSure() {
    const isConfirmed = await confirmed({
      question: "Pause all your agents?",
      consequence:
        "Every site that checks with MoltID refuses them until an admin key resumes them. Their tokens then work again, so pause a stolen agent by itself too.",
      action: "Pause all",
    });
    if (isConfirmed) await this.#set(true);
  }

  /** @param {boolean} isPaused */
  async #set(isPaused) {
    try {
      await this.#session.platform.update({ all_paused: isPaused });
      this.#session.settings = { ...this.#session.settings, all_paused: isPaused };
      this.#onChange();
      if (isPaused) this.#banner.focus();
      else this.#notice.sayAndFocus("Your agents can go on. Those that you paused one by one are still paused.");
    } catch (error) {
      this.#notice.fail(error);
    }
  }
}
