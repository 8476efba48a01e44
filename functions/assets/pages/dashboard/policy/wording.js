// A policy and its tiers in plain words.

import { pluralize } from "../../ui/wording.js";
import { ownerLabel } from "../owner-names.js";
import { labelOf } from "./option-fields.js";
import { formatLimit } from "./tiers/limit.js";

/** @import { Policy, Tier, TierConditions } from "../../moltid.js" */

export const NO_TIERS = "None, so no agent is rate limited";
export const OTHERS_ARE_DENIED = "Any other agent is denied.";

/**
 * @param {Policy & TierConditions} options a policy, or a tier's conditions
 * @returns {string[]} each one that asks for something, such as "an age of 7 days or more"
 */
export function requirements(options) {
  const { min_trust, min_age_days, min_positive_ratings, require_linked = [], rated_by_us, ...rest } = options;
  const { require_signature, require_audience, trusted_platforms, ...ofOwner } = rest;
  const { require_owner, min_owner_age_days, owners, ...others } = ofOwner;
  const rules = [];
  if (rated_by_us) rules.push("a +1 rating from you");
  if (min_trust) rules.push(`a score of ${min_trust} or more`);
  if (min_age_days) rules.push(`an age of ${pluralize(min_age_days, "day")} or more`);
  if (min_positive_ratings) rules.push(pluralize(min_positive_ratings, "positive rating"));
  for (const provider of require_linked) rules.push(`a linked ${capitalize(provider)} account`);
  if (require_owner || min_owner_age_days !== undefined || owners) rules.push(ownerRule(options));
  if (require_signature) rules.push("a signed request");
  else if (require_audience) rules.push("a token that is scoped to you");
  for (const [name, value] of Object.entries(others)) {
    const label = labelOf(name).toLowerCase();
    if (value !== false) rules.push(value === true ? label : `${label}: ${value}`);
  }
  return rules;
}

/**
 * @param {Policy} policy
 * @returns {string} whose ratings count
 */
export function describeTrust({ trusted_platforms: ids }) {
  if (!ids) return "The ratings and flags of every platform";
  if (ids.length === 0) return "Only your own ratings and flags";
  return `Your own ratings and flags, and those of ${ids.join(", ")}`;
}

/**
 * @param {TierConditions} conditions
 * @returns {string} such as "an owner, proven for 30 days or more"
 */
function ownerRule({ min_owner_age_days: days, owners }) {
  const anyOf = new Intl.ListFormat("en-GB", { type: "disjunction" });
  const who = owners ? `the owner ${anyOf.format(owners.map(ownerLabel))}` : "an owner";
  return days ? `${who}, proven for ${pluralize(days, "day")} or more` : who;
}

/**
 * @param {Tier} tier
 * @returns {boolean}
 */
export function takesEveryone({ when = {} }) {
  return requirements(when).length === 0;
}

/**
 * @param {Tier} tier
 * @param {number} position in its list, from 0
 * @returns {string} such as "Agents with an age of 7 days or more."
 */
export function describeConditions(tier, position) {
  if (takesEveryone(tier)) return position === 0 ? "Every agent." : "Every other agent.";
  return `Agents with ${new Intl.ListFormat("en-GB").format(requirements(tier.when ?? {}))}.`;
}

/**
 * @param {Tier} tier
 * @returns {string} such as "Up to 5 writes per hour each, and 50 writes per hour between them. Reading is free."
 */
export function describeLimits({ counts, limit, owner_limit: perOwner, shared_limit: shared }) {
  if (!limit && !perOwner && !shared) return "No rate limit.";
  const noun = counts === "writes" ? "write" : "call";
  const limits = [
    limit && `${formatLimit(limit, noun)} each`,
    perOwner && `${formatLimit(perOwner, noun)} for each owner`,
    shared && `${formatLimit(shared, noun)} between them`,
  ];
  return `Up to ${limits.filter(Boolean).join(", and ")}.${counts === "writes" ? " Reading is free." : ""}`;
}

/**
 * @param {Tier} tier
 * @param {number} position in its list, from 0
 * @returns {string} whom it takes, and what they get
 */
export function describeTier(tier, position) {
  const flags = tier.ignore_flags ? " Other platforms’ flags are ignored." : "";
  return `${describeConditions(tier, position)} ${describeLimits(tier)}${flags}`;
}

/**
 * @param {Tier} tier
 * @returns {string | undefined} how easily its shared limit is used up, if it has one
 */
export function describeSharedLimitPrice({ limit, shared_limit: shared }) {
  if (!shared) return undefined;
  const callsPerKey = limit ? limit.calls * Math.ceil(shared.seconds / limit.seconds) : shared.calls;
  const keys = pluralize(Math.ceil(shared.calls / callsPerKey), "key");
  return `The shared limit stops a wave of new keys, but ${keys} can use it up. Honest agents in this tier then wait too.`;
}

/**
 * @param {string} text
 * @returns {string}
 */
export function capitalize(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
