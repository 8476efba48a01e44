// Reads environment variables and file paths by the same rules as the `moltid` command.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { httpUrl } from "../options.js";
import { unquote } from "../pasted-text.js";

/** @typedef {Record<string, string | undefined>} Environment */

const LOCAL_URL = "http://127.0.0.1:8787";

/**
 * @param {string} name
 * @param {Environment} [env]
 * @returns {string | undefined} one that is empty is unset
 */
export function variable(name, env = process.env) {
  const value = env[name];
  return value?.trim() ? value : undefined;
}

/**
 * @param {Environment} [env]
 * @returns {string}
 */
export function serviceUrl(env) {
  return httpUrl("MOLTID_URL", unquote(variable("MOLTID_URL", env) ?? LOCAL_URL)).href;
}

/**
 * @param {string} name the option or variable, for the error
 * @param {string} text
 * @returns {string} an absolute path, with a leading `~` as the home folder
 */
export function filePath(name, text) {
  if (typeof text !== "string" || text === "") throw new TypeError(`${name} must name a file`);
  if (existsSync(text)) return resolve(text);
  const bare = unquote(text);
  const path = resolve(bare.replace(/^~(?=$|[/\\])/, () => homedir()));
  // Such a name must be neither shown nor created.
  if (looksLikeKey(bare) && !existsSync(path)) {
    throw new TypeError(
      `${name} names a file, but this looks like a key. Put an agent's key in MOLTID_PRIVATE_KEY and a platform's in ` +
        "MOLTID_API_KEY, or give a new file an extension",
    );
  }
  return path;
}

/**
 * @param {string} text
 * @returns {boolean}
 */
function looksLikeKey(text) {
  if (/^([{["]|pk_live_|eyJ)|-----|\n/.test(text)) return true;
  if (text.length < 40 || text.includes(".")) return false;
  /** @param {RegExp} characters */
  const share = (characters) => (text.match(characters)?.length ?? 0) / text.length;
  const isHex = !text.includes("/") && share(/[0-9a-f]/gi) >= 0.6;
  const isBase64 = /^[\w+/-]{43}=$/.test(text) || (share(/[A-Z]/g) >= 0.15 && share(/[a-z]/g) >= 0.15);
  return isHex || isBase64;
}
