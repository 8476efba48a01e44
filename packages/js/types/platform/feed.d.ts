/**
 * @typedef {object} EventBatch
 * @property {FeedEvent[]} events In the order in which they reached the feed. None, if only the cursor has moved.
 * @property {string} cursor Keep it once you have handled the events. A read from it gives only later ones.
 */
/**
 * @typedef {object} FeedStart
 * @property {string | null} [cursor] The `cursor` of the last batch that you handled.
 * @property {boolean} [fromNow] With no cursor, starts after the newest event, and not at the oldest.
 */
/**
 * @typedef {object} Polling
 * @property {number} [pollSeconds] The wait once it has caught up. 5 unless set.
 * @property {(error: MoltIDError) => void} [onError] Told of each temporary error. The console unless set.
 */
/** @typedef {(fields: EventsRequest) => Promise<Events>} GetPage */
/**
 * @param {GetPage} getPage
 * @param {FeedStart} [start]
 * @returns {AsyncGenerator<EventBatch, void>}
 */
export function readFeed(getPage: GetPage, start?: FeedStart): AsyncGenerator<EventBatch, void>;
/**
 * @param {GetPage} getPage
 * @param {FeedStart & Polling} [settings]
 * @param {AbortSignal} [signal] ends it, with no error
 * @returns {AsyncGenerator<EventBatch, void>}
 */
export function followFeed(getPage: GetPage, settings?: FeedStart & Polling, signal?: AbortSignal): AsyncGenerator<EventBatch, void>;
export type EventBatch = {
    /**
     * In the order in which they reached the feed. None, if only the cursor has moved.
     */
    events: FeedEvent[];
    /**
     * Keep it once you have handled the events. A read from it gives only later ones.
     */
    cursor: string;
};
export type FeedStart = {
    /**
     * The `cursor` of the last batch that you handled.
     */
    cursor?: string | null | undefined;
    /**
     * With no cursor, starts after the newest event, and not at the oldest.
     */
    fromNow?: boolean | undefined;
};
export type Polling = {
    /**
     * The wait once it has caught up. 5 unless set.
     */
    pollSeconds?: number | undefined;
    /**
     * Told of each temporary error. The console unless set.
     */
    onError?: ((error: MoltIDError) => void) | undefined;
};
export type GetPage = (fields: EventsRequest) => Promise<Events>;
import type { FeedEvent } from "../generated/models.js";
import type { MoltIDError } from "../errors.js";
import type { EventsRequest } from "../generated/models.js";
import type { Events } from "../generated/models.js";
