// The Policy screen: edits the tiers, the stored policy and the origins, and previews a change before it saves.

import { element } from "../../ui/dom.js";
import { entries } from "../../ui/field-values.js";
import { CODE, checkbox, textArea } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { Notice } from "../../ui/notice.js";
import { button, card } from "../../ui/parts.js";
import { isSame, SettingsEditor } from "../settings-editor.js";
import { drawSettings } from "../settings-refresh.js";
import { checkboxControl, optionFields } from "./option-fields.js";
import { preview } from "./preview/preview.js";
import { TierList } from "./tiers/tier-list.js";
import { TrustedPlatforms } from "./trusted-platforms.js";

/** @import { OptionField } from "./option-fields.js" */
/** @import { Policy, PlatformSettings } from "../../moltid.js" */
/** @import { Control } from "../settings-editor.js" */

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function policyScreen(session) {
  const tiers = new TierList();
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
  const discardButton = button("Discard changes", discard, { hidden: true });
  const form = new Form({
    fields: [...options.flatMap(({ field }) => field ?? []), trusted.field, origins],
    content: [
      card("Tiers", subtitle("An agent gets the first tier that it fits, and that tier’s rate limits."), tiers.element),
      card(
        "The passport",
        subtitle("These hold in every tier, so they can shut out members too."),
        ...elementsAbout("passport", options),
        telegram.element,
      ),
      card("The credential", ...elementsAbout("credential", options)),
      card("Other platforms", trusted.element),
      card("Where your app answers", origins.element),
    ],
    actions: [{ label: "Save the policy", run: save }],
    beside: discardButton,
    isFooterSticky: true,
  });
  form.element.addEventListener("input", () => {
    discardButton.hidden = false;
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
  const gateControls = [
    tiers.control,
    ...options.map(({ control }) => control),
    checkboxControl(telegram, (policy) => policy.require_linked?.includes("telegram")),
    trustedControl,
  ];
  const editor = new SettingsEditor(session, [...gateControls, originsControl], ({ policy }) => ({
    tiers: tiers.control.read(),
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
    tiers.clearErrors();
    try {
      const { shouldSave, whyNoPreview } = await previewEdits();
      if (!shouldSave) return false;
      await editor.save();
      discardButton.hidden = true;
      const saved = "Saved. Every way in applies it within 5 seconds.";
      return whyNoPreview ? `${saved} There was no preview, as ${whyNoPreview}.` : saved;
    } catch (error) {
      throw tiers.explain(error);
    }
  }

  /** @returns {ReturnType<typeof preview>} */
  async function previewEdits() {
    if (!gateControls.some((control) => editor.isEdited(control))) return { shouldSave: true };
    const change = editor.change();
    const answer = await preview(session.platform, { policy: change.policy, tiers: change.tiers });
    // The form can be edited until the dialog opens, and what is saved must be what was previewed.
    return answer.shouldSave && !isSame(change, editor.change()) ? previewEdits() : answer;
  }

  function discard() {
    editor.fill(session.settings);
    form.reset();
    discardButton.hidden = true;
    form.notice.sayAndFocus("Your changes are discarded.");
  }

  /** @param {PlatformSettings} settings */
  function draw(settings) {
    if (!form.isEdited) editor.fill(settings);
  }

  const notice = new Notice();
  return {
    intro:
      "An agent must meet every option that you set, and fit a tier if you have any. A call to the gate can make the options stricter. The exception is trusted platforms: a call’s own list replaces yours, and so can be looser.",
    content: [notice.element, form.element],
    enter: () => {
      form.notice.clear();
      drawSettings(session, draw, notice);
    },
  };
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
function subtitle(text) {
  return element("p", { class: "subtitle muted" }, text);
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
