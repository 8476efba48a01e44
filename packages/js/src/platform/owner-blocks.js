// The answer of `blocks` with `owners: true`. The OpenAPI file gives a route one answer, so it is not generated.

import { list, nullable, object, text } from "../http/decoding.js";

/**
 * An owner whose agents the caller keeps out.
 * @typedef {object} OwnerBlock
 * @property {string} owner_id Such as `domain:example.com`. It need not have been proven.
 * @property {string} blocked_at When the block was made.
 * @property {string} [note] The caller's own note.
 */

/** @typedef {{ blocks: OwnerBlock[], next_cursor: string | null }} OwnerBlocks */

/** @type {import("../http/decoding.js").Decoder<OwnerBlocks>} */
export const decodeOwnerBlocks = object({
  blocks: list(object({ owner_id: text, blocked_at: text }, { note: text })),
  next_cursor: nullable(text),
});
