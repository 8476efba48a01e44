// Two versions of some settings, side by side and in words. It leaves out what they have in common.

import { element } from "../../ui/dom.js";
import { facts } from "../../ui/parts.js";
import { labelOf } from "../policy/option-fields.js";
import {
  capitalize,
  describeTier,
  describeTrust,
  NO_TIERS,
  OTHERS_ARE_DENIED,
  requirements,
  takesEveryone,
} from "../policy/wording.js";
import { isSame } from "../settings-editor.js";

/** @import { Child } from "../../ui/dom.js" */
/** @import { ChangedSettings, Tier } from "../../moltid.js" */

/** @typedef {{ title: string, settings: ChangedSettings, footer?: Child }} Side */
/** @typedef {Record<string, string>} Lines Each one's words, by its label. */

/**
 * @param {Side} first
 * @param {Side} second
 * @returns {HTMLElement}
 */
export function comparison(first, second) {
  return element("div", { class: "comparison" }, panel(first, second), panel(second, first));
}

/**
 * @param {Side} side
 * @param {Side} other
 * @returns {HTMLElement}
 */
function panel({ title, settings, footer }, other) {
  const attributes = { class: "stack tight", role: "group", "aria-label": title };
  const heading = element("p", { class: "comparison-title", "aria-hidden": "true" }, title);
  return element("div", attributes, heading, facts(linesUnlike(settings, other.settings)), footer);
}

/**
 * @param {Record<string, unknown>} own
 * @param {Record<string, unknown>} other
 * @returns {Lines} those of `own` that `other` does not have
 */
function linesUnlike(own, other) {
  const lines = [];
  for (const [name, value] of Object.entries(own)) {
    if (isSame(value, other[name])) continue;
    const ownLines = linesOf({ [name]: value });
    const otherLines = linesOf({ [name]: other[name] });
    // For a setting that has no words, or whose words hide the difference, as for a minimum of 0 and none.
    if (isSame(ownLines, otherLines)) lines.push([labelOf(name), JSON.stringify(value)]);
    else lines.push(...Object.entries(ownLines).filter(([label, words]) => words !== otherLines[label]));
  }
  return Object.fromEntries(lines);
}

/**
 * @param {ChangedSettings} setting only one
 * @returns {Lines}
 */
function linesOf({ policy, tiers, origins, listing, token_algorithm: algorithm }) {
  if (policy) {
    return { Requires: capitalize(requirements(policy).join("; ")) || "Nothing extra", Trusts: describeTrust(policy) };
  }
  if (tiers) return tierLines(tiers);
  if (origins) return { Origins: origins.join("\n") || "None" };
  if (listing) return { Directory: "Listed", Description: listing.description, "Web address": listing.url };
  if (listing === false) return { Directory: "Not listed" };
  if (algorithm) return { "Access tokens": `Signed with ${algorithm}` };
  return {};
}

/**
 * @param {Tier[]} tiers
 * @returns {Lines} their order, and a line for each
 */
function tierLines(tiers) {
  if (tiers.length === 0) return { Tiers: NO_TIERS };
  const order = `${tiers.map(({ name }) => name).join(", then ")}.`;
  const each = tiers.map((tier, position) => [`Tier ${tier.name}`, describeTier(tier, position)]);
  return { Tiers: tiers.some(takesEveryone) ? order : `${order} ${OTHERS_ARE_DENIED}`, ...Object.fromEntries(each) };
}
