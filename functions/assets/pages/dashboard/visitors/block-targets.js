// Works out whom a bulk block takes, and whom it leaves out.

import { shortTime } from "../../ui/wording.js";
import { STATUSES } from "./query.js";
import { VisitorSearch } from "./search.js";

/** @import { Platform, Visitor } from "../../moltid.js" */
/** @import { Query } from "./query.js" */

/** The service takes this many changes of blocks in an hour. */
export const MAX_BLOCKS = 20_000;

/**
 * @typedef {object} Source
 * @property {string} description Whom it has, as a sentence.
 * @property {(signal: AbortSignal) => AsyncIterable<Visitor[]> | Visitor[][]} pages
 */

/**
 * @typedef {object} Targets
 * @property {Set<string>} ids
 * @property {number} positive How many are left out because the platform rates them +1.
 * @property {number} blocked How many are left out because they are blocked already. They keep their notes.
 * @property {boolean} hasMore Whether there are more than `MAX_BLOCKS`.
 */

/**
 * @param {Visitor[]} visitors
 * @returns {Source}
 */
export function selectedRows(visitors) {
  return { description: "The visitors that you selected.", pages: () => [visitors] };
}

/**
 * @param {Platform} platform
 * @param {Query} query
 * @returns {Source}
 */
export function everyMatch(platform, query) {
  return {
    description: describe(query),
    async *pages(signal) {
      // In the order of last visits, a visitor that comes again would move to a page that has been read.
      const search = new VisitorSearch(platform, { ...query, sort: "first_seen" });
      while (!search.isComplete) yield await search.readPage(signal);
    },
  };
}

/**
 * @param {Query} query
 * @returns {string}
 */
function describe({ since, until, status, search, owner }) {
  const statusLabel = STATUSES.find(({ value }) => value === status)?.label;
  const conditions = [
    since && `first seen since ${shortTime(since)}`,
    until && `before ${shortTime(until)}`,
    statusLabel && `with the status “${statusLabel}”`,
    owner && `owned by ${owner}`,
    search && `with an id that starts with ${search}`,
  ];
  return `Everyone ${conditions.filter(Boolean).join(" and ")}.`;
}

/**
 * @param {Source} source
 * @param {AbortSignal} signal
 * @param {(count: number) => void} onProgress
 * @returns {Promise<Targets>}
 */
export async function findTargets(source, signal, onProgress) {
  const targets = { ids: new Set(), positive: 0, blocked: 0, hasMore: false };
  for await (const visitors of source.pages(signal)) {
    for (const visitor of visitors) {
      if (visitor.blocked) targets.blocked += 1;
      else if (visitor.rating === 1) targets.positive += 1;
      else if (targets.ids.size === MAX_BLOCKS) return { ...targets, hasMore: true };
      else targets.ids.add(visitor.passport_id);
    }
    onProgress(targets.ids.size);
  }
  return targets;
}
