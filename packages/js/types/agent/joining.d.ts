/** @import { Service } from "../http/service.js" */
/** @import { Identity } from "../identity/identity.js" */
/** @typedef {{ code: string, name: string | undefined }} Invitation */
/**
 * @param {string} source the argument or variable, for the error
 * @param {unknown} value
 * @returns {string}
 */
export function checkJoinCode(source: string, value: unknown): string;
/**
 * @param {string} source the argument or variable, for the error
 * @param {unknown} value
 * @returns {string | undefined} undefined for no name
 */
export function checkAgentName(source: string, value?: unknown): string | undefined;
/**
 * @param {Service} service
 * @param {{ passportId: string, signer: Identity, invitation: Invitation }} request
 * @param {AbortSignal} [signal]
 */
export function sendJoin(service: Service, { passportId, signer, invitation: { code, name } }: {
    passportId: string;
    signer: Identity;
    invitation: Invitation;
}, signal?: AbortSignal): Promise<import("../generated/models.js").Joined>;
export type Invitation = {
    code: string;
    name: string | undefined;
};
import type { Service } from "../http/service.js";
import type { Identity } from "../identity/identity.js";
