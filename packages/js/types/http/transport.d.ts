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
 * @property {number} [longestWaitMs] A longer `Retry-After` is an error, and is not waited for. 5,000 unless set.
 */
/**
 * @typedef {object} Endpoint
 * @property {string | URL} url The service, such as `https://id.example.com`.
 * @property {typeof fetch} [fetch] Used in place of the global one, for a proxy or a test.
 */
/** @typedef {Endpoint & Limits} ConnectionOptions */
/** @typedef {Limits & { signal?: AbortSignal }} CallOptions */
/**
 * @typedef {object} Message
 * @property {object} [fields] The body of a POST.
 * @property {string} [parameter] The value for the `{name}` in the path.
 * @property {Record<string, string>} [headers]
 */
export class Transport {
    /** @param {ConnectionOptions} options */
    constructor({ url, fetch, ...limits }: ConnectionOptions);
    /** The service's URL, with no final `/` or `/v1`. */
    get url(): string;
    /**
     * @template T
     * @param {import("../routes.js").Route<T>} route
     * @param {Message} message
     * @param {CallOptions} [options]
     * @returns {Promise<T>}
     */
    call<T>(route: import("../routes.js").Route<T>, message: Message, { signal, ...overrides }?: CallOptions): Promise<T>;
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
     * A longer `Retry-After` is an error, and is not waited for. 5,000 unless set.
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
export type ConnectionOptions = Endpoint & Limits;
export type CallOptions = Limits & {
    signal?: AbortSignal;
};
export type Message = {
    /**
     * The body of a POST.
     */
    fields?: object | undefined;
    /**
     * The value for the `{name}` in the path.
     */
    parameter?: string | undefined;
    headers?: Record<string, string> | undefined;
};
