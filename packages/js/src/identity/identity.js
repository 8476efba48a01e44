// An agent's Ed25519 key: generating, importing, signing and exporting.

import { fromBase64, fromHex, sha256, toBase64, toBase64Url, toHex, utf8 } from "../encoding.js";
import { IdentityError } from "../errors.js";
import { readPassportId } from "../pasted-text.js";
import { readKey } from "./key-formats.js";

/** @import { Bytes } from "../encoding.js" */

/**
 * @typedef {object} KeyParts
 * @property {Bytes} seed
 * @property {Bytes} publicKey
 * @property {string} keyHash
 * @property {string} thumbprint
 * @property {(message: Bytes) => Promise<ArrayBuffer>} sign
 */

/** What comes before the seed in PKCS#8. */
const PKCS8_START = [0x30, 0x2e, 2, 1, 0, 0x30, 5, 6, 3, 0x2b, 0x65, 0x70, 4, 0x22, 4, 0x20];

/**
 * An Ed25519 key, and the passport that it works for. Whoever holds it is the agent, so only the `export…` methods
 * show the private key: logging it or turning it into JSON does not.
 */
export class Identity {
  #key;
  #passportId;

  /**
   * Use `generate`, `fromSeed` or `parse`.
   * @private
   * @param {KeyParts} key
   * @param {string} passportId
   */
  constructor(key, passportId) {
    this.#key = key;
    this.#passportId = passportId;
  }

  /**
   * A new random key. It is not saved anywhere.
   * @returns {Promise<Identity>}
   */
  static generate() {
    return Identity.fromSeed(crypto.getRandomValues(new Uint8Array(32)));
  }

  /**
   * @param {string | Uint8Array} seed 32 bytes, or 64 hex digits
   * @returns {Promise<Identity>}
   */
  static async fromSeed(seed) {
    const bytes = typeof seed === "string" ? fromHex(seed.trim()) : seed;
    if (!(bytes instanceof Uint8Array) || bytes.length !== 32) {
      throw new IdentityError("a seed must be 32 bytes, or 64 hex digits");
    }
    const key = await importSeed(Uint8Array.from(bytes));
    return new Identity(key, key.keyHash);
  }

  /**
   * Opens the contents of an identity file, or an Ed25519 key with no passphrase: PKCS#8, OpenSSH or a JWK.
   * @param {string | Uint8Array} contents
   * @param {string} [source] where it came from, for errors
   * @returns {Promise<Identity>}
   */
  static async parse(contents, source = "the key") {
    try {
      const { seed, publicKey, passportId, keyChanged } = readKey(contents);
      const identity = await Identity.fromSeed(seed);
      if (publicKey && toBase64(publicKey) !== identity.publicKey) {
        throw new IdentityError("it is damaged: public_key does not belong to private_key");
      }
      if (passportId && keyChanged) return identity.withPassportId(passportId);
      if (passportId && passportId !== identity.passportId) {
        throw new IdentityError("it is damaged: passport_id does not belong to private_key");
      }
      return identity;
    } catch (error) {
      throw error instanceof IdentityError ? new IdentityError(`${source} cannot be used: ${error.message}`) : error;
    }
  }

  /** The hash of the passport's first key. */
  get passportId() {
    return this.#passportId;
  }

  /** In base64. It is safe to share. */
  get publicKey() {
    return toBase64(this.#key.publicKey);
  }

  /** The hash of this key, which is the passport's id unless the key has changed. */
  get keyHash() {
    return this.#key.keyHash;
  }

  /** The key's RFC 7638 thumbprint. */
  get thumbprint() {
    return this.#key.thumbprint;
  }

  /** Whether the passport's id is that of an earlier key. */
  get keyChanged() {
    return this.#passportId !== this.#key.keyHash;
  }

  /**
   * The same key, as the working key of a passport whose key has changed.
   * @param {string} passportId
   * @returns {Identity}
   */
  withPassportId(passportId) {
    const id = readPassportId(passportId);
    if (!id) throw new TypeError("passportId must be 64 hex digits");
    return new Identity(this.#key, id);
  }

  /**
   * Signs the UTF-8 bytes of `text`.
   * @param {string} text
   * @returns {Promise<Uint8Array>}
   */
  async sign(text) {
    return new Uint8Array(await this.#key.sign(utf8(text)));
  }

  /** The text of an identity file. It holds the private key. */
  exportJson() {
    const file = {
      private_key: toHex(this.#key.seed),
      public_key: this.publicKey,
      passport_id: this.#passportId,
      key_changed: this.keyChanged ? true : undefined,
    };
    return `${JSON.stringify(file, null, 2)}\n`;
  }

  /** The private key as PKCS#8 PEM, for stock OAuth and signature libraries. */
  exportPem() {
    return `-----BEGIN PRIVATE KEY-----\n${toBase64(pkcs8(this.#key.seed))}\n-----END PRIVATE KEY-----\n`;
  }

  /** The private key as a JWK. */
  exportJwk() {
    const x = toBase64Url(this.#key.publicKey);
    return { kty: "OKP", crv: "Ed25519", alg: "EdDSA", kid: this.thumbprint, x, d: toBase64Url(this.#key.seed) };
  }
}

/**
 * @param {Bytes} seed
 * @returns {Bytes}
 */
function pkcs8(seed) {
  return Uint8Array.of(...PKCS8_START, ...seed);
}

/**
 * @param {Bytes} seed
 * @returns {Promise<KeyParts>}
 */
async function importSeed(seed) {
  const key = await crypto.subtle.importKey("pkcs8", pkcs8(seed), "Ed25519", true, ["sign"]);
  // A JWK is WebCrypto's only way from a private key to its public half.
  const { x } = await crypto.subtle.exportKey("jwk", key);
  const publicKey = x && fromBase64(x);
  if (!publicKey) throw new IdentityError("this runtime's WebCrypto gave no public key");
  return {
    seed,
    publicKey,
    keyHash: toHex(await sha256(toBase64(publicKey))),
    thumbprint: toBase64Url(await sha256(JSON.stringify({ crv: "Ed25519", kty: "OKP", x }))),
    sign: (message) => crypto.subtle.sign("Ed25519", key, message),
  };
}
