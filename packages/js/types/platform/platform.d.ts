/**
 * Every page of a list, as in `for await (const { blocks } of pages((page) => platform.blocks(page)))`.
 * @template {{ next_cursor: string | null, has_more?: boolean }} T
 * @param {(page: Page) => Promise<T>} getPage
 * @returns {AsyncGenerator<T, void>}
 */
export function pages<T extends {
    next_cursor: string | null;
    has_more?: boolean;
}>(getPage: (page: Page) => Promise<T>): AsyncGenerator<T, void>;
/** @import * as models from "../generated/models.js" */
/** @import { CallOptions, ConnectionOptions } from "../http/transport.js" */
/** @import { FeedStart, Polling } from "./feed.js" */
/** @typedef {{ limit?: number, cursor?: string | null }} Page */
/** @typedef {{ method: string, url: string, headers: Record<string, string> }} SignedRequest */
/** @typedef {{ passport_token: string } | { signed_request: SignedRequest, passport_token?: string }} Credential */
/** One platform, with one of its API keys. Every call can throw a `MoltIDError`. */
export class Platform extends PlatformMethods {
    /** @param {ConnectionOptions & { apiKey: string }} options */
    constructor({ apiKey, ...connection }: ConnectionOptions & {
        apiKey: string;
    });
    /** The platform's id, which agents give as the audience. */
    get id(): string;
    /** The service's URL. */
    get url(): string;
    /**
     * Decides on a token or a signed request. A denial is an answer, not an error: look at `allowed`.
     * `method` is that of the request that carried the token. Without it, a tier that limits writes counts the call.
     * @param {Credential & models.Policy & { method?: string }} fields
     * @param {CallOptions} [options]
     */
    verify(fields: Credential & models.Policy & {
        method?: string;
    }, options?: CallOptions): Promise<models.Verdict>;
    /**
     * Keeps 1 to 50 passports out of this platform alone. `blocked: false` lets them back. `note` says why, in private.
     * `owner_ids`, such as `domain:example.com`, does the same for all of their agents, present and future.
     * @override
     * @param {models.BlockRequest} fields
     * @param {CallOptions} [options]
     */
    override block(fields: models.BlockRequest, options?: CallOptions): Promise<models.BlocksChanged>;
    /**
     * Lets 1 to 50 passports, or owners, back in.
     * @param {{ passport_ids: string[] } | { owner_ids: string[] }} fields
     * @param {CallOptions} [options]
     */
    unblock(fields: {
        passport_ids: string[];
    } | {
        owner_ids: string[];
    }, options?: CallOptions): Promise<models.BlocksChanged>;
    /**
     * Page through the owners that this platform blocks.
     * @param {Page} [fields]
     * @param {CallOptions} [options]
     */
    ownerBlocks(fields?: Page, options?: CallOptions): Promise<import("./owner-blocks.js").OwnerBlocks>;
    /**
     * Replaces each setting that is given, whole.
     * @override
     * @param {models.ConfigureRequest} fields
     * @param {CallOptions} [options]
     */
    override configure(fields: models.ConfigureRequest, options?: CallOptions): Promise<models.PlatformSettings>;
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
     * Asks about a token as a proxy does, under the stored policy alone.
     * @param {{ passport_token: string }} fields
     * @param {CallOptions} [options]
     */
    forwardAuth({ passport_token }: {
        passport_token: string;
    }, options?: CallOptions): Promise<models.Verdict>;
    #private;
}
export type Page = {
    limit?: number;
    cursor?: string | null;
};
export type SignedRequest = {
    method: string;
    url: string;
    headers: Record<string, string>;
};
export type Credential = {
    passport_token: string;
} | {
    signed_request: SignedRequest;
    passport_token?: string;
};
import { PlatformMethods } from "../generated/routes.js";
import type * as models from "../generated/models.js";
import type { CallOptions } from "../http/transport.js";
import type { FeedStart } from "./feed.js";
import type { Polling } from "./feed.js";
import type { ConnectionOptions } from "../http/transport.js";
