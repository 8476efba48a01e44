// Splits a chart's allowed calls by tier.

/** @import { Tier } from "../../moltid.js" */
/** @import { Series } from "./chart.js" */
/** @import { Period } from "./periods.js" */

/** As many as chart.css has colours for. */
const MOST_SERIES = 8;

/**
 * A stored tier's colour comes from its place in the list, so it is the same in every range.
 * @param {Period} total
 * @param {Tier[]} stored
 * @returns {Series[]} those that add up to the allowed calls
 */
export function tierSeries(total, stored) {
  const busiestFirst = [...total.tiers].sort(([, one], [, other]) => other - one).map(([name]) => name);
  const names = [...new Set([...stored.map(({ name }) => name), ...busiestFirst])].slice(0, MOST_SERIES);
  /** @type {Series[]} */
  const named = names.map((name, index) => ({
    label: `Allowed as ${name}`,
    style: `tier-${index + 1}`,
    value: (period) => period.tiers.get(name) ?? 0,
  }));
  /** @type {Series} */
  const rest = {
    label: busiestFirst.every((name) => names.includes(name)) ? "Allowed, no tier" : "Allowed, other",
    style: "no-tier",
    value: (period) => named.reduce((left, { value }) => left - value(period), period.allowed),
  };
  return [...named, rest].filter(({ value }) => value(total) > 0);
}
