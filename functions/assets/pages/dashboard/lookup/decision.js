// The gate's decision, and why.

import { element } from "../../ui/dom.js";
import { code, facts, muted, time } from "../../ui/parts.js";
import { pluralize } from "../../ui/wording.js";
import { nameOf } from "../owner-names.js";
import { tierBadge } from "../passport-parts.js";
import { describeLimits } from "../policy/wording.js";

/** @import { Child } from "../../ui/dom.js" */
/** @import { Tier, Verdict } from "../../moltid.js" */

/**
 * @param {Verdict} decision
 * @param {{ isToken: boolean, tiers: Tier[], action?: Child }} options `action` stands at the card's foot.
 * @returns {HTMLElement}
 */
export function decisionCard(decision, { isToken, tiers, action }) {
  const admission = isToken
    ? "The token is good, and its passport meets your policy."
    : "The passport meets your policy. An id is public, so this proves nothing about who showed it to you.";
  const verdict = element(
    "div",
    { class: "stack tight", role: "status" },
    element("h2", {}, decision.allowed ? "Allowed" : "Denied"),
    element("p", {}, decision.allowed ? admission : decision.denial_reason),
  );
  const telegram = decision.allowed && decision.linked_accounts?.telegram;
  const owner = decision.allowed && decision.owner;
  const ignored = decision.allowed ? (decision.flags_ignored ?? 0) : 0;
  const details = facts({
    Code: !decision.allowed && code(decision.denial_code),
    Agent: decision.allowed && nameOf(decision),
    Owner: owner && `${owner.name}, proven for ${pluralize(owner.age_days, "day")}`,
    Passport: decision.passport_id && code(decision.passport_id),
    Tier: decision.tier && tierBadge(decision.tier),
    "Rate limit": rateLimit(decision, tiers),
    "Flags ignored": ignored > 0 && `${pluralize(ignored, "flag")} from other platforms, which this tier ignores`,
    Telegram: telegram && `@${telegram.replace(/^@/, "")}`,
    "Key changed": decision.allowed && decision.key_changed_at && time(decision.key_changed_at),
  });
  const warnings = (decision.warnings ?? []).map((warning) => element("p", { class: "notice warn" }, warning));
  const style = decision.allowed ? "card stack decision allowed" : "card stack decision";
  return element("section", { class: style, "aria-label": "Decision" }, verdict, details, ...warnings, action);
}

/**
 * @param {Verdict} decision
 * @param {Tier[]} tiers as they were last read, which may be before the decision's tier was made
 * @returns {string | undefined}
 */
function rateLimit(decision, tiers) {
  const isLimited = decision.allowed ? decision.limited : decision.denial_code === "limit_reached";
  if (!isLimited) return undefined;
  const tier = tiers.find(({ name }) => name === decision.tier);
  const limits = tier?.limit || tier?.owner_limit || tier?.shared_limit ? ` ${describeLimits(tier)}` : "";
  return `This tier is limited.${limits}`;
}

/**
 * @param {string} denialCode of a denial that comes with no score
 * @returns {HTMLElement}
 */
export function whyNoScore(denialCode) {
  if (denialCode === "passport_not_found") return muted("It has no score until it solves its first challenge.");
  if (denialCode === "passport_blocked") return muted("The gate gives no score for a passport that you block.");
  return muted("The gate gives no score for this passport.");
}
