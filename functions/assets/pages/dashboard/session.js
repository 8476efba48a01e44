// A signed-in platform. Its key is in this object alone: never in a URL, a cookie or the browser's storage.

import { Platform } from "../moltid.js";
import { serviceUrl } from "../ui/deployment.js";

/** @import { Role, Settings, SettingsChange } from "../moltid.js" */

/** Each may do all that the ones before it may. @type {Role[]} */
const ROLES = ["gate", "moderate", "admin"];

export class Session {
  #controller;

  /**
   * @param {Platform} platform
   * @param {Settings} settings as they were last read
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
    return ROLES.indexOf(this.settings.role) >= ROLES.indexOf(role);
  }

  /** @returns {Promise<Settings>} */
  async reload() {
    this.settings = await this.platform.me();
    return this.settings;
  }

  /**
   * @param {SettingsChange} change
   * @returns {Promise<Settings>}
   */
  async configure(change) {
    this.settings = await this.platform.configure(change);
    return this.settings;
  }
}
