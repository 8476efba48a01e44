// The Directory screen: the platforms that have listed themselves.

import { element } from "../../ui/dom.js";
import { badge, card } from "../../ui/parts.js";
import { directoryList } from "./directory-list.js";

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function directoryScreen(session) {
  const list = directoryList(session.platform, ({ platform_id: id }) => {
    if (id === session.platform.id) return badge("You", "plain");
    return session.settings.policy.trusted_platforms?.includes(id) && badge("Trusted", "good");
  });
  const adminLinks = element(
    "p",
    { class: "muted" },
    "Pick whom to trust in ",
    element("a", { href: "#policy" }, "your policy"),
    ", and list yourself in ",
    element("a", { href: "#profile" }, "your profile"),
    ".",
  );
  return {
    intro: "Platforms that have listed themselves. All but the mail domain and a proven domain is their own word.",
    content: [card("Listed platforms", session.allows("admin") && adminLinks, list.element)],
    enter: () => list.load(),
  };
}
