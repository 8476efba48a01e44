// Finds the passport ids in a ban list: an id to a line, a spreadsheet's CSV export, or our own JSON.
// It follows cli/src/commands/platform/ban_list/, and tests/vectors/ban_lists.json has the cases that both must pass.

import { isJson, JsonList } from "./json.js";
import { TableList } from "./table.js";

/** @import { List } from "./result.js" */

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
 * Ids are ASCII, so a file in an older code page loses nothing that matters.
 * @param {Uint8Array} bytes
 * @returns {string | undefined} undefined for a workbook or an archive
 */
export function decodeText(bytes) {
  const startsWith = (/** @type {number[]} */ mark) => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith([0x50, 0x4b, 0x03, 0x04]) || startsWith([0xd0, 0xcf, 0x11, 0xe0])) return undefined;
  if (startsWith([0xff, 0xfe])) return new TextDecoder("utf-16le").decode(bytes);
  if (startsWith([0xfe, 0xff])) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes).replaceAll("\0", "");
}
