/** @import { CallOptions, ConnectionOptions, Message } from "./transport.js" */
/** One deployment of MoltID: registration, its documents, and the bare routes under `Agent`. */
export class Service extends ServiceMethods {
    /** @param {ConnectionOptions} options */
    constructor(options: ConnectionOptions);
    /** The service's URL, with no final `/` or `/v1`. */
    get url(): string;
    /**
     * Trades a signed assertion for an OAuth access token from a platform's issuer.
     * @param {{ platform_id: string, client_assertion: string, resource?: string, scope?: string }} fields
     * @param {CallOptions} [options]
     */
    accessToken({ platform_id, ...given }: {
        platform_id: string;
        client_assertion: string;
        resource?: string;
        scope?: string;
    }, options?: CallOptions): Promise<import("../generated/models.js").AccessToken>;
    #private;
}
import { ServiceMethods } from "../generated/routes.js";
import type { CallOptions } from "./transport.js";
import type { ConnectionOptions } from "./transport.js";
