// Parses an Ed25519 private key: an identity file, PKCS#8, OpenSSH or a JWK. An error names the format that was
// found, and never quotes the text.

import { decodeText, fromBase64, fromHex, parseJson, toHex } from "../encoding.js";
import { IdentityError } from "../errors.js";
import { isObject } from "../http/decoding.js";
import { normalize, readPassportId } from "../pasted-text.js";

/** @import { Bytes } from "../encoding.js" */

/**
 * A seed, and what its file says about it. A damaged seed is still a seed, so only these can show the damage.
 * @typedef {object} FoundKey
 * @property {Bytes} seed
 * @property {Bytes} [publicKey]
 * @property {string} [passportId]
 * @property {boolean} [keyChanged]
 */

const BEGIN = "-----BEGIN";
const DER_SEQUENCE = 0x30;
/** PKCS#8 in hex: the length, the version, Ed25519's object id, the seed, and in version 2 the public key. */
const PKCS8 = /^30(?:81)?..02010[01]300506032b657004220420(?<seed>.{64})(?:.*2100(?<publicKey>.{64}))?$/;
const OTHER_ALGORITHMS = {
  "06092a864886f70d010101": "an RSA key",
  "06072a8648ce3d0201": "an ECDSA key",
  "06032b656e": "an X25519 key",
  "06032b6571": "an Ed448 key",
};

/**
 * @param {string} form
 * @returns {never}
 */
function refuse(form) {
  throw new IdentityError(`it is ${form}`);
}

/**
 * @param {string | Uint8Array} contents
 * @returns {FoundKey}
 */
export function readKey(contents) {
  if (typeof contents === "string") return fromText(normalize(contents));
  if (!(contents instanceof Uint8Array)) refuse("neither text nor bytes");
  const text = PKCS8.test(toHex(contents)) ? undefined : decodeText(contents);
  if (text !== undefined) return fromText(normalize(text));
  return contents[0] === DER_SEQUENCE ? fromPkcs8(contents) : refuse("not text, and not a DER key");
}

/**
 * @param {unknown} value hex, base64 or base64url
 * @param {number} length
 * @returns {Bytes | undefined}
 */
function fixedBytes(value, length) {
  if (typeof value !== "string") return undefined;
  const text = normalize(value).replace(/\s/g, "");
  const bytes = text.length === 2 * length ? fromHex(text) : fromBase64(text);
  return bytes?.length === length ? bytes : undefined;
}

/**
 * @param {string} text
 * @returns {FoundKey}
 */
function fromText(text) {
  if (text === "") refuse("empty");
  if (text.startsWith("{")) return fromJson(text);
  if (text.includes(BEGIN)) return fromPem(text);
  if (/^(ssh|ecdsa)-/.test(text)) refuse("an SSH public key; the private key is the file without .pub");
  if (text.startsWith("pk_live_")) refuse("a platform's API key, not an agent's private key");
  if (fixedBytes(text.replace(/^0x/, ""), 32)) {
    refuse('32 bare bytes, which could be a public key or a passport id. Write a seed as {"private_key": "<hex>"}');
  }
  const bytes = fromBase64(text);
  const decoded = bytes && decodeText(bytes);
  if (decoded?.startsWith(BEGIN)) return fromPem(decoded);
  // libsodium and Go keep the seed and the public key together.
  const pair = fixedBytes(text, 64);
  if (pair) return { seed: pair.slice(0, 32), publicKey: pair.slice(32) };
  if (bytes?.[0] === DER_SEQUENCE) return fromPkcs8(bytes);
  return text.startsWith("[") || parseJson(text) !== undefined ? fromJson(text) : refuse("neither PEM nor JSON");
}

/**
 * @param {string} text
 * @returns {FoundKey}
 */
function fromJson(text) {
  const file = parseJson(text);
  if (file === undefined) refuse("JSON that is damaged or cut short");
  if (Array.isArray(file)) refuse("a JSON array, and a key file is one object");
  if (!isObject(file)) refuse("a single JSON value, and a key file is one object");
  if (!isGiven(file.private_key) && (isGiven(file.kty) || isGiven(file.keys))) return fromJwk(file);

  const seed = fixedBytes(file.private_key, 32) ?? refuse("JSON whose private_key is not the 32-byte seed in hex");
  const publicKey = fixedBytes(file.public_key, 32);
  const passportId = readPassportId(file.passport_id);
  const keyChanged = file.key_changed === true;
  if (keyChanged && !(publicKey && passportId)) refuse("damaged: key_changed needs public_key and passport_id");
  if (isGiven(file.public_key) && !publicKey) refuse("damaged: public_key is not 32 bytes");
  if (isGiven(file.passport_id) && !passportId) refuse("damaged: passport_id is not 64 hex digits");
  return { seed, publicKey, passportId, keyChanged };
}

/**
 * @param {Record<string, unknown>} json a JWK, or a set of one
 * @returns {FoundKey}
 */
function fromJwk(json) {
  const keys = Array.isArray(json.keys) ? json.keys : [json];
  const jwk = keys[0];
  if (keys.length !== 1 || !isObject(jwk)) refuse("a JWK set, and must hold exactly one key");
  if (jwk.kty !== "OKP" || jwk.crv !== "Ed25519") refuse("a JWK of another kind; kty must be OKP and crv Ed25519");
  if (!isGiven(jwk.d)) refuse("a public JWK: it has no d");
  const seed = fixedBytes(jwk.d, 32) ?? refuse("a JWK whose d is not 32 bytes");
  if (!isGiven(jwk.x)) return { seed };
  return { seed, publicKey: fixedBytes(jwk.x, 32) ?? refuse("a JWK whose x is not 32 bytes") };
}

/**
 * Takes the first private key among the blocks, whatever became of the line ends.
 * @param {string} text
 * @returns {FoundKey}
 */
function fromPem(text) {
  const flat = text.replace(/\\[rn]|>/g, " ");
  const blocks = Array.from(flat.matchAll(/-----BEGIN([^-]*)-----([^-]*)/g), ([, label, body]) => ({
    label: label.replace(/\s/g, ""),
    bytes: fromBase64(body),
  }));
  const block = blocks.find(({ label }) => label.includes("PRIVATE")) ?? blocks[0] ?? refuse("PEM that is cut short");
  switch (block.label) {
    case "PRIVATEKEY":
    case "ED25519PRIVATEKEY":
      return fromPkcs8(block.bytes ?? refuse("a PEM private key that is damaged"));
    case "OPENSSHPRIVATEKEY":
      return fromOpenSsh(block.bytes ?? refuse("an OpenSSH key that is damaged"));
    case "ENCRYPTEDPRIVATEKEY":
      return refuse("a PEM key with a passphrase; `openssl pkey` writes a copy with none");
    case "PUBLICKEY":
      return refuse("a public key, not a private key");
    default:
      return refuse("PEM that holds no Ed25519 PRIVATE KEY");
  }
}

/**
 * @param {Uint8Array} der
 * @returns {FoundKey}
 */
function fromPkcs8(der) {
  const hex = toHex(der);
  const parts = PKCS8.exec(hex)?.groups;
  const seed = fixedBytes(parts?.seed, 32);
  if (seed) return { seed, publicKey: fixedBytes(parts?.publicKey, 32) };
  const other = Object.entries(OTHER_ALGORITHMS).find(([objectId]) => hex.includes(objectId));
  return refuse(other ? `${other[1]}, not Ed25519` : "a PKCS#8 key that is damaged, or other DER");
}

/**
 * @param {Bytes} bytes
 * @returns {FoundKey}
 */
function fromOpenSsh(bytes) {
  const file = new SshReader(bytes);
  if (decodeText(file.take(15)) !== "openssh-key-v1\0") refuse("an OpenSSH key that is damaged");
  const cipher = decodeText(file.field());
  if (cipher !== "none") refuse("an OpenSSH key with a passphrase; `ssh-keygen -p` on a copy removes it");
  file.field(); // the key derivation's name
  file.field(); // its options
  file.take(4); // the number of keys
  file.field(); // the public key

  const secrets = new SshReader(file.field());
  secrets.take(8); // two check numbers
  if (decodeText(secrets.field()) !== "ssh-ed25519") refuse("an OpenSSH key that is not Ed25519");
  const publicKey = secrets.field();
  const pair = secrets.field();
  return pair.length === 64 ? { seed: pair.slice(0, 32), publicKey } : refuse("an OpenSSH key that is damaged");
}

class SshReader {
  #rest;

  /** @param {Bytes} bytes */
  constructor(bytes) {
    this.#rest = bytes;
  }

  /** @param {number} length */
  take(length) {
    if (length > this.#rest.length) refuse("an OpenSSH key that is cut short");
    const taken = this.#rest.slice(0, length);
    this.#rest = this.#rest.subarray(length);
    return taken;
  }

  /** Bytes that follow their length. */
  field() {
    const length = new DataView(this.take(4).buffer).getUint32(0);
    return this.take(length);
  }
}

/**
 * @param {unknown} value
 * @returns {boolean}
 */
function isGiven(value) {
  return value !== undefined && value !== null;
}
