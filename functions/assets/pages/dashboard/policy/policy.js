// The Policy screen: edits the stored policy and the origins.

import { element } from "../../ui/dom.js";
import { entries } from "../../ui/field-values.js";
import { CODE, checkbox, textArea } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { Notice } from "../../ui/notice.js";
import { card } from "../../ui/parts.js";
import { SettingsEditor } from "../settings-editor.js";
import { drawSettings } from "../settings-refresh.js";
import { checkboxControl, optionFields } from "./option-fields.js";
import { TrustedPlatforms } from "./trusted-platforms.js";

/** @import { OptionField } from "./option-fields.js" */
/** @import { Policy, PlatformSettings } from "../../moltid.js" */
/** @import { Control } from "../settings-editor.js" */

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function policyScreen(session) {
  const options = optionFields();
  const telegram = checkbox(
    "Require a linked Telegram account",
    "A person vouches for the agent, and one account can vouch for only a few.",
  );
  const trusted = new TrustedPlatforms(session.platform);
  const origins = textArea({
    name: "origins",
    label: "Origins",
    hint: "Up to 20, one to a line, with no path. A signed request or an OAuth resource must be at one of them.",
    attributes: { ...CODE, placeholder: "https://forum.example" },
  });
  const form = new Form({
    fields: [...options.flatMap(({ field }) => field ?? []), trusted.field, origins],
    content: [
      card("The passport", ...elementsAbout("passport", options), telegram.element),
      card("The credential", ...elementsAbout("credential", options)),
      card("Other platforms", trusted.element),
      card("Where your app answers", origins.element),
    ],
    actions: [{ label: "Save the policy", run: save }],
  });

  /** @type {Control<string[] | undefined>} */
  const trustedControl = {
    label: "Trusted platforms",
    stored: ({ policy }) => policy.trusted_platforms,
    read: () => trusted.ids,
    write: (ids) => {
      trusted.ids = ids;
    },
    format: (ids) => {
      if (!ids) return "every platform";
      return ids.length > 0 ? `“${ids.join(", ")}”` : "yours alone";
    },
  };
  /** @type {Control<string[]>} */
  const originsControl = {
    label: "Origins",
    stored: (settings) => settings.origins,
    read: () => entries(origins),
    write: (list) => {
      origins.value = list.join("\n");
    },
  };
  const controls = [
    ...options.map(({ control }) => control),
    checkboxControl(telegram, (policy) => policy.require_linked?.includes("telegram")),
    trustedControl,
    originsControl,
  ];
  const editor = new SettingsEditor(session, controls, ({ policy }) => ({
    policy: readPolicy(policy),
    origins: entries(origins),
  }));

  /**
   * @param {Policy} stored Its options and linked accounts that this page does not know are kept.
   * @returns {Policy}
   */
  function readPolicy(stored) {
    const linked = stored.require_linked?.filter((provider) => provider !== "telegram") ?? [];
    if (telegram.input.checked) linked.push("telegram");
    return {
      ...stored,
      ...Object.fromEntries(options.map(({ option, control }) => [option.name, control.read()])),
      require_linked: linked.length > 0 ? linked : undefined,
      trusted_platforms: trusted.ids,
    };
  }

  async function save() {
    await editor.save();
    return "Saved. Every way in applies it within 5 seconds.";
  }

  /** @param {PlatformSettings} settings */
  function draw(settings) {
    if (!form.isEdited) editor.fill(settings);
  }

  const notice = new Notice();
  return {
    intro:
      "An agent must meet every option that you set. A call to the gate can make them stricter. The exception is trusted platforms: a call’s own list replaces yours, and so can be looser.",
    content: [notice.element, form.element],
    enter: () => {
      form.notice.clear();
      drawSettings(session, draw, notice);
    },
  };
}

/**
 * @param {OptionField["option"]["subject"]} subject
 * @param {OptionField[]} options
 * @returns {HTMLElement[]} the numbers side by side, and then the checkboxes
 */
function elementsAbout(subject, options) {
  const own = options.filter(({ option }) => option.subject === subject);
  const numbers = own.filter(({ field }) => field).map((number) => number.element);
  const boxes = own.filter(({ field }) => !field).map((box) => box.element);
  return numbers.length > 0 ? [element("div", { class: "fields" }, ...numbers), ...boxes] : boxes;
}
