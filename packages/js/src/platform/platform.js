// A platform's calls. Fields and answers have the API's own names.

import { unverifiedClaims } from "../encoding.js";
import { UnexpectedAnswerError } from "../errors.js";
import { Transport } from "../http/transport.js";
import { API_KEY_FORM, readApiKey, readPassportId } from "../pasted-text.js";
import { platformRoutes as routes } from "../routes.js";
import { invalidationsOf } from "./invalidations.js";

/** @import { CallOptions, ConnectionOptions } from "../http/transport.js" */

/** @typedef {"gate" | "moderate" | "admin"} Role */
/** @typedef {{ limit?: number, cursor?: string | null }} Page */
/** @typedef {{ method: string, url: string, headers: Record<string, string> }} SignedRequest */

/**
 * @typedef {object} PassportPolicy What a gate asks of a passport.
 * @property {number} [min_trust] At least this score, from 0 to 100.
 * @property {number} [min_age_days] This many whole days since the first solve.
 * @property {number} [min_positive_ratings] This many platforms whose rating is +1.
 * @property {string[]} [require_linked] `["telegram"]`: an account that vouches for the passport.
 * @property {string[]} [trusted_platforms] Only these platforms' ratings and flags count, and yours.
 */

/**
 * @typedef {object} CredentialPolicy What a gate asks of the credential.
 * @property {boolean} [require_audience] A token that is scoped to you, or a signature.
 * @property {boolean} [require_signature] A signed request, and no token.
 */

/** @typedef {PassportPolicy & CredentialPolicy} Policy */
/** @typedef {{ passport_token: string } | { signed_request: SignedRequest, passport_token?: string }} Credential */

/**
 * @typedef {object} Rating
 * @property {string} passport_id
 * @property {-1 | 0 | 1} rating 1 gives 5 points, -1 flags the passport, and 0 withdraws your rating.
 * @property {string} [public_reason] The agent and other platforms can read it while the flag counts.
 * @property {string} [reason] For the operator's audit log.
 * @property {Record<string, unknown>} [metadata] Only you can read it.
 */

/**
 * @typedef {object} SettingsChange Each field that is given is replaced whole.
 * @property {Policy} [policy]
 * @property {string[]} [origins]
 * @property {{ description: string, url: string } | false} [listing] `false` leaves the directory.
 * @property {number} [if_version] The `settings_version` that you read. If it is stale, the call is refused with
 *   `settings_changed`.
 */

/** One platform, with one of its API keys. Every call can throw a `MoltIDError`. */
export class Platform {
  #transport;
  #apiKey;
  #id;

  /** @param {ConnectionOptions & { apiKey: string }} options */
  constructor({ apiKey, ...connection }) {
    this.#transport = new Transport(connection);
    const key = readApiKey(apiKey);
    if (!key) throw new TypeError(`apiKey must be a key of the form ${API_KEY_FORM}`);
    this.#apiKey = key.apiKey;
    this.#id = key.platformId;
  }

  /** The platform's id, which agents give as the audience. */
  get id() {
    return this.#id;
  }

  /** The service's URL. */
  get url() {
    return this.#transport.url;
  }

  /**
   * Decides on a token or a signed request. A denial is an answer, not an error: look at `allowed`.
   * @param {Credential & Policy} fields
   * @param {CallOptions} [options]
   */
  verify(fields, options) {
    return this.#call(routes.verify, fields, options);
  }

  /**
   * Decides on a known member. An id is public, so this proves nothing about who is calling.
   * @param {{ passport_id: string } & PassportPolicy} fields
   * @param {CallOptions} [options]
   */
  lookup(fields, options) {
    return this.#call(routes.lookup, fields, options);
  }

  /**
   * Replaces your one rating of a passport.
   * @param {Rating} fields
   * @param {CallOptions} [options]
   */
  async attest(fields, options) {
    const send = () => this.#call(routes.attest, fields, options);
    if (fields.rating === 1) return send();
    return invalidationsOf(this).during([readPassportId(fields.passport_id)], send);
  }

  /**
   * A page of your own ratings.
   * @param {Page & { passport_id?: string }} [fields]
   * @param {CallOptions} [options]
   */
  attestations(fields, options) {
    return this.#call(routes.attestations, fields, options);
  }

  /**
   * Revokes a token, and those scoped from it, for every platform. The agent can solve for another.
   * @param {{ passport_token: string, reason?: string }} fields
   * @param {CallOptions} [options]
   */
  async revoke(fields, options) {
    const passportId = readPassportId(unverifiedClaims(fields.passport_token).sub);
    return invalidationsOf(this).during([passportId], () => this.#call(routes.revoke, fields, options));
  }

  /**
   * A page of the flags that count against a passport. Their reasons are other platforms' text.
   * @param {Page & { passport_id: string }} fields
   * @param {CallOptions} [options]
   */
  flags(fields, options) {
    return this.#call(routes.flags, fields, options);
  }

  /**
   * A page of the open appeals against your flags. Their text is the agents' own.
   * @param {Page} [fields]
   * @param {CallOptions} [options]
   */
  appeals(fields, options) {
    return this.#call(routes.appeals, fields, options);
  }

  /**
   * Upholds your flag, or lifts it.
   * @param {{ passport_id: string, uphold: boolean, answer?: string }} fields
   * @param {CallOptions} [options]
   */
  answerAppeal(fields, options) {
    return this.#call(routes.answerAppeal, fields, options);
  }

  /**
   * Keeps 1 to 50 passports out of this platform alone. `blocked: false` lets them back.
   * @param {{ passport_ids: string[], blocked?: boolean }} fields
   * @param {CallOptions} [options]
   */
  async block(fields, options) {
    const send = () => this.#call(routes.block, fields, options);
    if (fields.blocked === false) return send();
    const passportIds = Array.isArray(fields.passport_ids) ? fields.passport_ids.map(readPassportId) : undefined;
    return invalidationsOf(this).during(passportIds, send);
  }

  /**
   * A page of your blocks.
   * @param {Page} [fields]
   * @param {CallOptions} [options]
   */
  blocks(fields, options) {
    return this.#call(routes.blocks, fields, options);
  }

  /**
   * A page of the platforms that have listed themselves. Only `email_domain` is proven.
   * @param {Page} [fields]
   * @param {CallOptions} [options]
   */
  directory(fields, options) {
    return this.#call(routes.directory, fields, options);
  }

  /**
   * The platform's settings, this key's role, and for an admin the keys.
   * @param {CallOptions} [options]
   */
  me(options) {
    return this.#call(routes.me, {}, options);
  }

  /**
   * @param {SettingsChange} fields
   * @param {CallOptions} [options]
   */
  async configure(fields, options) {
    // Sent again after a lost answer, it could be refused for the version that its own first try made.
    const repeat = fields.if_version === undefined ? "safe" : "unsafe";
    const send = () => this.#call({ ...routes.configure, repeat }, fields, options);
    if (fields.policy === undefined && fields.origins === undefined) return send();
    return invalidationsOf(this).during(undefined, send);
  }

  /**
   * Replaces this admin key. The object goes on with the new one; save it, since it is shown once.
   * @param {{ grace_seconds?: number, retire_old_keys?: boolean }} [fields]
   * @param {CallOptions} [options]
   */
  async rotateKey(fields, options) {
    const rotated = await this.#call(routes.rotateKey, fields, options);
    this.#apiKey = rotated.api_key;
    return rotated;
  }

  /**
   * Makes a named key, which is shown once.
   * @param {{ name: string, role: Role }} fields
   * @param {CallOptions} [options]
   */
  createKey(fields, options) {
    return this.#call(routes.createKey, fields, options);
  }

  /**
   * @param {{ name: string }} fields
   * @param {CallOptions} [options]
   */
  deleteKey(fields, options) {
    return this.#call(routes.deleteKey, fields, options);
  }

  /**
   * Mails one code to the present address and one to the new, for `confirmContact`.
   * @param {{ contact_email: string }} fields
   * @param {CallOptions} [options]
   */
  changeContact(fields, options) {
    return this.#call(routes.changeContact, fields, options);
  }

  /**
   * @param {{ old_code: string, new_code: string }} fields
   * @param {CallOptions} [options]
   */
  confirmContact(fields, options) {
    return this.#call(routes.confirmContact, fields, options);
  }

  /**
   * Asks about a token as a proxy does, under the stored policy alone.
   * @param {{ passport_token: string }} fields
   * @param {CallOptions} [options]
   */
  async forwardAuth({ passport_token }, options) {
    // The runtime's own error for a bad header would quote the token.
    if (!/^[!-~]*$/.test(passport_token)) throw new TypeError("passport_token must be ASCII with no white space");
    const headers = { "x-moltid-key": this.#apiKey, authorization: `Bearer ${passport_token}` };
    return this.#transport.call(routes.forwardAuth, { parameter: this.#id, headers }, options);
  }

  /**
   * The gate as OAuth token introspection: look at `active`.
   * @param {{ token: string }} fields
   * @param {CallOptions} [options]
   */
  introspect(fields, options) {
    return this.#call(routes.introspect, fields, options);
  }

  /**
   * @template T
   * @param {import("../routes.js").Route<T>} route
   * @param {object | undefined} fields
   * @param {CallOptions | undefined} options
   * @returns {Promise<T>}
   */
  #call(route, fields, options) {
    const headers = { authorization: `Bearer ${this.#apiKey}` };
    return this.#transport.call(route, { fields, headers, parameter: this.#id }, options);
  }
}

/**
 * Every page of a list, as in `for await (const { blocks } of pages((page) => platform.blocks(page)))`.
 * @template {{ next_cursor: string | null }} T
 * @param {(page: Page) => Promise<T>} getPage
 * @returns {AsyncGenerator<T, void>}
 */
export async function* pages(getPage) {
  const cursors = new Set();
  let page = await getPage({ limit: 100 });
  yield page;
  while (page.next_cursor !== null) {
    if (cursors.has(page.next_cursor)) throw new UnexpectedAnswerError("the service gave a next_cursor twice", 200);
    cursors.add(page.next_cursor);
    page = await getPage({ limit: 100, cursor: page.next_cursor });
    yield page;
  }
}
