// The paged list of the directory, for the Directory and Policy screens.

import { element } from "../../ui/dom.js";
import { PagedList } from "../../ui/paged-list.js";
import { badge, code, outsideLink, row, spread } from "../../ui/parts.js";
import { pluralize } from "../../ui/wording.js";

/** @import { Child } from "../../ui/dom.js" */
/** @import { ListedPlatform, Platform } from "../../moltid.js" */

/**
 * @param {Platform} platform
 * @param {(listed: ListedPlatform) => Child} corner what stands opposite a platform's name
 * @returns {PagedList<ListedPlatform>}
 */
export function directoryList(platform, corner) {
  return new PagedList({
    label: "Listed platforms",
    empty: "No platform has listed itself yet.",
    fetchPage: async (page) => {
      const answer = await platform.directory(page);
      return { items: answer.platforms, next: answer.next_cursor };
    },
    draw: (listed) => listing(listed, corner(listed)),
  });
}

/**
 * @param {ListedPlatform} listed
 * @param {Child} corner
 * @returns {HTMLElement}
 */
function listing(listed, corner) {
  const domain =
    listed.owner && row(badge("Proven domain", "good"), element("span", { class: "words" }, listed.owner.name));
  const name = row(element("strong", { class: "words" }, listed.name), code(listed.platform_id));
  const details = [`Mail at ${listed.email_domain}`, `${pluralize(listed.age_days, "day")} old`];
  if (listed.trusts) details.push(`Trusts ${listed.trusts.join(", ") || "only itself"}`);
  return element(
    "div",
    { class: "stack tight" },
    spread(name, corner),
    domain,
    element("p", { class: "words" }, listed.description),
    element("p", { class: "muted small" }, outsideLink(listed.url), ` · ${details.join(" · ")}`),
  );
}
