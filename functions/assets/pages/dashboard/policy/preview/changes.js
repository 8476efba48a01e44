// The visitors that a change of settings would affect, grouped by what would happen to them.

import { element } from "../../../ui/dom.js";
import { badge, row } from "../../../ui/parts.js";
import { formatCount, pluralize } from "../../../ui/wording.js";
import { denialLabel, passportLink, resultBadge, tierBadge } from "../../passport-parts.js";

/** @import { PreviewChange, PreviewResult } from "../../../moltid.js" */
/** @import { Tone } from "../../../ui/parts.js" */

/** @typedef {{ title: string, tone: Tone, test: (change: PreviewChange) => boolean }} Group */

/** @type {Group[]} */
const GROUPS = [
  { title: "Shut out", tone: "bad", test: isShutOut },
  { title: "Let in", tone: "good", test: ({ before, after }) => !before.allowed && after.allowed },
  { title: "Change tier", tone: "info", test: ({ before, after }) => before.allowed && after.allowed },
  { title: "Denied for another reason", tone: "plain", test: ({ before, after }) => !before.allowed && !after.allowed },
];

/**
 * @param {PreviewChange} change
 * @returns {boolean}
 */
export function isShutOut({ before, after }) {
  return before.allowed && !after.allowed;
}

/**
 * @param {PreviewChange[]} changes
 * @param {number} checked
 * @returns {string} such as "4 of your last 212 visitors would be shut out"
 */
export function headline(changes, checked) {
  const count = changes.filter(isShutOut).length;
  if (checked === 1) return `Your last visitor would ${count === 0 ? "not " : ""}be shut out`;
  return `${count === 0 ? "None" : formatCount(count)} of your last ${pluralize(checked, "visitor")} would be shut out`;
}

/**
 * @param {PreviewChange[]} changes
 * @returns {HTMLElement[]} a list for each group that has anyone. That of the shut out is open.
 */
export function changeLists(changes) {
  return GROUPS.flatMap((group) => {
    const members = changes.filter(group.test);
    return members.length > 0 ? changeList(group, members) : [];
  });
}

/**
 * @param {Group} group
 * @param {PreviewChange[]} changes
 * @returns {HTMLElement}
 */
function changeList({ title, tone, test }, changes) {
  const summary = element(
    "summary",
    {},
    element("strong", {}, title),
    " ",
    badge(formatCount(changes.length), tone),
    " ",
    element("span", { class: "muted small" }, tally(changes)),
  );
  const list = element("ul", { "aria-label": title }, ...changes.map(changeRow));
  return element("details", { class: "changes", open: test === isShutOut }, summary, list);
}

/**
 * @param {PreviewChange[]} changes
 * @returns {string} how many get each result, the commonest first
 */
function tally(changes) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const { after } of changes) {
    const label = after.denial_code ? denialLabel(after.denial_code) : (after.tier ?? "No tier");
    counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  const ranked = [...counts].sort(([, one], [, other]) => other - one);
  return ranked.map(([label, count]) => `${label}: ${formatCount(count)}`).join(" · ");
}

/**
 * @param {PreviewChange} change
 * @returns {HTMLElement}
 */
function changeRow({ passport_id: id, before, after }) {
  const arrow = element("span", { class: "muted", role: "img", "aria-label": "would become" }, "→");
  return element("li", { class: "row spread" }, passportLink(id), row(outcome(before), arrow, outcome(after)));
}

/**
 * @param {PreviewResult} result
 * @returns {HTMLElement}
 */
function outcome({ denial_code: denialCode, tier }) {
  return tier ? tierBadge(tier) : resultBadge(denialCode ?? "allowed");
}
