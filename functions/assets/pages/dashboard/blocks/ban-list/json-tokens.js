// A JSON tokenizer. `JSON.parse` would build every value, which takes gigabytes for some files.

import { ListError } from "./result.js";

const SPACE = /[ \t\r\n]*/y;
/** A number, `true`, `false` or `null`. */
const LITERAL = /[\w+.-]+/y;

export class JsonTokens {
  #text;
  #position = 0;

  /** @param {string} text */
  constructor(text) {
    this.#text = text;
  }

  /** @returns {string} the first character of the next token, or "" at the end */
  peek() {
    this.#skip(SPACE);
    return this.#text.charAt(this.#position);
  }

  /** @param {string} mark */
  expect(mark) {
    if (!this.#take(mark)) throw this.error();
  }

  /**
   * @param {string} opening
   * @param {string} closing
   * @param {() => void} readItem
   */
  eachItem(opening, closing, readItem) {
    this.expect(opening);
    if (this.#take(closing)) return;
    do readItem();
    while (this.#take(","));
    this.expect(closing);
  }

  /** @returns {string} */
  string() {
    const literal = this.#stringLiteral();
    try {
      return JSON.parse(literal);
    } catch {
      throw this.error();
    }
  }

  /** It counts brackets and does not recurse, so a value may be of any depth. */
  skipValue() {
    let depth = 0;
    do {
      const mark = this.peek();
      if (mark === '"') {
        this.#stringLiteral();
      } else if (mark === "[" || mark === "{") {
        depth += 1;
        this.#position += 1;
      } else if (depth > 0 && (mark === "]" || mark === "}")) {
        depth -= 1;
        this.#position += 1;
      } else if (depth > 0 && (mark === "," || mark === ":")) {
        this.#position += 1;
      } else if (!this.#skip(LITERAL)) {
        throw this.error();
      }
    } while (depth > 0);
  }

  /** @returns {ListError} which quotes nothing, since a file that was chosen by mistake may hold secrets */
  error() {
    const cause = "This is JSON, but not a whole list of blocks or of ids";
    return new ListError("not_blocks", `${cause}: see character ${(this.#position + 1).toLocaleString("en")}.`);
  }

  /** @returns {string} with its quotes and escapes */
  #stringLiteral() {
    this.expect('"');
    const start = this.#position - 1;
    while (this.#text[this.#position] !== '"') {
      if (this.#position >= this.#text.length) throw this.error();
      this.#position += this.#text[this.#position] === "\\" ? 2 : 1;
    }
    this.#position += 1;
    return this.#text.slice(start, this.#position);
  }

  /**
   * @param {string} mark
   * @returns {boolean} whether it was next
   */
  #take(mark) {
    const isNext = this.peek() === mark;
    if (isNext) this.#position += 1;
    return isNext;
  }

  /**
   * @param {RegExp} pattern a sticky one
   * @returns {boolean} whether it matched
   */
  #skip(pattern) {
    pattern.lastIndex = this.#position;
    const matches = pattern.test(this.#text);
    if (matches) this.#position = pattern.lastIndex;
    return matches;
  }
}
