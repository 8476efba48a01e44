// The field for a block's note.

import { textField } from "../../ui/fields.js";

/**
 * @param {string} [hint]
 * @returns {import("../../ui/fields.js").Field<HTMLInputElement>}
 */
export function noteField(hint = "Why you blocked. No agent or other platform sees it.") {
  return textField({
    name: "note",
    label: "Note (optional)",
    subject: "The note",
    hint,
    attributes: { maxlength: "200" },
  });
}
