// The client for the routes that take no API key. Most of its methods are generated, in generated/routes.js.

import { ServiceMethods, serviceRoutes } from "../generated/routes.js";
import { isObject } from "./decoding.js";
import { Transport } from "./transport.js";

/** @import { CallOptions, ConnectionOptions, Message } from "./transport.js" */

/** One deployment of MoltID: registration, its documents, and the bare routes under `Agent`. */
export class Service extends ServiceMethods {
  #transport;

  /** @param {ConnectionOptions} options */
  constructor(options) {
    const transport = new Transport(options);
    super((route, fields, callOptions) => transport.call(route, toMessage(route.path, fields), callOptions));
    this.#transport = transport;
  }

  /** The service's URL, with no final `/` or `/v1`. */
  get url() {
    return this.#transport.url;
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
    return this.#transport.call(serviceRoutes.accessToken, { parameter: platform_id, fields }, options);
  }
}

/**
 * Moves the field that the path names, such as `passport_id`, out of the body.
 * @param {string} path
 * @param {object | undefined} given
 * @returns {Message}
 */
function toMessage(path, given) {
  const name = /\{(\w+)\}/.exec(path)?.[1];
  if (name === undefined || !isObject(given)) return { fields: given };
  const { [name]: parameter, ...fields } = given;
  return { parameter, fields };
}
