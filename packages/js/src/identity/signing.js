// Everything that an agent's key signs: work, requests and statements.

import { randomHex, toBase64, toBase64Url, utf8 } from "../encoding.js";
import { httpUrl } from "../options.js";

/** @import { Identity } from "./identity.js" */

const SIGNATURE_SECONDS = 60;
/** The service allows 5 minutes, so this leaves room for a clock that is wrong either way. */
const STATEMENT_SECONDS = 180;

/**
 * The text is built here, and not taken from the challenge's `sign`, so that no server chooses what the key signs.
 * @param {Identity} identity
 * @param {{ challenge_id: string, nonce: string }} challenge
 * @returns {Promise<string>}
 */
export async function signChallenge(identity, { challenge_id, nonce }) {
  return toBase64(await identity.sign(`moltid-solve:${challenge_id}:${nonce}`));
}

/**
 * The headers of a signed request (Web Bot Auth). They cover its method, host and path.
 * @param {Identity} identity
 * @param {{ serviceUrl: string, method: string, url: string | URL, created?: number, nonce?: string }} request
 * @returns {Promise<{ "Signature-Agent": string, "Signature-Input": string, Signature: string }>}
 */
export async function signRequest(
  identity,
  { serviceUrl, method, url, created = nowSeconds(), nonce = randomHex(16) },
) {
  if (typeof method !== "string" || !/^[A-Za-z-]+$/.test(method)) throw new TypeError("method must be an HTTP method");
  const { host, pathname } = httpUrl("url", url);
  const agent = `"${serviceUrl}/agents/${identity.passportId}/jwks.json"`;
  const parameters = [
    '("@method" "@authority" "@path" "signature-agent";key="sig1")',
    `created=${created}`,
    `expires=${created + SIGNATURE_SECONDS}`,
    `keyid="${identity.thumbprint}"`,
    'alg="ed25519"',
    `nonce="${nonce}"`,
    'tag="web-bot-auth"',
  ].join(";");
  const base = [
    `"@method": ${method.toUpperCase()}`,
    `"@authority": ${host}`,
    `"@path": ${pathname}`,
    `"signature-agent";key="sig1": ${agent}`,
    `"@signature-params": ${parameters}`,
  ].join("\n");
  return {
    "Signature-Agent": `sig1=${agent}`,
    "Signature-Input": `sig1=${parameters}`,
    Signature: `sig1=:${toBase64(await identity.sign(base))}:`,
  };
}

/**
 * The claims that every statement and assertion has. They work once.
 * @param {string} passportId
 * @param {string} audience
 */
export function statementClaims(passportId, audience) {
  return { aud: audience, exp: nowSeconds() + STATEMENT_SECONDS, jti: randomHex(16), sub: passportId };
}

/**
 * A compact JWS.
 * @param {Identity} identity
 * @param {object} claims
 * @returns {Promise<string>}
 */
export async function signStatement(identity, claims) {
  const message = [{ alg: "EdDSA" }, claims].map((part) => toBase64Url(utf8(JSON.stringify(part)))).join(".");
  return `${message}.${toBase64Url(await identity.sign(message))}`;
}

function nowSeconds() {
  return Math.floor(Date.now() / 1000);
}
