// The account's agents, a page at a time, and a search of them.

import { normalize, readPassportId } from "../../moltid.js";
import { textField, VERBATIM } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { PagedList } from "../../ui/paged-list.js";
import { card } from "../../ui/parts.js";
import { AgentRow } from "./agent-row.js";

/** @import { OwnedAgent } from "../../moltid.js" */
/** @import { Page } from "../../ui/paged-list.js" */
/** @import { Session } from "../session.js" */

/** The most that the service gives at once. */
const READ_SIZE = 100;

export class Fleet {
  #session;
  #wanted = "";
  #reading = new AbortController();
  /** Those of the page that is shown. @type {AgentRow[]} */
  #rows = [];
  #search = textField({
    name: "search",
    label: "Name or passport id",
    attributes: { ...VERBATIM, type: "search", placeholder: "Starts with…" },
  });
  #form = new Form({
    fields: [this.#search],
    actions: [{ label: "Find", style: "", run: async () => this.#find() }],
    layout: "inline-form",
  });
  #list = new PagedList({
    label: "Agents",
    empty: () => (this.#wanted ? "No agent of yours matches that." : "No agent has joined yet."),
    fetchPage: (page) => this.#fetchPage(page),
    draw: (/** @type {OwnedAgent} */ agent) => this.#addRow(agent),
  });
  element = card("Your agents", this.#form.element, this.#list.element);

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
  }

  load() {
    this.#list.load();
  }

  stop() {
    this.#reading.abort();
  }

  /** For when the account's domain or its pause has changed. */
  draw() {
    for (const row of this.#rows) row.draw();
  }

  #find() {
    const typed = this.#search.value;
    const [name] = normalize(typed).toLowerCase().split("@");
    this.#wanted = readPassportId(typed) ?? name;
    this.#list.restart();
  }

  /**
   * The service finds a whole id. For any other search, the list is read until there is a page of matches.
   * @param {{ limit: number, cursor: string | null }} page
   * @returns {Promise<Page<OwnedAgent>>}
   */
  async #fetchPage({ limit, cursor }) {
    this.stop();
    this.#reading = new AbortController();
    this.#rows = [];
    const { signal } = this.#reading;
    const wanted = this.#wanted;
    const filter = { passport_id: readPassportId(wanted), limit: wanted ? READ_SIZE : limit };
    /** @type {Page<OwnedAgent>} */
    const found = { items: [], next: cursor };
    do {
      const answer = await this.#session.platform.agents({ ...filter, cursor: found.next }, { signal });
      found.items.push(...answer.agents.filter((agent) => matches(agent, wanted)));
      found.next = answer.next_cursor;
    } while (found.next !== null && found.items.length < limit);
    return found;
  }

  /**
   * @param {OwnedAgent} agent
   * @returns {HTMLElement}
   */
  #addRow(agent) {
    const row = new AgentRow(this.#session, agent);
    this.#rows.push(row);
    return row.element;
  }
}

/**
 * @param {OwnedAgent} agent
 * @param {string} start
 * @returns {boolean}
 */
function matches({ passport_id: id, name = "" }, start) {
  return id.startsWith(start) || name.startsWith(start);
}
