/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isObject(value: unknown): value is Record<string, unknown>;
/**
 * @param {RegExp} pattern
 * @param {string} wanted
 * @returns {Decoder<string>}
 */
export function matching(pattern: RegExp, wanted: string): Decoder<string>;
/**
 * @template {string | number | boolean} T
 * @param {T} constant
 * @returns {Decoder<T>}
 */
export function exactly<T extends string | number | boolean>(constant: T): Decoder<T>;
/**
 * A key of another type, such as RSA, has other fields. It is kept as it is.
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<T | Record<string, unknown>>}
 */
export function ifEd25519<T>(decoder: Decoder<T>): Decoder<T | Record<string, unknown>>;
/**
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<T | null>}
 */
export function nullable<T>(decoder: Decoder<T>): Decoder<T | null>;
/**
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<T | false>}
 */
export function falseOr<T>(decoder: Decoder<T>): Decoder<T | false>;
/**
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<T[]>}
 */
export function list<T>(decoder: Decoder<T>): Decoder<T[]>;
/**
 * An object with any keys, whose values have one type.
 * @template T
 * @param {Decoder<T>} decoder
 * @returns {Decoder<Record<string, T>>}
 */
export function record<T>(decoder: Decoder<T>): Decoder<Record<string, T>>;
/**
 * An optional field that is null is left out.
 * @template {Record<string, Decoder<unknown>>} Required
 * @template {Record<string, Decoder<unknown>>} [Optional={}]
 * @param {Required} required
 * @param {Optional} [optional]
 * @returns {Decoder<Flat<Decoded<Required> & Partial<Decoded<Optional>>>>}
 */
export function object<Required extends Record<string, Decoder<unknown>>, Optional extends Record<string, Decoder<unknown>> = {}>(required: Required, optional?: Optional): Decoder<Flat<Decoded<Required> & Partial<Decoded<Optional>>>>;
/**
 * One of two decoders, by a field that is exactly true or exactly false.
 * @template Yes, No
 * @param {string} name
 * @param {Decoder<Yes>} whenTrue
 * @param {Decoder<No>} whenFalse
 * @returns {Decoder<Yes | No>}
 */
export function either<Yes, No>(name: string, whenTrue: Decoder<Yes>, whenFalse: Decoder<No>): Decoder<Yes | No>;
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
export class DecodeError extends Error {
}
/** @type {Decoder<string>} */
export const text: Decoder<string>;
/** @type {Decoder<number>} */
export const number: Decoder<number>;
/** @type {Decoder<number>} */
export const count: Decoder<number>;
/** @type {Decoder<number>} */
export const integer: Decoder<number>;
/** @type {Decoder<unknown>} */
export const anything: Decoder<unknown>;
/** @type {Decoder<boolean>} */
export const boolean: Decoder<boolean>;
/** @type {Decoder<Record<string, unknown>>} */
export const anyObject: Decoder<Record<string, unknown>>;
export const passportId: Decoder<string>;
export const token: Decoder<string>;
export const apiKey: Decoder<string>;
export const denialCode: Decoder<string>;
/** The agent signs a challenge's id and nonce, so they must not be able to spell a statement or a request. */
export const signable: Decoder<string>;
/**
 * Gives `value` back with its type, or throws a `DecodeError` that names `path`.
 */
export type Decoder<T> = (value: unknown, path: string) => T;
export type Decoded<Fields extends Record<string, Decoder<unknown>>> = { [Name in keyof Fields]: ReturnType<Fields[Name]>; };
/**
 * The same type, shown by editors as one object.
 */
export type Flat<T> = { [Name in keyof T]: T[Name]; } & {};
