/**
 * A read that could lead to a write counts as a write.
 * @param {Pick<GateRequest, "method" | "header">} request
 * @returns {string | undefined} undefined for a malformed method, which counts too
 */
export function countedMethod({ method, header }: Pick<GateRequest, "method" | "header">): string | undefined;
/**
 * @param {Pick<GateRequest, "method" | "header">} request
 * @returns {boolean} whether it is a read with a header that an app may take for its real method
 */
export function isOverriddenRead({ method, header }: Pick<GateRequest, "method" | "header">): boolean;
import type { GateRequest } from "./credential.js";
