// The platform's policy and tiers in words.

import { element } from "../../ui/dom.js";
import { badge, code, facts } from "../../ui/parts.js";
import { tierBadge } from "../passport-parts.js";
import {
  capitalize,
  describeTier,
  describeTrust,
  NO_TIERS,
  OTHERS_ARE_DENIED,
  requirements,
  takesEveryone,
} from "../policy/wording.js";

/** @import { PlatformSettings, Tier } from "../../moltid.js" */

/**
 * @param {PlatformSettings} settings
 * @returns {HTMLElement}
 */
export function gateSummary({ status, policy, tiers = [], origins }) {
  const waiting = [badge("Waiting for approval", "warn"), " Your ratings count once the operator approves you."];
  const least = tiers.length > 0 ? "Only what a tier asks" : "Only a passport that is neither flagged nor blocked";
  return facts({
    Status: status === "pending" ? element("span", {}, ...waiting) : badge("Active", "good"),
    Requires: capitalize(requirements(policy).join("; ")) || least,
    Tiers: tiers.length > 0 ? tierSummary(tiers) : NO_TIERS,
    Trusts: describeTrust(policy),
    Origins: origins.length > 0 ? element("div", { class: "stack tight" }, ...origins.map(code)) : "None yet",
  });
}

/**
 * @param {Tier[]} tiers
 * @returns {HTMLElement}
 */
function tierSummary(tiers) {
  const lines = tiers.map((tier, position) =>
    element("p", {}, tierBadge(tier.name), " ", describeTier(tier, position)),
  );
  const rest = !tiers.some(takesEveryone) && element("p", {}, OTHERS_ARE_DENIED);
  return element("div", { class: "stack tight" }, ...lines, rest);
}
