// The figures above the chart, each compared with the time before.

import { element } from "../../ui/dom.js";
import { formatCount, formatPercent } from "../../ui/wording.js";

/** @import { Period } from "./periods.js" */

/** @type {[string, (period: Period) => number][]} */
const FIGURES = [
  ["Calls", ({ allowed, denied }) => allowed + denied],
  ["Allowed", ({ allowed }) => allowed],
  ["Denied", ({ denied }) => denied],
  ["New visitors", ({ newVisitors }) => newVisitors],
];

/**
 * @param {Period} total
 * @param {Period | undefined} before
 * @returns {HTMLElement}
 */
export function totals(total, before) {
  const figures = FIGURES.map(([label, value]) =>
    element(
      "div",
      {},
      element("dt", {}, label),
      element("dd", { class: "figure" }, formatCount(value(total))),
      before && element("dd", { class: "muted small" }, change(value(total), value(before))),
    ),
  );
  return element("dl", { class: "totals" }, ...figures);
}

/**
 * @param {number} now
 * @param {number} before
 * @returns {string}
 */
function change(now, before) {
  if (now === before) return "No change";
  if (before === 0) return "Up from 0";
  const direction = now > before ? "Up" : "Down";
  const amount =
    now >= 10 * before ? `${formatCount(Math.round(now / before))}×` : formatPercent(Math.abs(now / before - 1));
  return `${direction} ${amount} from ${formatCount(before)}`;
}
