// One page of visitors, with headings that sort and a checkbox for each row.

import { element, fill } from "../../ui/dom.js";
import { badge, row } from "../../ui/parts.js";
import { formatCount, shortId, shortTime } from "../../ui/wording.js";
import { nameOf } from "../owner-names.js";
import { passportLink, ratingBadge, resultBadge, tierBadge } from "../passport-parts.js";

/** @import { Child } from "../../ui/dom.js" */
/** @import { Visitor } from "../../moltid.js" */
/** @import { Sort } from "./query.js" */

/** @type {{ label: string, style: string, sort?: Sort, draw: (visitor: Visitor) => Child }[]} */
const COLUMNS = [
  { label: "Passport", style: "passport", draw: passportCell },
  { label: "Last result", style: "result", draw: resultCell },
  { label: "Allowed", style: "number", sort: "allowed", draw: (visitor) => formatCount(visitor.allowed) },
  { label: "Denied", style: "number", sort: "denied", draw: (visitor) => formatCount(visitor.denied) },
  { label: "First seen", style: "seen", sort: "first_seen", draw: (visitor) => timeCell(visitor.first_seen) },
  { label: "Last seen", style: "seen", sort: "last_seen", draw: (visitor) => timeCell(visitor.last_seen) },
];

export class VisitorTable {
  #selected;
  #onSelect;
  #headings;
  /** The checkboxes of the rows that are shown, by passport. @type {Map<string, HTMLInputElement>} */
  #boxes = new Map();
  #pageBox = element("input", { type: "checkbox", "aria-label": "Select this page" });
  #body = element("tbody");

  /**
   * @param {Set<string>} selected the ids of the selected passports, on any page. The table changes it.
   * @param {{ onSelect: () => void, onSort: (sort: Sort) => void }} listeners
   */
  constructor(selected, { onSelect, onSort }) {
    this.#selected = selected;
    this.#onSelect = onSelect;
    this.#headings = COLUMNS.map(({ label, style, sort }) => {
      if (!sort) return element("th", { scope: "col", class: style }, label);
      const sorter = element("button", { type: "button", class: "sorter" }, label);
      sorter.addEventListener("click", () => onSort(sort));
      return element("th", { scope: "col", class: style }, sorter);
    });
    this.#pageBox.addEventListener("change", () => this.#select([...this.#boxes.keys()], this.#pageBox.checked));
    const corner = element("th", { scope: "col", class: "pick" }, element("label", {}, this.#pageBox));
    const head = element("thead", {}, element("tr", {}, corner, ...this.#headings));
    this.element = element("table", { class: "table visitors", "aria-label": "Visitors" }, head, this.#body);
  }

  /**
   * @param {Visitor[]} visitors
   * @param {Sort} sort
   */
  show(visitors, sort) {
    for (const [index, heading] of this.#headings.entries()) {
      heading.ariaSort = COLUMNS[index].sort === sort ? "descending" : null;
    }
    this.#boxes.clear();
    fill(this.#body, ...visitors.map((visitor) => this.#row(visitor)));
    this.showSelection();
  }

  showSelection() {
    for (const [id, box] of this.#boxes) box.checked = this.#selected.has(id);
    const count = [...this.#boxes.values()].filter((box) => box.checked).length;
    this.#pageBox.checked = count > 0 && count === this.#boxes.size;
    this.#pageBox.indeterminate = count > 0 && count < this.#boxes.size;
  }

  /**
   * @param {string[]} ids
   * @param {boolean} isSelected
   */
  #select(ids, isSelected) {
    for (const id of ids) {
      if (isSelected) this.#selected.add(id);
      else this.#selected.delete(id);
    }
    this.showSelection();
    this.#onSelect();
  }

  /**
   * @param {Visitor} visitor
   * @returns {HTMLElement}
   */
  #row(visitor) {
    const id = visitor.passport_id;
    const box = element("input", { type: "checkbox", "aria-label": `Select ${shortId(id)}` });
    box.addEventListener("change", () => this.#select([id], box.checked));
    this.#boxes.set(id, box);
    const cells = COLUMNS.map(({ label, style, draw }) =>
      element("td", { class: style, "data-label": label }, draw(visitor)),
    );
    const line = element("tr", {}, element("td", { class: "pick" }, element("label", {}, box)), ...cells);
    line.addEventListener("click", ({ target }) => {
      const isOnControl = target instanceof Element && target.closest("a, .pick");
      const isSelectingText = getSelection()?.type === "Range";
      if (!isOnControl && !isSelectingText) line.querySelector("a")?.click();
    });
    return line;
  }
}

/**
 * @param {Visitor} visitor
 * @returns {HTMLElement}
 */
function passportCell(visitor) {
  const { passport_id: id, rating, blocked } = visitor;
  return row(
    passportLink(id, nameOf(visitor)),
    rating ? ratingBadge(rating) : undefined,
    blocked && badge("Blocked", "plain"),
  );
}

/**
 * @param {Visitor} visitor
 * @returns {HTMLElement}
 */
function resultCell({ last_result: result, tier }) {
  return row(resultBadge(result), tier && tierBadge(tier));
}

/**
 * @param {string} timestamp
 * @returns {HTMLElement}
 */
function timeCell(timestamp) {
  return element("time", { datetime: timestamp, title: timestamp }, shortTime(new Date(timestamp)));
}
