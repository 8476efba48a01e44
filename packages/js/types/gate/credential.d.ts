/**
 * @param {Visit} visit
 * @returns {Credential | Fault}
 */
export function findCredential({ method, url, header }: Visit): Credential | Fault;
/**
 * The earliest end of anything that the service may have admitted it on. It is read unchecked, so it means something
 * only once the service has admitted exactly this credential.
 * @param {Credential} credential
 * @returns {number} milliseconds since 1970, or 0 if it cannot be told
 */
export function endOf(credential: Credential): number;
/**
 * @typedef {object} Visit A request, from whichever kind of server.
 * @property {string} method
 * @property {string | undefined} url Whole, with the path as it was sent. Undefined if the request is malformed.
 * @property {(name: string) => string | undefined} header By lower-case name.
 */
/** @typedef {{ denial_code: string, denial_reason: string }} Fault */
export const NO_CREDENTIAL: Fault;
/**
 * A request, from whichever kind of server.
 */
export type Visit = {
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
export type Fault = {
    denial_code: string;
    denial_reason: string;
};
import type { Credential } from "../platform/platform.js";
