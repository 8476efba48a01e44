// The Blocks screen: lists the blocked passports and owners with their notes, unblocks one, and imports a ban list.

import { element } from "../../ui/dom.js";
import { Notice } from "../../ui/notice.js";
import { PagedList } from "../../ui/paged-list.js";
import { button, card, quote, row, spread, time } from "../../ui/parts.js";
import { shortId } from "../../ui/wording.js";
import { passportLink } from "../passport-parts.js";
import { BanImport } from "./ban-import.js";
import { ownerBlocksCard } from "./owner-blocks.js";

/** @import { Block } from "../../moltid.js" */

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function blocksScreen(session) {
  const { platform } = session;
  const owners = ownerBlocksCard(session);
  const notice = new Notice();
  const list = new PagedList({
    label: "Blocks",
    empty: "You have blocked no agent.",
    fetchPage: async (page) => {
      const answer = await platform.blocks(page);
      return { items: answer.blocks, next: answer.next_cursor };
    },
    draw: blockRow,
  });
  const banImport = new BanImport(platform, () => list.load());

  /**
   * @param {Block} block
   * @returns {HTMLElement}
   */
  function blockRow({ passport_id: id, blocked_at: blockedAt, note }) {
    const undo = button("Unblock", () => unblock(id), { class: "small", "aria-label": `Unblock ${shortId(id)}` });
    const details = row(passportLink(id), time(blockedAt));
    return element("div", { class: "stack tight" }, spread(details, undo), note && quote(note));
  }

  /** @param {string} id */
  async function unblock(id) {
    try {
      await platform.block({ passport_ids: [id], blocked: false });
      notice.sayAndFocus(`${shortId(id)} is no longer blocked.`);
      await list.load();
    } catch (error) {
      notice.fail(error);
      notice.element.focus();
    }
  }

  return {
    intro: "A block keeps an agent out of your platform alone. It changes no score, and no other platform sees it.",
    content: [
      card("Import a ban list", banImport.element),
      card("Your blocks", notice.element, list.element),
      owners.element,
    ],
    enter: () => {
      notice.clear();
      list.load();
      owners.load();
    },
  };
}
