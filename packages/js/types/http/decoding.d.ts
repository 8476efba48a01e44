/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isObject(value: unknown): value is Record<string, unknown>;
/**
 * @param {RegExp} pattern
 * @param {string} wanted
 * @returns {Shape<string>}
 */
export function matching(pattern: RegExp, wanted: string): Shape<string>;
/**
 * @template {string | number | boolean} T
 * @param {...T} choices
 * @returns {Shape<T>}
 */
export function oneOf<T extends string | number | boolean>(...choices: T[]): Shape<T>;
/**
 * @template T
 * @param {Shape<T>} shape
 * @returns {Shape<T | null>}
 */
export function nullable<T>(shape: Shape<T>): Shape<T | null>;
/**
 * @template T
 * @param {Shape<T>} shape
 * @returns {Shape<T | false>}
 */
export function falseOr<T>(shape: Shape<T>): Shape<T | false>;
/**
 * @template T
 * @param {Shape<T>} shape
 * @returns {Shape<T[]>}
 */
export function list<T>(shape: Shape<T>): Shape<T[]>;
/**
 * An optional field that is null is left out.
 * @template {Record<string, Shape<unknown>>} Required
 * @template {Record<string, Shape<unknown>>} [Optional={}]
 * @param {Required} required
 * @param {Optional} [optional]
 * @returns {Shape<Flat<Checked<Required> & Partial<Checked<Optional>>>>}
 */
export function object<Required extends Record<string, Shape<unknown>>, Optional extends Record<string, Shape<unknown>> = {}>(required: Required, optional?: Optional): Shape<Flat<Checked<Required> & Partial<Checked<Optional>>>>;
/**
 * One of two shapes, by a field that is exactly true or exactly false.
 * @template Yes, No
 * @param {string} name
 * @param {Shape<Yes>} whenTrue
 * @param {Shape<No>} whenFalse
 * @returns {Shape<Yes | No>}
 */
export function either<Yes, No>(name: string, whenTrue: Shape<Yes>, whenFalse: Shape<No>): Shape<Yes | No>;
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
export class ShapeError extends Error {
}
/** @type {Shape<string>} */
export const text: Shape<string>;
/** @type {Shape<number>} */
export const number: Shape<number>;
/** @type {Shape<number>} */
export const count: Shape<number>;
/** @type {Shape<boolean>} */
export const boolean: Shape<boolean>;
/** @type {Shape<Record<string, unknown>>} */
export const anyObject: Shape<Record<string, unknown>>;
/**
 * Gives `value` back with its type, or throws a `ShapeError` that names `path`.
 */
export type Shape<T> = (value: unknown, path: string) => T;
export type Checked<Fields extends Record<string, Shape<unknown>>> = { [Name in keyof Fields]: ReturnType<Fields[Name]>; };
/**
 * The same type, shown by editors as one object.
 */
export type Flat<T> = { [Name in keyof T]: T[Name]; } & {};
