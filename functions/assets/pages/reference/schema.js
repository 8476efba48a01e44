// Draws a JSON Schema as a list of fields.

import { element } from "../ui/dom.js";
import { code, itemList, muted, row } from "../ui/parts.js";

/** @import { Child } from "../ui/dom.js" */
/** @import { OpenApi, Schema } from "./openapi.js" */

/**
 * @param {string} text with `code` between backticks
 * @returns {Child[]}
 */
export function prose(text) {
  return text.split("`").map((piece, index) => (index % 2 === 1 ? code(piece) : piece));
}

export class SchemaReader {
  #schemas;

  /** @param {OpenApi} api */
  constructor(api) {
    this.#schemas = api.components.schemas;
  }

  /**
   * @param {Schema} schema
   * @param {"request" | "answer"} side A request marks the fields that it needs, and an answer those that may be absent.
   * @returns {HTMLElement | undefined} undefined if it has no fields
   */
  fields(schema, side) {
    const resolved = this.#resolve(schema);
    if (resolved.items) return this.fields(resolved.items, side);
    const own = Object.entries(resolved.properties ?? {}).map(([name, field]) =>
      this.#field(name, field, resolved.required?.includes(name) ?? false, side),
    );
    const variants = this.#variants(resolved).map((variant) => this.#variant(variant, side));
    const items = [...variants, ...own].filter(Boolean);
    return items.length > 0 ? element("div", { class: "schema" }, itemList(items)) : undefined;
  }

  /**
   * Follows a reference, and looks through "this or null".
   * @param {Schema} schema
   * @returns {Schema}
   */
  #resolve(schema) {
    const { $ref: reference, anyOf, oneOf, ...own } = schema;
    if (reference) return { ...this.#resolve(this.#schemas[reference.replace(/.*\//, "")]), ...own };
    const variants = (anyOf ?? oneOf ?? []).filter((variant) => variant.type !== "null");
    if (variants.length === 1) return { ...this.#resolve(variants[0]), ...own };
    return { ...own, anyOf: variants };
  }

  /**
   * @param {Schema} resolved
   * @returns {Schema[]}
   */
  #variants(resolved) {
    return (resolved.anyOf ?? []).map((variant) => this.#resolve(variant));
  }

  /**
   * @param {Schema} variant
   * @param {"request" | "answer"} side
   * @returns {HTMLElement | undefined}
   */
  #variant(variant, side) {
    const fields = this.fields(variant, side);
    const title = element("summary", {}, "Case: ", ...prose(variant.description ?? "an object"));
    return fields && element("details", { open: true }, title, fields);
  }

  /**
   * @param {string} name
   * @param {Schema} schema
   * @param {boolean} isRequired
   * @param {"request" | "answer"} side
   * @returns {HTMLElement}
   */
  #field(name, schema, isRequired, side) {
    const resolved = this.#resolve(schema);
    const kind = [this.#typeName(resolved), limit(resolved), side === "answer" && !isRequired && "may be absent"];
    const heading = row(
      element("code", { class: "field-name" }, name),
      element("span", { class: "muted small" }, kind.filter(Boolean).join(", ")),
      side === "request" && isRequired && element("span", { class: "required small" }, "required"),
    );
    const nested = this.fields(resolved, side);
    return element(
      "div",
      {},
      heading,
      resolved.description && muted(...prose(resolved.description)),
      nested && element("details", {}, element("summary", {}, `Fields of ${name}`), nested),
    );
  }

  /**
   * @param {Schema} resolved
   * @returns {string}
   */
  #typeName(resolved) {
    if (resolved.const !== undefined) return JSON.stringify(resolved.const);
    if (resolved.enum) return resolved.enum.map((value) => JSON.stringify(value)).join(" or ");
    if (resolved.items) return `array of ${this.#typeName(this.#resolve(resolved.items))}`;
    const variants = this.#variants(resolved).map((variant) => this.#typeName(variant));
    const types = [resolved.type ?? []].flat().filter((type) => type !== "null");
    return [...new Set(variants.length > 0 ? variants : types)].join(" or ") || "any value";
  }
}

/**
 * @param {Schema} schema
 * @returns {string | undefined}
 */
function limit({ minimum, maximum, maxLength, maxItems }) {
  if (maximum !== undefined) return minimum === undefined ? `at most ${maximum}` : `${minimum} to ${maximum}`;
  if (maxLength !== undefined) return `at most ${maxLength} characters`;
  if (maxItems !== undefined) return `at most ${maxItems}`;
  return undefined;
}
