/**
 * An owner whose agents the caller keeps out.
 * @typedef {object} OwnerBlock
 * @property {string} owner_id Such as `domain:example.com`. It need not have been proven.
 * @property {string} blocked_at When the block was made.
 * @property {string} [note] The caller's own note.
 */
/** @typedef {{ blocks: OwnerBlock[], next_cursor: string | null }} OwnerBlocks */
/** @type {import("../http/decoding.js").Decoder<OwnerBlocks>} */
export const decodeOwnerBlocks: import("../http/decoding.js").Decoder<OwnerBlocks>;
/**
 * An owner whose agents the caller keeps out.
 */
export type OwnerBlock = {
    /**
     * Such as `domain:example.com`. It need not have been proven.
     */
    owner_id: string;
    /**
     * When the block was made.
     */
    blocked_at: string;
    /**
     * The caller's own note.
     */
    note?: string | undefined;
};
export type OwnerBlocks = {
    blocks: OwnerBlock[];
    next_cursor: string | null;
};
