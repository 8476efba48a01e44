// The local server's own routes.

import { ApiError } from "../../assets/pages/moltid.js";
import { serviceUrl } from "../../assets/pages/ui/deployment.js";
import { PlainError } from "../../assets/pages/ui/errors.js";

/** @import { Breakdown } from "../../assets/pages/moltid.js" */

const TIMEOUT_MS = 10_000;

/** @typedef {{ to: string, subject: string, text: string }} Mail */

/**
 * @typedef {object} LoggedRequest
 * @property {number} status
 * @property {string} route `unknown` for a path that is no route.
 * @property {string} [path] With a 404.
 * @property {string} [error_code]
 * @property {string} [denial_code]
 * @property {number} duration_ms
 */

/** @typedef {{ now: string, messages: Mail[], requests: LoggedRequest[], webhook_secret: string }} Activity */
/** @typedef {{ platform_id: string, name: string | null, status: string }} PlatformSummary */
/** @typedef {{ passport_id: string, trust_score: number, flagged: boolean, active: boolean }} PassportSummary */

/**
 * @typedef {object} Lists
 * @property {PlatformSummary[]} platforms
 * @property {PassportSummary[]} passports
 * @property {boolean} more_platforms
 * @property {boolean} more_passports
 */

/**
 * @typedef {object} PassportDetails
 * @property {boolean} active
 * @property {boolean} locked
 * @property {number} trust_score
 * @property {number} age_days
 * @property {Breakdown} trust_breakdown
 * @property {number} abuse_flags
 * @property {string | null} telegram
 * @property {{ platform: string, rating: number, counted: boolean }[]} ratings
 */

/**
 * @template T
 * @param {string} path
 * @param {object} [body] makes it a POST
 * @param {Record<string, string>} [headers]
 * @returns {Promise<T>}
 */
async function call(path, body, headers) {
  const post = body && { method: "POST", body: JSON.stringify(body), headers };
  let response;
  let answer;
  try {
    response = await fetch(new URL(path, serviceUrl), { ...post, signal: AbortSignal.timeout(TIMEOUT_MS) });
    answer = await response.json();
  } catch {
    throw new PlainError("The local server does not answer. Is it still running?");
  }
  if (answer.error) throw new ApiError(answer.error.message, { code: answer.error.code, status: response.status });
  return answer.data ?? answer;
}

/** @returns {Promise<Activity>} */
export function getActivity() {
  return call("dev/console");
}

/** @returns {Promise<Lists>} */
export function getLists() {
  return call("dev/lists");
}

/**
 * @param {string} passportId
 * @returns {Promise<PassportDetails>}
 */
export function getPassport(passportId) {
  return call("dev/passport", { passport_id: passportId });
}

/**
 * @param {number} seconds
 * @returns {Promise<{ now: string }>}
 */
export function advanceClock(seconds) {
  return call("dev/clock", { advance_seconds: seconds });
}

/**
 * Calls the webhook as Telegram would.
 * @param {object} update
 * @returns {Promise<{ text?: string }>} the bot's reply
 */
export async function sendUpdate(update) {
  const { webhook_secret: secret } = await getActivity();
  return call("v1/telegram/webhook", update, { "X-Telegram-Bot-Api-Secret-Token": secret });
}
