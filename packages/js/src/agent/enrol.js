// Enrolment: gets a challenge, solves its proof of work, and signs it to get a token.

import { ApiError, hasCode, isTemporary } from "../errors.js";
import { sleep, wasNotProcessed } from "../http/transport.js";
import { signChallenge } from "../identity/signing.js";
import { toCachedToken } from "./token-slot.js";
import { solve } from "./work.js";

/** @import { Identity } from "../identity/identity.js" */
/** @import { Service } from "../http/service.js" */

/**
 * A solve that gets no answer may have spent its challenge, so each try starts from a new one.
 * @param {Service} service
 * @param {Identity} identity
 * @param {{ signal: AbortSignal, attempts: number, longestWaitMs: number }} options
 * @returns {Promise<import("./token-slot.js").CachedToken>}
 */
export async function enrol(service, identity, { signal, attempts, longestWaitMs }) {
  const passport_id = identity.passportId;
  for (let tries = 1; ; tries++) {
    const challenge = await service.challenge({ public_key: identity.publicKey, passport_id }, { signal, attempts });
    const pow_solution = await solve(challenge, signal);
    const signature = await signChallenge(identity, challenge);
    const work = { challenge_id: challenge.challenge_id, passport_id, pow_solution, signature };
    try {
      return toCachedToken(await service.solve(work, { signal, attempts }));
    } catch (error) {
      // A solve that was turned away has had all its tries already, with the same challenge.
      const mayBeSpent = isTemporary(error) && !wasNotProcessed(error);
      const mayRepeat = mayBeSpent || hasCode(error, "challenge_expired");
      const askedMs = error instanceof ApiError ? (error.retryAfter ?? 0) * 1000 : 0;
      if (!mayRepeat || tries >= attempts || askedMs > longestWaitMs) throw error;
      await sleep(askedMs, signal);
    }
  }
}
