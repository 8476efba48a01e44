// A period's denial codes, the commonest first.

import { element } from "../../ui/dom.js";
import { code } from "../../ui/parts.js";
import { emptyState } from "../../ui/states.js";
import { formatCount, formatPercent } from "../../ui/wording.js";
import { denialLabel } from "../passport-parts.js";

/**
 * @param {import("./periods.js").Period} period
 * @returns {HTMLElement}
 */
export function denialList({ denials, denied }) {
  if (denied === 0) return emptyState("No call was denied.");
  const ranked = [...denials].sort(([, one], [, other]) => other - one);
  return element("ol", { class: "denials" }, ...ranked.map(([name, count]) => denialRow(name, count, denied)));
}

/**
 * @param {string} denialCode
 * @param {number} count
 * @param {number} total
 * @returns {HTMLElement}
 */
function denialRow(denialCode, count, total) {
  const bar = element("div", { class: "series denied" });
  bar.style.width = `${(100 * count) / total}%`;
  return element(
    "li",
    {},
    element("span", {}, `${denialLabel(denialCode)} `, code(denialCode)),
    element("strong", { class: "number" }, formatCount(count)),
    element("span", { class: "number muted small" }, formatPercent(count / total)),
    element("div", { class: "track" }, bar),
  );
}
