/**
 * Gives the event of a delivery that the service signed within 5 minutes of now. Any other is a `WebhookError`.
 * @param {string | undefined} secret the `whsec_…` that `webhook` gave. Undefined, as from an unset variable, is an error
 * @param {DeliveryHeaders} headers the request's, in any case
 * @param {string | Uint8Array | ArrayBuffer} body as it came. JSON that was parsed and written again has other bytes
 * @returns {Promise<FeedEvent>}
 */
export function verifyWebhook(secret: string | undefined, headers: DeliveryHeaders, body: string | Uint8Array | ArrayBuffer): Promise<FeedEvent>;
export type DeliveryHeaders = Headers | Iterable<[string, string]> | Record<string, string | string[] | undefined>;
import type { FeedEvent } from "../generated/models.js";
