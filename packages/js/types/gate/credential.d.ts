/**
 * @param {GateRequest} request
 * @returns {Credential | LocalDenial}
 */
export function findCredential({ method, url, header }: GateRequest): Credential | LocalDenial;
/**
 * The earliest expiry of the token and the signatures. It is read unverified, so it means something only once the
 * service has admitted exactly this credential.
 * @param {Credential} credential
 * @returns {number} milliseconds since 1970, or 0 if it cannot be told
 */
export function expiryOf(credential: Credential): number;
/**
 * @typedef {object} GateRequest A request, from whichever kind of server.
 * @property {string} method
 * @property {string | undefined} url Whole, with the path as it was sent. Undefined if the request is malformed.
 * @property {(name: string) => string | undefined} header By lower-case name.
 */
/** @typedef {{ denial_code: string, denial_reason: string }} LocalDenial */
export const NO_CREDENTIAL: LocalDenial;
/**
 * A request, from whichever kind of server.
 */
export type GateRequest = {
    method: string;
    /**
     * Whole, with the path as it was sent. Undefined if the request is malformed.
     */
    url: string | undefined;
    /**
     * By lower-case name.
     */
    header: (name: string) => string | undefined;
};
export type LocalDenial = {
    denial_code: string;
    denial_reason: string;
};
import type { Credential } from "../platform/platform.js";
