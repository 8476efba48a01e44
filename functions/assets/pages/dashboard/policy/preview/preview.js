// Shows whom new settings would affect, and asks whether to save them.

import { hasCode } from "../../../moltid.js";
import { element, fill, newId } from "../../../ui/dom.js";
import { describeError } from "../../../ui/errors.js";
import { button, muted, row, spread } from "../../../ui/parts.js";
import { emptyState, failedState } from "../../../ui/states.js";
import { formatCount } from "../../../ui/wording.js";
import { changeLists, headline, isShutOut } from "./changes.js";
import { Trial } from "./trial.js";

/** @import { Child } from "../../../ui/dom.js" */
/** @import { Platform } from "../../../moltid.js" */
/** @import { TriedSettings } from "./trial.js" */

/** How many pages are checked before the user has to ask for more: up to 2,000 visitors. */
const PAGES_AT_A_TIME = 20;

/**
 * It throws if the service refuses the settings.
 * @param {Platform} platform
 * @param {TriedSettings} settings
 * @param {string} [linkHint] what opening one of the listed passports does to the change
 * @returns {Promise<{ shouldSave: boolean, whyNoPreview?: string }>}
 */
export async function preview(platform, settings, linkHint = "If you open a passport, your edits stay in the form.") {
  const trial = new Trial(platform, settings);
  let problem;
  try {
    await trial.checkNextPage();
  } catch (error) {
    if (hasCode(error, "invalid_request")) throw error;
    if (hasCode(error, "activity_disabled")) {
      return { shouldSave: true, whyNoPreview: "this service’s operator has turned off the recording of visitors" };
    }
    problem = describeError(error);
  }
  if (trial.checked === 0 && !trial.hasMore) {
    return { shouldSave: true, whyNoPreview: "you have had no visitors in the last 30 days" };
  }
  return { shouldSave: await new PreviewDialog(trial, linkHint).ask(problem) };
}

class PreviewDialog {
  #trial;
  #linkHint;
  #pageLimit = PAGES_AT_A_TIME;
  #title = element("h2", { id: newId(), tabindex: "-1" });
  #body = element("div", { class: "preview-body stack" });
  #buttons = row();
  #dialog = element(
    "dialog",
    { class: "card preview", "aria-labelledby": this.#title.id },
    this.#title,
    this.#body,
    this.#buttons,
  );

  /**
   * @param {Trial} trial
   * @param {string} linkHint
   */
  constructor(trial, linkHint) {
    this.#trial = trial;
    this.#linkHint = linkHint;
  }

  /**
   * @param {string | undefined} problem why the first page failed, if it did
   * @returns {Promise<boolean>} whether to save
   */
  async ask(problem) {
    // A link to a passport leads to another screen.
    const close = () => this.#dialog.close();
    addEventListener("hashchange", close);
    document.body.append(this.#dialog);
    this.#dialog.showModal();
    if (problem) this.#showFailure(problem);
    else this.#check();
    await new Promise((resolve) => this.#dialog.addEventListener("close", resolve));
    removeEventListener("hashchange", close);
    this.#dialog.remove();
    return this.#dialog.returnValue === "save";
  }

  #checkMore() {
    this.#pageLimit += PAGES_AT_A_TIME;
    this.#check();
  }

  async #check() {
    const tally = muted();
    const bar = element("progress", { "aria-label": "Checking" });
    this.#show("Trying it on your visitors", [tally, bar], undefined);
    try {
      while (this.#trial.hasMore && this.#trial.pages < this.#pageLimit && this.#dialog.open) {
        tally.textContent = `${formatCount(this.#trial.checked)} so far. Nothing is saved until you agree.`;
        await this.#trial.checkNextPage();
      }
    } catch (error) {
      this.#showFailure(describeError(error));
      return;
    }
    this.#showResult();
  }

  #showResult() {
    const { changes, checked, hasMore } = this.#trial;
    const more = button("Check more", () => this.#checkMore(), { class: "small" });
    const lists = changeLists(changes);
    const content = [
      muted("This is what the gate would say now, before any rate limit."),
      hasMore && spread(element("p", { class: "notice warn small" }, "Earlier visitors were not checked."), more),
      lists.length > 0 ? element("div", {}, ...lists) : emptyState("No result or tier would change."),
      lists.length > 0 && element("p", { class: "hint" }, this.#linkHint),
    ];
    const save = this.#saveButton("Save", changes.some(isShutOut) ? "danger solid" : "primary");
    this.#show(headline(changes, checked), content, save);
  }

  /** @param {string} problem */
  #showFailure(problem) {
    const failure = failedState(problem, () => this.#check());
    this.#show("The preview failed", [failure], this.#saveButton("Save without a preview", "danger"));
  }

  /**
   * @param {string} label
   * @param {string} style
   * @returns {HTMLElement}
   */
  #saveButton(label, style) {
    return button(label, () => this.#dialog.close("save"), { class: style });
  }

  /**
   * @param {string} title
   * @param {Child[]} content
   * @param {HTMLElement | undefined} saveButton
   */
  #show(title, content, saveButton) {
    const backButton = button("Go back", () => this.#dialog.close());
    this.#title.textContent = title;
    fill(this.#body, ...content);
    fill(this.#buttons, saveButton, backButton);
    this.#title.focus();
  }
}
