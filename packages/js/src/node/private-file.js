// Files that hold a secret: readable by their owner alone, and either whole or absent after a crash.

import { constants, copyFile, link, lstat, mkdir, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { randomHex } from "../encoding.js";
import { isObject } from "../http/decoding.js";

const MAX_BYTES = 64 * 1024;

/**
 * @param {unknown} error
 * @returns {string} the system's code, such as `ENOENT`, or else the message
 */
export function causeOf(error) {
  return String(isObject(error) ? (error.code ?? error.message) : error);
}

/**
 * @param {string} path
 * @returns {Promise<boolean>} true also for a broken link, and for a path that cannot be looked at
 */
export function exists(path) {
  return lstat(path).then(
    () => true,
    (error) => causeOf(error) !== "ENOENT",
  );
}

/**
 * `/dev/stdin` and `/dev/fd/3` pass for files when they lead to one.
 * @param {string} path
 * @returns {Promise<boolean>}
 */
export async function isRegularFile(path) {
  if (/^\/(proc|dev(?!\/shm\/))\//.test(path)) return false;
  const found = await stat(path).catch(() => undefined);
  return found?.isFile() ?? false;
}

/**
 * @param {string} path a file, a pipe or a device
 * @returns {Promise<Uint8Array>}
 */
export async function read(path) {
  const file = await open(path, "r");
  try {
    const bytes = new Uint8Array(MAX_BYTES + 1);
    let length = 0;
    while (length <= MAX_BYTES) {
      const { bytesRead } = await file.read(bytes, length, bytes.length - length, null);
      if (bytesRead === 0) return bytes.slice(0, length);
      length += bytesRead;
    }
    throw new Error("it is over 64 KiB");
  } finally {
    await file.close();
  }
}

/**
 * @param {string} path
 * @param {string} text
 * @returns {Promise<boolean>} false, with nothing changed, if the file is there or another process makes it first
 */
export function create(path, text) {
  return withTemporaryFile(path, text, undefined, async (temporary) => {
    try {
      await link(temporary, path).catch((error) => {
        if (causeOf(error) === "EEXIST") throw error;
        // Some file systems have no hard links. A copy is not atomic, but it too writes over nothing.
        return copyFile(temporary, path, constants.COPYFILE_EXCL);
      });
      return true;
    } catch (error) {
      if (causeOf(error) === "EEXIST") return false;
      throw error;
    }
  });
}

/**
 * A file that is there already keeps its permissions and its owner, and a link to it still leads to it.
 * @param {string} path
 * @param {string} text
 * @returns {Promise<void>}
 */
export async function replace(path, text) {
  const target = await realpath(path).catch(() => path);
  const old = await stat(target).catch(() => undefined);
  if (old && !old.isFile()) throw new Error("it is not a regular file");
  await withTemporaryFile(target, text, old, (temporary) => rename(temporary, target));
}

/**
 * Writes `text` to the disk beside `path`, for `place` to put in place.
 * @template T
 * @param {string} path
 * @param {string} text
 * @param {{ uid: number, gid: number, mode: number } | undefined} ownership
 * @param {(temporary: string) => Promise<T>} place
 * @returns {Promise<T>}
 */
async function withTemporaryFile(path, text, ownership, place) {
  const folder = dirname(path);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const temporary = join(folder, `.moltid-${randomHex(8)}.tmp`);
  const file = await open(temporary, "wx", 0o600);
  try {
    try {
      await file.writeFile(text);
      if (ownership) {
        await file.chown(ownership.uid, ownership.gid);
        await file.chmod(ownership.mode & 0o7777);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    const result = await place(temporary);
    // Not every system can sync a folder, and the file is in place either way.
    await syncFolder(folder).catch(() => undefined);
    return result;
  } finally {
    await rm(temporary, { force: true });
  }
}

/** @param {string} path */
async function syncFolder(path) {
  const folder = await open(path, "r");
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}
