// The result types and the error of the ban list's readers.

/** @typedef {{ index: number, heading: string | undefined }} Column */

/**
 * @typedef {object} Found
 * @property {string[]} ids each id once
 * @property {SkippedRows} unreadable
 * @property {SkippedRows} commented the comments that have an id in them
 * @property {boolean} hasMorePages whether it ends with a page of the API's list that is not the last
 */

/**
 * @typedef {object} List
 * @property {Column[]} columns those that have an id in some row, or what may be left of one
 * @property {(column: number) => Found} read
 */

const MAX_LINES_KEPT = 100;

/** Counts rows, and keeps the lines of the first few. */
export class SkippedRows {
  count = 0;
  /** @type {number[]} */
  lines = [];

  /** @param {number} line */
  add(line) {
    this.count += 1;
    if (this.lines.length < MAX_LINES_KEPT) this.lines.push(line);
  }
}

/** Why a whole list is refused. */
export class ListError extends Error {
  /**
   * @param {"no_id" | "only_comments" | "long_row" | "mixed_numbering" | "not_blocks"} code
   * @param {string} message
   */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}
