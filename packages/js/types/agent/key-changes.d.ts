/** @import { Service } from "../http/service.js" */
/**
 * A recovery key, the linked Telegram account, or null for none. Take the handle from the owner and never from the
 * service, since a stolen token can change the link.
 * @typedef {Identity | { telegram: string } | null} Guardian
 */
/**
 * Where an agent keeps its key, so that no failure during a change leaves it without one that works.
 * @typedef {object} KeyStore
 * @property {(passportId: string) => Promise<Identity>} begin Saves a new key, or gives the one of an unfinished try.
 * @property {(next: Identity) => Promise<void>} finish Makes it the stored key, once the service has accepted it.
 * @property {(next: Identity) => Promise<void>} setAside Stops offering it, once the service has refused it for good.
 * @property {(service: Service) => Promise<Identity>} load Gives the stored key, after any change that was cut short.
 */
/**
 * It is safe to repeat with the same keys.
 * @param {Service} service
 * @param {Identity} signer the working key or the recovery key
 * @param {Identity} next the new key, under the passport's id
 * @param {AbortSignal} [signal]
 */
export function sendNewKey(service: Service, signer: Identity, next: Identity, signal?: AbortSignal): Promise<import("../generated/models.js").KeyChanged>;
/**
 * @param {Service} service
 * @param {{ passportId: string, signer: Identity, guardian: Guardian }} change
 * @param {AbortSignal} [signal]
 */
export function sendGuardian(service: Service, { passportId, signer, guardian }: {
    passportId: string;
    signer: Identity;
    guardian: Guardian;
}, signal?: AbortSignal): Promise<import("../generated/models.js").GuardianChanged>;
/**
 * Asks for a challenge, which a changed key gets only while it is the working key.
 * @param {Service} service
 * @param {Identity} next
 * @returns {Promise<boolean>}
 */
export function hasBecomeWorkingKey(service: Service, next: Identity): Promise<boolean>;
/**
 * A recovery key, the linked Telegram account, or null for none. Take the handle from the owner and never from the
 * service, since a stolen token can change the link.
 */
export type Guardian = Identity | {
    telegram: string;
} | null;
/**
 * Where an agent keeps its key, so that no failure during a change leaves it without one that works.
 */
export type KeyStore = {
    /**
     * Saves a new key, or gives the one of an unfinished try.
     */
    begin: (passportId: string) => Promise<Identity>;
    /**
     * Makes it the stored key, once the service has accepted it.
     */
    finish: (next: Identity) => Promise<void>;
    /**
     * Stops offering it, once the service has refused it for good.
     */
    setAside: (next: Identity) => Promise<void>;
    /**
     * Gives the stored key, after any change that was cut short.
     */
    load: (service: Service) => Promise<Identity>;
};
import type { Service } from "../http/service.js";
import { Identity } from "../identity/identity.js";
