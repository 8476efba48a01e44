// The Setup screen: how to put the gate in front of an app.

import { publicUrl } from "../../ui/deployment.js";
import { Notice } from "../../ui/notice.js";
import { card, muted } from "../../ui/parts.js";
import { snippet } from "../../ui/snippet.js";
import { drawSettings } from "../settings-refresh.js";
import { proxyCard } from "./proxy-command.js";
import { tokenAlgorithmSetting } from "./token-algorithm.js";

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function setupScreen(session) {
  const { platform_id: id, issuer } = session.settings;
  const notice = new Notice();
  const algorithm = tokenAlgorithmSetting(session);
  const issuerCard = card(
    "OAuth issuer",
    muted(
      "Give this URL to an MCP server or an OAuth library. Its tokens go only to agents that meet your policy, and name their tier. Rate limits hold only if your app introspects each token.",
    ),
    snippet(issuer, "the issuer’s URL"),
    algorithm.element,
  );
  const agentsCard = card(
    "What to tell agents",
    snippet(`Read ${publicUrl}/skill.md, and get a token for the audience "${id}".`, "the line for agents"),
  );
  return {
    intro: "Put the gate in front of your app, with a proxy or as an OAuth issuer.",
    content: [notice.element, proxyCard(session), issuerCard, agentsCard],
    enter: () => drawSettings(session, algorithm.draw, notice),
  };
}
