// Blocks of whole owners: the dialog that makes one, and the card that lists and lifts them.

import { element } from "../../ui/dom.js";
import { optionalText } from "../../ui/field-values.js";
import { formDialog } from "../../ui/form-dialog.js";
import { Notice } from "../../ui/notice.js";
import { PagedList } from "../../ui/paged-list.js";
import { button, card, quote, row, spread, time } from "../../ui/parts.js";
import { ownerLabel } from "../owner-names.js";
import { noteField } from "./note-field.js";

/** @import { Owner, Platform } from "../../moltid.js" */
/** @import { Session } from "../session.js" */

/**
 * @param {Platform} platform
 * @param {Owner} owner
 * @returns {Promise<boolean>} whether it was blocked
 */
export function blockOwnerIfSure(platform, { id, name }) {
  const note = noteField();
  return formDialog({
    title: `Block ${name}?`,
    explanation:
      "This keeps all its agents out of your platform: those that you rate +1, those that join it later, and for 90 days those that leave it. You can unblock it in Blocks.",
    fields: [note],
    action: {
      label: "Block the owner",
      style: "danger solid",
      run: () => platform.block({ owner_ids: [id], note: optionalText(note) }),
    },
  });
}

/**
 * @param {Session} session
 * @returns {{ element: HTMLElement, load: () => void }}
 */
export function ownerBlocksCard(session) {
  const notice = new Notice();
  const list = new PagedList({
    label: "Owner blocks",
    empty: "You have blocked no owner. To block one, group Visitors by owner.",
    fetchPage: async (page) => {
      const answer = await session.platform.ownerBlocks(page);
      return { items: answer.blocks, next: answer.next_cursor };
    },
    draw: blockRow,
  });

  /**
   * @param {{ owner_id: string, blocked_at: string, note?: string }} block
   * @returns {HTMLElement}
   */
  function blockRow({ owner_id: id, blocked_at: blockedAt, note }) {
    const undo = button("Unblock", () => unblock(id), { class: "small", "aria-label": `Unblock ${ownerLabel(id)}` });
    const details = row(element("strong", { class: "words" }, ownerLabel(id)), time(blockedAt));
    return element("div", { class: "stack tight" }, spread(details, undo), note && quote(note));
  }

  /** @param {string} id */
  async function unblock(id) {
    try {
      await session.platform.block({ owner_ids: [id], blocked: false });
      notice.sayAndFocus(`${ownerLabel(id)} is no longer blocked.`);
      await list.load();
    } catch (error) {
      notice.fail(error);
      notice.element.focus();
    }
  }

  function load() {
    notice.clear();
    list.load();
  }

  return { element: card("Blocked owners", notice.element, list.element), load };
}
