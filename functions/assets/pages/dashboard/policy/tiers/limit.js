// A rate limit as people type and read it, such as `5/hour`. The command passes tests/vectors/limits.json too.

import { normalize } from "../../../moltid.js";
import { formatCount, pluralize } from "../../../ui/wording.js";

/** @import { RateLimit } from "../../../moltid.js" */

const MOST_CALLS = 1_000_000;
/** The longest first. */
const UNITS = [
  { name: "day", seconds: 86_400, spelling: /^(d|days?)$/ },
  { name: "hour", seconds: 3600, spelling: /^(h|hrs?|hours?)$/ },
  { name: "minute", seconds: 60, spelling: /^(m|mins?|minutes?)$/ },
  { name: "second", seconds: 1, spelling: /^(s|secs?|seconds?)$/ },
];
// Commas or spaces may set off thousands. A point may not, since `1.000` could be one or a thousand.
const NUMBER = String.raw`\d+|\d{1,3}(?:[, ]\d{3})+`;
const LIMIT = new RegExp(
  `^(?<calls>${NUMBER})(?: (?:calls?|requests?|reqs?))? (?:/|per|an?|each|every|in) (?:(?<count>${NUMBER}) ?)?(?<unit>[a-z]+)$`,
);

/**
 * @param {string} text
 * @returns {{ limit: RateLimit } | { problem: string }} `problem` completes a sentence that starts with the field's name.
 */
export function parseLimit(text) {
  const words = normalize(text).toLowerCase().replaceAll("/", " / ").trim().split(/\s+/);
  const parts = LIMIT.exec(words.join(" "))?.groups;
  if (!parts) return { problem: "must be like 5/hour, 100/10min or 1,000 per day" };
  const unit = UNITS.find(({ spelling }) => spelling.test(parts.unit));
  if (!unit) return { problem: "must have a window in seconds, minutes, hours or one day, as in 100/10min" };
  const calls = wholeNumber(parts.calls);
  const seconds = wholeNumber(parts.count ?? "1") * unit.seconds;
  if (calls < 1 || calls > MOST_CALLS) return { problem: `must allow from 1 to ${formatCount(MOST_CALLS)} calls` };
  if (seconds < 1 || seconds > UNITS[0].seconds) return { problem: "must have a window of 1 second to 1 day" };
  return { limit: { calls, seconds } };
}

/**
 * @param {RateLimit} limit
 * @param {string} [noun] what it counts
 * @returns {string} such as "100 per 10 minutes", or "5 writes per hour"
 */
export function formatLimit({ calls, seconds }, noun) {
  const unit = UNITS.find((each) => seconds % each.seconds === 0) ?? UNITS[UNITS.length - 1];
  const length = seconds === unit.seconds ? unit.name : pluralize(seconds / unit.seconds, unit.name);
  return `${noun ? pluralize(calls, noun) : formatCount(calls)} per ${length}`;
}

/**
 * @param {string} digits
 * @returns {number}
 */
function wholeNumber(digits) {
  return Number(digits.replace(/[, ]/g, ""));
}
