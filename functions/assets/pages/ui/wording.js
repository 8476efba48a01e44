// Formats counts and ids for display.

/**
 * @param {number} number
 * @param {string} noun whose plural takes an s
 * @returns {string} such as "1 day" or "1,200 ids"
 */
export function pluralize(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * @param {string} passportId
 * @returns {string} enough of it to tell passports apart in a list
 */
export function shortId(passportId) {
  return `${passportId.slice(0, 10)}…${passportId.slice(-4)}`;
}
