/**
 * @param {number} tries so far
 * @param {number} askedSeconds from `Retry-After`
 * @param {RetryLimits} limits
 * @returns {number | undefined} the wait before the next try, or undefined if there is to be none
 */
export function retryDelayMs(tries: number, askedSeconds: number, { attempts, longestWaitMs }: RetryLimits): number | undefined;
/**
 * @param {number} ms
 * @param {AbortSignal} [signal]
 * @returns {Promise<void>}
 */
export function sleep(ms: number, signal?: AbortSignal): Promise<void>;
/**
 * Whether the request was turned away before the service could act, so that any route may be tried again.
 * @param {unknown} error
 * @returns {boolean}
 */
export function wasNotProcessed(error: unknown): boolean;
export namespace DEFAULT_LIMITS {
    let timeoutMs: number;
    let attempts: number;
    let longestWaitMs: number;
}
/**
 * @typedef {object} Limits
 * @property {number} [timeoutMs] For each try, the body included. 10,000 unless set.
 * @property {number} [attempts] 3 unless set, and 1 turns retries off.
 * @property {number} [longestWaitMs] A longer `Retry-After` is not waited for. 5,000 unless set.
 */
/**
 * @typedef {object} Endpoint
 * @property {string | URL} url The service, such as `https://id.example.com`.
 * @property {typeof fetch} [fetch] Used in place of the global one, for a proxy or a test.
 */
/** @typedef {{ attempts: number, longestWaitMs: number }} RetryLimits */
/** @typedef {Endpoint & Limits} ConnectionOptions */
/** @typedef {Limits & { signal?: AbortSignal }} CallOptions */
/**
 * @template T
 * @typedef {object} Route
 * @property {"GET" | "POST"} method
 * @property {string} path It may have one parameter, written `{name}`.
 * @property {number} status The status of a success.
 * @property {boolean} idempotent Whether it may be sent again after a lost answer.
 * @property {"json" | "form"} [requestFormat]
 * @property {"envelope" | "json" | "text"} answerFormat An envelope is `{ "data": … }`.
 * @property {import("./decoding.js").Decoder<T>} decode
 */
/** @typedef {<T>(route: Route<T>, fields: object | undefined, options?: CallOptions) => Promise<T>} Call */
/**
 * @typedef {object} Message
 * @property {object} [fields] The body of a POST.
 * @property {unknown} [parameter] The value for the `{name}` in the path.
 * @property {Record<string, string>} [headers]
 */
export class Transport {
    /** @param {ConnectionOptions} options */
    constructor({ url, fetch, ...limits }: ConnectionOptions);
    /** The service's URL, with no final `/` or `/v1`. */
    get url(): string;
    /**
     * @template T
     * @param {Route<T>} route
     * @param {Message} message
     * @param {CallOptions} [options]
     * @returns {Promise<T>}
     */
    call<T>(route: Route<T>, message: Message, { signal, ...overrides }?: CallOptions): Promise<T>;
    #private;
}
export type Limits = {
    /**
     * For each try, the body included. 10,000 unless set.
     */
    timeoutMs?: number | undefined;
    /**
     * 3 unless set, and 1 turns retries off.
     */
    attempts?: number | undefined;
    /**
     * A longer `Retry-After` is not waited for. 5,000 unless set.
     */
    longestWaitMs?: number | undefined;
};
export type Endpoint = {
    /**
     * The service, such as `https://id.example.com`.
     */
    url: string | URL;
    /**
     * Used in place of the global one, for a proxy or a test.
     */
    fetch?: typeof fetch | undefined;
};
export type RetryLimits = {
    attempts: number;
    longestWaitMs: number;
};
export type ConnectionOptions = Endpoint & Limits;
export type CallOptions = Limits & {
    signal?: AbortSignal;
};
export type Route<T> = {
    method: "GET" | "POST";
    /**
     * It may have one parameter, written `{name}`.
     */
    path: string;
    /**
     * The status of a success.
     */
    status: number;
    /**
     * Whether it may be sent again after a lost answer.
     */
    idempotent: boolean;
    requestFormat?: "json" | "form" | undefined;
    /**
     * An envelope is `{ "data": … }`.
     */
    answerFormat: "envelope" | "json" | "text";
    decode: import("./decoding.js").Decoder<T>;
};
export type Call = <T>(route: Route<T>, fields: object | undefined, options?: CallOptions) => Promise<T>;
export type Message = {
    /**
     * The body of a POST.
     */
    fields?: object | undefined;
    /**
     * The value for the `{name}` in the path.
     */
    parameter?: unknown;
    headers?: Record<string, string> | undefined;
};
