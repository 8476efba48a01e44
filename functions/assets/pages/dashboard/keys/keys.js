// The Keys screen: creates, lists, deletes and rotates the platform's API keys.

import { confirmed } from "../../ui/confirm.js";
import { element, fill } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { Notice } from "../../ui/notice.js";
import { badge, button, card, itemList, row, spread, time } from "../../ui/parts.js";
import { failedState, loadingState } from "../../ui/states.js";
import { creationCard, rotationCard } from "./key-forms.js";
import { addToTray } from "./key-tray.js";

/** @import { KeyInfo } from "../../moltid.js" */

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function keysScreen(session) {
  const { platform } = session;
  const notice = new Notice();
  const list = element("div", { tabindex: "-1" });

  async function load() {
    fill(list, loadingState());
    try {
      const { keys = [] } = await platform.me();
      fill(list, itemList(keys.map(keyRow)));
    } catch (error) {
      fill(list, failedState(describeError(error), retry));
    }
  }

  function retry() {
    list.focus();
    load();
  }

  /**
   * @param {KeyInfo} key
   * @returns {HTMLElement}
   */
  function keyRow({ name, role, created_at: createdAt }) {
    const details = row(element("strong", {}, name), badge(role, "plain"), time(createdAt));
    // The key from registration cannot be deleted.
    if (name === "default") return details;
    return spread(
      details,
      button("Delete", () => remove(name), { class: "small danger", "aria-label": `Delete ${name}` }),
    );
  }

  /** @param {string} name */
  async function remove(name) {
    const isConfirmed = await confirmed({
      question: `Delete the key “${name}”?`,
      consequence: "Whatever uses it is refused within 5 seconds. If you signed in with it, so is this page.",
      action: "Delete the key",
    });
    if (!isConfirmed) return;
    try {
      await platform.deleteKey({ name });
      notice.sayAndFocus(`The key “${name}” is deleted.`);
      await load();
    } catch (error) {
      notice.fail(error);
    }
  }

  /** @type {import("./key-forms.js").ShowKey} */
  function showKey(key) {
    addToTray(key);
    notice.clear();
    load();
  }

  const forms = element("div", { class: "columns" }, creationCard(platform, showKey), rotationCard(session, showKey));
  return {
    intro: "Give each proxy, program and person a key of its own, with the least role that it needs.",
    content: [card("Your keys", notice.element, list), forms],
    enter: () => {
      notice.clear();
      load();
    },
  };
}
