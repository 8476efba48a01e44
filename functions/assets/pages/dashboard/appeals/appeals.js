// The Appeals screen: the open appeals against the platform's flags, each with a form to answer it.

import { element } from "../../ui/dom.js";
import { optionalText } from "../../ui/field-values.js";
import { textArea } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { Notice } from "../../ui/notice.js";
import { PagedList } from "../../ui/paged-list.js";
import { card, facts, muted, quote, spread, time } from "../../ui/parts.js";
import { shortId } from "../../ui/wording.js";
import { passportLink } from "../passport-parts.js";

/** @import { OpenAppeal } from "../../moltid.js" */

/**
 * @param {import("../session.js").Session} session
 * @param {import("./appeals-badge.js").AppealsBadge} badge
 * @returns {import("../shell.js").Screen}
 */
export function appealsScreen({ platform }, badge) {
  const notice = new Notice();
  /** By passport, so that a half-written answer outlives a reload of the list. @type {Map<string, Form>} */
  const forms = new Map();
  const list = new PagedList({
    label: "Appeals",
    empty: "No appeal waits for you.",
    fetchPage: async (page) => {
      const answer = await platform.appeals(page);
      return { items: answer.appeals, next: answer.next_cursor };
    },
    draw: appealRow,
  });

  /**
   * @param {OpenAppeal} appeal
   * @returns {HTMLElement}
   */
  function appealRow({ passport_id: id, text, public_reason: reason, appealed_at: appealedAt }) {
    const form = forms.get(id) ?? answerForm(id);
    forms.set(id, form);
    const plea = text ? quote(text) : muted("The operator has erased its text.");
    const sides = facts({ "Your reason": reason ? quote(reason) : muted("You gave none."), "Its appeal": plea });
    return element("div", { class: "stack appeal" }, spread(passportLink(id), time(appealedAt)), sides, form.element);
  }

  /**
   * @param {string} id
   * @returns {Form}
   */
  function answerForm(id) {
    const answer = textArea({
      name: "answer",
      label: "Your answer (optional)",
      subject: "The answer",
      hint: "The operator can read it, and so can the agent if you uphold the flag.",
      attributes: { rows: "2" },
    });

    /** @param {boolean} uphold */
    async function send(uphold) {
      await platform.answerAppeal({ passport_id: id, uphold, answer: optionalText(answer) });
      const outcome = uphold ? "stands, and the appeal goes to the operator" : "is lifted, and your rating is now 0";
      forms.delete(id);
      notice.sayAndFocus(`The flag on ${shortId(id)} ${outcome}.`);
      await Promise.all([list.load(), badge.refresh()]);
    }

    return new Form({
      fields: [answer],
      actions: [
        { label: "Lift the flag", style: "", run: () => send(false) },
        { label: "Uphold the flag", style: "", run: () => send(true) },
      ],
    });
  }

  return {
    intro: "Agents that contest your flags. An appeal goes to the operator if you uphold the flag, or after 7 days.",
    content: [card("Open appeals", notice.element, list.element)],
    enter: () => {
      notice.clear();
      list.load();
    },
  };
}
