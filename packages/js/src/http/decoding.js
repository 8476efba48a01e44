// Checks of parsed JSON that also give its type, so that a declared type is one that was checked.
// Fields that a shape does not name are kept, since a later release of the service may add some.

/**
 * Gives `value` back with its type, or throws a `ShapeError` that names `path`.
 * @template T
 * @typedef {(value: unknown, path: string) => T} Shape
 */

/**
 * @template {Record<string, Shape<unknown>>} Fields
 * @typedef {{ [Name in keyof Fields]: ReturnType<Fields[Name]> }} Checked
 */

/**
 * The same type, shown by editors as one object.
 * @template T
 * @typedef {{ [Name in keyof T]: T[Name] } & {}} Flat
 */

export class ShapeError extends Error {}

/**
 * @param {string} path
 * @param {string} wanted
 * @returns {never}
 */
function refuse(path, wanted) {
  throw new ShapeError(`${path} is not ${wanted}`);
}

/** @type {Shape<string>} */
export const text = (value, path) => (typeof value === "string" ? value : refuse(path, "text"));

/** @type {Shape<number>} */
export const number = (value, path) =>
  typeof value === "number" && Number.isFinite(value) ? value : refuse(path, "a number");

/** @type {Shape<number>} */
export const count = (value, path) =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 ? value : refuse(path, "a whole number");

/** @type {Shape<boolean>} */
export const boolean = (value, path) => (typeof value === "boolean" ? value : refuse(path, "true or false"));

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @type {Shape<Record<string, unknown>>} */
export const anyObject = (value, path) => (isObject(value) ? value : refuse(path, "an object"));

/**
 * @param {RegExp} pattern
 * @param {string} wanted
 * @returns {Shape<string>}
 */
export function matching(pattern, wanted) {
  return (value, path) => (typeof value === "string" && pattern.test(value) ? value : refuse(path, wanted));
}

/**
 * @template {string | number | boolean} T
 * @param {...T} choices
 * @returns {Shape<T>}
 */
export function oneOf(...choices) {
  return (value, path) => choices.find((choice) => choice === value) ?? refuse(path, choices.join(" or "));
}

/**
 * @template T
 * @param {Shape<T>} shape
 * @returns {Shape<T | null>}
 */
export function nullable(shape) {
  return (value, path) => (value === null ? null : shape(value, path));
}

/**
 * @template T
 * @param {Shape<T>} shape
 * @returns {Shape<T | false>}
 */
export function falseOr(shape) {
  return (value, path) => (value === false ? false : shape(value, path));
}

/**
 * @template T
 * @param {Shape<T>} shape
 * @returns {Shape<T[]>}
 */
export function list(shape) {
  return (value, path) =>
    Array.isArray(value) ? value.map((item, index) => shape(item, `${path}[${index}]`)) : refuse(path, "a list");
}

/**
 * An optional field that is null is left out.
 * @template {Record<string, Shape<unknown>>} Required
 * @template {Record<string, Shape<unknown>>} [Optional={}]
 * @param {Required} required
 * @param {Optional} [optional]
 * @returns {Shape<Flat<Checked<Required> & Partial<Checked<Optional>>>>}
 */
export function object(required, optional) {
  return (value, path) => {
    const fields = { ...anyObject(value, path) };
    for (const [name, shape] of Object.entries(required)) {
      fields[name] = shape(fields[name], `${path}.${name}`);
    }
    for (const [name, shape] of Object.entries(optional ?? {})) {
      if (fields[name] === undefined || fields[name] === null) delete fields[name];
      else fields[name] = shape(fields[name], `${path}.${name}`);
    }
    return /** @type {Checked<Required> & Partial<Checked<Optional>>} */ (fields);
  };
}

/**
 * One of two shapes, by a field that is exactly true or exactly false.
 * @template Yes, No
 * @param {string} name
 * @param {Shape<Yes>} whenTrue
 * @param {Shape<No>} whenFalse
 * @returns {Shape<Yes | No>}
 */
export function either(name, whenTrue, whenFalse) {
  return (value, path) => {
    const isTrue = boolean(anyObject(value, path)[name], `${path}.${name}`);
    return isTrue ? whenTrue(value, path) : whenFalse(value, path);
  };
}
