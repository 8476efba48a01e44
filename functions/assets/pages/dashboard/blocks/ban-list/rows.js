// Splits a ban list into rows and cells, one row at a time, at whichever delimiter finds the most ids.

import { trim } from "../../../moltid.js";
import { holdsRows, idIn, isDamagedId, mentionsId, startsComment, startsWithRowNumber } from "./cells.js";
import { ListError } from "./result.js";

/**
 * @typedef {object} Format
 * @property {string} delimiter
 * @property {boolean} isNumbered whether `#12` at the start of a row is its number, and not row 12 commented out
 */

/**
 * A "comment" has an id in it, since others are not rows. A "maybe-comment" starts with `#`, but looks like data.
 * @typedef {"data" | "comment" | "maybe-comment"} Kind
 */

/** Of two that find as many ids, the earlier is taken. */
const DELIMITERS = [",", ";", "\t", "|"];
/** A plain list is split at its spaces, which set an id apart from a note. */
const PLAIN_LIST = " ";
const SAMPLE_LINES = 200;
const MAX_ROW_LENGTH = 1024 * 1024;
/** As many as Excel has. */
const MAX_COLUMNS = 16_384;
const LINE_END = /\r\n?|\n/g;

export class Row {
  /** @type {Kind} */
  kind = "data";

  /**
   * @param {number} line on which it starts, from 1
   * @param {string[]} cells
   */
  constructor(line, cells) {
    this.line = line;
    this.cells = cells.map(trim);
    /** Whether a quoted cell has ids on later lines. */
    this.hidesRows = cells.some(holdsRows);
  }

  /** A spreadsheet pads every row with empty cells, a title's too. */
  get width() {
    return this.cells.filter(Boolean).length;
  }

  /**
   * @param {number} column
   * @returns {string}
   */
  cell(column) {
    return this.cells[column] ?? "";
  }

  /** @returns {boolean} */
  hasId() {
    return this.cells.some(idIn);
  }

  /** @returns {boolean} */
  hasNumber() {
    return startsWithRowNumber(this.cell(0));
  }

  /** @returns {number[]} the columns that have an id, or what may be left of one */
  nearIds() {
    return this.cells.map((_, column) => column).filter((at) => idIn(this.cells[at]) || isDamagedId(this.cells[at]));
  }
}

/**
 * @param {string} text
 * @returns {Format}
 */
export function detectFormat(text) {
  const sample = text.slice(0, MAX_ROW_LENGTH).split(LINE_END, SAMPLE_LINES).join("\n");
  const delimiter = bestDelimiter(sample);
  const rows = rowsWithIds(sample, delimiter);
  return { delimiter, isNumbered: rows.length > 0 && rows.every((row) => row.hasNumber()) };
}

/**
 * @param {string} sample
 * @returns {string}
 */
function bestDelimiter(sample) {
  const found = DELIMITERS.map((delimiter) => rowsWithIds(sample, delimiter).length);
  const most = Math.max(...found);
  const startingWithIds = rowsWithIds(sample, PLAIN_LIST).filter((row) => idIn(row.cell(row.hasNumber() ? 1 : 0)));
  const hasNoDelimiter = !DELIMITERS.some((delimiter) => sample.includes(delimiter));
  const isPlain = startingWithIds.length > most || (hasNoDelimiter && most === 0);
  return isPlain ? PLAIN_LIST : DELIMITERS[found.indexOf(most)];
}

/**
 * A row that is too long under this delimiter ends the sample.
 * @param {string} sample
 * @param {string} delimiter
 * @returns {Row[]}
 */
function rowsWithIds(sample, delimiter) {
  const rows = [];
  try {
    for (const row of readRows(sample, { delimiter, isNumbered: false })) {
      if (row.kind !== "comment" && row.hasId()) rows.push(row);
    }
  } catch (error) {
    if (!(error instanceof ListError)) throw error;
  }
  return rows;
}

/**
 * @param {string} text
 * @param {Format} format
 * @returns {Generator<Row>} without empty rows, comments that have no id, and the `sep=` line that Excel reads
 */
export function* readRows(text, { delimiter, isNumbered }) {
  const isPlain = delimiter === PLAIN_LIST;
  for (const row of split(text, delimiter)) {
    // Spaces indent and line up, so a run of them is one delimiter.
    if (isPlain) row.cells = row.cells.filter(Boolean);
    if (row.width === 0 || (row.line === 1 && row.cell(0).startsWith("sep="))) continue;
    if (startsComment(row.cell(0)) && !(isNumbered && row.hasNumber())) {
      const kind = kindOfMarked(row, isPlain);
      if (!kind) continue;
      row.kind = kind;
    }
    const note = isPlain ? row.cells.findIndex((word, index) => index > 0 && startsComment(word)) : -1;
    if (note > 0) row.cells = row.cells.slice(0, note);
    yield row;
  }
}

/**
 * @param {Row} row one that starts with `#`. With several columns, it may be a heading such as `#,id`
 * @param {boolean} isPlain
 * @returns {Kind | undefined} undefined for a comment that has no id
 */
function kindOfMarked(row, isPlain) {
  const hasColumns = !isPlain && row.width > 1;
  const hasIdCell = row.nearIds().length > 0;
  if (!hasIdCell && !row.cells.some(mentionsId)) {
    return hasColumns && !row.cell(0).startsWith("# ") ? "data" : undefined;
  }
  return row.hasNumber() || row.hidesRows || (hasColumns && hasIdCell) ? "maybe-comment" : "comment";
}

/**
 * A quote counts only at the start of a cell, and one that is never closed runs to the end of the text.
 * @param {string} text
 * @param {string} delimiter
 * @returns {Generator<Row>}
 */
function* split(text, delimiter) {
  const cellEnd = new RegExp(`[${delimiter}\n]|\r\n?|$`, "g");
  let position = 0;
  let line = 1;
  while (position < text.length) {
    const rowStart = position;
    const firstLine = line;
    const cells = [];
    let end;
    do {
      const quoteEnd = text[position] === '"' ? closingQuote(text, position) : undefined;
      const plainStart = quoteEnd === undefined ? position : Math.min(quoteEnd + 1, text.length);
      cellEnd.lastIndex = plainStart;
      end = /** @type {RegExpExecArray} */ (cellEnd.exec(text));
      if (end.index - rowStart > MAX_ROW_LENGTH || cells.length === MAX_COLUMNS) throw longRow(firstLine);
      let cell = text.slice(plainStart, end.index);
      if (quoteEnd !== undefined) {
        const quotedLines = text.slice(position + 1, quoteEnd).split(LINE_END);
        line += quotedLines.length - 1;
        cell = quotedLines.join("\n").replaceAll('""', '"') + cell;
      }
      cells.push(cell);
      position = end.index + end[0].length;
    } while (end[0] === delimiter);
    line += 1;
    yield new Row(firstLine, cells);
  }
}

/**
 * @param {string} text
 * @param {number} opening
 * @returns {number} where the quote closes, or the text's length. Two quotes in a row stand for one
 */
function closingQuote(text, opening) {
  let quote = text.indexOf('"', opening + 1);
  while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
  return quote < 0 ? text.length : quote;
}

/**
 * @param {number} line
 * @returns {ListError}
 */
function longRow(line) {
  const cause = `This has a row of over 1 MiB or 16,384 columns, at line ${line}.`;
  return new ListError("long_row", `${cause} Give each id a line, and close every quote.`);
}
