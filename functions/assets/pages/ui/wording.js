// Formats counts, times and ids for display.

const SHORT_TIME = new Intl.DateTimeFormat(undefined, {
  month: "short",
  day: "numeric",
  hour: "numeric",
  minute: "2-digit",
});

/**
 * @param {number} number
 * @returns {string} such as "1,200"
 */
export function formatCount(number) {
  return number.toLocaleString("en");
}

/**
 * @param {number} share from 0 to 1, or more
 * @returns {string} such as "12%". Only nothing is "0%", and only all is "100%".
 */
export function formatPercent(share) {
  if (share > 0 && share < 0.01) return "<1%";
  if (share > 0.99 && share < 1) return ">99%";
  return `${formatCount(Math.round(100 * share))}%`;
}

/**
 * @param {Date} moment
 * @returns {string} such as "Dec 31, 2:05 PM", in the reader's own zone
 */
export function shortTime(moment) {
  return SHORT_TIME.format(moment);
}

/**
 * @param {number} number
 * @param {string} noun whose plural takes an s
 * @returns {string} such as "1 day" or "1,200 ids"
 */
export function pluralize(number, noun) {
  return `${formatCount(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * @param {string} passportId
 * @returns {string} enough of it to tell passports apart in a list
 */
export function shortId(passportId) {
  return `${passportId.slice(0, 10)}…${passportId.slice(-4)}`;
}
