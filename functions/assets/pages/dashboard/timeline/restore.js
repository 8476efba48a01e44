// Puts settings back as they were before a change, once the user has seen what that would do.

import { ApiError, hasCode } from "../../moltid.js";
import { confirmed } from "../../ui/confirm.js";
import { element } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { Notice } from "../../ui/notice.js";
import { button, row, setAvailable } from "../../ui/parts.js";
import { preview } from "../policy/preview/preview.js";
import { isSame } from "../settings-editor.js";
import { comparison } from "./comparison.js";

/** @import { ChangedSettings, ConfigureRequest, PlatformSettings } from "../../moltid.js" */
/** @import { Session } from "../session.js" */

const CONSEQUENCE = "This is all that changes. Later edits to these settings are undone too.";
const CONFLICT = "Not restored: someone else has just changed the settings. This is what would change now.";
/** What `me` means when it leaves a setting out. */
const DEFAULTS = { tiers: [], token_algorithm: "EdDSA" };

/**
 * A pause of all agents is an emergency stop, which only the Agents screen starts or ends.
 * @param {ChangedSettings} [settings]
 * @returns {ChangedSettings | undefined} undefined if nothing is left
 */
export function restorable({ all_paused, ...settings } = {}) {
  return Object.keys(settings).length > 0 ? settings : undefined;
}

export class RestoreButton {
  #session;
  #settings;
  #onRestored;
  #notice = new Notice();
  #button = button("Restore these settings", () => this.#run(), { class: "small" });
  element = element("div", { class: "stack tight restore" }, row(this.#button), this.#notice.element);

  /**
   * @param {Session} session
   * @param {ChangedSettings} settings as `restorable` gives them
   * @param {{ describedBy: string, onRestored: () => void }} options `describedBy` is the id of the change's sentence.
   */
  constructor(session, settings, { describedBy, onRestored }) {
    this.#session = session;
    this.#settings = settings;
    this.#onRestored = onRestored;
    this.#button.setAttribute("aria-describedby", describedBy);
  }

  async #run() {
    this.#notice.clear();
    setAvailable(this.#button, false);
    try {
      await this.#restoreIfSure(CONSEQUENCE);
    } catch (error) {
      // After any other failure, the change may have been stored.
      const wasRefused = error instanceof ApiError && error.status < 500;
      if (wasRefused) this.#notice.say(`Not restored: ${describeError(error)}`, "bad");
      else if (this.element.isConnected) this.#notice.fail(error);
    } finally {
      setAvailable(this.#button, true);
    }
  }

  /** @param {string} consequence */
  async #restoreIfSure(consequence) {
    const present = await this.#session.reload();
    if (!this.element.isConnected) return;
    const now = sameSettingsOf(present, this.#settings);
    if (isSame(now, this.#settings)) {
      this.#notice.say("These are your settings already.");
      return;
    }
    const details = comparison({ title: "Now", settings: now }, { title: "Once restored", settings: this.#settings });
    const isConfirmed = await confirmed({
      question: "Restore these settings?",
      consequence,
      details,
      action: "Restore",
    });
    if (!isConfirmed || !(await this.#passesPreview())) return;
    const change = /** @type {ConfigureRequest} */ (this.#settings);
    try {
      await this.#session.configure({ ...change, if_version: present.settings_version });
      this.#onRestored();
    } catch (error) {
      if (!hasCode(error, "settings_changed")) throw error;
      await this.#restoreIfSure(CONFLICT);
    }
  }

  /** @returns {Promise<boolean>} whether to go on, having seen whom the restored policy and tiers would shut out */
  async #passesPreview() {
    const { policy, tiers } = /** @type {ConfigureRequest} */ (this.#settings);
    if (!policy && !tiers) return true;
    const hint = "If you open a passport, nothing is restored.";
    const { shouldSave } = await preview(this.#session.platform, { policy, tiers }, hint);
    return shouldSave;
  }
}

/**
 * @param {PlatformSettings} present
 * @param {ChangedSettings} changed
 * @returns {ChangedSettings} the present values of the settings that `changed` has
 */
function sameSettingsOf(present, changed) {
  /** @type {Record<string, unknown>} */
  const values = { ...DEFAULTS, ...present };
  return Object.fromEntries(Object.keys(changed).map((name) => [name, values[name]]));
}
