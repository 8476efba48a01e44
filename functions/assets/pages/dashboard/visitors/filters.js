// The fields that narrow the list of visitors.

import { normalize, readPassportId } from "../../moltid.js";
import { element } from "../../ui/dom.js";
import { CODE, selectField, textField, VERBATIM } from "../../ui/fields.js";
import { readTime, STATUSES } from "./query.js";

/** @import { Query } from "./query.js" */

/** A search may read every visitor, so it waits for a pause in the typing. */
const TYPING_PAUSE_MS = 300;
const TIME_ATTRIBUTES = { type: "datetime-local", min: "2000-01-01T00:00", max: "9999-01-01T00:00" };

export class Filters {
  #search = textField({
    name: "search",
    label: "Passport id",
    attributes: { ...CODE, type: "search", placeholder: "Starts with…" },
  });
  #owner = textField({
    name: "owner",
    label: "Owner",
    attributes: { ...VERBATIM, type: "search", placeholder: "example.com" },
  });
  #status = selectField({ name: "status", label: "Status" }, [{ value: "", label: "Any" }, ...STATUSES]);
  #since = textField({ name: "since", label: "First seen since", attributes: TIME_ATTRIBUTES });
  #until = textField({ name: "until", label: "First seen before", attributes: TIME_ATTRIBUTES });
  #timer = 0;
  element = element(
    "div",
    { class: "filters", role: "search" },
    ...[this.#search, this.#owner, this.#status, this.#since, this.#until].map((field) => field.element),
  );

  /** @param {(filters: Omit<Query, "sort">) => void} onChange */
  constructor(onChange) {
    this.element.addEventListener("input", () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => {
        if (this.element.isConnected) onChange(this.#read());
      }, TYPING_PAUSE_MS);
    });
  }

  /** @returns {Omit<Query, "sort">} */
  #read() {
    const typed = this.#search.value;
    return {
      search: readPassportId(typed) ?? normalize(typed).toLowerCase(),
      owner: normalize(this.#owner.value),
      status: this.#status.value,
      since: readTime(this.#since.value),
      until: readTime(this.#until.value),
    };
  }

  /** @param {Query} query */
  show({ search, owner, status, since, until }) {
    clearTimeout(this.#timer);
    this.#search.value = search ?? "";
    this.#owner.value = owner ?? "";
    this.#status.value = status ?? "";
    this.#since.value = since ? localText(since) : "";
    this.#until.value = until ? localText(until) : "";
  }

  focus() {
    this.#search.control.focus();
  }
}

/**
 * @param {Date} moment
 * @returns {string} as a `datetime-local` field takes it
 */
function localText(moment) {
  const shifted = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, "2000-01-01T00:00".length);
}
