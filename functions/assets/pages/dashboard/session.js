// A signed-in platform. Its key is never in a URL or a cookie, and is stored only if the user asks for that.

import { Platform, ROLES } from "../moltid.js";
import { serviceUrl } from "../ui/deployment.js";
import { storedKey, storeKey } from "./sign-in/stored-key.js";

/** @import { ConfigureRequest, PlatformSettings, Role, RotateKeyRequest } from "../moltid.js" */

export class Session {
  /** Called when the service says that the key has been deleted or retired. */
  onKeyRefused = () => {};
  /** True until the first screen is shown, which so need not read the settings again. */
  isJustOpened = true;
  #apiKey;
  #controller = new AbortController();
  #isRotating = false;

  /**
   * @param {string} apiKey
   * @param {PlatformSettings} settings as they were last read
   */
  constructor(apiKey, settings) {
    this.#apiKey = apiKey;
    this.platform = new Platform({ url: serviceUrl, apiKey, fetch: (url, request) => this.#fetch(url, request) });
    this.settings = settings;
  }

  /**
   * @param {string} apiKey
   * @returns {Promise<Session>}
   */
  static async open(apiKey) {
    return new Session(apiKey, await new Platform({ url: serviceUrl, apiKey }).me());
  }

  /** The key is sent no more, even by an import that is under way. */
  end() {
    this.#controller.abort();
    this.onKeyRefused = () => {};
  }

  /**
   * @param {string | undefined} apiKey
   * @returns {boolean}
   */
  hasKey(apiKey) {
    return apiKey === this.#apiKey;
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

  /**
   * @param {RotateKeyRequest} request
   * @returns {Promise<string>} the new key, which also replaces the old one in the browser's storage
   */
  async rotateKey(request) {
    this.#isRotating = true;
    try {
      const { api_key: apiKey } = await this.platform.rotateKey(request);
      if (this.hasKey(storedKey())) storeKey(apiKey);
      this.#apiKey = apiKey;
      return apiKey;
    } finally {
      this.#isRotating = false;
    }
  }

  /** @type {typeof fetch} */
  async #fetch(url, request) {
    this.#controller.signal.throwIfAborted();
    const sentKey = this.#apiKey;
    const response = await fetch(url, request);
    // A call that crosses a rotation is refused for the old key, which says nothing of the new one.
    if ((await refusesKey(response)) && this.hasKey(sentKey) && !this.#isRotating) this.onKeyRefused();
    return response;
  }
}

/**
 * @param {Response} response
 * @returns {Promise<boolean>}
 */
async function refusesKey(response) {
  if (response.status !== 401) return false;
  const body = await response
    .clone()
    .json()
    .catch(() => undefined);
  return body?.error?.code === "invalid_api_key";
}
