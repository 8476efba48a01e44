/**
 * @param {NodeResponse | NodeSocket} response
 * @returns {response is NodeSocket}
 */
export function isSocket(response: NodeResponse | NodeSocket): response is NodeSocket;
/**
 * @param {NodeResponse | NodeSocket} response
 * @param {Refusal} refusal
 */
export function sendRefusal(response: NodeResponse | NodeSocket, refusal: Refusal): void;
export type NodeResponse = {
    writeHead: (status: number, headers: Record<string, string>) => unknown;
    end: (body: string) => unknown;
};
/**
 * What a server's `upgrade` event gives in place of a response.
 */
export type NodeSocket = {
    destroyed: boolean;
    on: (event: "error", listener: () => void) => unknown;
    end: (text: string, onSent: () => void) => unknown;
    destroy: () => unknown;
};
import type { Refusal } from "./verdicts.js";
