// The token cache beside an identity file, which the `moltid` command shares.

import { rm } from "node:fs/promises";
import { parseJson, sha256, toHex } from "../encoding.js";
import { count, matching, object, text } from "../http/decoding.js";
import * as privateFile from "./private-file.js";

const cachedToken = object({
  owner: text,
  token: matching(/^[\w.-]+$/, "a token"),
  renew_at: count,
  expires_at: count,
});

/**
 * @param {string} identityPath
 * @param {string} passportId
 * @param {string} serviceUrl
 * @returns {Promise<import("../agent/tokens.js").TokenStore>}
 */
export async function tokenFile(identityPath, passportId, serviceUrl) {
  const path = `${identityPath}.${toHex(await sha256(serviceUrl)).slice(0, 8)}.token`;
  // A token is never shown to another deployment, or taken for another passport's.
  const owner = `${passportId} at ${serviceUrl}`;
  return {
    async load() {
      const cached = cachedToken(parseJson(new TextDecoder().decode(await privateFile.read(path))), path);
      if (cached.owner !== owner) return undefined;
      return { token: cached.token, renewAt: cached.renew_at, expiresAt: cached.expires_at };
    },
    save({ token, renewAt, expiresAt }) {
      return privateFile.replace(path, JSON.stringify({ owner, token, renew_at: renewAt, expires_at: expiresAt }));
    },
    clear() {
      return rm(path, { force: true });
    },
  };
}
