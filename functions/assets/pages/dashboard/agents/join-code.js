// The card that makes a join code, and shows it for the one time that it can be seen.

import { element, fill } from "../../ui/dom.js";
import { optionalNumber } from "../../ui/field-values.js";
import { selectField, textField } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { button, card, muted, row } from "../../ui/parts.js";
import { snippet } from "../../ui/snippet.js";
import { pluralize } from "../../ui/wording.js";

/** @import { NewJoinCode, Platform } from "../../moltid.js" */

const DAY = 86_400;
const LIFETIMES = [1, 7, 30, 365].map((days) => ({ value: String(days * DAY), label: pluralize(days, "day") }));

/**
 * @param {Platform} platform
 * @returns {HTMLElement}
 */
export function joinCodeCard(platform) {
  const lifetime = selectField({ name: "expires_in", label: "It lasts" }, LIFETIMES);
  const uses = textField({
    name: "uses",
    label: "Agents that can use it",
    subject: "The number of agents",
    attributes: { inputmode: "numeric", placeholder: "1000" },
  });
  lifetime.value = String(7 * DAY);
  const form = new Form({
    fields: [lifetime, uses],
    content: [
      muted("An agent joins with a code in its configuration. A new code ends the last one. Members stay."),
      element("div", { class: "fields" }, lifetime.element, uses.element),
    ],
    actions: [{ label: "Make a join code", run: make }],
  });
  const body = element("div", { class: "stack", tabindex: "-1" }, form.element);

  async function make() {
    const made = await platform.joinCode({ expires_in: Number(lifetime.value), uses: optionalNumber(uses) });
    fill(body, ...instructions(made), row(button("I have saved the code", hide, { class: "primary" })));
    body.focus();
  }

  function hide() {
    fill(body, form.element);
    body.focus();
  }

  return card("Add agents", body);
}

/**
 * @param {NewJoinCode} made
 * @returns {HTMLElement[]}
 */
function instructions({ join_code: joinCode, expires_at: expiresAt, uses }) {
  const end = new Date(expiresAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return [
    element("p", {}, "This is the only time that the code is shown. Put it in each agent’s environment:"),
    snippet(`export MOLTID_JOIN_CODE=${joinCode}\nexport MOLTID_AGENT_NAME=scout`, "the variables"),
    muted("Give each agent a name of its own in place of scout: up to 40 of a-z, 0-9 and -, starting with a letter."),
    muted(`${pluralize(uses, "agent")} can join until ${end}. Keep it secret: you answer for whoever has it.`),
  ];
}
