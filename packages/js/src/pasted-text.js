// Cleans pasted input, such as an id or a key. tests/vectors/pasted_text.json has the cases that every client passes.

const INVISIBLE = /[\u00ad\u061c\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;
const PADDING = new RegExp(`\\p{White_Space}|${INVISIBLE.source}`, "u");
const QUOTE_PAIRS = ['""', "''", "``", "<>", "“”", "‘’", "„“", "«»", "「」"];
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const DIGIT = /\p{Decimal_Number}/u;
const NON_ASCII_DIGIT = /(?![0-9])\p{Decimal_Number}/gu;
const BEARER = /^bearer /i;

export const API_KEY_FORM = "pk_live_<platform id>_<letters and digits>";

/**
 * @param {string} text
 * @returns {string} without white space or invisible characters at its ends
 */
export function trim(text) {
  let start = 0;
  let end = text.length;
  while (start < end && PADDING.test(text[start])) start += 1;
  while (start < end && PADDING.test(text[end - 1])) end -= 1;
  return text.slice(start, end);
}

/**
 * For a path or a URL, whose inside must not change.
 * @param {string} pasted
 * @returns {string} trimmed, and without the quotes around it
 */
export function unquote(pasted) {
  let text = trim(pasted);
  while (text.length > 1 && QUOTE_PAIRS.includes(text[0] + text.at(-1))) text = trim(text.slice(1, -1));
  return text;
}

/**
 * For an id, a key or a number: `「１２」` gives `12`.
 * @param {string} pasted
 * @returns {string} unquoted, with no invisible characters, and with ASCII for full-width forms and for digits
 */
export function normalize(pasted) {
  return unquote(pasted)
    .replace(INVISIBLE, "")
    .replace(FULL_WIDTH, (character) => character.normalize("NFKC"))
    .replace(NON_ASCII_DIGIT, asciiDigit)
    .replaceAll("\u2212", "-");
}

/**
 * Unicode keeps each script's digits in a run from 0 to 9, and some runs follow one another.
 * @param {string} digit
 * @returns {string}
 */
function asciiDigit(digit) {
  const codePoint = Number(digit.codePointAt(0));
  let first = codePoint;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first -= 1;
  return String((codePoint - first) % 10);
}

/**
 * @param {string} pasted a token or an API key
 * @returns {string} normalized, and without a leading `Bearer `
 */
export function readCredential(pasted) {
  let text = normalize(pasted);
  while (BEARER.test(text)) text = unquote(text.replace(BEARER, ""));
  return text;
}

/**
 * @param {unknown} value
 * @returns {string | undefined} the id in lower case, if `value` is one
 */
export function readPassportId(value) {
  const id = typeof value === "string" ? normalize(value) : "";
  return /^[0-9a-f]{64}$/i.test(id) ? id.toLowerCase() : undefined;
}

/**
 * @param {string} pasted
 * @returns {string | undefined} the id in lower case, if `pasted` is one
 */
export function readPlatformId(pasted) {
  const id = normalize(pasted);
  return /^[a-z0-9-]{1,64}$/i.test(id) ? id.toLowerCase() : undefined;
}

/**
 * @param {unknown} value
 * @returns {{ apiKey: string, platformId: string } | undefined} if `value` is an API key
 */
export function readApiKey(value) {
  const apiKey = typeof value === "string" ? readCredential(value) : "";
  const platformId = /^pk_live_([a-z0-9-]+)_[A-Za-z0-9]+$/.exec(apiKey)?.[1];
  return platformId ? { apiKey, platformId } : undefined;
}
