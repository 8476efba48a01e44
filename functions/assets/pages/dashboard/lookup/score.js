// A passport's score, drawn by source.

import { element } from "../../ui/dom.js";
import { pluralize } from "../../ui/wording.js";

/** @import { Breakdown } from "../../moltid.js" */

/** @type {[keyof Breakdown, string][]} */
const SOURCES = [
  ["base", "Base"],
  ["challenges", "Challenges"],
  ["heartbeats", "Heartbeats"],
  ["attestations", "Positive ratings"],
  ["linked_accounts", "Linked accounts"],
];

/**
 * @param {{ trust_score: number, age_days: number, trust_breakdown: Breakdown }} standing
 * @returns {HTMLElement}
 */
export function scoreChart({ trust_score: score, age_days: age, trust_breakdown: breakdown }) {
  const most = Math.max(...SOURCES.map(([source]) => breakdown[source]));
  const total = element(
    "p",
    { class: "score-total" },
    element("strong", {}, String(score)),
    element("span", { class: "muted" }, ` of 100 · ${pluralize(age, "day")} old`),
  );
  const sources = SOURCES.map(([source, label]) => sourceRow(label, breakdown[source], most));
  return element("div", { class: "stack" }, total, element("div", { class: "stack tight" }, ...sources));
}

/**
 * @param {string} label
 * @param {number} points
 * @param {number} most the points that fill the track
 * @returns {HTMLElement}
 */
function sourceRow(label, points, most) {
  const bar = element("div", { class: points > 0 ? "bar earned" : "bar" });
  bar.style.width = `${(100 * points) / most}%`;
  const track = element("div", { class: "track" }, bar);
  return element("div", { class: "source" }, element("span", {}, label), track, element("span", {}, points.toFixed(2)));
}
