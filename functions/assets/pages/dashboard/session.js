// A signed-in platform. Its key is in this object alone: never in a URL, a cookie or the browser's storage.

import { Platform, ROLES } from "../moltid.js";
import { serviceUrl } from "../ui/deployment.js";

/** @import { Role, PlatformSettings, ConfigureRequest } from "../moltid.js" */

export class Session {
  #controller;

  /**
   * @param {Platform} platform
   * @param {PlatformSettings} settings as they were last read
   * @param {AbortController} controller stops the platform's calls
   */
  constructor(platform, settings, controller) {
    this.#controller = controller;
    this.platform = platform;
    this.settings = settings;
  }

  /**
   * @param {string} apiKey
   * @returns {Promise<Session>}
   */
  static async open(apiKey) {
    const controller = new AbortController();
    /** @type {typeof fetch} */
    const fetchUntilEnded = (url, request) => {
      controller.signal.throwIfAborted();
      return fetch(url, request);
    };
    const platform = new Platform({ url: serviceUrl, apiKey, fetch: fetchUntilEnded });
    return new Session(platform, await platform.me(), controller);
  }

  /** The key is sent no more, even by an import that is under way. */
  end() {
    this.#controller.abort();
  }

  /**
   * @param {Role} role
   * @returns {boolean} whether the key has that role, or a higher one
   */
  allows(role) {
    // A role from a later service counts as the lowest.
    const own = Math.max(0, ROLES.indexOf(this.settings.role));
    return own >= ROLES.indexOf(role);
  }

  /** @returns {Promise<PlatformSettings>} */
  async reload() {
    this.settings = await this.platform.me();
    return this.settings;
  }

  /**
   * @param {ConfigureRequest} change
   * @returns {Promise<PlatformSettings>}
   */
  async configure(change) {
    this.settings = await this.platform.configure(change);
    return this.settings;
  }
}
