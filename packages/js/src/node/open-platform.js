// Finds a platform's or an owner's API key where the `moltid` command does.

import { decodeText } from "../encoding.js";
import { IdentityError } from "../errors.js";
import { API_KEY_FORM, readApiKey } from "../pasted-text.js";
import { Owner } from "../platform/owner.js";
import { Platform } from "../platform/platform.js";
import * as privateFile from "./private-file.js";
import { filePath, serviceUrl, variable } from "./settings.js";

/** @import { ConnectionOptions } from "../http/transport.js" */
/** @import { Environment } from "./settings.js" */

/** @typedef {{ keyFile?: string, env?: Environment } & Partial<ConnectionOptions>} AccountOptions */

/**
 * The platform whose key is in `keyFile`, in the file `MOLTID_API_KEY_FILE`, or in `MOLTID_API_KEY`, in that order, at
 * the service in `MOLTID_URL`.
 * @param {AccountOptions} [options]
 * @returns {Promise<Platform>}
 */
export async function openPlatform(options) {
  return new Platform(await findAccount("Platform", options));
}

/**
 * The owner whose key is in `keyFile`, in the file `MOLTID_API_KEY_FILE`, or in `MOLTID_API_KEY`, in that order, at
 * the service in `MOLTID_URL`.
 * @param {AccountOptions} [options]
 * @returns {Promise<Owner>}
 */
export async function openOwner(options) {
  return new Owner(await findAccount("Owner", options));
}

/**
 * @param {string} className for the error
 * @param {AccountOptions} [options]
 * @returns {Promise<ConnectionOptions & { apiKey: string }>}
 */
async function findAccount(className, { keyFile, env, url, ...limits } = {}) {
  if ("apiKey" in limits) throw new TypeError(`apiKey is not an option here; give an apiKey to \`new ${className}\``);
  const named = keyFile ?? variable("MOLTID_API_KEY_FILE", env);
  const pathName = keyFile === undefined ? "MOLTID_API_KEY_FILE" : "keyFile";
  const path = named === undefined ? undefined : filePath(pathName, named);
  const apiKey = path === undefined ? variable("MOLTID_API_KEY", env) : await readKeyFile(path);
  if (apiKey === undefined) throw new IdentityError("there is no API key: set MOLTID_API_KEY or MOLTID_API_KEY_FILE");
  if (!readApiKey(apiKey))
    throw new IdentityError(`${path ?? "MOLTID_API_KEY"} holds no API key of the form ${API_KEY_FORM}`);
  return { ...limits, url: url ?? serviceUrl(env), apiKey };
}

/**
 * @param {string} path
 * @returns {Promise<string>}
 */
async function readKeyFile(path) {
  const bytes = await privateFile.read(path).catch((error) => {
    throw new IdentityError(`the key file ${path} cannot be read: ${privateFile.causeOf(error)}`);
  });
  const text = decodeText(bytes);
  if (text === undefined) throw new IdentityError(`the key file ${path} is not text`);
  return text;
}
