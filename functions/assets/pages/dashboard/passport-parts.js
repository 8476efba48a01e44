// A passport's link and a rating's badge, for any list.

import { element } from "../ui/dom.js";
import { badge, code } from "../ui/parts.js";
import { shortId } from "../ui/wording.js";

/**
 * A passport's id is public, so it may stand in a URL.
 * @param {string} passportId
 * @returns {HTMLElement}
 */
export function passportLink(passportId) {
  return element("a", { href: `#lookup/${passportId}`, title: passportId }, code(shortId(passportId)));
}

/**
 * @param {number} rating
 * @returns {HTMLElement}
 */
export function ratingBadge(rating) {
  if (rating > 0) return badge("+1 Positive", "good");
  if (rating < 0) return badge("−1 Flag", "bad");
  return badge("0 Neutral", "plain");
}
