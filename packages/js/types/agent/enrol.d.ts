/** @import { Identity } from "../identity/identity.js" */
/** @import { Service } from "../http/service.js" */
/**
 * A solve that gets no answer may have spent its challenge, so each try starts from a new one.
 * @param {Service} service
 * @param {Identity} identity
 * @param {{ signal: AbortSignal, attempts: number, longestWaitMs: number }} options
 * @returns {Promise<import("./token-slot.js").CachedToken>}
 */
export function enrol(service: Service, identity: Identity, { signal, attempts, longestWaitMs }: {
    signal: AbortSignal;
    attempts: number;
    longestWaitMs: number;
}): Promise<import("./token-slot.js").CachedToken>;
import type { Service } from "../http/service.js";
import type { Identity } from "../identity/identity.js";
