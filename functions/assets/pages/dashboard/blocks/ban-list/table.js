// Finds the columns of ids in a plain list or a CSV export, and reads one. No more than a few rows are held at once.

import { couldBeHeading, idIn, mentionsId } from "./cells.js";
import { ListError, SkippedRows } from "./result.js";
import { detectFormat, readRows } from "./rows.js";

/** @import { Column, Found } from "./result.js" */
/** @import { Row } from "./rows.js" */

/** Titles and the heading are looked for in this many rows. */
const MAX_TOP_ROWS = 50;
const MAX_COLUMNS_OFFERED = 100;
const MAX_HEADING_LENGTH = 60;

export class TableList {
  /** @type {Column[]} */
  columns;
  #text;
  #format;
  /** The line of the last row above the data, or 0. */
  #headingLine;

  /** @param {string} text */
  constructor(text) {
    this.#text = text;
    this.#format = detectFormat(text);
    const { top, first, idColumns } = this.#scanColumns();
    // The heading is the first row that is as wide as the data. Any before it are titles.
    const headingRow = top.find((row) => row.width >= first.width) ?? top.at(-1);
    this.#headingLine = headingRow?.line ?? 0;
    this.columns = idColumns.slice(0, MAX_COLUMNS_OFFERED).map((index) => {
      const heading = headingRow?.cell(index) ?? "";
      return { index, heading: couldBeHeading(heading) ? heading.slice(0, MAX_HEADING_LENGTH) : undefined };
    });
  }

  /**
   * @param {number} column
   * @returns {Found}
   */
  read(column) {
    /** @type {Set<string>} */
    const ids = new Set();
    const unreadable = new SkippedRows();
    const commented = new SkippedRows();
    for (const row of readRows(this.#text, this.#format)) {
      if (row.line <= this.#headingLine && isTitle(row, column)) continue;
      const id = row.kind === "data" && !row.hidesRows && idIn(row.cell(column));
      if (id) ids.add(id);
      else if (row.kind === "comment") commented.add(row.line);
      else unreadable.add(row.line);
    }
    return { ids: [...ids], unreadable, commented, hasMorePages: false };
  }

  /** @returns {{ top: Row[], first: Row, idColumns: number[] }} `first` is the first row with an id, below `top` */
  #scanColumns() {
    const top = [];
    let first;
    let hasCommentedIds = false;
    /** @type {Set<number>} */
    const idColumns = new Set();
    for (const row of readRows(this.#text, this.#format)) {
      if (row.kind !== "data") {
        hasCommentedIds = true;
        continue;
      }
      if (this.#format.isNumbered && !row.hasNumber() && row.hasId()) throw mixedNumbering(row.line);
      for (const column of row.nearIds()) idColumns.add(column);
      if (!first && row.hasId()) first = row;
      if (!first && top.length < MAX_TOP_ROWS) top.push(row);
    }
    if (first) return { top, first, idColumns: [...idColumns].sort((left, right) => left - right) };
    throw noId(top, hasCommentedIds);
  }
}

/**
 * @param {Row[]} top
 * @param {boolean} hasCommentedIds
 * @returns {ListError}
 */
function noId(top, hasCommentedIds) {
  if (hasCommentedIds) {
    return new ListError("only_comments", "This has ids only in rows that start with #, which are taken for comments.");
  }
  const cause = "This has no passport id, which is 64 hex characters";
  if (!top.some((row) => row.cells.some(mentionsId))) return new ListError("no_id", `${cause}.`);
  const advice = "Give each id a line or a cell, or if this is JSON, put nothing before it.";
  return new ListError("no_id", `${cause}, apart from other text. ${advice}`);
}

/**
 * @param {number} line
 * @returns {ListError}
 */
function mixedNumbering(line) {
  const cause = `This numbers its first rows with #, but not line ${line}, so they may be comments.`;
  return new ListError("mixed_numbering", `${cause} Remove those rows or their #.`);
}

/**
 * @param {Row} row one above the data
 * @param {number} column
 * @returns {boolean} false if it may be data that is damaged
 */
function isTitle(row, column) {
  const cell = row.cell(column);
  return row.kind === "data" && (cell === "" || couldBeHeading(cell)) && row.nearIds().length === 0 && !row.hidesRows;
}
