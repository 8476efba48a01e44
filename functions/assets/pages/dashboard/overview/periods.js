// Adds the service's UTC hours up into the periods that a chart draws, by the reader's own clock.

/** @import { ActivityHour } from "../../moltid.js" */

const HOUR_MS = 3_600_000;

/**
 * @typedef {object} Period
 * @property {Date} start
 * @property {Date} end
 * @property {number} allowed
 * @property {Map<string, number>} tiers A count of allowed calls for each tier.
 * @property {number} denied
 * @property {Map<string, number>} denials A count for each denial code.
 * @property {number} newVisitors
 * @property {number} unrecorded
 */

/**
 * @typedef {object} Range
 * @property {string} label
 * @property {number} bars
 * @property {number} hoursPerBar It divides 24.
 * @property {(start: Date, index: number) => string | undefined} tick The axis's label under a bar, if it has one.
 */

const HOUR = new Intl.DateTimeFormat(undefined, { hour: "numeric" });
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const DAY = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });

/** @type {Range[]} */
export const RANGES = [
  {
    label: "24 hours",
    bars: 24,
    hoursPerBar: 1,
    tick: (start) => (start.getHours() % 3 === 0 ? HOUR.format(start) : undefined),
  },
  {
    label: "7 days",
    bars: 28,
    hoursPerBar: 6,
    tick: (start) => (start.getHours() < 6 ? DAY.format(start) : undefined),
  },
  {
    label: "30 days",
    bars: 30,
    hoursPerBar: 24,
    tick: (start, index) => (index % 4 === 0 ? DAY.format(start) : undefined),
  },
];

/**
 * @param {Range} range
 * @returns {number} the range and as long again to compare it with, or all that the service keeps
 */
export function hoursToFetch({ bars, hoursPerBar }) {
  return Math.min(2 * bars * hoursPerBar, 720);
}

/**
 * @param {ActivityHour[]} hours oldest first, ending with the service's present hour
 * @param {Range} range
 * @returns {{ periods: Period[], total: Period, before?: Period }} `before` is as long as `total`, and ends at its start.
 */
export function summarise(hours, range) {
  const groups = groupHours(hours, range.hoursPerBar).slice(-range.bars);
  const shown = groups.flat();
  const earlier = hours.slice(-2 * shown.length, -shown.length);
  return {
    periods: groups.map(addUp),
    total: addUp(shown),
    before: earlier.length === shown.length ? addUp(earlier) : undefined,
  };
}

/**
 * @param {ActivityHour[]} hours
 * @param {number} hoursPerBar
 * @returns {ActivityHour[][]}
 */
function groupHours(hours, hoursPerBar) {
  // The night that the clocks go back has one local hour twice.
  if (hoursPerBar === 1) return hours.map((hour) => [hour]);
  /** @type {Map<string, ActivityHour[]>} */
  const groups = new Map();
  for (const hour of hours) {
    const start = new Date(hour.start);
    const key = `${start.toDateString()} ${Math.floor(start.getHours() / hoursPerBar)}`;
    groups.set(key, [...(groups.get(key) ?? []), hour]);
  }
  return [...groups.values()];
}

/**
 * @param {ActivityHour[]} hours consecutive, and at least one
 * @returns {Period}
 */
function addUp(hours) {
  const start = new Date(hours[0].start);
  const end = new Date(start.getTime() + hours.length * HOUR_MS);
  const period = {
    start,
    end,
    allowed: 0,
    tiers: new Map(),
    denied: 0,
    denials: new Map(),
    newVisitors: 0,
    unrecorded: 0,
  };
  for (const hour of hours) {
    period.allowed += hour.allowed;
    period.newVisitors += hour.new_visitors;
    period.unrecorded += hour.unrecorded ?? 0;
    for (const [name, count] of Object.entries(hour.tiers)) {
      period.tiers.set(name, (period.tiers.get(name) ?? 0) + count);
    }
    for (const [code, count] of Object.entries(hour.denied)) {
      period.denied += count;
      period.denials.set(code, (period.denials.get(code) ?? 0) + count);
    }
  }
  return period;
}

/**
 * @param {Period} period
 * @param {Range} range
 * @returns {string} such as "Dec 31, 2:00 PM – 3:00 PM", or "Dec 31" for a day
 */
export function periodName({ start, end }, { hoursPerBar }) {
  if (hoursPerBar === 24) return DAY.format(start);
  return `${DAY.format(start)}, ${CLOCK.format(start)} – ${CLOCK.format(end)}`;
}
