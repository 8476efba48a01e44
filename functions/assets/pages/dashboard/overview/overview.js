// The Overview screen: the platform's traffic, why calls were denied, and what its gate asks.

import { platformRoutes as routes } from "../../moltid.js";
import { element, fill } from "../../ui/dom.js";
import { Notice } from "../../ui/notice.js";
import { card, muted } from "../../ui/parts.js";
import { drawSettings } from "../settings-refresh.js";
import { gateSummary } from "./gate-summary.js";
import { Traffic } from "./traffic.js";

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function overviewScreen(session) {
  const notice = new Notice();
  const summary = element("div");
  const links = element(
    "p",
    { class: "row links" },
    session.allows("admin") && element("a", { href: "#policy" }, "Edit the policy"),
    element("a", { href: "#setup" }, "Set up your app"),
  );
  const gateCard = card("Your gate", summary, links);
  const showGate = () => drawSettings(session, (settings) => fill(summary, gateSummary(settings)), notice);

  if (!session.allows(routes.activity.role)) {
    return {
      intro: "What your gate asks of an agent.",
      content: [notice.element, gateCard, muted("To see your traffic and visitors, sign in with a moderate key.")],
      enter: showGate,
    };
  }
  const traffic = new Traffic(session);
  return {
    intro: "Who comes to your gate, and what it decides.",
    tools: traffic.tools,
    content: [notice.element, traffic.element, element("div", { class: "columns" }, traffic.denialsCard, gateCard)],
    enter: () => {
      traffic.load();
      showGate();
    },
  };
}
