/** @import { EventsRequest, JoinCodeRequest, OwnedAgent, PlatformWebhookRequest } from "../generated/models.js" */
/** @import { CallOptions, ConnectionOptions } from "../http/transport.js" */
/** @import { FeedStart, Polling } from "./feed.js" */
/** An account that answers for agents. A call that names passports takes up to 50, and changes all or none. */
export class Owner {
    /** @param {ConnectionOptions & { apiKey: string }} options */
    constructor(options: ConnectionOptions & {
        apiKey: string;
    });
    /** The account that the key names. */
    get id(): string;
    /** The service's URL. */
    get url(): string;
    /**
     * The account. It has `owner` while a domain is proven, and `all_paused`.
     * @param {CallOptions} [options]
     */
    me(options?: CallOptions): Promise<import("../generated/models.js").PlatformSettings>;
    /**
     * Looks for the domain's TXT record. While `status` is `pending`, publish `record` and call this again.
     * @param {string} domain
     * @param {CallOptions} [options]
     */
    prove(domain: string, options?: CallOptions): Promise<import("../generated/models.js").ProofState>;
    /**
     * Ends the proof. The agents stay, but gates see no owner or name.
     * @param {CallOptions} [options]
     */
    removeProof(options?: CallOptions): Promise<import("../generated/models.js").ProofState>;
    /**
     * The code for agents' `MOLTID_JOIN_CODE`. It is shown once, and ends the last one.
     * @param {JoinCodeRequest} [fields]
     * @param {CallOptions} [options]
     */
    newJoinCode(fields?: JoinCodeRequest, options?: CallOptions): Promise<import("../generated/models.js").NewJoinCode>;
    /**
     * Every agent of the account, or only this one. It holds one page at a time.
     * @param {{ passport_id?: string }} [fields]
     * @param {CallOptions} [options]
     * @returns {AsyncGenerator<OwnedAgent, void>}
     */
    agents(fields?: {
        passport_id?: string;
    }, options?: CallOptions): AsyncGenerator<OwnedAgent, void>;
    /**
     * Revokes their tokens, and stops them at every gate until `resume`.
     * @param {string[]} passportIds
     * @param {CallOptions} [options]
     */
    pause(passportIds: string[], options?: CallOptions): Promise<import("../generated/models.js").AgentsUpdated>;
    /**
     * Ends their own pause, and not that of `pauseAll`.
     * @param {string[]} passportIds
     * @param {CallOptions} [options]
     */
    resume(passportIds: string[], options?: CallOptions): Promise<import("../generated/models.js").AgentsUpdated>;
    /**
     * Stops every agent of the account until `resumeAll`. It revokes no token.
     * @param {CallOptions} [options]
     */
    pauseAll(options?: CallOptions): Promise<import("../generated/models.js").AgentsUpdated>;
    /**
     * Ends `pauseAll`. An agent that has a pause of its own stays paused.
     * @param {CallOptions} [options]
     */
    resumeAll(options?: CallOptions): Promise<import("../generated/models.js").AgentsUpdated>;
    /**
     * @param {string} passportId
     * @param {string} name `""` removes it
     * @param {CallOptions} [options]
     */
    rename(passportId: string, name: string, options?: CallOptions): Promise<import("../generated/models.js").AgentsUpdated>;
    /**
     * Lets them go, which also ends a pause and the name.
     * @param {string[]} passportIds
     * @param {CallOptions} [options]
     */
    release(passportIds: string[], options?: CallOptions): Promise<import("../generated/models.js").AgentsUpdated>;
    /**
     * One page of the account's events. `readEvents` gives them all.
     * @param {EventsRequest} [fields]
     * @param {CallOptions} [options]
     */
    events(fields?: EventsRequest, options?: CallOptions): Promise<import("../generated/models.js").Events>;
    /**
     * Every event after `cursor`, until it has caught up.
     * @param {FeedStart} [start]
     * @param {CallOptions} [options]
     */
    readEvents(start?: FeedStart, options?: CallOptions): AsyncGenerator<import("./feed.js").EventBatch, void, any>;
    /**
     * As `readEvents`, and then asks again every `pollSeconds`, until `signal` aborts. It waits out temporary errors.
     * @param {FeedStart & Polling} [settings]
     * @param {CallOptions} [options]
     */
    followEvents(settings?: FeedStart & Polling, options?: CallOptions): AsyncGenerator<import("./feed.js").EventBatch, void, any>;
    /**
     * Sets, tests or shows the account's webhook.
     * @param {PlatformWebhookRequest} [fields]
     * @param {CallOptions} [options]
     */
    webhook(fields?: PlatformWebhookRequest, options?: CallOptions): Promise<import("../generated/models.js").Webhook>;
    #private;
}
import type { CallOptions } from "../http/transport.js";
import type { JoinCodeRequest } from "../generated/models.js";
import type { OwnedAgent } from "../generated/models.js";
import type { EventsRequest } from "../generated/models.js";
import type { FeedStart } from "./feed.js";
import type { Polling } from "./feed.js";
import type { PlatformWebhookRequest } from "../generated/models.js";
import type { ConnectionOptions } from "../http/transport.js";
