// The calls that take no API key. Fields and answers have the API's own names.

import { serviceRoutes as routes } from "../routes.js";
import { Transport } from "./transport.js";

/** @import { CallOptions, ConnectionOptions } from "./transport.js" */

/** @typedef {{ passport_token: string }} TokenFields */

/** One deployment of MoltID: registration, its documents, and the bare routes under `Agent`. */
export class Service {
  #transport;

  /** @param {ConnectionOptions} options */
  constructor(options) {
    this.#transport = new Transport(options);
  }

  /** The service's URL, with no final `/` or `/v1`. */
  get url() {
    return this.#transport.url;
  }

  /**
   * Mails the code that registers a platform, or with `recover` the one that replaces its keys.
   * @param {{ name: string, contact_email: string, recover?: boolean }} fields
   * @param {CallOptions} [options]
   */
  requestOtp(fields, options) {
    return this.#transport.call(routes.requestOtp, { fields }, options);
  }

  /**
   * Trades a mailed code for an API key, which is shown once.
   * @param {{ platform_id: string, otp: string }} fields
   * @param {CallOptions} [options]
   */
  verifyOtp(fields, options) {
    return this.#transport.call(routes.verifyOtp, { fields }, options);
  }

  /**
   * Asks for work.
   * @param {{ public_key: string, passport_id: string }} fields
   * @param {CallOptions} [options]
   */
  challenge(fields, options) {
    return this.#transport.call(routes.challenge, { fields }, options);
  }

  /**
   * Trades signed work for a token.
   * @param {{ challenge_id: string, passport_id: string, pow_solution: string, signature: string }} fields
   * @param {CallOptions} [options]
   */
  solve(fields, options) {
    return this.#transport.call(routes.solve, { fields }, options);
  }

  /**
   * What a gate with no options would say: look at `valid`.
   * @param {TokenFields} fields
   * @param {CallOptions} [options]
   */
  verifyToken(fields, options) {
    return this.#transport.call(routes.verifyToken, { fields }, options);
  }

  /**
   * Earns 0.1 points, once an interval.
   * @param {TokenFields} fields
   * @param {CallOptions} [options]
   */
  heartbeat(fields, options) {
    return this.#transport.call(routes.heartbeat, { fields }, options);
  }

  /**
   * Gets a token that only one platform accepts.
   * @param {TokenFields & { audience: string }} fields
   * @param {CallOptions} [options]
   */
  scopeToken(fields, options) {
    return this.#transport.call(routes.scopeToken, { fields }, options);
  }

  /**
   * Revokes every token and link code of the passport so far.
   * @param {TokenFields} fields
   * @param {CallOptions} [options]
   */
  revokeTokens(fields, options) {
    return this.#transport.call(routes.revokeTokens, { fields }, options);
  }

  /**
   * Gets the code that the owner sends to the bot.
   * @param {TokenFields & { telegram_handle: string }} fields
   * @param {CallOptions} [options]
   */
  telegramConnect(fields, options) {
    return this.#transport.call(routes.telegramConnect, { fields }, options);
  }

  /**
   * Whether the owner has sent the latest code.
   * @param {TokenFields} fields
   * @param {CallOptions} [options]
   */
  telegramVerify(fields, options) {
    return this.#transport.call(routes.telegramVerify, { fields }, options);
  }

  /**
   * A page of the flags on the token's passport, with their appeals.
   * @param {TokenFields & import("../platform/platform.js").Page} fields
   * @param {CallOptions} [options]
   */
  agentFlags(fields, options) {
    return this.#transport.call(routes.agentFlags, { fields }, options);
  }

  /**
   * Appeals one platform's flag.
   * @param {TokenFields & { platform_id: string, text: string }} fields
   * @param {CallOptions} [options]
   */
  appeal(fields, options) {
    return this.#transport.call(routes.appeal, { fields }, options);
  }

  /**
   * Replaces a passport's working key.
   * @param {{ statement: string, proof: string }} fields
   * @param {CallOptions} [options]
   */
  rotateAgentKey(fields, options) {
    return this.#transport.call(routes.rotateAgentKey, { fields }, options);
  }

  /**
   * Names or removes a passport's guardian.
   * @param {{ statement: string, proof?: string }} fields
   * @param {CallOptions} [options]
   */
  guardian(fields, options) {
    return this.#transport.call(routes.guardian, { fields }, options);
  }

  /**
   * Trades a signed assertion for an OAuth access token from a platform's issuer.
   * @param {{ platform_id: string, client_assertion: string, resource?: string, scope?: string }} fields
   * @param {CallOptions} [options]
   */
  accessToken({ platform_id, ...given }, options) {
    const fields = {
      grant_type: "client_credentials",
      client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
      ...given,
    };
    return this.#transport.call(routes.accessToken, { parameter: platform_id, fields }, options);
  }

  /**
   * A platform's OAuth issuer (RFC 8414).
   * @param {{ platform_id: string }} fields
   * @param {CallOptions} [options]
   */
  issuerMetadata({ platform_id }, options) {
    return this.#transport.call(routes.issuerMetadata, { parameter: platform_id }, options);
  }

  /**
   * What an issuer tells a client that looks for a browser flow: there is none, and how agents get tokens.
   * @param {{ platform_id: string }} fields
   * @param {CallOptions} [options]
   */
  authorize({ platform_id }, options) {
    return this.#transport.call(routes.authorize, { parameter: platform_id }, options);
  }

  /**
   * A passport's working key.
   * @param {{ passport_id: string }} fields
   * @param {CallOptions} [options]
   */
  agentJwks({ passport_id }, options) {
    return this.#transport.call(routes.agentJwks, { parameter: passport_id }, options);
  }

  /**
   * The keys that verify tokens.
   * @param {CallOptions} [options]
   */
  jwks(options) {
    return this.#transport.call(routes.jwks, {}, options);
  }

  /**
   * Whether the service answers. It does not read the table.
   * @param {CallOptions} [options]
   */
  health(options) {
    return this.#transport.call(routes.health, {}, options);
  }

  /**
   * The OpenAPI file.
   * @param {CallOptions} [options]
   */
  openApi(options) {
    return this.#transport.call(routes.openApi, {}, options);
  }

  /**
   * The guide that an agent reads to enrol, in Markdown.
   * @param {CallOptions} [options]
   */
  skill(options) {
    return this.#transport.call(routes.skill, {}, options);
  }
}
