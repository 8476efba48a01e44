// The Visitors screen: lists, sorts and filters the passports that came, and blocks many at once.

import { hasCode } from "../../moltid.js";
import { element, fill } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { Notice } from "../../ui/notice.js";
import { button, muted, row, setAvailable } from "../../ui/parts.js";
import { emptyState, failedState, loadingState } from "../../ui/states.js";
import { formatCount, pluralize } from "../../ui/wording.js";
import { blockOwnerIfSure } from "../blocks/owner-blocks.js";
import { BlockDialog } from "./block-dialog.js";
import { everyMatch, selectedRows } from "./block-targets.js";
import { Filters } from "./filters.js";
import { OwnerGroups } from "./owner-groups.js";
import { isFiltered, readQuery, visitorsLink } from "./query.js";
import { MAX_SORTED, VisitorSearch } from "./search.js";
import { VisitorTable } from "./table.js";

/** @import { Owner } from "../../moltid.js" */
/** @import { Session } from "../session.js" */
/** @import { Source } from "./block-targets.js" */
/** @import { Query } from "./query.js" */

const PAGE_SIZE = 25;

/**
 * @param {Session} session
 * @returns {import("../shell.js").Screen}
 */
export function visitorsScreen(session) {
  const list = new VisitorList(session);
  return {
    intro: "Passports that came to your gate in the last 30 days. The list can be a few minutes behind.",
    tools: row(
      list.groupButton,
      button("Refresh", () => list.reload(), { class: "small" }),
    ),
    content: [list.element],
    enter: (detail) => list.open(readQuery(detail)),
    leave: () => list.stop(),
  };
}

class VisitorList {
  #platform;
  #query = readQuery("");
  #search;
  #groups;
  #page = 0;
  #reading = new AbortController();
  /** @type {Set<string>} */
  #selected = new Set();
  #notice = new Notice();
  #filters = new Filters((filters) => this.#change(filters));
  #actions = element("div", { class: "actions row spread" });
  #table = new VisitorTable(this.#selected, {
    onSelect: () => this.#drawActions(),
    onSort: (sort) => this.#change({ sort }),
  });
  #state = element("div", { class: "list-state", tabindex: "-1" });
  #position = element("span", { class: "muted small", role: "status" });
  #previousButton = button("Previous", () => this.#turnTo(this.#page - 1), { class: "small" });
  #nextButton = button("Next", () => this.#turnTo(this.#page + 1), { class: "small" });
  #pager = element("div", { class: "row spread pager" }, this.#position, row(this.#previousButton, this.#nextButton));
  #list = element("div", { class: "card visitor-list" }, this.#actions, this.#table.element, this.#state, this.#pager);
  groupButton = button("Group by owner", () => this.#change({ isGrouped: !this.#query.isGrouped }), { class: "small" });
  element = element("div", { class: "stack" }, this.#filters.element, this.#notice.element, this.#list);

  /** @param {Session} session */
  constructor(session) {
    this.#platform = session.platform;
    this.#search = new VisitorSearch(session.platform, this.#query);
    this.#groups = new OwnerGroups(session);
    this.element.append(this.#groups.element);
  }

  /**
   * A return to the same list, as from a passport, keeps its page and its selection.
   * @param {Query} query
   */
  open(query) {
    this.#filters.show(query);
    this.#setQuery(query);
  }

  reload() {
    const { isGrouped = false } = this.#query;
    this.groupButton.ariaPressed = String(isGrouped);
    this.#list.hidden = isGrouped;
    this.#groups.element.hidden = !isGrouped;
    if (isGrouped) {
      this.stop();
      this.#showControls(true);
      return this.#groups.load(this.#query);
    }
    this.#search = new VisitorSearch(this.#platform, this.#query);
    return this.#load();
  }

  stop() {
    this.#reading.abort();
    this.#groups.stop();
  }

  /** @param {Partial<Query>} change */
  #change(change) {
    const query = { ...this.#query, ...change };
    history.replaceState(null, "", visitorsLink(query));
    this.#setQuery(query);
  }

  /** @param {Query} query */
  #setQuery(query) {
    if (visitorsLink(query) !== visitorsLink(this.#query)) {
      this.#page = 0;
      this.#selected.clear();
    }
    this.#query = query;
    this.#notice.clear();
    this.reload();
  }

  #clearFilters() {
    const query = { sort: this.#query.sort };
    history.replaceState(null, "", visitorsLink(query));
    this.open(query);
    this.#filters.focus();
  }

  /** @param {number} page */
  async #turnTo(page) {
    this.#page = page;
    await this.#load();
    if (this.#list.getBoundingClientRect().top < 0) this.#list.scrollIntoView();
  }

  async #load() {
    this.stop();
    this.#reading = new AbortController();
    const { signal } = this.#reading;
    const search = this.#search;
    const loading = loadingState();
    this.#showState(loading);
    try {
      // One more than the page holds shows whether there is a next page.
      await search.find((this.#page + 1) * PAGE_SIZE + 1, signal, () => {
        loading.ariaLive = "off";
        loading.textContent = `Read ${pluralize(search.checked, "visitor")}…`;
      });
      if (!signal.aborted) this.#drawPage();
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    const retry = () => {
      this.#state.focus();
      this.#load();
    };
    const isOff = hasCode(error, "activity_disabled");
    const isBadOwner = hasCode(error, "invalid_request") && describeError(error).startsWith("owner_id ");
    const problem = isBadOwner ? "The owner must be a domain, such as example.com." : describeError(error);
    this.#showState(isOff || isBadOwner ? emptyState(problem) : failedState(problem, retry));
    this.#showControls(!isOff);
    this.#pager.hidden = true;
  }

  /** @param {HTMLElement} state what stands in the place of the rows */
  #showState(state) {
    this.#table.show([], this.#query.sort);
    fill(this.#state, state);
    fill(this.#actions);
    this.#position.textContent = "";
    setAvailable(this.#previousButton, false);
    setAvailable(this.#nextButton, false);
  }

  /** @param {boolean} areShown */
  #showControls(areShown) {
    for (const part of [this.#filters.element, this.#actions, this.#table.element]) part.hidden = !areShown;
  }

  #drawPage() {
    const { found, isComplete, isCutShort } = this.#search;
    const hasFilter = isFiltered(this.#query);
    this.#showControls(found.length > 0 || hasFilter);
    this.#pager.hidden = found.length === 0;
    if (found.length === 0) {
      this.#showState(hasFilter ? emptyState("No visitor matches these filters.") : noVisitors());
      this.#drawActions();
      return;
    }
    this.#page = Math.min(this.#page, Math.ceil(found.length / PAGE_SIZE) - 1);
    const start = this.#page * PAGE_SIZE;
    const visitors = found.slice(start, start + PAGE_SIZE);
    const end = start + visitors.length;
    this.#table.show(visitors, this.#query.sort);
    fill(
      this.#state,
      isCutShort && muted(`Only the ${formatCount(MAX_SORTED)} last seen are sorted. Narrow the list.`),
    );
    const total = `${formatCount(found.length)}${isComplete ? "" : "+"}`;
    this.#position.textContent = `${formatCount(start + 1)}–${formatCount(end)} of ${total}`;
    setAvailable(this.#previousButton, start > 0);
    setAvailable(this.#nextButton, end < found.length);
    this.#drawActions();
  }

  #drawActions() {
    const { found } = this.#search;
    const selected = found.filter((visitor) => this.#selected.has(visitor.passport_id));
    if (selected.length > 0) {
      const block = button("Block selected…", () => this.#block(selectedRows(selected)), { class: "small danger" });
      const deselect = button("Deselect", () => this.#deselect(), { class: "small" });
      fill(this.#actions, element("strong", {}, `${formatCount(selected.length)} selected`), row(deselect, block));
      return;
    }
    const canBlockAll = this.#query.since !== undefined && found.length > 0;
    const blockAll = () => this.#block(everyMatch(this.#platform, this.#query));
    const advice = canBlockAll
      ? "Select rows to block them, or block all that match."
      : "Select rows to block them. To block a wave, set “First seen since”.";
    const owner = this.#query.owner ? found.at(0)?.owner : undefined;
    const buttons = row(
      isFiltered(this.#query) && button("Clear filters", () => this.#clearFilters(), { class: "small" }),
      owner && button("Block this owner…", () => this.#blockOwner(owner), { class: "small danger" }),
      canBlockAll && button("Block all…", blockAll, { class: "small danger" }),
    );
    fill(this.#actions, muted(found.length > 0 && advice), buttons);
  }

  #deselect() {
    this.#selected.clear();
    this.#table.showSelection();
    this.#drawActions();
    this.#state.focus({ preventScroll: true });
  }

  /** @param {Owner} owner */
  async #blockOwner(owner) {
    this.#notice.clear();
    if (await blockOwnerIfSure(this.#platform, owner)) this.#notice.sayAndFocus(`${owner.name} is blocked.`);
  }

  /** @param {Source} source */
  async #block(source) {
    this.#notice.clear();
    const outcome = await new BlockDialog(this.#platform, source).run();
    if (!outcome) return;
    if (outcome.isFinished) this.#selected.clear();
    this.#notice.say(outcome.message, outcome.isFinished ? "good" : "warn");
    this.#notice.element.focus();
    if (this.element.isConnected) await this.reload();
  }
}

/** @returns {HTMLElement} */
function noVisitors() {
  return element(
    "div",
    { class: "state blank" },
    element("h2", {}, "No visitors yet"),
    element("p", {}, "An agent is listed here once it shows your gate a good token or signature, allowed or not."),
    element("a", { class: "button primary", href: "#setup" }, "Put the gate in front of your app"),
  );
}
