/**
 * A request with a body, an upgrade or a method override is not one, whatever its other headers say.
 * @param {Request | NodeRequest} request
 * @returns {Promise<boolean>}
 */
export function isPreflight(request: Request | NodeRequest): Promise<boolean>;
/**
 * @template {Request} R
 * @param {R} request
 * @returns {R} of the same class, since frameworks add fields to their own
 */
export function withoutQuery<R extends Request>(request: R): R;
/**
 * @param {Response} response
 * @returns {Response} its status and its CORS headers, with no body
 */
export function corsOnly({ status, headers, body }: Response): Response;
/** @param {NodeRequest & { query?: unknown }} request */
export function removeNodeQuery(request: NodeRequest & {
    query?: unknown;
}): void;
/**
 * Makes a Node response send only its status and its CORS headers, whatever the app writes to it.
 * @param {NodeResponse} nodeResponse
 * @returns {() => void} undoes it, and drops the other headers that the app has set
 */
export function restrictToCors(nodeResponse: NodeResponse): () => void;
/**
 * The parts of a `node:http` or `node:http2` response that `restrictToCors` uses.
 */
export type ServerResponse = {
    statusCode: number;
    statusMessage: string;
    headersSent: boolean;
    getHeaderNames: () => string[];
    getHeader: (name: string) => unknown;
    setHeader: (name: string, value: unknown) => unknown;
    removeHeader: (name: string) => unknown;
    writeHead: (status: number, ...args: unknown[]) => unknown;
    write: (...args: unknown[]) => boolean;
    end: (...args: unknown[]) => unknown;
};
import type { NodeRequest } from "./request.js";
import type { NodeResponse } from "./node-response.js";
