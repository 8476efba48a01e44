// Reads the lists of blocks that MoltID prints as JSON: the command's, the API's pages, and the operator's export.
// Other lists, such as ratings, have passport ids too. So an id counts only where it is plainly a block.

import { idIn } from "./cells.js";
import { JsonTokens } from "./json-tokens.js";
import { SkippedRows } from "./result.js";

/** @import { Found } from "./result.js" */

/**
 * Where a value is in the document. A "top-item" is in an array at the top, and a "block" is in `blocks`.
 * @typedef {"top" | "top-item" | "data" | "block"} Place
 */

/**
 * @param {string} text
 * @returns {boolean} false for a list with a title such as `[bans]`
 */
export function isJson(text) {
  return /^\s*(\{\s*["}]|\[\s*[{"[\]])/.test(text);
}

export class JsonList {
  columns = [{ index: 0, heading: "passport_id" }];
  /** @type {Set<string>} */
  #ids = new Set();
  #hasMorePages = false;
  #tokens;

  /** @param {string} text */
  constructor(text) {
    this.#tokens = new JsonTokens(text);
    // Pages that were saved one after another are several documents.
    while (this.#tokens.peek() !== "") {
      this.#hasMorePages = false;
      if (this.#tokens.peek() === "[") this.#readArray("top-item");
      else this.#readObject("top");
    }
  }

  /** @returns {Found} */
  read() {
    return {
      ids: [...this.#ids],
      unreadable: new SkippedRows(),
      commented: new SkippedRows(),
      hasMorePages: this.#hasMorePages,
    };
  }

  /** @param {Place} place of its items */
  #readArray(place) {
    this.#tokens.eachItem("[", "]", () => (this.#tokens.peek() === '"' ? this.#readId() : this.#readObject(place)));
  }

  #readId() {
    const id = idIn(this.#tokens.string());
    if (!id) throw this.#tokens.error();
    this.#ids.add(id);
  }

  /** @param {Place} place */
  #readObject(place) {
    const tokens = this.#tokens;
    const has = { list: false, id: false, date: false, others: false };
    tokens.eachItem("{", "}", () => {
      const name = tokens.string();
      tokens.expect(":");
      if (name === "data" && (place === "top" || place === "top-item")) {
        this.#readObject("data");
        has.list = true;
      } else if (name === "blocks" && place !== "block") {
        this.#readArray("block");
        has.list = true;
      } else if (name === "next_cursor") {
        this.#hasMorePages = tokens.peek() !== "n";
        tokens.skipValue();
      } else if (name === "passport_id") {
        this.#readId();
        has.id = true;
      } else {
        tokens.skipValue();
        has[name === "blocked_at" ? "date" : "others"] = true;
      }
    });
    const isPage = has.list && !has.id;
    const isBlock = has.id && !has.list && (place === "block" || has.date || !has.others);
    if (!isPage && !isBlock) throw tokens.error();
  }
}
