// The package's errors. None holds a key or a token.

/** The base of every error of this package, except the `TypeError` for a bad argument. */
export class MoltIDError extends Error {
  /** @override */
  name = "MoltIDError";
  /** Whether the same call might succeed later. */
  temporary = false;
}

/** The service refused the request, or said that it is busy or failing. */
export class ApiError extends MoltIDError {
  /** @override */
  name = "ApiError";

  /**
   * @param {string} message
   * @param {{ code: string, status: number, retryAfter?: number, requestId?: string, denialCode?: string }} details
   */
  constructor(message, { code, status, retryAfter, requestId, denialCode }) {
    super(message);
    /** Such as `invalid_api_key`. Later releases of the service may add codes. */
    this.code = code;
    /** The HTTP status. */
    this.status = status;
    /** The seconds that the service asked the caller to wait. */
    this.retryAfter = retryAfter;
    /** Finds the request in the service's log. */
    this.requestId = requestId;
    /** Why the gate denied an OAuth client, when `code` is `unauthorized_client`. */
    this.denialCode = denialCode;
    // A 501 is a feature that is turned off, and stays off.
    this.temporary = status === 429 || (status >= 500 && status !== 501);
  }
}

/** No whole answer came back. Unless `reason` is `unreachable`, the service may have acted on the request. */
export class ConnectionError extends MoltIDError {
  /** @override */
  name = "ConnectionError";

  /**
   * @param {string} message
   * @param {"unreachable" | "timeout" | "lost"} reason
   */
  constructor(message, reason) {
    super(message);
    this.reason = reason;
    this.temporary = true;
  }
}

/** Something answered, but not as MoltID does: a redirect, a web page, a huge body or a field of the wrong type. */
export class UnexpectedAnswerError extends MoltIDError {
  /** @override */
  name = "UnexpectedAnswerError";

  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    /** The HTTP status. */
    this.status = status;
  }
}

/** A key could not be found, read or saved. */
export class IdentityError extends MoltIDError {
  /** @override */
  name = "IdentityError";
}

/** A request is not a delivery that the service has just signed. Answer it with a 400, and do nothing else. */
export class WebhookError extends MoltIDError {
  /** @override */
  name = "WebhookError";

  /**
   * @param {string} message
   * @param {"headers" | "timestamp" | "signature" | "body"} reason
   */
  constructor(message, reason) {
    super(message);
    this.reason = reason;
  }
}

/** A challenge asked for unknown work, or for more than this machine could do before it expired. */
export class WorkError extends MoltIDError {
  /** @override */
  name = "WorkError";
}

/**
 * @param {unknown} error
 * @param {...string} codes
 * @returns {boolean} whether the service refused with one of `codes`
 */
export function hasCode(error, ...codes) {
  return error instanceof ApiError && codes.includes(error.code);
}

/**
 * @param {unknown} error
 * @returns {error is MoltIDError}
 */
export function isTemporary(error) {
  return error instanceof MoltIDError && error.temporary;
}
