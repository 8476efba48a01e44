// Finds an agent's key where the `moltid` command does.

import { Agent } from "../agent/agent.js";
import { checkAgentName, checkJoinCode } from "../agent/joining.js";
import { IdentityError } from "../errors.js";
import { Service } from "../http/service.js";
import { Identity } from "../identity/identity.js";
import { normalize, readPassportId } from "../pasted-text.js";
import { IdentityFile } from "./identity-file.js";
import { exists, isRegularFile } from "./private-file.js";
import { filePath, serviceUrl, variable } from "./settings.js";
import { tokenFile } from "./token-file.js";

/** @import { JoinOptions } from "../agent/agent.js" */
/** @import { ConnectionOptions } from "../http/transport.js" */
/** @import { Environment } from "./settings.js" */

const DEFAULT_PATH = "~/.moltid/identity.json";

/**
 * @typedef {object} KeyOptions Each outranks its variable.
 * @property {string} [identity] The identity file: `MOLTID_IDENTITY`, or else `~/.moltid/identity.json`.
 * @property {string} [passportId] The passport of a bare key that is not its first: `MOLTID_PASSPORT_ID`.
 * @property {boolean} [create] Whether a missing file is made. It is, unless `MOLTID_NO_CREATE` is set.
 * @property {Environment} [env] Read in place of `process.env`.
 */

/**
 * The agent whose key is in `MOLTID_PRIVATE_KEY` or in the identity file, at the service in `MOLTID_URL`.
 * With `joinCode` or `MOLTID_JOIN_CODE`, it joins that owner when used, as `agentName` or `MOLTID_AGENT_NAME`.
 * @param {KeyOptions & JoinOptions & Partial<ConnectionOptions>} [options]
 * @returns {Promise<Agent>}
 */
export async function openAgent(options = {}) {
  const { identity: givenPath, passportId: givenId, create, joinCode, agentName, env, url, ...limits } = options;
  const connection = { ...limits, url: url ?? serviceUrl(env) };
  const service = new Service(connection);
  // Before the key, so that a malformed code makes no identity file.
  const settings = { ...connection, ...joinOptions({ joinCode, agentName }, env) };
  const passportId = namedPassport(givenId, env);
  const pathVariable = variable("MOLTID_IDENTITY", env);

  const keyVariable = givenPath === undefined ? variable("MOLTID_PRIVATE_KEY", env) : undefined;
  if (keyVariable) {
    if (pathVariable) throw new IdentityError("MOLTID_PRIVATE_KEY and MOLTID_IDENTITY are both set; unset one");
    return new Agent({ ...settings, identity: withNamedPassport(await fromVariable(keyVariable), passportId) });
  }

  const pathName = givenPath === undefined ? "MOLTID_IDENTITY" : "identity";
  const file = new IdentityFile(filePath(pathName, givenPath ?? pathVariable ?? DEFAULT_PATH));
  // A passport that is named exists, so a new key cannot be its key.
  const mayCreate = (create ?? !isTrue(variable("MOLTID_NO_CREATE", env))) && passportId === undefined;
  const changedKey = await file.finishIfAccepted(service);
  const identity = withNamedPassport(changedKey ?? (await fromFile(file, mayCreate)), passportId);

  // A pipe or a device cannot be read twice, and has no "beside".
  if (!(await isRegularFile(file.path))) return new Agent({ ...settings, identity });
  const tokenStore = await tokenFile(file.path, identity.passportId, service.url);
  if (changedKey) await tokenStore.clear().catch(() => undefined);
  return new Agent({ ...settings, identity, keyStore: file, tokenStore });
}

/**
 * @param {JoinOptions} given each outranks its variable
 * @param {Environment | undefined} env
 * @returns {JoinOptions}
 */
function joinOptions({ joinCode, agentName }, env) {
  const code = joinCode ?? variable("MOLTID_JOIN_CODE", env);
  if (code === undefined) return {};
  const name = agentName ?? variable("MOLTID_AGENT_NAME", env);
  return {
    joinCode: checkJoinCode(joinCode === undefined ? "MOLTID_JOIN_CODE" : "joinCode", code),
    agentName: checkAgentName(agentName === undefined ? "MOLTID_AGENT_NAME" : "agentName", name),
  };
}

/**
 * A bare seed must be in hex. In base64 it would look just like the public key, and anyone could then be this agent.
 * @param {string} text
 * @returns {Promise<Identity>}
 */
function fromVariable(text) {
  const seed = /^(?:0x)?([0-9a-f]{64})$/i.exec(normalize(text))?.[1];
  return seed ? Identity.fromSeed(seed) : Identity.parse(text, "MOLTID_PRIVATE_KEY");
}

/**
 * @param {IdentityFile} file
 * @param {boolean} mayCreate
 * @returns {Promise<Identity>}
 */
async function fromFile(file, mayCreate) {
  if (mayCreate) return file.readOrCreate();
  if (await exists(file.path)) return file.read();
  throw new IdentityError(
    `there is no identity at ${file.path}, and MOLTID_NO_CREATE, MOLTID_PASSPORT_ID or an option forbids a new one; ` +
      "mount it, or set MOLTID_PRIVATE_KEY",
  );
}

/**
 * @param {string | undefined} given
 * @param {Environment | undefined} env
 * @returns {string | undefined}
 */
function namedPassport(given, env) {
  const text = given ?? variable("MOLTID_PASSPORT_ID", env);
  const passportId = readPassportId(text);
  if (text === undefined || passportId) return passportId;
  throw new TypeError(`${given === undefined ? "MOLTID_PASSPORT_ID" : "passportId"} must be 64 hex digits`);
}

/**
 * @param {Identity} identity
 * @param {string | undefined} passportId
 * @returns {Identity}
 */
function withNamedPassport(identity, passportId) {
  if (passportId === undefined) return identity;
  if (identity.keyChanged && identity.passportId !== passportId) {
    throw new IdentityError("the identity and MOLTID_PASSPORT_ID or passportId name different passports");
  }
  return identity.withPassportId(passportId);
}

/**
 * @param {string | undefined} text
 * @returns {boolean}
 */
function isTrue(text) {
  return text !== undefined && !/^(0|f|false|n|no|off)$/i.test(text);
}
