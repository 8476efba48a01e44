// How owners and their agents are named, such as `scout@example.com`.

/** @import { Owner } from "../moltid.js" */

/** @typedef {{ passport_id: string, owner?: Owner, name?: string }} Named What the service says of a passport. */

const DOMAIN_KIND = "domain:";

/** Ratings, blocks, appeals and previews come with no owner, so they use the names that other screens have shown. */
const remembered = /** @type {Map<string, string>} */ (new Map());

/**
 * Also remembers the name, or that there is none.
 * @param {Named} agent
 * @returns {string | undefined} `scout@example.com`, or `@example.com` if its owner has not named it
 */
export function nameOf({ passport_id: id, owner, name = "" }) {
  if (owner) remembered.set(id, `${name}@${owner.name}`);
  else remembered.delete(id);
  return remembered.get(id);
}

/**
 * @param {string} passportId
 * @returns {string | undefined}
 */
export function rememberedName(passportId) {
  return remembered.get(passportId);
}

export function forgetNames() {
  remembered.clear();
}

/**
 * @param {string} ownerId
 * @returns {string} `example.com` for `domain:example.com`. An id of another kind stands for itself.
 */
export function ownerLabel(ownerId) {
  return ownerId.startsWith(DOMAIN_KIND) ? ownerId.slice(DOMAIN_KIND.length) : ownerId;
}

/**
 * @param {string} label a domain, or an id
 * @returns {string}
 */
export function ownerIdOf(label) {
  return label.includes(":") ? label : DOMAIN_KIND + label;
}
