// The Ratings screen: the platform's own ratings of passports.

import { element } from "../../ui/dom.js";
import { PagedList } from "../../ui/paged-list.js";
import { card, code, quote, row, spread, time } from "../../ui/parts.js";
import { passportLink, ratingBadge } from "../passport-parts.js";

/** @import { Attestation } from "../../moltid.js" */

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function ratingsScreen({ platform }) {
  const list = new PagedList({
    label: "Ratings",
    empty: "You have rated no agent yet. Look one up to rate it.",
    fetchPage: async (page) => {
      const answer = await platform.attestations(page);
      return { items: answer.attestations, next: answer.next_cursor };
    },
    draw: ratingRow,
  });
  return {
    intro: "You have one rating of each passport. Open a passport to change it.",
    content: [card("Your ratings", list.element)],
    enter: () => list.load(),
  };
}

/**
 * @param {Attestation} attestation
 * @returns {HTMLElement}
 */
function ratingRow({ passport_id: id, rating, public_reason: reason, metadata, updated_at: updatedAt }) {
  const notes = metadata && element("p", { class: "muted small words" }, code(JSON.stringify(metadata)));
  const summary = spread(row(passportLink(id), ratingBadge(rating)), time(updatedAt));
  return element("div", { class: "stack tight" }, summary, reason && quote(reason), notes);
}
