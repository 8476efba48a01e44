// The Overview screen: a summary of the policy, and how to put the gate in front of an app.

import { publicUrl } from "../../ui/deployment.js";
import { element, fill } from "../../ui/dom.js";
import { Notice } from "../../ui/notice.js";
import { badge, card, code, facts, muted } from "../../ui/parts.js";
import { snippet } from "../../ui/snippet.js";
import { pluralize } from "../../ui/wording.js";
import { labelOf } from "../policy/option-fields.js";
import { drawSettings } from "../settings-refresh.js";
import { proxyCard } from "./proxy-command.js";

/** @import { Policy, PlatformSettings } from "../../moltid.js" */
/** @import { Session } from "../session.js" */

/**
 * @param {Session} session
 * @returns {import("../shell.js").Screen}
 */
export function overviewScreen(session) {
  const { platform_id: id, issuer } = session.settings;
  const notice = new Notice();
  const summary = element("div");
  const editLink = session.allows("admin") && element("p", {}, element("a", { href: "#policy" }, "Edit the policy"));
  const issuerCard = card(
    "OAuth issuer",
    muted("Give this URL to an MCP server or an OAuth library. Its tokens go only to agents that meet your policy."),
    snippet(issuer, "the issuer’s URL"),
  );
  const agentsCard = card(
    "What to tell agents",
    snippet(`Read ${publicUrl}/skill.md, and get a token for the audience "${id}".`, "the line for agents"),
  );
  return {
    intro: "What your gate asks of an agent, and how to put it in front of your app.",
    content: [notice.element, card("Your gate", summary, editLink), proxyCard(session), issuerCard, agentsCard],
    enter: () => drawSettings(session, (settings) => fill(summary, summarise(settings)), notice),
  };
}

/**
 * @param {PlatformSettings} settings
 * @returns {HTMLElement}
 */
function summarise({ status, policy, origins }) {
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
