// `moltid/testing`: runs a local MoltID for your tests, and creates platforms and agents in it.

import { Agent } from "../agent/agent.js";
import { toCachedToken } from "../agent/token-slot.js";
import { randomHex, unverifiedClaims } from "../encoding.js";
import { list, object, text } from "../http/decoding.js";
import { Transport } from "../http/transport.js";
import { Identity } from "../identity/identity.js";
import { rejectUnknownOptions } from "../options.js";
import { Platform } from "../platform/platform.js";
import { serve } from "./serve.js";
import { variable } from "./settings.js";

/**
 * @template T
 * @param {"GET" | "POST"} method
 * @param {string} path
 * @param {number} status
 * @param {import("../http/decoding.js").Decoder<T>} decode
 * @returns {import("../http/transport.js").Route<T>} one of the local server's own, which the OpenAPI file leaves out
 */
function devRoute(method, path, status, decode) {
  return { method, path, status, idempotent: method === "GET", answerFormat: "envelope", decode };
}

const routes = {
  platform: devRoute("POST", "/dev/platform", 201, object({ platform_id: text, api_key: text })),
  agent: devRoute("POST", "/dev/agent", 201, object({ passport_token: text, private_key: text })),
  clock: devRoute("POST", "/dev/clock", 200, object({ now: text })),
  runWorkers: devRoute("POST", "/dev/run-workers", 200, object({})),
  mail: devRoute("GET", "/dev/mail", 200, object({ messages: list(object({ to: text, subject: text, text })) })),
};

/**
 * @typedef {object} TestServerOptions
 * @property {string} [url] A `moltid serve` that is running: `MOLTID_TEST_URL`. Without it, one is started.
 * @property {string} [command] The program to start: `MOLTID_BIN`, or else `moltid` on the PATH.
 * @property {Record<string, string>} [settings] Such as `{ MOLTID_TOKEN_TTL_SECONDS: "60" }`. With these, a server is
 *   started whatever `MOLTID_TEST_URL` says.
 */

/**
 * Starts `moltid serve`, or finds one. It never looks at `MOLTID_URL`, which may name a real service.
 * @param {{ after: (hook: () => Promise<void>) => unknown }} [context] a test's `t`, or `{ after }` of `node:test`,
 *   which stops the server afterwards
 * @param {TestServerOptions} [options]
 * @returns {Promise<TestServer>}
 */
export async function testServer(context, { url, command, settings, ...unknown } = {}) {
  rejectUnknownOptions(unknown);
  const running = url ?? (settings ? undefined : variable("MOLTID_TEST_URL"));
  if (running) {
    const found = new TestServer(running, async () => {});
    // Only the local server has this route.
    await found.mail();
    return found;
  }
  const program = command ?? variable("MOLTID_BIN") ?? "moltid";
  const started = await serve(program, { MOLTID_POW_DIFFICULTY: "8", ...settings });
  context?.after(started.stop);
  return new TestServer(started.url, started.stop);
}

export class TestServer {
  #transport;
  #stop;

  /**
   * Use `testServer`.
   * @param {string} url
   * @param {() => Promise<void>} stop
   */
  constructor(url, stop) {
    this.#transport = new Transport({ url });
    this.#stop = stop;
  }

  get url() {
    return this.#transport.url;
  }

  /**
   * Registers a platform, with no mail, for an app that runs in another process.
   * @param {string} [name] a new one unless given
   * @returns {Promise<string>} its admin key
   */
  async apiKey(name = `test-${randomHex(8)}`) {
    const { api_key } = await this.#transport.call(routes.platform, { fields: { name } });
    return api_key;
  }

  /**
   * Registers a platform, with no mail.
   * @param {string} [name] a new one unless given
   * @returns {Promise<Platform>}
   */
  async platform(name) {
    return new Platform({ url: this.url, apiKey: await this.apiKey(name) });
  }

  /**
   * An agent in this state. It comes with a token, since a solve would add to its score.
   * @param {{ trust_score?: number, age_days?: number, flagged?: boolean, telegram?: string }} [state]
   * @returns {Promise<Agent>}
   */
  async agent({ trust_score, age_days, flagged, telegram, ...unknown } = {}) {
    rejectUnknownOptions(unknown);
    const fields = { trust_score, age_days, flagged, telegram };
    const { private_key, passport_token } = await this.#transport.call(routes.agent, { fields });
    const { iat, exp } = unverifiedClaims(passport_token);
    const tokenStore = memoryStore(toCachedToken({ passport_token, expires_in: Number(exp) - Number(iat) }));
    return new Agent({ url: this.url, identity: await Identity.fromSeed(private_key), tokenStore });
  }

  /** The mail that the service has sent, oldest first. */
  async mail() {
    const { messages } = await this.#transport.call(routes.mail, {});
    return messages;
  }

  /**
   * Moves the server's clock, and not this process's.
   * @param {number} seconds
   * @returns {Promise<void>}
   */
  async advanceClock(seconds) {
    await this.#transport.call(routes.clock, { fields: { advance_seconds: seconds } });
  }

  /**
   * Resolves once `activity` and `visitors` have counted every call so far, and its events are sent.
   * @returns {Promise<void>}
   */
  async runWorkers() {
    await this.#transport.call(routes.runWorkers, { fields: {} });
  }

  /**
   * Stops a server that `testServer` started, as an outage would. One that it found keeps running.
   * @returns {Promise<void>}
   */
  stop() {
    return this.#stop();
  }
}

/**
 * @param {import("../agent/token-slot.js").CachedToken | undefined} cached
 * @returns {import("../agent/tokens.js").TokenStore}
 */
function memoryStore(cached) {
  return {
    load: async () => cached,
    async save(token) {
      cached = token;
    },
    async clear() {
      cached = undefined;
    },
  };
}
