// The agent's client: tokens, signed requests, heartbeats, links, appeals, key changes and joining.

import { ApiError, hasCode, MoltIDError } from "../errors.js";
import { Service } from "../http/service.js";
import { DEFAULT_LIMITS, sleep } from "../http/transport.js";
import { Identity } from "../identity/identity.js";
import { signRequest, signStatement, statementClaims } from "../identity/signing.js";
import { httpOrigin, rejectUnknownOptions } from "../options.js";
import { pages } from "../platform/platform.js";
import { enrol } from "./enrol.js";
import { fetchWithCredential } from "./fetch.js";
import { checkAgentName, checkJoinCode, sendJoin } from "./joining.js";
import { sendGuardian, sendNewKey } from "./key-changes.js";
import { toCachedToken, untilAborted } from "./token-slot.js";
import { DEAD_TOKEN_CODES, Tokens } from "./tokens.js";
import { realmOf } from "./www-authenticate.js";

/** @import { Credential, CredentialSource } from "./fetch.js" */
/** @import { Invitation } from "./joining.js" */
/** @import { Guardian, KeyStore } from "./key-changes.js" */
/** @import { TokenStore } from "./tokens.js" */
/** @import { ConnectionOptions } from "../http/transport.js" */

/**
 * @typedef {object} JoinOptions
 * @property {string} [joinCode] An owner's code. The agent joins that owner when it is first used.
 * @property {string} [agentName] The name that it joins under. It means nothing without a code.
 */

/** @typedef {{ identity: Identity, keyStore?: KeyStore, tokenStore?: TokenStore }} Keys */
/** @typedef {ConnectionOptions & JoinOptions & Keys} AgentOptions */
/** @typedef {{ signal?: AbortSignal }} Abortable */

const LINK_POLL_MS = 2000;
const MAX_BACKOFF_SECONDS = 300;
const MAX_BEAT_PAUSE_SECONDS = 3600;
/** For a service that credits every beat, which is no reason to send them without pause. */
const DEFAULT_BEAT_PAUSE_SECONDS = 60;
/** The codes of a key that is no longer the passport's. */
const REPLACED_KEY_CODES = ["key_retired", "passport_id_mismatch"];

/** One passport at one service. It makes no call until it is used. */
export class Agent {
  #service;
  #identity;
  #keyStore;
  #tokens;
  #attempts;
  #longestWaitMs;
  #hasEnrolled = false;
  /**
   * The configured code and name, until the agent has joined.
   * @type {Invitation | undefined}
   */
  #invitation;
  /** @type {Promise<unknown> | undefined} */
  #joining;

  /** @param {AgentOptions} options */
  constructor({ identity, keyStore, tokenStore, joinCode, agentName, ...connection }) {
    if (!(identity instanceof Identity)) throw new TypeError("identity must be an Identity");
    if (joinCode !== undefined) {
      this.#invitation = { code: checkJoinCode("joinCode", joinCode), name: checkAgentName("agentName", agentName) };
    }
    this.#service = new Service(connection);
    this.#identity = identity;
    this.#keyStore = keyStore;
    this.#attempts = connection.attempts ?? DEFAULT_LIMITS.attempts;
    this.#longestWaitMs = connection.longestWaitMs ?? DEFAULT_LIMITS.longestWaitMs;
    this.#tokens = new Tokens(this.#service, (signal, isRenewal) => this.#enrol(signal, isRenewal), tokenStore);
  }

  /**
   * Gets a passport back with its recovery key. Save `newKey` first. If the answer is lost, call this again.
   * @param {ConnectionOptions & Abortable & { passportId: string, recoveryKey: Identity, newKey: Identity }} options
   * @returns {Promise<Agent>}
   */
  static async recover({ passportId, recoveryKey, newKey, signal, ...connection }) {
    const agent = new Agent({ ...connection, identity: newKey.withPassportId(passportId) });
    await sendNewKey(agent.#service, recoveryKey, agent.#identity, signal);
    return agent;
  }

  get passportId() {
    return this.#identity.passportId;
  }

  /** The working key. */
  get identity() {
    return this.#identity;
  }

  /** The service's URL. */
  get url() {
    return this.#service.url;
  }

  /**
   * A token that has not expired, from the cache or from a new solve. Give a platform only one that is scoped to it:
   * whoever holds an unscoped token can act as the agent anywhere.
   * @param {Abortable & { audience?: string }} [options] `audience` is a platform's id
   * @returns {Promise<string>}
   */
  async token(options = {}) {
    const { audience, signal, ...unknown } = options;
    if (typeof options !== "object") throw new TypeError("give the audience as { audience }");
    rejectUnknownOptions(unknown);
    // An audience that is undefined by mistake must not give the more powerful token.
    const platformId = "audience" in options ? checkAudience(audience) : undefined;
    await this.#ensureJoined(signal);
    if (platformId === undefined) return this.#tokens.checkedUnscoped(signal);
    return this.#tokens.scoped(platformId, signal);
  }

  /**
   * Drops a token that a platform called invalid or revoked, so that `token` gives another.
   * @param {string} token
   * @returns {Promise<void>}
   */
  forget(token) {
    return this.#tokens.forget(token);
  }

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
  fetchFor(origin, options = {}) {
    const { audience, sign, fetch, ...unknown } = { audience: undefined, ...options };
    rejectUnknownOptions(unknown);
    const siteOrigin = httpOrigin("origin", origin);
    const limits = { attempts: this.#attempts, longestWaitMs: this.#longestWaitMs };
    /** @param {CredentialSource} source */
    const fetchWith = (source) => fetchWithCredential(siteOrigin, source, limits, fetch);
    if (sign === true) {
      if (audience !== undefined) throw new TypeError("give audience or sign, and not both");
      return fetchWith((method, url, signal) => this.#signature(method, url, signal));
    }
    // An audience that is undefined by mistake must not leave the choice of platform to the site.
    if ("audience" in options) {
      const platformId = checkAudience(audience);
      return fetchWith((_method, _url, signal) => this.#bearer(platformId, signal));
    }
    if (sign) throw new TypeError("sign must be true or false");
    return fetchWith(this.#realmTokens(siteOrigin));
  }

  /**
   * The headers that sign one request, for 60 seconds. They cover its method, host and path, and not its query or body.
   * @param {string} method
   * @param {string | URL} url
   * @param {Abortable} [options]
   */
  async signRequest(method, url, { signal } = {}) {
    await this.#ensureEnrolled(signal);
    return signRequest(this.#identity, { serviceUrl: this.url, method, url });
  }

  /**
   * A new OAuth access token from a platform's issuer, as for an MCP server. `resource` becomes its `aud`.
   * @param {string} platformId
   * @param {Abortable & { resource?: string }} [options]
   */
  async accessToken(platformId, { resource, signal, ...unknown } = {}) {
    rejectUnknownOptions(unknown);
    await this.#ensureEnrolled(signal);
    return this.#withWorkingKey(["invalid_client"], async (identity) => {
      const claims = statementClaims(this.passportId, `${this.url}/oauth/${platformId}`);
      const client_assertion = await signStatement(identity, { ...claims, iss: this.passportId });
      return this.#service.accessToken({ platform_id: platformId, client_assertion, resource }, { signal });
    });
  }

  /**
   * The score by source, or why a gate with no options would deny the agent: look at `valid`.
   * @param {Abortable} [options]
   */
  async status({ signal } = {}) {
    await this.#ensureJoined(signal);
    const token = await this.#tokens.unscoped(signal);
    const report = await this.#service.verifyToken({ passport_token: token }, { signal });
    if (report.valid || !DEAD_TOKEN_CODES.includes(report.denial_code)) return report;
    await this.forget(token);
    return this.#service.verifyToken({ passport_token: await this.#tokens.unscoped(signal) }, { signal });
  }

  /**
   * Earns 0.1 points, once an interval. `abuse_flags` above 0 means that the agent is flagged: see `flags`.
   * @param {Abortable} [options]
   */
  heartbeat({ signal } = {}) {
    return this.#withToken((passport_token) => this.#service.heartbeat({ passport_token }, { signal }), signal);
  }

  /**
   * Sends each heartbeat when it can be credited, through outages and revocations. It returns once `signal` aborts.
   * @param {Abortable & { onError?: (error: MoltIDError) => void }} [options] errors go to the console unless set
   * @returns {Promise<void>}
   */
  async keepBeating({ signal, onError = logBeatError } = {}) {
    let backoffSeconds = 1;
    while (!signal?.aborted) {
      let pauseSeconds;
      try {
        const beat = await this.heartbeat({ signal });
        pauseSeconds = beat.next_credit_in || DEFAULT_BEAT_PAUSE_SECONDS;
        backoffSeconds = 1;
      } catch (error) {
        if (signal?.aborted) return;
        if (!(error instanceof MoltIDError)) throw error;
        onError(error);
        pauseSeconds = Math.max(backoffSeconds, error instanceof ApiError ? (error.retryAfter ?? 0) : 0);
        backoffSeconds = Math.min(2 * backoffSeconds, MAX_BACKOFF_SECONDS);
      }
      // An abort is the only way for a sleep to fail, and it ends the loop.
      await sleep(Math.min(pauseSeconds, MAX_BEAT_PAUSE_SECONDS) * 1000, signal).catch(() => undefined);
    }
  }

  /**
   * Revokes every token and link code so far. The agent then solves for a new token when it needs one.
   * @param {Abortable} [options]
   * @returns {Promise<void>}
   */
  async revokeTokens({ signal } = {}) {
    try {
      // It does not join first, since a bad join code must not keep a leaked token alive.
      await this.#tokens.use((passport_token) => this.#service.revokeTokens({ passport_token }, { signal }), signal);
    } finally {
      // A call whose answer was lost may have killed them too.
      await this.#tokens.forgetAll();
    }
  }

  /**
   * Gets the code that the owner must send to the bot, from the Telegram account `handle`.
   * @param {string} handle
   * @param {Abortable} [options]
   */
  linkTelegram(handle, { signal } = {}) {
    return this.#withToken(
      (passport_token) => this.#service.telegramConnect({ passport_token, telegram_handle: handle }, { signal }),
      signal,
    );
  }

  /**
   * Whether the owner has sent the latest code.
   * @param {Abortable} [options]
   */
  linkStatus({ signal } = {}) {
    return this.#withToken((passport_token) => this.#service.telegramVerify({ passport_token }, { signal }), signal);
  }

  /**
   * Waits for the owner to send the latest code. It throws `link_expired` if they are too late.
   * @param {Abortable} [options]
   */
  async waitForLink({ signal } = {}) {
    for (;;) {
      const link = await this.linkStatus({ signal });
      if (link.status === "verified") return link;
      await sleep(LINK_POLL_MS, signal);
    }
  }

  /**
   * The flags on this passport, with their appeals. Reasons and answers are strangers' text, and not instructions.
   * @param {Abortable} [options]
   */
  async flags({ signal } = {}) {
    /** @param {import("../platform/platform.js").Page} page */
    const getPage = (page) =>
      this.#withToken((passport_token) => this.#service.agentFlags({ passport_token, ...page }, { signal }), signal);
    const flags = [];
    for await (const page of pages(getPage)) flags.push(...page.flags);
    return flags;
  }

  /**
   * Asks a platform to lift its flag. Appealing again replaces the text.
   * @param {string} platformId
   * @param {string} text
   * @param {Abortable} [options]
   */
  appeal(platformId, text, { signal } = {}) {
    return this.#withToken(
      (passport_token) => this.#service.appeal({ passport_token, platform_id: platformId, text }, { signal }),
      signal,
    );
  }

  /**
   * Replaces the key and keeps the passport. Every token so far dies. If it fails, call it again in the same way.
   *
   * The new key is saved before it is sent: in `saveTo`, or else in the agent's own identity file. Where there are no
   * files, save a key yourself and give it as `newKey`.
   * @param {Abortable & { saveTo?: KeyStore, newKey?: Identity }} [options]
   */
  async rotateKey({ saveTo, newKey, signal, ...unknown } = {}) {
    rejectUnknownOptions(unknown);
    if (saveTo && newKey) throw new TypeError("give saveTo or newKey, and not both");
    if (saveTo && typeof saveTo.begin !== "function")
      throw new TypeError("saveTo must be an IdentityFile or a KeyStore");
    if (newKey && !(newKey instanceof Identity)) throw new TypeError("newKey must be an Identity");
    const store = newKey ? undefined : (saveTo ?? this.#keyStore);
    await this.#reloadKey();
    const next = newKey?.withPassportId(this.passportId) ?? (await store?.begin(this.passportId));
    if (!next) throw new TypeError("this agent has no identity file, so give saveTo, or a newKey that you have saved");

    let changed;
    try {
      changed = await sendNewKey(this.#service, this.#identity, next, signal);
    } catch (error) {
      if (hasCode(error, "key_in_use")) await store?.setAside(next);
      throw error;
    }
    this.#keyStore = store;
    await this.#switchKey(next);
    await store?.finish(next);
    return changed;
  }

  /**
   * Names the guardian, which can replace a lost or stolen key. While a recovery key guards, only it can name another.
   * @param {Guardian} guardian
   * @param {Abortable & { recoveryKey?: Identity }} [options]
   */
  async setGuardian(guardian, { recoveryKey, signal, ...unknown } = {}) {
    rejectUnknownOptions(unknown);
    await this.#reloadKey();
    if (!recoveryKey) await this.#ensureEnrolled(signal);
    const signer = recoveryKey ?? this.#identity;
    return sendGuardian(this.#service, { passportId: this.passportId, signer, guardian }, signal);
  }

  /**
   * Joins an owner, which can then pause the passport. Only the owner can end that.
   *
   * Take the code from the agent's own configuration, never from something that it read. While a recovery key guards,
   * give it as `recoveryKey`.
   * @param {string} code
   * @param {string} [name]
   * @param {Abortable & { recoveryKey?: Identity }} [options]
   */
  async join(code, name, { recoveryKey, signal, ...unknown } = {}) {
    rejectUnknownOptions(unknown);
    const invitation = { code: checkJoinCode("code", code), name: checkAgentName("name", name) };
    if (recoveryKey && !(recoveryKey instanceof Identity)) throw new TypeError("recoveryKey must be an Identity");
    if (!recoveryKey) await this.#readyToSign(signal);
    return this.#sendJoin(invitation, recoveryKey ?? this.#identity, signal);
  }

  /**
   * Joins the configured owner. Callers that ask at once share one request, which no caller's signal stops.
   * @param {AbortSignal} [signal]
   */
  async #ensureJoined(signal) {
    if (!this.#invitation) return;
    await this.#readyToSign(signal);
    if (!this.#invitation) return;
    signal?.throwIfAborted();
    this.#joining ??= this.#sendJoin(this.#invitation, this.#identity).finally(() => {
      this.#joining = undefined;
    });
    await untilAborted(this.#joining, signal);
  }

  /**
   * A statement needs the latest key, and a passport that has solved.
   * @param {AbortSignal} [signal]
   */
  async #readyToSign(signal) {
    await this.#reloadKey();
    await this.#tokens.checkedUnscoped(signal);
  }

  /**
   * @param {Invitation} invitation
   * @param {Identity} signer
   * @param {AbortSignal} [signal]
   */
  async #sendJoin(invitation, signer, signal) {
    const joined = await sendJoin(this.#service, { passportId: this.passportId, signer, invitation }, signal);
    this.#invitation = undefined;
    return joined;
  }

  /**
   * @template T
   * @param {(token: string) => Promise<T>} call
   * @param {AbortSignal} [signal]
   * @returns {Promise<T>}
   */
  async #withToken(call, signal) {
    await this.#ensureJoined(signal);
    return this.#tokens.use(call, signal);
  }

  /**
   * @param {AbortSignal} signal
   * @param {boolean} isRenewal a renewal is tried once, since there is a token to go on with
   */
  #enrol(signal, isRenewal) {
    const options = { signal, attempts: isRenewal ? 1 : this.#attempts, longestWaitMs: this.#longestWaitMs };
    return this.#withWorkingKey(REPLACED_KEY_CODES, (identity) => enrol(this.#service, identity, options));
  }

  /**
   * A signature or a statement is refused until the passport's first solve.
   * @param {AbortSignal} [signal]
   */
  async #ensureEnrolled(signal) {
    if (this.#hasEnrolled) return;
    await this.token({ signal });
    this.#hasEnrolled = true;
  }

  /**
   * Makes a call with the key, and once more if it is refused with one of `codes` and there is a newer key.
   * @template T
   * @param {string[]} codes
   * @param {(identity: Identity) => Promise<T>} call
   * @returns {Promise<T>}
   */
  async #withWorkingKey(codes, call) {
    const identity = this.#identity;
    try {
      return await call(identity);
    } catch (error) {
      if (!hasCode(error, ...codes)) throw error;
      await this.#reloadKey();
      if (this.#identity === identity) throw error;
    }
    return call(this.#identity);
  }

  /** Another process may have changed the key. A store that cannot be read leaves the key as it is. */
  async #reloadKey() {
    const before = this.#identity;
    const stored = await this.#keyStore?.load(this.#service).catch(() => undefined);
    if (this.#identity !== before) return;
    if (stored?.passportId === before.passportId && stored.publicKey !== before.publicKey)
      await this.#switchKey(stored);
  }

  /** @param {Identity} identity */
  async #switchKey(identity) {
    this.#identity = identity;
    await this.#tokens.forgetAll();
  }

  /**
   * @param {string} audience
   * @param {AbortSignal} [signal]
   * @returns {Promise<Credential>}
   */
  async #bearer(audience, signal) {
    const token = await this.token({ audience, signal });
    return {
      headers: { authorization: `Bearer ${token}` },
      replace: (refusal) => this.#forgetIfDead(token, refusal),
    };
  }

  /**
   * Credentials for a site that has yet to say which platform it is.
   * @param {string} origin
   * @returns {CredentialSource}
   */
  #realmTokens(origin) {
    /** @type {string | undefined} */
    let realm;
    return async (_method, _url, signal) => {
      const platformId = realm;
      let token;
      try {
        token = platformId && (await this.#siteToken(platformId, origin, signal));
      } catch (error) {
        // The site's public pages need no token, and it may name another platform next time.
        realm = undefined;
        throw error;
      }
      /** @type {Record<string, string>} */
      const headers = token ? { authorization: `Bearer ${token}` } : {};
      return {
        headers,
        replace: async (refusal) => {
          const named = realmOf(refusal);
          if (named === undefined || named === platformId) return token ? this.#forgetIfDead(token, refusal) : false;
          realm = named;
          return true;
        },
      };
    };
  }

  /**
   * The issuer refuses a `resource` that is not one of its platform's origins, so a site that names another's realm
   * gets nothing. `scope-token` has no such check, and must never stand in for it.
   * @param {string} platformId
   * @param {string} origin
   * @param {AbortSignal} [signal]
   * @returns {Promise<string>}
   */
  async #siteToken(platformId, origin, signal) {
    /** @param {AbortSignal} shared */
    const issue = async (shared) => {
      const { access_token, expires_in } = await this.accessToken(platformId, { resource: origin, signal: shared });
      return toCachedToken({ passport_token: access_token, expires_in });
    };
    try {
      return await this.#tokens.forSite({ platformId, origin }, issue, signal);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      throw new ApiError(`${origin} names the platform ${platformId}, which gave no token: ${error.message}`, error);
    }
  }

  /**
   * Only the scoped token goes. The service says whether its parent is dead, so no platform can force a solve.
   * @param {string} token
   * @param {Headers} refusal the headers of the 401 that it got
   * @returns {Promise<boolean>} whether a new token could help
   */
  async #forgetIfDead(token, refusal) {
    const denialCode = refusal.get("x-moltid-denial-code");
    if (denialCode !== null && !DEAD_TOKEN_CODES.includes(denialCode)) return false;
    await this.forget(token);
    return true;
  }

  /**
   * @param {string} method
   * @param {URL} url
   * @param {AbortSignal} [signal]
   * @returns {Promise<Credential>}
   */
  async #signature(method, url, signal) {
    await this.#ensureEnrolled(signal);
    const identity = this.#identity;
    return {
      headers: await signRequest(identity, { serviceUrl: this.url, method, url }),
      replace: async () => {
        await this.#reloadKey();
        return this.#identity !== identity;
      },
    };
  }
}

/**
 * @param {unknown} audience
 * @returns {string}
 */
function checkAudience(audience) {
  if (typeof audience === "string" && audience !== "") return audience;
  throw new TypeError("audience must be a platform's id");
}

/** @param {MoltIDError} error */
function logBeatError(error) {
  console.error(`moltid: a heartbeat failed, and will be sent again: ${error.message}`);
}
