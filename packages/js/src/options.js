// Checks of the arguments that callers pass. A message names the option, and never quotes its value.

/** Timers overflow above 2^31 milliseconds. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * A misspelt option would otherwise leave a default in force, unnoticed.
 * @param {object} unknown what is left once the known options are taken out
 */
export function rejectUnknownOptions(unknown) {
  const [name] = Object.keys(unknown);
  if (name !== undefined) throw new TypeError(`${name} is not an option`);
}

/**
 * @param {string} name
 * @param {number} value
 * @param {number} min
 * @param {number} max
 * @returns {number}
 */
export function inRange(name, value, min, max) {
  if (typeof value === "number" && value >= min && value <= max) return value;
  throw new TypeError(`${name} must be a number from ${min} to ${max}`);
}

/**
 * @param {string} name
 * @param {string | URL} value
 * @returns {URL}
 */
export function httpUrl(name, value) {
  const error = new TypeError(`${name} must be a whole http or https URL, with no user name or password`);
  let url;
  try {
    url = new URL(value);
  } catch {
    throw error;
  }
  if (!["http:", "https:"].includes(url.protocol) || url.username || url.password) throw error;
  return url;
}

/**
 * @param {string} name
 * @param {string | URL} value
 * @returns {string} such as `https://forum.example`
 */
export function httpOrigin(name, value) {
  const url = httpUrl(name, value);
  if (url.href !== `${url.origin}/`) throw new TypeError(`${name} must be a scheme, a host and a port, with no path`);
  return url.origin;
}
