/** A file that holds an agent's key. No method of it writes over a key without keeping a copy. */
export class IdentityFile {
    /** @param {string} path */
    constructor(path: string);
    get path(): string;
    /**
     * The key in the file, in any form that `Identity.parse` takes.
     * @returns {Promise<Identity>}
     */
    read(): Promise<Identity>;
    /**
     * The key in the file, which is made if it is missing. Of several processes that start at once, all get the same.
     * @returns {Promise<Identity>}
     */
    readOrCreate(): Promise<Identity>;
    /**
     * Finishes a change of key that was cut short after the service had accepted it.
     * @param {Service} service
     * @returns {Promise<Identity | undefined>} the new key, if there was such a change
     */
    finishIfAccepted(service: Service): Promise<Identity | undefined>;
    /**
     * @param {Service} service
     * @returns {Promise<Identity>} the working key, as far as the files tell
     */
    load(service: Service): Promise<Identity>;
    /**
     * Puts a new key on disk. One from an earlier try is used again, since the service may have accepted it.
     * @param {string} passportId
     * @returns {Promise<Identity>}
     */
    begin(passportId: string): Promise<Identity>;
    /**
     * Makes `next` the file's key. The old one is kept, since another service may still know the passport by it.
     * @param {Identity} next
     * @returns {Promise<void>}
     */
    finish(next: Identity): Promise<void>;
    /**
     * Stops using a new key that the service refused. It is kept, like every key.
     * @param {Identity} next
     * @returns {Promise<void>}
     */
    setAside(next: Identity): Promise<void>;
    #private;
}
import { Identity } from "../identity/identity.js";
import type { Service } from "../http/service.js";
