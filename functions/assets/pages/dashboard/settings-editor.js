// Saves a form of settings, and merges in what someone else has changed meanwhile.

import { hasCode } from "../moltid.js";
import { PlainError } from "../ui/errors.js";

/** @import { PlatformSettings, ConfigureRequest } from "../moltid.js" */
/** @import { Session } from "./session.js" */

/**
 * One setting's place in a form.
 * @template Value
 * @typedef {{
 *   label: string,
 *   stored(settings: PlatformSettings): Value,
 *   read(): Value,
 *   write(value: Value): void,
 *   format?(value: Value, comparedWith: Value): string,
 * }} Control
 */

export class SettingsEditor {
  #session;
  #controls;
  #buildChange;
  /** The settings that the form's values are edits of. */
  #base;

  /**
   * @param {Session} session
   * @param {Control<unknown>[]} controls
   * @param {(base: PlatformSettings) => ConfigureRequest} buildChange It must keep what the form has no control for.
   */
  constructor(session, controls, buildChange) {
    this.#session = session;
    this.#controls = controls;
    this.#buildChange = buildChange;
    this.#base = session.settings;
  }

  /** @param {PlatformSettings} settings */
  fill(settings) {
    this.#base = settings;
    for (const control of this.#controls) control.write(control.stored(settings));
  }

  /**
   * @param {Control<unknown>} control
   * @returns {boolean}
   */
  isEdited(control) {
    return !isSame(control.read(), control.stored(this.#base));
  }

  /** @returns {ConfigureRequest} what a save would send */
  change() {
    return this.#buildChange(this.#base);
  }

  /**
   * If someone else has changed one of the form's settings, it saves nothing, merges their change in, and throws.
   * @returns {Promise<PlatformSettings>}
   */
  async save() {
    try {
      return await this.#send();
    } catch (error) {
      if (!hasCode(error, "settings_changed")) throw error;
    }
    const theirChanges = this.#mergeIn(await this.#session.reload());
    // One version counts all the settings, so the change may be to none that this form has.
    if (theirChanges.length === 0) return this.#send();
    const sentences = [
      "Not saved: someone else changed these settings while you were editing.",
      ...theirChanges,
      "Your edits are still in the form. Check it, and save again.",
    ];
    throw new PlainError(sentences.join(" "));
  }

  /** @returns {Promise<PlatformSettings>} */
  async #send() {
    const change = this.change();
    const sent = this.#controls.map((control) => control.read());
    const saved = await this.#session.configure({ ...change, if_version: this.#base.settings_version });
    this.#base = saved;
    // The service has its own spelling of some values, such as an origin in lower case.
    for (const [index, control] of this.#controls.entries()) {
      if (!isSame(sent[index], control.stored(saved))) control.write(control.stored(saved));
    }
    return saved;
  }

  /**
   * @param {PlatformSettings} latest
   * @returns {string[]} a sentence for each setting that someone else changed
   */
  #mergeIn(latest) {
    // A read can throw, so all of them come before the first write.
    const typed = this.#controls.map((control) => control.read());
    const sentences = [];
    for (const [index, control] of this.#controls.entries()) {
      const base = control.stored(this.#base);
      const theirs = control.stored(latest);
      if (isSame(theirs, base) || isSame(theirs, typed[index])) continue;
      const merged = merge(base, typed[index], theirs);
      control.write(merged);
      const formatValue = control.format ?? format;
      const difference = isSame(merged, theirs) ? "" : `, and saving would make it ${formatValue(merged, theirs)}`;
      sentences.push(`“${control.label}” is now ${formatValue(theirs, merged)}${difference}.`);
    }
    this.#base = latest;
    return sentences;
  }
}

/**
 * A list of text takes both sides' additions and removals. Any other value that both changed keeps the user's: that
 * includes the tiers, whose order matters.
 * @param {unknown} base
 * @param {unknown} mine
 * @param {unknown} theirs
 * @returns {unknown}
 */
function merge(base, mine, theirs) {
  if (isSame(mine, base)) return theirs;
  if (!(isTextList(base) && isTextList(mine) && isTextList(theirs))) return mine;
  const removed = base.filter((entry) => !mine.includes(entry) || !theirs.includes(entry));
  return [...new Set([...theirs, ...mine])].filter((entry) => !removed.includes(entry));
}

/**
 * @param {unknown} value
 * @returns {value is string[]}
 */
function isTextList(value) {
  return Array.isArray(value) && value.every((entry) => typeof entry === "string");
}

/**
 * Compares as JSON, in which the order of an object's fields means nothing.
 * @param {unknown} one
 * @param {unknown} other
 * @returns {boolean}
 */
export function isSame(one, other) {
  return JSON.stringify(one, sortFields) === JSON.stringify(other, sortFields);
}

/**
 * @param {string} _name
 * @param {unknown} value
 * @returns {unknown}
 */
function sortFields(_name, value) {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => one.localeCompare(other)));
}

/**
 * @param {unknown} value
 * @returns {string}
 */
function format(value) {
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value === "number") return String(value);
  const text = Array.isArray(value) ? value.join(", ") : value;
  return text ? `“${text}”` : "empty";
}
