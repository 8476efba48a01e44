/**
 * @param {string | Uint8Array} contents
 * @returns {FoundKey}
 */
export function readKey(contents: string | Uint8Array): FoundKey;
/**
 * A seed, and what its file says about it. A damaged seed is still a seed, so only these can show the damage.
 */
export type FoundKey = {
    seed: Bytes;
    publicKey?: Uint8Array<ArrayBuffer> | undefined;
    passportId?: string | undefined;
    keyChanged?: boolean | undefined;
};
import type { Bytes } from "../encoding.js";
