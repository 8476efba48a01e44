// Changing a passport's working key and its guardian.

import { hasCode, UnexpectedAnswerError } from "../errors.js";
import { serviceRoutes } from "../generated/routes.js";
import { Identity } from "../identity/identity.js";
import { signStatement, statementClaims } from "../identity/signing.js";

/** @import { Service } from "../http/service.js" */

/**
 * A recovery key, the linked Telegram account, or null for none. Take the handle from the owner and never from the
 * service, since a stolen token can change the link.
 * @typedef {Identity | { telegram: string } | null} Guardian
 */

/**
 * Where an agent keeps its key, so that no failure during a change leaves it without one that works.
 * @typedef {object} KeyStore
 * @property {(passportId: string) => Promise<Identity>} begin Saves a new key, or gives the one of an unfinished try.
 * @property {(next: Identity) => Promise<void>} finish Makes it the stored key, once the service has accepted it.
 * @property {(next: Identity) => Promise<void>} setAside Stops offering it, once the service has refused it for good.
 * @property {(service: Service) => Promise<Identity>} load Gives the stored key, after any change that was cut short.
 */

/**
 * It is safe to repeat with the same keys.
 * @param {Service} service
 * @param {Identity} signer the working key or the recovery key
 * @param {Identity} next the new key, under the passport's id
 * @param {AbortSignal} [signal]
 */
export async function sendNewKey(service, signer, next, signal) {
  const audience = service.url + serviceRoutes.rotateAgentKey.path;
  const claims = { ...statementClaims(next.passportId, audience), new_key: next.publicKey };
  const statement = await signStatement(signer, claims);
  const proof = await signStatement(next, claims);
  const changed = await service.rotateAgentKey({ statement, proof }, { signal });
  if (changed.public_key !== next.publicKey || changed.passport_id !== next.passportId) {
    throw new UnexpectedAnswerError(`${service.url} confirmed another key than was sent`, 200);
  }
  return changed;
}

/**
 * @param {Service} service
 * @param {{ passportId: string, signer: Identity, guardian: Guardian }} change
 * @param {AbortSignal} [signal]
 */
export async function sendGuardian(service, { passportId, signer, guardian }, signal) {
  const audience = service.url + serviceRoutes.guardian.path;
  const claims = { ...statementClaims(passportId, audience), guardian: guardianClaim(guardian) };
  const statement = await signStatement(signer, claims);
  const proof = guardian instanceof Identity ? await signStatement(guardian, claims) : undefined;
  return service.guardian({ statement, proof }, { signal });
}

/**
 * Asks for a challenge, which a changed key gets only while it is the working key.
 * @param {Service} service
 * @param {Identity} next
 * @returns {Promise<boolean>}
 */
export async function hasBecomeWorkingKey(service, next) {
  try {
    await service.challenge({ public_key: next.publicKey, passport_id: next.passportId });
    return next.keyChanged;
  } catch (error) {
    if (hasCode(error, "passport_id_mismatch")) return false;
    throw error;
  }
}

/**
 * @param {Guardian} guardian
 * @returns {object | null}
 */
function guardianClaim(guardian) {
  if (guardian === null) return null;
  if (guardian instanceof Identity) return { public_key: guardian.publicKey };
  if (typeof guardian?.telegram === "string") return { telegram: guardian.telegram };
  throw new TypeError("guardian must be an Identity, { telegram: handle } or null");
}
