// Decoders: functions that check parsed JSON and give it a type.
// Fields that a decoder does not name are kept, since a later release of the service may add some.

/**
 * Gives `value` back with its type, or throws a `DecodeError` that names `path`.
 * @template T
 * @typedef {(value: unknown, path: string) => T} Decoder
 */

/**
 * @template {Record<string, Decoder<unknown>>} Fields
 * @typedef {{ [Name in keyof Fields]: ReturnType<Fields[Name]> }} Decoded
 */

/**
 * The same type, shown by editors as one object.
 * @template T
 * @typedef {{ [Name in keyof T]: T[Name] } & {}} Flat
 */

export class DecodeError extends Error {}

/**
 * @param {string} path
 * @param {string} wanted
 * @returns {never}
 */
function fail(path, wanted) {
  throw new DecodeError(`${path} is not ${wanted}`);
}

/** @type {Decoder<string>} */
export const text = (value, path) => (typeof value === "string" ? value : fail(path, "text"));

/** @type {Decoder<number>} */
export const number = (value, path) =>
  typeof value === "number" && Number.isFinite(value) ? value : fail(path, "a number");

/** @type {Decoder<number>} */
export const count = (value, path) =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 ? value : fail(path, "a whole number");

/** @type {Decoder<number>} */
export const integer = (value, path) =>
  typeof value === "number" && Number.isInteger(value) ? value : fail(path, "an integer");

/** @type {Decoder<unknown>} */
export const anything = (value) => value;

/** @type {Decoder<boolean>} */
export const boolean = (value, path) => (typeof value === "boolean" ? value : fail(path, "true or false"));

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @type {Decoder<Record<string, unknown>>} */
export const anyObject = (value, path) => (isObject(value) ? value : fail(path, "an object"));

/**
 * @param {RegExp} pattern
 * @param {string} wanted
 * @returns {Decoder<string>}
 */
export function matching(pattern, wanted) {
  return (value, path) => (typeof value === "string" && pattern.test(value) ? value : fail(path, wanted));
}

export const passportId = matching(/^[0-9a-f]{64}$/, "a passport id");
// These three go into headers.
export const token = matching(/^[\w-]+\.[\w-]+\.[\w-]+$/, "a token");
export const apiKey = matching(/^pk_live_[a-z0-9-]+_[A-Za-z0-9]+$/, "an API key");
export const denialCode = matching(/^\w+$/, "a denial code");
/** The agent signs a challenge's id and nonce, so they must not be able to spell a statement or a request. */
export const signable = matching(/^[\w-]{1,256}$/, "a challenge id or a nonce");

/**
 * @template {string | number | boolean} T
 * @param {T} constant
 * @returns {Decoder<T>}
 */
export function exactly(constant) {
  return (value, path) => (value === constant ? constant : fail(path, String(constant)));
}

/**
 * A key of another type, such as RSA, has other fields. It is kept as it is.
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<T | Record<string, unknown>>}
 */
export function ifEd25519(decoder) {
  return (value, path) => {
    const key = anyObject(value, path);
    return key.crv === "Ed25519" ? decoder(key, path) : key;
  };
}

/**
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<T | null>}
 */
export function nullable(decoder) {
  return (value, path) => (value === null ? null : decoder(value, path));
}

/**
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<T | false>}
 */
export function falseOr(decoder) {
  return (value, path) => (value === false ? false : decoder(value, path));
}

/**
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<T[]>}
 */
export function list(decoder) {
  return (value, path) =>
    Array.isArray(value) ? value.map((item, index) => decoder(item, `${path}[${index}]`)) : fail(path, "a list");
}

/**
 * An object with any keys, whose values have one type.
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<Record<string, T>>}
 */
export function record(decoder) {
  return (value, path) => {
    const entries = Object.entries(anyObject(value, path));
    return Object.fromEntries(entries.map(([key, item]) => [key, decoder(item, `a value of ${path}`)]));
  };
}

/**
 * An optional field that is null is left out.
 * @template {Record<string, Decoder<unknown>>} Required
 * @template {Record<string, Decoder<unknown>>} [Optional={}]
 * @param {Required} required
 * @param {Optional} [optional]
 * @returns {Decoder<Flat<Decoded<Required> & Partial<Decoded<Optional>>>>}
 */
export function object(required, optional) {
  return (value, path) => {
    const fields = { ...anyObject(value, path) };
    for (const [name, decoder] of Object.entries(required)) {
      fields[name] = decoder(fields[name], `${path}.${name}`);
    }
    for (const [name, decoder] of Object.entries(optional ?? {})) {
      if (fields[name] === undefined || fields[name] === null) delete fields[name];
      else fields[name] = decoder(fields[name], `${path}.${name}`);
    }
    return /** @type {Decoded<Required> & Partial<Decoded<Optional>>} */ (fields);
  };
}

/**
 * One of two decoders, by a field that is exactly true or exactly false.
 * @template Yes, No
 * @param {string} name
 * @param {Decoder<Yes>} whenTrue
 * @param {Decoder<No>} whenFalse
 * @returns {Decoder<Yes | No>}
 */
export function either(name, whenTrue, whenFalse) {
  return (value, path) => {
    const isTrue = boolean(anyObject(value, path)[name], `${path}.${name}`);
    return isTrue ? whenTrue(value, path) : whenFalse(value, path);
  };
}
