// The cards of a lookup that take a moderator's key: the visits, the flags, the platform's rating, and its block.

import { element } from "../../ui/dom.js";
import { PagedList } from "../../ui/paged-list.js";
import { badge, card, code, muted, quote, row, spread, time } from "../../ui/parts.js";
import { BlockForm } from "../blocks/block-form.js";
import { RatingForm } from "./rating-form.js";
import { Visits } from "./visits.js";

/** @import { Verdict, Flag } from "../../moltid.js" */
/** @import { Session } from "../session.js" */

export class Moderation {
  #visits;
  #flags;
  #rating;
  #block;

  /**
   * @param {Session} session
   * @param {string} passportId
   * @param {() => Promise<void>} onChange
   */
  constructor(session, passportId, onChange) {
    this.#flags = new PagedList({
      label: "Flags",
      empty: "No flag counts against it.",
      fetchPage: async (page) => {
        const answer = await session.platform.flags({ passport_id: passportId, ...page });
        return { items: answer.flags, next: answer.next_cursor };
      },
      draw: (flag) => flagRow(flag, session),
    });
    this.#rating = new RatingForm(session.platform, passportId, onChange);
    this.#block = new BlockForm(session.platform, passportId, onChange);
    this.#visits = new Visits(session.platform, passportId);
    this.visitsCard = this.#visits.element;
    this.flagsCard = card("Flags", this.#flags.element);
    this.ratingCard = card("Rate this agent", this.#rating.element);
    this.blockCard = card("Block this agent", this.#block.element);
  }

  /** @param {Verdict} decision about the passport, not about a token */
  async update(decision) {
    const exists = decision.allowed || decision.denial_code !== "passport_not_found";
    for (const part of [this.visitsCard, this.flagsCard, this.ratingCard]) part.hidden = !exists;
    const parts = exists ? [this.#block, this.#visits, this.#flags, this.#rating] : [this.#block];
    await Promise.all(parts.map((part) => part.load()));
  }
}

/**
 * @param {Flag} flag
 * @param {Session} session
 * @returns {HTMLElement}
 */
function flagRow({ platform_id: id, public_reason: reason, flagged_at: flaggedAt }, { settings }) {
  const isOwn = id === settings.platform_id;
  const isIgnored = !isOwn && settings.policy.trusted_platforms?.includes(id) === false;
  const flagger = row(code(id), isOwn && badge("You", "plain"), isIgnored && badge("Not trusted", "plain"));
  const why = reason ? quote(reason) : muted("It gave no reason.");
  return element("div", { class: "stack tight" }, spread(flagger, time(flaggedAt)), why);
}
