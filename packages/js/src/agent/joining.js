// Joining an owner's account.

import { serviceRoutes } from "../generated/routes.js";
import { signStatement, statementClaims } from "../identity/signing.js";
import { normalize, readCredential } from "../pasted-text.js";

/** @import { Service } from "../http/service.js" */
/** @import { Identity } from "../identity/identity.js" */

/** @typedef {{ code: string, name: string | undefined }} Invitation */

/**
 * @param {string} source the argument or variable, for the error
 * @param {unknown} value
 * @returns {string}
 */
export function checkJoinCode(source, value) {
  const code = typeof value === "string" ? readCredential(value) : "";
  if (/^join_[a-z0-9-]+_[A-Za-z0-9]+$/.test(code)) return code;
  throw new TypeError(`${source} must be a code of the form join_<account>_<letters and digits>`);
}

/**
 * @param {string} source the argument or variable, for the error
 * @param {unknown} value
 * @returns {string | undefined} undefined for no name
 */
export function checkAgentName(source, value = "") {
  const name = typeof value === "string" ? normalize(value) : undefined;
  if (name === "") return undefined;
  if (name !== undefined && /^[a-z][a-z0-9-]{0,39}$/.test(name)) return name;
  throw new TypeError(`${source} must be 1 to 40 of a-z, 0-9 and -, and start with a letter`);
}

/**
 * @param {Service} service
 * @param {{ passportId: string, signer: Identity, invitation: Invitation }} request
 * @param {AbortSignal} [signal]
 */
export async function sendJoin(service, { passportId, signer, invitation: { code, name } }, signal) {
  const audience = service.url + serviceRoutes.join.path;
  const claims = { ...statementClaims(passportId, audience), join_code: code, ...(name && { name }) };
  return service.join({ statement: await signStatement(signer, claims) }, { signal });
}
