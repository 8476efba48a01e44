// Finds the passport ids in a ban list: an id to a line, a spreadsheet's CSV export, or our own JSON.
// It follows cli/src/commands/platform/ban_list/, and tests/vectors/ban_lists.json has the cases that both must pass.

import { decodeText as decodeFile } from "../../../moltid.js";
import { isJson, JsonList } from "./json.js";
import { TableList } from "./table.js";

/** @import { List } from "./result.js" */

/** How a zip archive, such as an .xlsx file, and an older .xls file start. */
const WORKBOOK_SIGNATURES = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/**
 * @param {string} text
 * @returns {List}
 * @throws a `ListError` if the list is refused as a whole
 */
export function openList(text) {
  const withoutMark = text.replace(/^\ufeff/, "");
  return isJson(withoutMark) ? new JsonList(withoutMark) : new TableList(withoutMark);
}

/**
 * Ids are ASCII, so a file in an older code page loses nothing that matters. The command drops NULs too.
 * @param {Uint8Array} bytes
 * @returns {string | undefined} undefined for a workbook or an archive
 */
export function decodeText(bytes) {
  const isWorkbook = WORKBOOK_SIGNATURES.some((signature) => signature.every((byte, index) => bytes[index] === byte));
  return isWorkbook ? undefined : decodeFile(bytes, { fatal: false })?.replaceAll("\0", "");
}
