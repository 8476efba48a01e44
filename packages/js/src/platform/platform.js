// The client for the routes that take an API key. Most of its methods are generated, in generated/routes.js.

import { unverifiedClaims } from "../encoding.js";
import { UnexpectedAnswerError } from "../errors.js";
import { PlatformMethods, platformRoutes as routes } from "../generated/routes.js";
import { isObject } from "../http/decoding.js";
import { Transport } from "../http/transport.js";
import { API_KEY_FORM, readApiKey, readPassportId } from "../pasted-text.js";
import { followFeed, readFeed } from "./feed.js";
import { invalidationsOf } from "./invalidations.js";
import { decodeOwnerBlocks } from "./owner-blocks.js";

/** @import * as models from "../generated/models.js" */
/** @import { CallOptions, ConnectionOptions } from "../http/transport.js" */
/** @import { FeedStart, Polling } from "./feed.js" */

/** @typedef {{ limit?: number, cursor?: string | null }} Page */
/** @typedef {{ method: string, url: string, headers: Record<string, string> }} SignedRequest */
/** @typedef {{ passport_token: string } | { signed_request: SignedRequest, passport_token?: string }} Credential */

/** One platform, with one of its API keys. Every call can throw a `MoltIDError`. */
export class Platform extends PlatformMethods {
  #transport;
  #apiKey;
  #id;

  /** @param {ConnectionOptions & { apiKey: string }} options */
  constructor({ apiKey, ...connection }) {
    super((route, fields, options) => this.#call(route, fields, options));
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
   * `method` is that of the request that carried the token. Without it, a tier that limits writes counts the call.
   * @param {Credential & models.Policy & { method?: string }} fields
   * @param {CallOptions} [options]
   */
  verify(fields, options) {
    return this.#call(routes.verify, fields, options);
  }

  /**
   * Replaces your one rating of a passport. A deployment can refuse a flag on an agent that has not come to you, with
   * `not_a_visitor`. `passport_token` shows a visit that is too recent to have been counted. `block` needs no visit.
   * @override
   * @param {models.AttestRequest} fields
   * @param {CallOptions} [options]
   */
  async attest(fields, options) {
    const send = () => this.#call(routes.attest, fields, options);
    if (fields.rating === 1) return send();
    return invalidationsOf(this).during([readPassportId(fields.passport_id)], send);
  }

  /**
   * Revokes a token, and those scoped from it, for every platform. The agent can solve for another.
   * @override
   * @param {models.RevokeRequest} fields
   * @param {CallOptions} [options]
   */
  async revoke(fields, options) {
    const passportId = readPassportId(unverifiedClaims(fields.passport_token).sub);
    return invalidationsOf(this).during([passportId], () => this.#call(routes.revoke, fields, options));
  }

  /**
   * Keeps 1 to 50 passports out of this platform alone. `blocked: false` lets them back. `note` says why, in private.
   * `owner_ids`, such as `domain:example.com`, does the same for all of their agents, present and future.
   * @override
   * @param {models.BlockRequest} fields
   * @param {CallOptions} [options]
   */
  async block(fields, options) {
    const send = () => this.#call(routes.block, fields, options);
    if (fields.blocked === false) return send();
    // An owner's block concerns everyone: it follows the passports that it has lost, and their admissions do not name it.
    const named = fields.owner_ids ? undefined : fields.passport_ids;
    return invalidationsOf(this).during(Array.isArray(named) ? named.map(readPassportId) : undefined, send);
  }

  /**
   * Lets 1 to 50 passports, or owners, back in.
   * @param {{ passport_ids: string[] } | { owner_ids: string[] }} fields
   * @param {CallOptions} [options]
   */
  unblock(fields, options) {
    return this.block({ ...fields, blocked: false }, options);
  }

  /**
   * Page through the owners that this platform blocks.
   * @param {Page} [fields]
   * @param {CallOptions} [options]
   */
  ownerBlocks(fields, options) {
    return this.#call({ ...routes.blocks, decode: decodeOwnerBlocks }, { ...fields, owners: true }, options);
  }

  /**
   * Replaces each setting that is given, whole.
   * @override
   * @param {models.ConfigureRequest} fields
   * @param {CallOptions} [options]
   */
  async configure(fields, options) {
    checkConditions(fields.tiers);
    // Sent again after a lost answer, it could be refused for the version that its own first try made.
    const idempotent = fields.if_version === undefined;
    const send = () => this.#call({ ...routes.configure, idempotent }, fields, options);
    if (fields.policy === undefined && fields.tiers === undefined && fields.origins === undefined) return send();
    return invalidationsOf(this).during(undefined, send);
  }

  /**
   * Replaces this admin key. The object goes on with the new one; save it, since it is shown once.
   * @override
   * @param {models.RotateKeyRequest} [fields]
   * @param {CallOptions} [options]
   */
  async rotateKey(fields, options) {
    const rotated = await this.#call(routes.rotateKey, fields, options);
    this.#apiKey = rotated.api_key;
    return rotated;
  }

  /**
   * Every event after `cursor`, until it has caught up.
   * @param {FeedStart} [start]
   * @param {CallOptions} [options]
   */
  readEvents(start, options) {
    return readFeed((fields) => this.events(fields, options), start);
  }

  /**
   * As `readEvents`, and then asks again every `pollSeconds`, until `signal` aborts. It waits out temporary errors.
   * @param {FeedStart & Polling} [settings]
   * @param {CallOptions} [options]
   */
  followEvents(settings, options) {
    return followFeed((fields) => this.events(fields, options), settings, options?.signal);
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
   * @template T
   * @param {import("../http/transport.js").Route<T>} route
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
 * JSON leaves out what is undefined, so an unset variable would open a tier to everyone. The service checks the rest.
 * @param {unknown} tiers
 */
function checkConditions(tiers) {
  if (!Array.isArray(tiers)) return;
  for (const [index, tier] of tiers.entries()) {
    for (const [name, value] of Object.entries(isObject(tier?.when) ? tier.when : {})) {
      if (value === undefined) throw new TypeError(`tiers[${index}].when.${name} has no value`);
    }
  }
}

/**
 * Every page of a list, as in `for await (const { blocks } of pages((page) => platform.blocks(page)))`.
 * @template {{ next_cursor: string | null, has_more?: boolean }} T
 * @param {(page: Page) => Promise<T>} getPage
 * @returns {AsyncGenerator<T, void>}
 */
export async function* pages(getPage) {
  const cursors = new Set();
  let page = await getPage({ limit: 100 });
  yield page;
  // The feed's last page has a cursor too, for later events.
  while (page.next_cursor !== null && page.has_more !== false) {
    if (cursors.has(page.next_cursor)) throw new UnexpectedAnswerError("the service gave a next_cursor twice", 200);
    cursors.add(page.next_cursor);
    page = await getPage({ limit: 100, cursor: page.next_cursor });
    yield page;
  }
}
