// A field for each policy option that is a number or a checkbox, including any that the service adds.

import { POLICY_OPTIONS } from "../../moltid.js";
import { optionalNumber } from "../../ui/field-values.js";
import { checkbox, textField } from "../../ui/fields.js";

/** @import { PolicyOption } from "../../moltid.js" */
/** @import { Field } from "../../ui/fields.js" */
/** @import { Control } from "../settings-editor.js" */

/** @typedef {{ option: PolicyOption, element: HTMLElement, field?: Field, control: Control<unknown> }} OptionField */

/**
 * An option that is not here gets a label from its name, and the API's description as its hint.
 * @type {Partial<Record<PolicyOption["name"], { label: string, hint: string }>>}
 */
const WORDING = {
  min_trust: {
    label: "Minimum score",
    hint: "From 0 to 100. A new agent has 1.01. Points come with time, so this alone is weak.",
  },
  min_age_days: {
    label: "Minimum age in days",
    hint: "Since its first challenge. This keeps out identities that were made today.",
  },
  min_positive_ratings: {
    label: "Minimum positive ratings",
    hint: "How many platforms rate it +1. Pair it with trusted platforms, below.",
  },
  require_audience: {
    label: "Require a token that is scoped to you",
    hint: "Recommended. Without it, any platform that has seen an agent’s token can replay it to you.",
  },
  require_signature: {
    label: "Require signed requests",
    hint: "The agent signs each request, and every token is refused, OAuth’s too. It needs an origin, below.",
  },
};

/** @returns {OptionField[]} */
export function optionFields() {
  return POLICY_OPTIONS.filter(({ kind }) => kind !== "other").map((option) =>
    option.kind === "boolean" ? checkboxField(option) : numberField(option),
  );
}

/**
 * @param {string} name
 * @returns {string} such as "Minimum solves" for `min_solves`
 */
export function labelOf(name) {
  const words = name.replace(/^min_/, "minimum_").replace(/^max_/, "maximum_").replaceAll("_", " ");
  return words[0].toUpperCase() + words.slice(1);
}

/** @param {PolicyOption} option */
function wordingOf({ name, description }) {
  return WORDING[name] ?? { label: labelOf(name), hint: description };
}

/**
 * @param {PolicyOption} option
 * @returns {OptionField}
 */
function numberField(option) {
  const attributes = { inputmode: option.kind === "integer" ? "numeric" : "decimal", placeholder: "None" };
  const field = textField({ name: option.name, ...wordingOf(option), attributes });
  /** @type {Control<unknown>} */
  const control = {
    label: field.subject,
    stored: ({ policy }) => policy[option.name],
    read: () => optionalNumber(field),
    write: (number) => {
      field.value = String(number ?? "");
    },
  };
  return { option, element: field.element, field, control };
}

/**
 * @param {PolicyOption} option
 * @returns {OptionField}
 */
function checkboxField(option) {
  const { label, hint } = wordingOf(option);
  const box = checkbox(label, hint);
  return { option, element: box.element, control: checkboxControl(box, (policy) => policy[option.name] === true) };
}

/**
 * @param {ReturnType<typeof checkbox>} box
 * @param {(policy: import("../../moltid.js").Policy) => boolean | undefined} option
 * @returns {Control<boolean>}
 */
export function checkboxControl({ label, input }, option) {
  return {
    label,
    stored: ({ policy }) => option(policy) ?? false,
    read: () => input.checked,
    write: (isOn) => {
      input.checked = isOn;
    },
  };
}
