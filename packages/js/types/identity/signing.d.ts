/**
 * The text is built here, and not taken from the challenge's `sign`, so that no server chooses what the key signs.
 * @param {Identity} identity
 * @param {{ challenge_id: string, nonce: string }} challenge
 * @returns {Promise<string>}
 */
export function signChallenge(identity: Identity, { challenge_id, nonce }: {
    challenge_id: string;
    nonce: string;
}): Promise<string>;
/**
 * The headers of a signed request (Web Bot Auth). They cover its method, host and path.
 * @param {Identity} identity
 * @param {{ serviceUrl: string, method: string, url: string | URL, created?: number, nonce?: string }} request
 * @returns {Promise<{ "Signature-Agent": string, "Signature-Input": string, Signature: string }>}
 */
export function signRequest(identity: Identity, { serviceUrl, method, url, created, nonce }: {
    serviceUrl: string;
    method: string;
    url: string | URL;
    created?: number;
    nonce?: string;
}): Promise<{
    "Signature-Agent": string;
    "Signature-Input": string;
    Signature: string;
}>;
/**
 * The claims that every statement and assertion has. They work once.
 * @param {string} passportId
 * @param {string} audience
 */
export function statementClaims(passportId: string, audience: string): {
    aud: string;
    exp: number;
    jti: string;
    sub: string;
};
/**
 * A compact JWS.
 * @param {Identity} identity
 * @param {object} claims
 * @returns {Promise<string>}
 */
export function signStatement(identity: Identity, claims: object): Promise<string>;
import type { Identity } from "./identity.js";
