// Which visitors to list, and in what order. It is kept in the URL's fragment, so a list can be linked to.

/** @import { Visitor } from "../../moltid.js" */

/**
 * @typedef {object} Query
 * @property {Sort} sort The greatest or the latest comes first.
 * @property {string} [search] A passport id, or its start, in lower case.
 * @property {string} [owner] A domain, or an owner's id. The service applies it.
 * @property {boolean} [isGrouped] Whether to list the visitors' owners in their place.
 * @property {string} [status] The value of one of `STATUSES`.
 * @property {Date} [since] First seen at this time or after it.
 * @property {Date} [until] First seen before this time.
 */

/** @typedef {(typeof SORTS)[number]} Sort */

const SORTS = /** @type {const} */ (["last_seen", "first_seen", "allowed", "denied"]);

/** @type {{ value: string, label: string, test: (visitor: Visitor) => boolean }[]} */
export const STATUSES = [
  { value: "allowed", label: "Last allowed", test: (visitor) => visitor.last_result === "allowed" },
  { value: "denied", label: "Last denied", test: (visitor) => visitor.last_result !== "allowed" },
  { value: "blocked", label: "Blocked", test: (visitor) => visitor.blocked },
  { value: "unblocked", label: "Not blocked", test: (visitor) => !visitor.blocked },
  { value: "positive", label: "Rated +1", test: (visitor) => visitor.rating === 1 },
  { value: "flagged", label: "Flagged by you", test: (visitor) => visitor.rating === -1 },
];

/**
 * @param {Query} query
 * @returns {string} such as `#visitors/sort=first_seen&status=denied`
 */
export function visitorsLink({ sort, search, owner, isGrouped, status, since, until }) {
  const times = { since: since?.toISOString(), until: until?.toISOString() };
  const values = { sort, search, owner, status, ...times, group: isGrouped && "owner" };
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    if (value) parameters.set(name, value);
  }
  return `#visitors/${parameters}`;
}

/**
 * @param {string} detail what follows the `/` in a link. A value that cannot be read is left out.
 * @returns {Query}
 */
export function readQuery(detail) {
  const parameters = new URLSearchParams(detail);
  return {
    sort: SORTS.find((sort) => sort === parameters.get("sort")) ?? SORTS[0],
    search: parameters.get("search")?.toLowerCase(),
    owner: parameters.get("owner") ?? undefined,
    isGrouped: parameters.get("group") === "owner",
    status: STATUSES.find(({ value }) => value === parameters.get("status"))?.value,
    since: readTime(parameters.get("since") ?? ""),
    until: readTime(parameters.get("until") ?? ""),
  };
}

/**
 * @param {string} text
 * @returns {Date | undefined} undefined for what is no likely time, such as the year 0002 on the way to typing 2026
 */
export function readTime(text) {
  const moment = new Date(text);
  const year = moment.getUTCFullYear();
  return year >= 2000 && year < 9999 ? moment : undefined;
}

/**
 * @param {Query} query
 * @returns {boolean}
 */
export function isFiltered({ search, owner, status, since, until }) {
  return Boolean(search || owner || status || since || until);
}

/**
 * @param {Query} query
 * @param {Visitor} visitor
 * @returns {boolean}
 */
export function matches({ search, status, since, until }, visitor) {
  const firstSeen = new Date(visitor.first_seen);
  if (since && firstSeen < since) return false;
  if (until && firstSeen >= until) return false;
  if (search && !visitor.passport_id.startsWith(search)) return false;
  return STATUSES.find(({ value }) => value === status)?.test(visitor) ?? true;
}
