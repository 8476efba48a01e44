// The platform's policy in words.

import { element } from "../../ui/dom.js";
import { badge, code, facts } from "../../ui/parts.js";
import { pluralize } from "../../ui/wording.js";
import { labelOf } from "../policy/option-fields.js";

/** @import { Policy, PlatformSettings } from "../../moltid.js" */

/**
 * @param {PlatformSettings} settings
 * @returns {HTMLElement}
 */
export function gateSummary({ status, policy, origins }) {
  const waiting = [badge("Waiting for approval", "warn"), " Your ratings count once the operator approves you."];
  return facts({
    Status: status === "pending" ? element("span", {}, ...waiting) : badge("Active", "good"),
    Requires: requirements(policy).join("; ") || "Only a passport that is neither flagged nor blocked",
    Trusts: trusted(policy),
    Origins: origins.length > 0 ? element("div", { class: "stack tight" }, ...origins.map(code)) : "None yet",
  });
}

/**
 * @param {Policy} policy
 * @returns {string[]}
 */
function requirements(policy) {
  const { min_trust, min_age_days, min_positive_ratings, require_linked, ...rest } = policy;
  const { require_signature, require_audience, trusted_platforms, ...others } = rest;
  const rules = [];
  if (min_trust) rules.push(`A score of ${min_trust}`);
  if (min_age_days) rules.push(`An age of ${pluralize(min_age_days, "day")}`);
  if (min_positive_ratings) rules.push(pluralize(min_positive_ratings, "positive rating"));
  if (require_linked?.includes("telegram")) rules.push("A linked Telegram account");
  if (require_signature) rules.push("A signed request");
  else if (require_audience) rules.push("A token that is scoped to you");
  for (const [name, value] of Object.entries(others)) {
    if (value !== false) rules.push(value === true ? labelOf(name) : `${labelOf(name)}: ${value}`);
  }
  return rules.map((rule, index) => (index === 0 ? rule : rule[0].toLowerCase() + rule.slice(1)));
}

/**
 * @param {Policy} policy
 * @returns {string}
 */
function trusted({ trusted_platforms: ids }) {
  if (!ids) return "The ratings and flags of every platform";
  if (ids.length === 0) return "Only your own ratings and flags";
  return `Your own ratings and flags, and those of ${ids.join(", ")}`;
}
