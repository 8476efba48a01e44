// Classifies a cell of a ban list: an id, a damaged id, a heading, a comment or a spreadsheet's error.

import { readPassportId } from "../../../moltid.js";

/** With this many of its digits, a word is taken for a damaged id. */
const DAMAGED_ID_MIN_DIGITS = 48;
/** Such as `1.2E+63`. */
const ID_AS_NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)E\+6\d*$/;

/**
 * A spreadsheet writes `="…"` or `'…` to keep an id from becoming a number.
 * @param {string} cell trimmed
 * @returns {string | undefined} the id in lower case
 */
export function idIn(cell) {
  if (cell.length < 64) return undefined;
  return readPassportId(cell) ?? readPassportId(cell.replace(/^[=']+/, ""));
}

/**
 * @param {string} cell
 * @returns {boolean} whether it is about an id's length and nearly all hex, or the number that a spreadsheet made of one
 */
export function isDamagedId(cell) {
  if (cell.length < DAMAGED_ID_MIN_DIGITS || cell.length > 72) return ID_AS_NUMBER.test(cell);
  const digits = hexDigits(cell);
  return digits >= DAMAGED_ID_MIN_DIGITS && new TextEncoder().encode(cell).length <= Math.min(digits + 4, 72);
}

/**
 * @param {string} text
 * @returns {boolean} whether an id, or most of one, is anywhere in it
 */
export function mentionsId(text) {
  return hexWords(text).some((word) => word.length >= DAMAGED_ID_MIN_DIGITS);
}

/**
 * @param {string} cell
 * @returns {boolean}
 */
export function startsComment(cell) {
  return cell.startsWith("#") && !isErrorValue(cell);
}

/**
 * @param {string} cell
 * @returns {boolean} whether its first word is like `#12`, `#12.`, `#12:` or `#12)`
 */
export function startsWithRowNumber(cell) {
  return /^#\d{1,9}[.:)]?(\s|$)/.test(cell);
}

/**
 * @param {string} cell
 * @returns {boolean} whether a spreadsheet shows it for a formula that failed, as it does `#REF!`
 */
function isErrorValue(cell) {
  return cell.startsWith("#") && !/[\p{Lowercase} ]/u.test(cell) && /[!?]$|\//.test(cell);
}

/**
 * @param {string} cell
 * @returns {boolean}
 */
export function couldBeHeading(cell) {
  return hexDigits(cell) < 20 && /^\D/.test(cell) && !isErrorValue(cell);
}

/**
 * @param {string} cell untrimmed
 * @returns {boolean} whether it has swallowed other rows with ids in them
 */
export function holdsRows(cell) {
  const lineEnd = cell.indexOf("\n");
  if (lineEnd < 0) return false;
  return hexWords(cell.slice(lineEnd)).some((word) => word.length === 64);
}

/**
 * @param {string} text
 * @returns {string[]}
 */
function hexWords(text) {
  return text.split(/[^0-9a-f]+/i);
}

/**
 * @param {string} cell
 * @returns {number}
 */
function hexDigits(cell) {
  return cell.replace(/[^0-9a-f]+/gi, "").length;
}
