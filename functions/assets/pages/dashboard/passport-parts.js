// A passport's link, and the badges of a rating, a tier and a gate's result, for any list.

import { element } from "../ui/dom.js";
import { badge, code } from "../ui/parts.js";
import { shortId } from "../ui/wording.js";
import { rememberedName } from "./owner-names.js";

/** @type {ReadonlyMap<string, string>} */
const DENIALS = new Map(
  /** @satisfies {[import("../moltid.js").DenialCode, string][]} */ ([
    ["token_invalid", "Bad or expired token"],
    ["wrong_audience", "Wrong audience"],
    ["token_revoked", "Revoked token"],
    ["signature_invalid", "Bad signature"],
    ["signature_required", "Not signed"],
    ["passport_not_found", "Unknown passport"],
    ["passport_inactive", "Inactive passport"],
    ["passport_blocked", "Blocked by you"],
    ["passport_flagged", "Flagged"],
    ["trust_too_low", "Score too low"],
    ["too_young", "Too young"],
    ["too_few_ratings", "Too few ratings"],
    ["link_required", "No linked account"],
    ["owner_required", "Owner required"],
    ["limit_reached", "Rate limited"],
  ]),
);

/**
 * A passport's id is public, so it may stand in a URL. It is shown beside the name, which need not be unique.
 * @param {string} passportId
 * @param {string} [name]
 * @returns {HTMLElement}
 */
export function passportLink(passportId, name = rememberedName(passportId)) {
  const attributes = { class: "passport-link", href: `#lookup/${passportId}`, title: passportId };
  const label = name ? [element("span", { class: "agent-name" }, name), " "] : [];
  return element("a", attributes, ...label, code(shortId(passportId)));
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

/**
 * @param {string} name
 * @returns {HTMLElement}
 */
export function tierBadge(name) {
  return element("span", { class: "badge tier", title: "Tier" }, element("span", { class: "unseen" }, "Tier "), name);
}

/**
 * @param {string} denialCode
 * @returns {string} a few words for it. A code from a later service stands for itself.
 */
export function denialLabel(denialCode) {
  return DENIALS.get(denialCode) ?? denialCode;
}

/**
 * @param {string} result `allowed`, or a denial code
 * @returns {HTMLElement}
 */
export function resultBadge(result) {
  if (result === "allowed") return badge("Allowed", "good");
  const denial = badge(denialLabel(result), "bad");
  denial.title = result;
  return denial;
}
