/**
 * What the gate reads of a request of `node:http`, Express or Connect.
 * @typedef {object} NodeRequest
 * @property {string} [method]
 * @property {string} [url]
 * @property {string} [originalUrl] Express keeps the whole path here when a router is mounted below the root.
 * @property {Record<string, string | string[] | undefined>} headers
 * @property {object} [socket]
 * @property {unknown} [stream] Of an HTTP/2 request.
 */
/**
 * Where agents send their requests, if a proxy changes them on the way.
 * @typedef {object} PublicAddress
 * @property {string | undefined} origin
 * @property {string} rootPath What the proxy takes off the start of each path.
 */
/**
 * @param {Request | NodeRequest} request
 * @param {PublicAddress} address
 * @returns {GateRequest}
 */
export function toGateRequest(request: Request | NodeRequest, address: PublicAddress): GateRequest;
/**
 * Frameworks bring their own `Request` classes, so `instanceof` would miss some.
 * @param {Request | NodeRequest} request
 * @returns {request is Request}
 */
export function isWebRequest(request: Request | NodeRequest): request is Request;
/**
 * @param {Request | NodeRequest} request
 * @returns {GateRequest["header"]}
 */
export function headerReader(request: Request | NodeRequest): GateRequest["header"];
/**
 * What the gate reads of a request of `node:http`, Express or Connect.
 */
export type NodeRequest = {
    method?: string | undefined;
    url?: string | undefined;
    /**
     * Express keeps the whole path here when a router is mounted below the root.
     */
    originalUrl?: string | undefined;
    headers: Record<string, string | string[] | undefined>;
    socket?: object | undefined;
    /**
     * Of an HTTP/2 request.
     */
    stream?: unknown;
};
/**
 * Where agents send their requests, if a proxy changes them on the way.
 */
export type PublicAddress = {
    origin: string | undefined;
    /**
     * What the proxy takes off the start of each path.
     */
    rootPath: string;
};
import type { GateRequest } from "./credential.js";
