/**
 * @typedef {object} GateOptions
 * @property {Policy} [policy] Asked for on top of the platform's stored policy.
 * @property {string | URL} [origin] Where agents send their requests, if a proxy changes the host. For signatures.
 * @property {string} [rootPath] What a proxy takes off the start of each path, such as `/api`. For signatures.
 * @property {boolean} [allowPreflights] `protect` and `middleware` pass a CORS preflight to the app unchecked, with no
 *   agent and no query string. Its answer keeps only its status and its CORS headers. On unless set to false.
 * @property {number} [timeoutMs] For each of two tries. There is no second after a time-out or a lost answer. 2,500
 *   unless set.
 * @property {number} [cacheSeconds] Admits the same credential again for this long without asking, unless its tier
 *   has a limit. Off unless set.
 * @property {number} [outageSeconds] While the service is down, admits a credential that it admitted within this long.
 *   Off unless set. **This fails open**: an agent that was banned elsewhere since its last visit gets in.
 * @property {number} [maxEntries] How many admissions those two cache. 10,000 unless set.
 * @property {(denial: LoggedDenial) => void} [onDenial] Called with each denial, for your log or metrics.
 * @property {(error: unknown) => void} [onError] Called with why the service gave no decision. Logs it unless set.
 * @property {(warning: string) => void} [onWarning] Called with each warning about the set-up, once. Logs it unless set.
 */
/**
 * Safe to log: it has no credential, and no text that the caller chose.
 * @typedef {object} LoggedDenial
 * @property {string} denial_code
 * @property {string} [passport_id] Absent when the credential was missing or invalid.
 */
/** @typedef {{ allowed: true, agent: Admission, source: "service" | "cache" | "outage" }} Admitted */
/** @typedef {Admitted | Refusal} Verdict */
/** Asks the service about each request's bearer token or signature. */
export class Gate {
    /**
     * @param {Platform} platform flag, block and revoke through this same object, and the gate's cache is invalidated at once
     * @param {GateOptions} [options]
     */
    constructor(platform: Platform, options?: GateOptions);
    /**
     * Decides on a request, without reading its body. A failure is a refusal with status 503, and is not thrown.
     * @param {Request | NodeRequest} request
     * @returns {Promise<Verdict>}
     */
    check(request: Request | NodeRequest): Promise<Verdict>;
    /**
     * Wraps a function of a web `Request`, so that only admitted agents reach it. So does a CORS preflight, for
     * which `agent` is undefined, and whose answer keeps only its status and its CORS headers.
     * @template {Request} R
     * @template {unknown[]} Rest
     * @param {(request: R, agent: Admission, ...rest: Rest) => Response | Promise<Response>} handler
     * @returns {(request: R, ...rest: Rest) => Promise<Response>}
     */
    protect<R extends Request, Rest extends unknown[]>(handler: (request: R, agent: Admission, ...rest: Rest) => Response | Promise<Response>): (request: R, ...rest: Rest) => Promise<Response>;
    /**
     * Middleware for Express, Connect or `node:http`. It calls `next` for an admitted agent, who is in `request.moltid`,
     * and for a CORS preflight, which has none, and whose answer keeps only its status and its CORS headers. It answers
     * every other request itself.
     *
     * Node runs no middleware for a WebSocket: call this in the server's `upgrade` event too, with the socket.
     * @returns {(
     *   request: NodeRequest & { moltid?: Admission },
     *   response: NodeResponse | NodeSocket,
     *   next: () => void,
     * ) => Promise<void>}
     */
    middleware(): (request: NodeRequest & {
        moltid?: Admission;
    }, response: NodeResponse | NodeSocket, next: () => void) => Promise<void>;
    #private;
}
export type GateOptions = {
    /**
     * Asked for on top of the platform's stored policy.
     */
    policy?: Policy | undefined;
    /**
     * Where agents send their requests, if a proxy changes the host. For signatures.
     */
    origin?: string | URL | undefined;
    /**
     * What a proxy takes off the start of each path, such as `/api`. For signatures.
     */
    rootPath?: string | undefined;
    /**
     * `protect` and `middleware` pass a CORS preflight to the app unchecked, with no
     * agent and no query string. Its answer keeps only its status and its CORS headers. On unless set to false.
     */
    allowPreflights?: boolean | undefined;
    /**
     * For each of two tries. There is no second after a time-out or a lost answer. 2,500
     * unless set.
     */
    timeoutMs?: number | undefined;
    /**
     * Admits the same credential again for this long without asking, unless its tier
     * has a limit. Off unless set.
     */
    cacheSeconds?: number | undefined;
    /**
     * While the service is down, admits a credential that it admitted within this long.
     * Off unless set. **This fails open**: an agent that was banned elsewhere since its last visit gets in.
     */
    outageSeconds?: number | undefined;
    /**
     * How many admissions those two cache. 10,000 unless set.
     */
    maxEntries?: number | undefined;
    /**
     * Called with each denial, for your log or metrics.
     */
    onDenial?: ((denial: LoggedDenial) => void) | undefined;
    /**
     * Called with why the service gave no decision. Logs it unless set.
     */
    onError?: ((error: unknown) => void) | undefined;
    /**
     * Called with each warning about the set-up, once. Logs it unless set.
     */
    onWarning?: ((warning: string) => void) | undefined;
};
/**
 * Safe to log: it has no credential, and no text that the caller chose.
 */
export type LoggedDenial = {
    denial_code: string;
    /**
     * Absent when the credential was missing or invalid.
     */
    passport_id?: string | undefined;
};
export type Admitted = {
    allowed: true;
    agent: Admission;
    source: "service" | "cache" | "outage";
};
export type Verdict = Admitted | Refusal;
import type { NodeRequest } from "./request.js";
import type { Admission } from "../generated/models.js";
import type { NodeResponse } from "./node-response.js";
import type { NodeSocket } from "./node-response.js";
import { Platform } from "../platform/platform.js";
import type { Policy } from "../generated/models.js";
import type { Refusal } from "./verdicts.js";
