// The owner's client: proves a domain, lets agents join, and lists and stops them.

import { Platform, pages } from "./platform.js";

/** @import { EventsRequest, JoinCodeRequest, OwnedAgent, PlatformWebhookRequest } from "../generated/models.js" */
/** @import { CallOptions, ConnectionOptions } from "../http/transport.js" */
/** @import { FeedStart, Polling } from "./feed.js" */

/** An account that answers for agents. A call that names passports takes up to 50, and changes all or none. */
export class Owner {
  #account;

  /** @param {ConnectionOptions & { apiKey: string }} options */
  constructor(options) {
    this.#account = new Platform(options);
  }

  /** The account that the key names. */
  get id() {
    return this.#account.id;
  }

  /** The service's URL. */
  get url() {
    return this.#account.url;
  }

  /**
   * The account. It has `owner` while a domain is proven, and `all_paused`.
   * @param {CallOptions} [options]
   */
  me(options) {
    return this.#account.me(options);
  }

  /**
   * Looks for the domain's TXT record. While `status` is `pending`, publish `record` and call this again.
   * @param {string} domain
   * @param {CallOptions} [options]
   */
  prove(domain, options) {
    return this.#account.prove({ domain }, options);
  }

  /**
   * Ends the proof. The agents stay, but gates see no owner or name.
   * @param {CallOptions} [options]
   */
  removeProof(options) {
    return this.#account.prove({ remove: true }, options);
  }

  /**
   * The code for agents' `MOLTID_JOIN_CODE`. It is shown once, and ends the last one.
   * @param {JoinCodeRequest} [fields]
   * @param {CallOptions} [options]
   */
  newJoinCode(fields, options) {
    return this.#account.joinCode(fields, options);
  }

  /**
   * Every agent of the account, or only this one. It holds one page at a time.
   * @param {{ passport_id?: string }} [fields]
   * @param {CallOptions} [options]
   * @returns {AsyncGenerator<OwnedAgent, void>}
   */
  async *agents(fields, options) {
    for await (const { agents } of pages((page) => this.#account.agents({ ...fields, ...page }, options))) {
      yield* agents;
    }
  }

  /**
   * Revokes their tokens, and stops them at every gate until `resume`.
   * @param {string[]} passportIds
   * @param {CallOptions} [options]
   */
  pause(passportIds, options) {
    return this.#account.update({ passport_ids: passportIds, paused: true }, options);
  }

  /**
   * Ends their own pause, and not that of `pauseAll`.
   * @param {string[]} passportIds
   * @param {CallOptions} [options]
   */
  resume(passportIds, options) {
    return this.#account.update({ passport_ids: passportIds, paused: false }, options);
  }

  /**
   * Stops every agent of the account until `resumeAll`. It revokes no token.
   * @param {CallOptions} [options]
   */
  pauseAll(options) {
    return this.#account.update({ all_paused: true }, options);
  }

  /**
   * Ends `pauseAll`. An agent that has a pause of its own stays paused.
   * @param {CallOptions} [options]
   */
  resumeAll(options) {
    return this.#account.update({ all_paused: false }, options);
  }

  /**
   * @param {string} passportId
   * @param {string} name `""` removes it
   * @param {CallOptions} [options]
   */
  rename(passportId, name, options) {
    return this.#account.update({ passport_ids: [passportId], name }, options);
  }

  /**
   * Lets them go, which also ends a pause and the name.
   * @param {string[]} passportIds
   * @param {CallOptions} [options]
   */
  release(passportIds, options) {
    return this.#account.update({ passport_ids: passportIds, release: true }, options);
  }

  /**
   * One page of the account's events. `readEvents` gives them all.
   * @param {EventsRequest} [fields]
   * @param {CallOptions} [options]
   */
  events(fields, options) {
    return this.#account.events(fields, options);
  }

  /**
   * Every event after `cursor`, until it has caught up.
   * @param {FeedStart} [start]
   * @param {CallOptions} [options]
   */
  readEvents(start, options) {
    return this.#account.readEvents(start, options);
  }

  /**
   * As `readEvents`, and then asks again every `pollSeconds`, until `signal` aborts. It waits out temporary errors.
   * @param {FeedStart & Polling} [settings]
   * @param {CallOptions} [options]
   */
  followEvents(settings, options) {
    return this.#account.followEvents(settings, options);
  }

  /**
   * Sets, tests or shows the account's webhook.
   * @param {PlatformWebhookRequest} [fields]
   * @param {CallOptions} [options]
   */
  webhook(fields, options) {
    return this.#account.webhook(fields, options);
  }
}
