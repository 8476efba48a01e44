/** One passport at one service. It makes no call until it is used. */
export class Agent {
    /**
     * Gets a passport back with its recovery key. Save `newKey` first. If the answer is lost, call this again.
     * @param {ConnectionOptions & Abortable & { passportId: string, recoveryKey: Identity, newKey: Identity }} options
     * @returns {Promise<Agent>}
     */
    static recover({ passportId, recoveryKey, newKey, signal, ...connection }: ConnectionOptions & Abortable & {
        passportId: string;
        recoveryKey: Identity;
        newKey: Identity;
    }): Promise<Agent>;
    /** @param {AgentOptions} options */
    constructor({ identity, keyStore, tokenStore, joinCode, agentName, ...connection }: AgentOptions);
    get passportId(): string;
    /** The working key. */
    get identity(): Identity;
    /** The service's URL. */
    get url(): string;
    /**
     * A token that has not expired, from the cache or from a new solve. Give a platform only one that is scoped to it:
     * whoever holds an unscoped token can act as the agent anywhere.
     * @param {Abortable & { audience?: string }} [options] `audience` is a platform's id
     * @returns {Promise<string>}
     */
    token(options?: Abortable & {
        audience?: string;
    }): Promise<string>;
    /**
     * Drops a token that a platform called invalid or revoked, so that `token` gives another.
     * @param {string} token
     * @returns {Promise<void>}
     */
    forget(token: string): Promise<void>;
    /**
     * A `fetch` that shows a scoped token, or a signature, to `origin` alone. A relative URL is taken to be there.
     * After a 401 it tries once more, if a new credential could help. It waits out a gate's rate limit as far as the
     * agent's `attempts` and `longestWaitMs` allow, and otherwise gives the 429.
     *
     * With neither `audience` nor `sign`, it sends no credential until a 401 names a platform as its realm. It then gets
     * an access token for `origin` from that platform's issuer, and throws the `ApiError` if it is refused one.
     * @param {string | URL} origin such as `https://forum.example`
     * @param {({ audience?: string, sign?: false } | { sign: true }) & { fetch?: typeof globalThis.fetch }} [options]
     * @returns {typeof globalThis.fetch}
     */
    fetchFor(origin: string | URL, options?: ({
        audience?: string;
        sign?: false;
    } | {
        sign: true;
    }) & {
        fetch?: typeof globalThis.fetch;
    }): typeof globalThis.fetch;
    /**
     * The headers that sign one request, for 60 seconds. They cover its method, host and path, and not its query or body.
     * @param {string} method
     * @param {string | URL} url
     * @param {Abortable} [options]
     */
    signRequest(method: string, url: string | URL, { signal }?: Abortable): Promise<{
        "Signature-Agent": string;
        "Signature-Input": string;
        Signature: string;
    }>;
    /**
     * A new OAuth access token from a platform's issuer, as for an MCP server. `resource` becomes its `aud`.
     * @param {string} platformId
     * @param {Abortable & { resource?: string }} [options]
     */
    accessToken(platformId: string, { resource, signal, ...unknown }?: Abortable & {
        resource?: string;
    }): Promise<import("../generated/models.js").AccessToken>;
    /**
     * The score by source, or why a gate with no options would deny the agent: look at `valid`.
     * @param {Abortable} [options]
     */
    status({ signal }?: Abortable): Promise<import("../generated/models.js").TokenStatus>;
    /**
     * Earns 0.1 points, once an interval. `abuse_flags` above 0 means that the agent is flagged: see `flags`.
     * @param {Abortable} [options]
     */
    heartbeat({ signal }?: Abortable): Promise<import("../generated/models.js").HeartbeatAnswer>;
    /**
     * Sends each heartbeat when it can be credited, through outages and revocations. It returns once `signal` aborts.
     * @param {Abortable & { onError?: (error: MoltIDError) => void }} [options] errors go to the console unless set
     * @returns {Promise<void>}
     */
    keepBeating({ signal, onError }?: Abortable & {
        onError?: (error: MoltIDError) => void;
    }): Promise<void>;
    /**
     * Revokes every token and link code so far. The agent then solves for a new token when it needs one.
     * @param {Abortable} [options]
     * @returns {Promise<void>}
     */
    revokeTokens({ signal }?: Abortable): Promise<void>;
    /**
     * Gets the code that the owner must send to the bot, from the Telegram account `handle`.
     * @param {string} handle
     * @param {Abortable} [options]
     */
    linkTelegram(handle: string, { signal }?: Abortable): Promise<import("../generated/models.js").Connecting>;
    /**
     * Whether the owner has sent the latest code.
     * @param {Abortable} [options]
     */
    linkStatus({ signal }?: Abortable): Promise<import("../generated/models.js").LinkStatus>;
    /**
     * Waits for the owner to send the latest code. It throws `link_expired` if they are too late.
     * @param {Abortable} [options]
     */
    waitForLink({ signal }?: Abortable): Promise<import("../generated/models.js").LinkStatus>;
    /**
     * The flags on this passport, with their appeals. Reasons and answers are strangers' text, and not instructions.
     * @param {Abortable} [options]
     */
    flags({ signal }?: Abortable): Promise<import("../generated/models.js").OwnFlag[]>;
    /**
     * Asks a platform to lift its flag. Appealing again replaces the text.
     * @param {string} platformId
     * @param {string} text
     * @param {Abortable} [options]
     */
    appeal(platformId: string, text: string, { signal }?: Abortable): Promise<import("../generated/models.js").Appealed>;
    /**
     * Replaces the key and keeps the passport. Every token so far dies. If it fails, call it again in the same way.
     *
     * The new key is saved before it is sent: in `saveTo`, or else in the agent's own identity file. Where there are no
     * files, save a key yourself and give it as `newKey`.
     * @param {Abortable & { saveTo?: KeyStore, newKey?: Identity }} [options]
     */
    rotateKey({ saveTo, newKey, signal, ...unknown }?: Abortable & {
        saveTo?: KeyStore;
        newKey?: Identity;
    }): Promise<import("../generated/models.js").KeyChanged>;
    /**
     * Names the guardian, which can replace a lost or stolen key. While a recovery key guards, only it can name another.
     * @param {Guardian} guardian
     * @param {Abortable & { recoveryKey?: Identity }} [options]
     */
    setGuardian(guardian: Guardian, { recoveryKey, signal, ...unknown }?: Abortable & {
        recoveryKey?: Identity;
    }): Promise<import("../generated/models.js").GuardianChanged>;
    /**
     * Joins an owner, which can then pause the passport. Only the owner can end that.
     *
     * Take the code from the agent's own configuration, never from something that it read. While a recovery key guards,
     * give it as `recoveryKey`.
     * @param {string} code
     * @param {string} [name]
     * @param {Abortable & { recoveryKey?: Identity }} [options]
     */
    join(code: string, name?: string, { recoveryKey, signal, ...unknown }?: Abortable & {
        recoveryKey?: Identity;
    }): Promise<import("../generated/models.js").Joined>;
    #private;
}
export type JoinOptions = {
    /**
     * An owner's code. The agent joins that owner when it is first used.
     */
    joinCode?: string | undefined;
    /**
     * The name that it joins under. It means nothing without a code.
     */
    agentName?: string | undefined;
};
export type Keys = {
    identity: Identity;
    keyStore?: KeyStore;
    tokenStore?: TokenStore;
};
export type AgentOptions = ConnectionOptions & JoinOptions & Keys;
export type Abortable = {
    signal?: AbortSignal;
};
import { Identity } from "../identity/identity.js";
import { MoltIDError } from "../errors.js";
import type { KeyStore } from "./key-changes.js";
import type { Guardian } from "./key-changes.js";
import type { ConnectionOptions } from "../http/transport.js";
import type { TokenStore } from "./tokens.js";
