// A passport's visits to this platform.

import { hasCode } from "../../moltid.js";
import { element, fill } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { card, facts, muted, time } from "../../ui/parts.js";
import { failedState, loadingState } from "../../ui/states.js";
import { formatCount } from "../../ui/wording.js";
import { nameOf } from "../owner-names.js";
import { resultBadge, tierBadge } from "../passport-parts.js";
import { visitorsLink } from "../visitors/query.js";

/** @import { Platform, Visitor } from "../../moltid.js" */

export class Visits {
  #platform;
  #passportId;
  #place = element("div", {}, loadingState());
  element = card("Visits", this.#place);

  /**
   * @param {Platform} platform
   * @param {string} passportId
   */
  constructor(platform, passportId) {
    this.#platform = platform;
    this.#passportId = passportId;
  }

  async load() {
    try {
      const { visitors } = await this.#platform.visitors({ passport_id: this.#passportId });
      const visitor = visitors.at(0);
      fill(this.#place, visitor ? visitFacts(visitor) : muted("It has not come to your gate in the last 30 days."));
    } catch (error) {
      const problem = describeError(error);
      const retry = () => this.load();
      fill(this.#place, hasCode(error, "activity_disabled") ? muted(problem) : failedState(problem, retry));
    }
  }
}

/**
 * @param {Visitor} visitor
 * @returns {HTMLElement}
 */
function visitFacts(visitor) {
  const { owner } = visitor;
  const ownersVisitors = owner && visitorsLink({ sort: "last_seen", owner: owner.name });
  return facts({
    "Came as": owner && element("a", { href: ownersVisitors, title: "This owner’s visitors" }, nameOf(visitor)),
    Visits: `${formatCount(visitor.allowed)} allowed, ${formatCount(visitor.denied)} denied`,
    "Last result": resultBadge(visitor.last_result),
    "Last tier": visitor.tier && tierBadge(visitor.tier),
    "First seen": time(visitor.first_seen),
    "Last seen": time(visitor.last_seen),
  });
}
