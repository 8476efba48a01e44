// Reads what was typed into a field.

import { normalize, trim } from "../moltid.js";
import { FieldError } from "./errors.js";

/** @import { Field } from "./fields.js" */

/**
 * @param {Field} field
 * @returns {string} the text, without the white space around it
 */
export function requiredText(field) {
  const text = trim(field.value);
  if (!text) throw new FieldError(field, `${field.subject} is required.`);
  return text;
}

/**
 * @param {Field} field
 * @returns {string | undefined} undefined if it is blank
 */
export function optionalText(field) {
  return trim(field.value) || undefined;
}

/**
 * Text that is no number is an error: taking it as blank would drop a minimum from the policy.
 * @param {Field} field
 * @returns {number | undefined} undefined if it is blank
 */
export function optionalNumber(field) {
  const text = optionalText(field);
  if (text === undefined) return undefined;
  const digits = normalize(text);
  // Some phones offer only a decimal comma. With three digits after it, it may be a thousands separator.
  const number = Number(digits.replace(/^(\d+),(\d\d?)$/, "$1.$2"));
  if (digits === "" || !Number.isFinite(number)) throw new FieldError(field, `${field.subject} must be a number.`);
  return number;
}

/**
 * @param {Field} field
 * @returns {string[]} what stands between its line breaks, spaces and commas
 */
export function entries(field) {
  return field.value.split(/[\s,]+/).filter(Boolean);
}
