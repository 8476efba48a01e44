// The 401, 403, 429 and 503 responses of a gate. A denial is the same as at forward auth.

import { DENIAL_STATUSES } from "../generated/codes.js";

/** @import { Denial } from "../generated/models.js" */

const COMMON_HEADERS = {
  "content-type": "application/json",
  "cache-control": "no-store",
  // Without these, an agent in a web page could not read why it was refused.
  "access-control-allow-origin": "*",
  "access-control-expose-headers": "WWW-Authenticate, X-MoltID-Denial-Code, Retry-After",
};

/**
 * @typedef {object} Refusal The response to send, and why.
 * @property {false} allowed
 * @property {401 | 403 | 429 | 503} status 401 if another credential could help, 429 if waiting could, and 503 if
 *   there is no decision.
 * @property {Record<string, string>} headers
 * @property {string} body JSON
 * @property {Denial} [denial] For a 401, a 403 or a 429.
 * @property {unknown} [error] For a 503.
 */

/**
 * @param {Denial} denial
 * @param {{ serviceUrl: string, platformId: string, hadToken: boolean }} context
 * @returns {Refusal}
 */
export function denied(denial, { serviceUrl, platformId, hadToken }) {
  // Warnings are about the platform's policy, and are not for the agent.
  const data = { ...denial, warnings: undefined };
  /** @type {Record<string, string>} */
  const headers = { ...COMMON_HEADERS, "x-moltid-denial-code": denial.denial_code };
  // A code from a later service is a 403.
  const status = DENIAL_STATUSES.get(denial.denial_code) ?? 403;
  if (status === 429) headers["retry-after"] = String(denial.retry_in || 1);
  if (status !== 401) return { allowed: false, status, headers, body: JSON.stringify({ data }), denial };
  const realm = `Bearer realm="${platformId}"`;
  const challenge = hadToken ? `${realm}, error="invalid_token"` : realm;
  return {
    allowed: false,
    status: 401,
    headers: { ...headers, "www-authenticate": challenge },
    body: JSON.stringify({ data: { ...data, enrol: `${serviceUrl}/skill.md` } }),
    denial,
  };
}

/**
 * @param {unknown} error
 * @returns {Refusal}
 */
export function undecided(error) {
  const body = { error: { code: "unavailable", message: "Your passport could not be checked. Try again shortly." } };
  const headers = { ...COMMON_HEADERS, "retry-after": "1" };
  return { allowed: false, status: 503, headers, body: JSON.stringify(body), error };
}
