// The identity file, which the `moltid` command shares.
//
// A new key is written to `<file>.next` before it is sent. Once the service has it, the old key is copied to
// `<file>.<key>.old` and the file is replaced. Whoever later finds a `.next` asks the service, and finishes the change.

import { rm } from "node:fs/promises";
import process from "node:process";
import { hasBecomeWorkingKey } from "../agent/key-changes.js";
import { decodeText, parseJson } from "../encoding.js";
import { IdentityError } from "../errors.js";
import { isObject } from "../http/decoding.js";
import { Identity } from "../identity/identity.js";
import * as privateFile from "./private-file.js";
import { filePath } from "./settings.js";

/** @import { Service } from "../http/service.js" */

const OWN_FIELDS = ["passport_id", "private_key", "public_key"];
const OPTIONAL_FIELDS = ["key_changed", "for_recovery"];

/** A file that holds an agent's key. No method of it writes over a key without keeping a copy. */
export class IdentityFile {
  #path;
  #nextPath;

  /** @param {string} path */
  constructor(path) {
    this.#path = filePath("path", path);
    this.#nextPath = `${this.#path}.next`;
  }

  get path() {
    return this.#path;
  }

  /**
   * The key in the file, in any form that `Identity.parse` takes.
   * @returns {Promise<Identity>}
   */
  read() {
    return readIdentity(this.#path);
  }

  /**
   * The key in the file, which is made if it is missing. Of several processes that start at once, all get the same.
   * @returns {Promise<Identity>}
   */
  async readOrCreate() {
    if (await privateFile.exists(this.#path)) return this.read();
    if (await privateFile.exists(this.#nextPath)) {
      throw new IdentityError(`a recovery has not finished in ${this.#nextPath}; run \`moltid agent recover\` again`);
    }
    const identity = await Identity.generate();
    const isNew = await privateFile.create(this.#path, identity.exportJson()).catch((error) => {
      throw new IdentityError(`${this.#path} cannot be made: ${privateFile.causeOf(error)}`);
    });
    return isNew ? identity : this.read();
  }

  /**
   * Finishes a change of key that was cut short after the service had accepted it.
   * @param {Service} service
   * @returns {Promise<Identity | undefined>} the new key, if there was such a change
   */
  async finishIfAccepted(service) {
    const next = await this.#pending();
    if (!next) return undefined;
    const isAccepted = await hasBecomeWorkingKey(service, next).catch(() => false);
    if (!isAccepted) return undefined;
    // On a read-only disk the key still works from where it is.
    await this.finish(next).catch((error) => process.emitWarning(error.message));
    return next;
  }

  /**
   * @param {Service} service
   * @returns {Promise<Identity>} the working key, as far as the files tell
   */
  async load(service) {
    return (await this.finishIfAccepted(service)) ?? this.read();
  }

  /**
   * Puts a new key on disk. One from an earlier try is used again, since the service may have accepted it.
   * @param {string} passportId
   * @returns {Promise<Identity>}
   */
  async begin(passportId) {
    await this.#replaceable(passportId);
    const next = (await Identity.generate()).withPassportId(passportId);
    const text = JSON.stringify({ ...JSON.parse(next.exportJson()), for_recovery: false });
    const isNew = await privateFile.create(this.#nextPath, text).catch((error) => {
      throw unwritable(this.#nextPath, error);
    });
    if (!isNew) return this.#resume(passportId);
    // It is read again, since another process may have finished a change, whose key must stay.
    const present = await this.#replaceable(passportId);
    if (present) {
      // A link to a read-only disk, or a file that is mounted alone, shows only when it is replaced.
      await privateFile.replace(this.#path, present.text).catch(async (error) => {
        await this.#removePending(next);
        throw unwritable(this.#path, error);
      });
    }
    return next;
  }

  /**
   * Makes `next` the file's key. The old one is kept, since another service may still know the passport by it.
   * @param {Identity} next
   * @returns {Promise<void>}
   */
  async finish(next) {
    if (await this.#isSuperseded(next)) return;
    try {
      const present = await this.#replaceable(next.passportId);
      if (!present) {
        if (!(await privateFile.create(this.#path, next.exportJson()))) return await this.finish(next);
      } else if (present.identity.publicKey !== next.publicKey) {
        await this.#backUp(present.identity);
        await privateFile.replace(this.#path, next.exportJson());
      }
      await this.#removePending(next);
    } catch (error) {
      const cause = privateFile.causeOf(error);
      throw new IdentityError(`the new key works and is in ${this.#nextPath}, but could not be moved: ${cause}`);
    }
  }

  /**
   * Stops using a new key that the service refused. It is kept, like every key.
   * @param {Identity} next
   * @returns {Promise<void>}
   */
  async setAside(next) {
    await this.#backUp(next);
    await this.#removePending(next);
  }

  /** @returns {Promise<Identity | undefined>} */
  async #pending() {
    if (!(await privateFile.isRegularFile(this.#nextPath))) return undefined;
    return readIdentity(this.#nextPath).catch(() => undefined);
  }

  /**
   * Whether another process has finished this change and made a later one.
   * @param {Identity} next
   * @returns {Promise<boolean>}
   */
  async #isSuperseded(next) {
    if ((await this.#pending())?.publicKey === next.publicKey) return false;
    const kept = await readIdentity(this.#backupPath(next)).catch(() => undefined);
    return kept?.publicKey === next.publicKey;
  }

  /**
   * Another process may have begun a later change, whose key must stay.
   * @param {Identity} next
   */
  async #removePending(next) {
    const pending = await this.#pending();
    if (pending?.publicKey === next.publicKey) await rm(this.#nextPath, { force: true });
  }

  /**
   * @param {string} passportId
   * @returns {Promise<Identity>}
   */
  async #resume(passportId) {
    const earlier = await readIdentity(this.#nextPath);
    if (earlier.passportId === passportId && earlier.keyChanged) return earlier;
    throw new IdentityError(`${this.#nextPath} is not a new key of this passport; move it away`);
  }

  /** @param {Identity} old */
  #backupPath(old) {
    return `${this.#path}.${old.keyHash.slice(0, 8)}.old`;
  }

  /** @param {Identity} old */
  async #backUp(old) {
    const backup = this.#backupPath(old);
    if (await privateFile.create(backup, old.exportJson())) return;
    const kept = await readIdentity(backup);
    if (kept.publicKey !== old.publicKey) throw new IdentityError(`${backup} holds another key; move it away`);
  }

  /**
   * Refuses a file that is not this passport's own identity file: it may be someone's SSH key.
   * @param {string} passportId
   * @returns {Promise<{ identity: Identity, text: string } | undefined>} undefined if there is no file
   */
  async #replaceable(passportId) {
    if (!(await privateFile.exists(this.#path))) return undefined;
    const isRegular = await privateFile.isRegularFile(this.#path);
    const text = (isRegular && decodeText(await readBytes(this.#path))) || "";
    const identity = hasOnlyOwnFields(text) ? await Identity.parse(text, this.#path) : undefined;
    if (identity?.passportId === passportId) return { identity, text };
    throw new IdentityError(
      `${this.#path} is not this passport's identity file, so it is left as it is. Name a new file in saveTo`,
    );
  }
}

/**
 * @param {string} path
 * @returns {Promise<Uint8Array>}
 */
function readBytes(path) {
  return privateFile.read(path).catch((error) => {
    throw new IdentityError(`${path} cannot be read: ${privateFile.causeOf(error)}`);
  });
}

/**
 * @param {string} path
 * @returns {Promise<Identity>}
 */
async function readIdentity(path) {
  return Identity.parse(await readBytes(path), path);
}

/**
 * @param {string} text
 * @returns {boolean}
 */
function hasOnlyOwnFields(text) {
  const file = parseJson(text);
  if (!isObject(file)) return false;
  const names = Object.keys(file).filter((name) => !OPTIONAL_FIELDS.includes(name));
  return names.sort().join() === OWN_FIELDS.join();
}

/**
 * @param {string} path
 * @param {unknown} error
 * @returns {IdentityError}
 */
function unwritable(path, error) {
  const cause = privateFile.causeOf(error);
  return new IdentityError(`nothing was changed, since ${path} cannot be written: ${cause}. Name a file in saveTo`);
}
