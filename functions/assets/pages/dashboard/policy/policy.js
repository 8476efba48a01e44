// The Policy screen: edits the stored policy and the origins.

import { element } from "../../ui/dom.js";
import { entries, optionalNumber } from "../../ui/field-values.js";
import { CODE, checkbox, textArea, textField } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { Notice } from "../../ui/notice.js";
import { card } from "../../ui/parts.js";
import { SettingsEditor } from "../settings-editor.js";
import { drawSettings } from "../settings-refresh.js";
import { TrustedPlatforms } from "./trusted-platforms.js";

/** @import { Field } from "../../ui/fields.js" */
/** @import { Policy, Settings } from "../../moltid.js" */
/** @import { Control } from "../settings-editor.js" */

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function policyScreen(session) {
  const minTrust = textField({
    name: "min_trust",
    label: "Minimum score",
    hint: "From 0 to 100. A new agent has 1.01. Points come with time, so this alone is weak.",
    attributes: { inputmode: "decimal", placeholder: "None" },
  });
  const minAge = textField({
    name: "min_age_days",
    label: "Minimum age in days",
    hint: "Since its first challenge. This keeps out identities that were made today.",
    attributes: { inputmode: "numeric", placeholder: "None" },
  });
  const minRatings = textField({
    name: "min_positive_ratings",
    label: "Minimum positive ratings",
    hint: "How many platforms rate it +1. Pair it with trusted platforms, below.",
    attributes: { inputmode: "numeric", placeholder: "None" },
  });
  const telegram = checkbox(
    "Require a linked Telegram account",
    "A person vouches for the agent, and one account can vouch for only a few.",
  );
  const audience = checkbox(
    "Require a token that is scoped to you",
    "Recommended. Without it, any platform that has seen an agent’s token can replay it to you.",
  );
  const signature = checkbox(
    "Require signed requests",
    "The agent signs each request, and every token is refused, OAuth’s too. It needs an origin, below.",
  );
  const trusted = new TrustedPlatforms(session.platform);
  const origins = textArea({
    name: "origins",
    label: "Origins",
    hint: "Up to 20, one to a line, with no path. A signed request or an OAuth resource must be at one of them.",
    attributes: { ...CODE, placeholder: "https://forum.example" },
  });
  const minimums = element("div", { class: "fields" }, minTrust.element, minAge.element, minRatings.element);
  const form = new Form({
    fields: [minTrust, minAge, minRatings, trusted.field, origins],
    content: [
      card("The passport", minimums, telegram.element),
      card("The credential", audience.element, signature.element),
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
    numberControl(minTrust, (policy) => policy.min_trust),
    numberControl(minAge, (policy) => policy.min_age_days),
    numberControl(minRatings, (policy) => policy.min_positive_ratings),
    checkboxControl(telegram, (policy) => policy.require_linked?.includes("telegram")),
    checkboxControl(audience, (policy) => policy.require_audience),
    checkboxControl(signature, (policy) => policy.require_signature),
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
      min_trust: optionalNumber(minTrust),
      min_age_days: optionalNumber(minAge),
      min_positive_ratings: optionalNumber(minRatings),
      require_linked: linked.length > 0 ? linked : undefined,
      require_audience: audience.input.checked,
      require_signature: signature.input.checked,
      trusted_platforms: trusted.ids,
    };
  }

  async function save() {
    await editor.save();
    return "Saved. Every way in applies it within 5 seconds.";
  }

  /** @param {Settings} settings */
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
 * @param {Field} field
 * @param {(policy: Policy) => number | undefined} option
 * @returns {Control<number | undefined>}
 */
function numberControl(field, option) {
  return {
    label: field.subject,
    stored: ({ policy }) => option(policy),
    read: () => optionalNumber(field),
    write: (number) => {
      field.value = String(number ?? "");
    },
  };
}

/**
 * @param {ReturnType<typeof checkbox>} box
 * @param {(policy: Policy) => boolean | undefined} option
 * @returns {Control<boolean>}
 */
function checkboxControl({ label, input }, option) {
  return {
    label,
    stored: ({ policy }) => option(policy) ?? false,
    read: () => input.checked,
    write: (isOn) => {
      input.checked = isOn;
    },
  };
}
