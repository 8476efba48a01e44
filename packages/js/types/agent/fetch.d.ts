/**
 * @typedef {object} Credential
 * @property {Record<string, string>} headers
 * @property {(refusal: Headers) => Promise<boolean>} replace Given a 401's headers: whether a new one is worth a try.
 */
/** @typedef {(method: string, url: URL, signal?: AbortSignal) => Promise<Credential>} CredentialSource */
/** @typedef {{ url: URL, method: string, headers: Headers, body: ArrayBuffer | null }} OutgoingRequest */
/**
 * Follows redirects itself, because the runtime's `fetch` would pass a signature's headers on to any origin.
 * @param {string} origin
 * @param {CredentialSource} credentialFor
 * @param {RetryLimits} limits for waiting out a gate's rate limit
 * @param {typeof fetch} [wrapped]
 * @returns {typeof fetch}
 */
export function fetchWithCredential(origin: string, credentialFor: CredentialSource, limits: RetryLimits, wrapped?: typeof fetch): typeof fetch;
export type Credential = {
    headers: Record<string, string>;
    /**
     * Given a 401's headers: whether a new one is worth a try.
     */
    replace: (refusal: Headers) => Promise<boolean>;
};
export type CredentialSource = (method: string, url: URL, signal?: AbortSignal) => Promise<Credential>;
export type OutgoingRequest = {
    url: URL;
    method: string;
    headers: Headers;
    body: ArrayBuffer | null;
};
import type { RetryLimits } from "../http/transport.js";
