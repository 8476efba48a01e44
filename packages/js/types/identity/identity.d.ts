/**
 * An Ed25519 key, and the passport that it works for. Whoever holds it is the agent, so only the `export…` methods
 * show the private key: logging it or turning it into JSON does not.
 */
export class Identity {
    /**
     * A new random key. It is not saved anywhere.
     * @returns {Promise<Identity>}
     */
    static generate(): Promise<Identity>;
    /**
     * @param {string | Uint8Array} seed 32 bytes, or 64 hex digits
     * @returns {Promise<Identity>}
     */
    static fromSeed(seed: string | Uint8Array): Promise<Identity>;
    /**
     * Opens the contents of an identity file, or an Ed25519 key with no passphrase: PKCS#8, OpenSSH or a JWK.
     * @param {string | Uint8Array} contents
     * @param {string} [source] where it came from, for errors
     * @returns {Promise<Identity>}
     */
    static parse(contents: string | Uint8Array, source?: string): Promise<Identity>;
    /**
     * Use `generate`, `fromSeed` or `parse`.
     * @private
     * @param {KeyParts} key
     * @param {string} passportId
     */
    private constructor();
    /** The hash of the passport's first key. */
    get passportId(): string;
    /** In base64. It is safe to share. */
    get publicKey(): string;
    /** The hash of this key, which is the passport's id unless the key has changed. */
    get keyHash(): string;
    /** The key's RFC 7638 thumbprint. */
    get thumbprint(): string;
    /** Whether the passport's id is that of an earlier key. */
    get keyChanged(): boolean;
    /**
     * The same key, as the working key of a passport whose key has changed.
     * @param {string} passportId
     * @returns {Identity}
     */
    withPassportId(passportId: string): Identity;
    /**
     * Signs the UTF-8 bytes of `text`.
     * @param {string} text
     * @returns {Promise<Uint8Array>}
     */
    sign(text: string): Promise<Uint8Array>;
    /** The text of an identity file. It holds the private key. */
    exportJson(): string;
    /** The private key as PKCS#8 PEM, for stock OAuth and signature libraries. */
    exportPem(): string;
    /** The private key as a JWK. */
    exportJwk(): {
        kty: string;
        crv: string;
        alg: string;
        kid: string;
        x: string;
        d: string;
    };
    #private;
}
export type KeyParts = {
    seed: Bytes;
    publicKey: Bytes;
    keyHash: string;
    thumbprint: string;
    sign: (message: Bytes) => Promise<ArrayBuffer>;
};
import type { Bytes } from "../encoding.js";
