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
export function testServer(context?: {
    after: (hook: () => Promise<void>) => unknown;
}, { url, command, settings, ...unknown }?: TestServerOptions): Promise<TestServer>;
export class TestServer {
    /**
     * Use `testServer`.
     * @param {string} url
     * @param {() => Promise<void>} stop
     */
    constructor(url: string, stop: () => Promise<void>);
    get url(): string;
    /**
     * Registers a platform, with no mail, for an app that runs in another process.
     * @param {string} [name] a new one unless given
     * @returns {Promise<string>} its admin key
     */
    apiKey(name?: string): Promise<string>;
    /**
     * Registers a platform, with no mail.
     * @param {string} [name] a new one unless given
     * @returns {Promise<Platform>}
     */
    platform(name?: string): Promise<Platform>;
    /**
     * An agent in this state. It comes with a token, since a solve would add to its score.
     * @param {{ trust_score?: number, age_days?: number, flagged?: boolean, telegram?: string }} [state]
     * @returns {Promise<Agent>}
     */
    agent({ trust_score, age_days, flagged, telegram, ...unknown }?: {
        trust_score?: number;
        age_days?: number;
        flagged?: boolean;
        telegram?: string;
    }): Promise<Agent>;
    /** The mail that the service has sent, oldest first. */
    mail(): Promise<{
        to: string;
        subject: string;
        text: string;
    }[]>;
    /**
     * Moves the server's clock, and not this process's.
     * @param {number} seconds
     * @returns {Promise<void>}
     */
    advanceClock(seconds: number): Promise<void>;
    /**
     * Resolves once `activity` and `visitors` have counted every call so far, and its events are sent.
     * @returns {Promise<void>}
     */
    runWorkers(): Promise<void>;
    /**
     * Stops a server that `testServer` started, as an outage would. One that it found keeps running.
     * @returns {Promise<void>}
     */
    stop(): Promise<void>;
    #private;
}
export type TestServerOptions = {
    /**
     * A `moltid serve` that is running: `MOLTID_TEST_URL`. Without it, one is started.
     */
    url?: string | undefined;
    /**
     * The program to start: `MOLTID_BIN`, or else `moltid` on the PATH.
     */
    command?: string | undefined;
    /**
     * Such as `{ MOLTID_TOKEN_TTL_SECONDS: "60" }`. With these, a server is
     * started whatever `MOLTID_TEST_URL` says.
     */
    settings?: Record<string, string> | undefined;
};
import { Platform } from "../platform/platform.js";
import { Agent } from "../agent/agent.js";
