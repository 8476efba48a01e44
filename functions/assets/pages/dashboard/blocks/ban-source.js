// The fields that a ban list comes from: pasted text or a file, and a column if several have ids.

import { fill } from "../../ui/dom.js";
import { FieldError } from "../../ui/errors.js";
import { requiredText } from "../../ui/field-values.js";
import { Choices, CODE, option, selectField, textArea, textField } from "../../ui/fields.js";
import { decodeText, openList } from "./ban-list/ban-list.js";
import { ListError } from "./ban-list/result.js";

/** @import { Column, Found, List } from "./ban-list/result.js" */

const MAX_FILE_BYTES = 64 * 1024 * 1024;

export class BanSource {
  #origin = new Choices("Read the ids from", [
    { value: "text", label: "Text that I paste" },
    { value: "file", label: "A file" },
  ]);
  #text = textArea({
    name: "ids",
    label: "Passport ids",
    subject: "At least one id",
    hint: "One to a line, or rows from a spreadsheet. The agents need not have enrolled.",
    attributes: CODE,
  });
  #file = textField({
    name: "file",
    label: "Ban list",
    hint: "A plain list, a CSV export or MoltID's own JSON. It is read here, and only its ids are sent.",
    attributes: { type: "file" },
  });
  #column = selectField({ name: "column", label: "Column to block" }, []);
  fields = [this.#text, this.#file, this.#column];
  content = [this.#origin.element, ...this.fields.map((field) => field.element)];

  constructor() {
    this.#origin.reveals("text", this.#text.element);
    this.#origin.reveals("file", this.#file.element);
    for (const part of [this.#origin, this.#text, this.#file]) {
      part.element.addEventListener("input", () => this.#forgetColumn());
    }
    this.#forgetColumn();
  }

  /** @returns {Promise<Found & { column: string }>} with the name of the column that was read */
  async read() {
    const isFile = this.#origin.value === "file";
    const source = isFile ? this.#file : this.#text;
    const list = openListFrom(source, isFile ? await this.#readFile() : this.#readText());
    const column = this.#chosenColumn(list);
    const found = list.read(column.index);
    if (found.ids.length === 0) {
      if (found.unreadable.count === 0) throw new FieldError(source, "This list is empty.");
      const field = list.columns.length > 1 ? this.#column : source;
      throw new FieldError(field, `Column ${column.index + 1} has no passport id that can be read.`);
    }
    return { ...found, column: columnName(column) };
  }

  /** @returns {string} untrimmed, so that line numbers are the reader's own */
  #readText() {
    requiredText(this.#text);
    return this.#text.value;
  }

  /** @returns {Promise<string>} */
  async #readFile() {
    const file = this.#file.control.files?.[0];
    if (!file) throw new FieldError(this.#file, "Choose a file.");
    if (file.size > MAX_FILE_BYTES) throw new FieldError(this.#file, "The file is over 64 MiB.");
    const bytes = await file.arrayBuffer().catch(() => {
      throw new FieldError(this.#file, "The file could not be read. If it has changed, choose it again.");
    });
    const text = decodeText(new Uint8Array(bytes));
    if (text === undefined) throw new FieldError(this.#file, "This is a workbook or an archive. Save it as CSV.");
    return text;
  }

  /**
   * A second column of ids may be who reported each agent, so it is never guessed.
   * @param {List} list
   * @returns {Column}
   */
  #chosenColumn({ columns }) {
    if (columns.length === 1) return columns[0];
    const chosen = columns.find(({ index }) => String(index) === this.#column.value);
    if (chosen) return chosen;
    const choices = columns.map((column) => ({ value: String(column.index), label: columnName(column) }));
    fill(this.#column.control, ...[{ value: "", label: "Choose…" }, ...choices].map(option));
    this.#column.element.hidden = false;
    throw new FieldError(this.#column, "Several columns have ids, or what looks like them. Choose the one to block.");
  }

  #forgetColumn() {
    fill(this.#column.control);
    this.#column.element.hidden = true;
  }
}

/**
 * @param {ConstructorParameters<typeof FieldError>[0]} source the field that gave the text
 * @param {string} text
 * @returns {List}
 */
function openListFrom(source, text) {
  try {
    return openList(text);
  } catch (error) {
    throw error instanceof ListError ? new FieldError(source, error.message) : error;
  }
}

/**
 * @param {Column} column
 * @returns {string}
 */
function columnName({ index, heading }) {
  return heading ? `Column ${index + 1}: ${heading}` : `Column ${index + 1}`;
}
