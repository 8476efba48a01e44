/**
 * @param {unknown} error
 * @param {...string} codes
 * @returns {boolean} whether the service refused with one of `codes`
 */
export function hasCode(error: unknown, ...codes: string[]): boolean;
/**
 * @param {unknown} error
 * @returns {error is MoltIDError}
 */
export function isTemporary(error: unknown): error is MoltIDError;
/** The base of every error of this package, except the `TypeError` for a bad argument. */
export class MoltIDError extends Error {
    /** Whether the same call might succeed later. */
    temporary: boolean;
}
/** The service refused the request, or said that it is busy or failing. */
export class ApiError extends MoltIDError {
    /**
     * @param {string} message
     * @param {{ code: string, status: number, retryAfter?: number, requestId?: string, denialCode?: string }} details
     */
    constructor(message: string, { code, status, retryAfter, requestId, denialCode }: {
        code: string;
        status: number;
        retryAfter?: number;
        requestId?: string;
        denialCode?: string;
    });
    /** Such as `invalid_api_key`. Later releases of the service may add codes. */
    code: string;
    /** The HTTP status. */
    status: number;
    /** The seconds that the service asked the caller to wait. */
    retryAfter: number | undefined;
    /** Finds the request in the service's log. */
    requestId: string | undefined;
    /** Why the gate denied an OAuth client, when `code` is `unauthorized_client`. */
    denialCode: string | undefined;
}
/** No whole answer came back. Unless `reason` is `unreachable`, the service may have acted on the request. */
export class ConnectionError extends MoltIDError {
    /**
     * @param {string} message
     * @param {"unreachable" | "timeout" | "lost"} reason
     */
    constructor(message: string, reason: "unreachable" | "timeout" | "lost");
    reason: "unreachable" | "timeout" | "lost";
}
/** Something answered, but not as MoltID does: a redirect, a web page, a huge body or a field of the wrong type. */
export class UnexpectedAnswerError extends MoltIDError {
    /**
     * @param {string} message
     * @param {number} status
     */
    constructor(message: string, status: number);
    /** The HTTP status. */
    status: number;
}
/** A key could not be found, read or saved. */
export class IdentityError extends MoltIDError {
}
/** A request is not a delivery that the service has just signed. Answer it with a 400, and do nothing else. */
export class WebhookError extends MoltIDError {
    /**
     * @param {string} message
     * @param {"headers" | "timestamp" | "signature" | "body"} reason
     */
    constructor(message: string, reason: "headers" | "timestamp" | "signature" | "body");
    reason: "headers" | "timestamp" | "signature" | "body";
}
/** A challenge asked for unknown work, or for more than this machine could do before it expired. */
export class WorkError extends MoltIDError {
}
