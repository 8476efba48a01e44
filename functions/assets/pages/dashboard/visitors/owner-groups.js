// The visitors that match a query, added up by owner. The owner with the most agents comes first.

import { pages } from "../../moltid.js";
import { element } from "../../ui/dom.js";
import { Notice } from "../../ui/notice.js";
import { PagedList } from "../../ui/paged-list.js";
import { badge, button, card, muted, row, spread } from "../../ui/parts.js";
import { formatCount, pluralize, shortTime } from "../../ui/wording.js";
import { blockOwnerIfSure } from "../blocks/owner-blocks.js";
import { readQuery, visitorsLink } from "./query.js";
import { MAX_SORTED, VisitorSearch } from "./search.js";

/** @import { Owner, Visitor } from "../../moltid.js" */
/** @import { Page } from "../../ui/paged-list.js" */
/** @import { Session } from "../session.js" */
/** @import { Query } from "./query.js" */

/** @typedef {{ owner: Owner, agents: number, allowed: number, denied: number, lastSeen: string }} Group */

export class OwnerGroups {
  #session;
  #query = readQuery("");
  #reading = new AbortController();
  /** Undefined until the query's visitors are read. @type {Group[] | undefined} */
  #groups;
  /** @type {Set<string>} */
  #blockedIds = new Set();
  #summary = muted();
  #notice = new Notice();
  #list = new PagedList({
    label: "Owners",
    empty: "None of these visitors has an owner.",
    fetchPage: (page) => this.#fetchPage(page),
    draw: (/** @type {Group} */ group) => this.#row(group),
  });
  element = card("Visitors by owner", this.#summary, this.#notice.element, this.#list.element);

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
  }

  /** @param {Query} query */
  load(query) {
    this.stop();
    this.#reading = new AbortController();
    this.#query = query;
    this.#groups = undefined;
    this.#summary.textContent = "";
    this.#notice.clear();
    return this.#list.restart();
  }

  stop() {
    this.#reading.abort();
  }

  /**
   * @param {{ limit: number, cursor: string | null }} page its cursor is a position in the groups
   * @returns {Promise<Page<Group>>}
   */
  async #fetchPage({ limit, cursor }) {
    this.#groups ??= await this.#read();
    const start = Number(cursor ?? 0);
    const end = start + limit;
    return { items: this.#groups.slice(start, end), next: end < this.#groups.length ? String(end) : null };
  }

  /** @returns {Promise<Group[]>} */
  async #read() {
    const { signal } = this.#reading;
    const search = new VisitorSearch(this.#session.platform, { ...this.#query, sort: "last_seen" });
    await search.find(MAX_SORTED, signal, () => {
      this.#summary.textContent = `Read ${pluralize(search.checked, "visitor")}…`;
    });
    const blockedIds = new Set();
    for await (const { blocks } of pages((page) => this.#session.platform.ownerBlocks(page, { signal }))) {
      for (const block of blocks) blockedIds.add(block.owner_id);
    }
    this.#blockedIds = blockedIds;
    const owned = search.found.filter((visitor) => visitor.owner).length;
    const all = `${search.isComplete ? "" : "the latest "}${pluralize(search.found.length, "visitor")}`;
    this.#summary.textContent = `${formatCount(owned)} of ${all} had an owner at the last visit.`;
    return groupByOwner(search.found);
  }

  /**
   * @param {Group} group
   * @returns {HTMLElement}
   */
  #row({ owner, agents, allowed, denied, lastSeen }) {
    const href = visitorsLink({ ...this.#query, owner: owner.name, isGrouped: false });
    const isBlocked = this.#blockedIds.has(owner.id);
    const name = row(element("a", { href, class: "words" }, owner.name), isBlocked && badge("Blocked", "plain"));
    const details = [
      pluralize(agents, "agent"),
      `${formatCount(allowed)} allowed, ${formatCount(denied)} denied`,
      `Proven for ${pluralize(owner.age_days, "day")}`,
      `Last seen ${shortTime(new Date(lastSeen))}`,
    ];
    const attributes = { class: "small danger", "aria-label": `Block ${owner.name}` };
    return spread(
      element("div", { class: "stack tight" }, name, element("p", { class: "muted small" }, details.join(" · "))),
      !isBlocked && button("Block…", () => this.#block(owner), attributes),
    );
  }

  /** @param {Owner} owner */
  async #block(owner) {
    if (!(await blockOwnerIfSure(this.#session.platform, owner))) return;
    this.#blockedIds.add(owner.id);
    this.#notice.sayAndFocus(`${owner.name} is blocked.`);
    await this.#list.load();
  }
}

/**
 * @param {Visitor[]} visitors the last seen first
 * @returns {Group[]}
 */
function groupByOwner(visitors) {
  /** @type {Map<string, Group>} */
  const groups = new Map();
  for (const { owner, allowed, denied, last_seen: lastSeen } of visitors) {
    if (!owner) continue;
    const group = groups.get(owner.id) ?? { owner, agents: 0, allowed: 0, denied: 0, lastSeen };
    group.agents += 1;
    group.allowed += allowed;
    group.denied += denied;
    groups.set(owner.id, group);
  }
  return [...groups.values()].sort((one, other) => other.agents - one.agents);
}
