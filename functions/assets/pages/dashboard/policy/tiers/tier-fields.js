// The fields of one tier. What a stored tier has and these fields do not know is kept.

import { element } from "../../../ui/dom.js";
import { FieldError } from "../../../ui/errors.js";
import { entries, optionalNumber, optionalText, requiredText } from "../../../ui/field-values.js";
import { CODE, checkbox, selectField, textField, VERBATIM } from "../../../ui/fields.js";
import { ownerIdOf, ownerLabel } from "../../owner-names.js";
import { formatLimit, parseLimit } from "./limit.js";

/** @import { Child } from "../../../ui/dom.js" */
/** @import { Field } from "../../../ui/fields.js" */
/** @import { CountedCalls, RateLimit, Tier, TierConditions } from "../../../moltid.js" */

const COUNTS = [
  { value: "all", label: "Every call" },
  { value: "writes", label: "Only writes" },
];

export class TierFields {
  name = textField({ name: "name", label: "Name", hint: "Your app is told it. Use a-z, 0-9 and -.", attributes: CODE });
  #score = numberField("min_trust", "Minimum score", "decimal");
  #age = numberField("min_age_days", "Minimum age in days", "numeric");
  #ratings = numberField("min_positive_ratings", "Minimum positive ratings", "numeric");
  #ratedByUs = checkbox("You rate it +1");
  #telegram = checkbox("It has a linked Telegram account");
  #hasOwner = checkbox(
    "It has an owner",
    "A proven domain answers for it. Each of the two fields below needs one too.",
  );
  #ownerAge = numberField("min_owner_age_days", "Minimum days as an owner", "numeric");
  #owners = textField({
    name: "owners",
    label: "Only these owners",
    subject: "The owners:",
    hint: "Up to 50 domains, with commas or spaces between them.",
    attributes: { ...VERBATIM, placeholder: "Any" },
  });
  #limit = limitField("limit", "Limit for each agent", "Such as 5/hour or 100/10min.");
  #ownerLimit = limitField("owner_limit", "Limit for each owner", "For its agents together.");
  #sharedLimit = limitField("shared_limit", "Shared limit", "For the whole tier together.");
  #ignoreFlags = checkbox("Ignore other platforms’ flags", "Your own flags and blocks still deny.");
  #counts;
  #stored;
  /** Those that an error can be about. */
  all = [
    this.name,
    this.#score,
    this.#age,
    this.#ratings,
    this.#ownerAge,
    this.#owners,
    this.#limit,
    this.#ownerLimit,
    this.#sharedLimit,
  ];

  /** @param {Tier} tier */
  constructor(tier) {
    const {
      name,
      when = {},
      ignore_flags = false,
      counts = "all",
      limit,
      owner_limit,
      shared_limit,
      ...unknown
    } = tier;
    const isKnown = COUNTS.some(({ value }) => value === counts);
    this.#stored = tier;
    this.#counts = selectField(
      { name: "counts", label: "The limits count", hint: "A write is any method but GET, HEAD and OPTIONS." },
      isKnown ? COUNTS : [...COUNTS, { value: counts, label: counts }],
    );
    this.name.value = name;
    this.#score.value = String(when.min_trust ?? "");
    this.#age.value = String(when.min_age_days ?? "");
    this.#ratings.value = String(when.min_positive_ratings ?? "");
    this.#ratedByUs.input.checked = when.rated_by_us ?? false;
    this.#telegram.input.checked = when.require_linked?.includes("telegram") ?? false;
    this.#hasOwner.input.checked = when.require_owner ?? false;
    this.#ownerAge.value = String(when.min_owner_age_days ?? "");
    this.#owners.value = when.owners?.map(ownerLabel).join(", ") ?? "";
    this.#limit.value = limit ? formatLimit(limit) : "";
    this.#ownerLimit.value = owner_limit ? formatLimit(owner_limit) : "";
    this.#sharedLimit.value = shared_limit ? formatLimit(shared_limit) : "";
    this.#counts.value = counts;
    this.#ignoreFlags.input.checked = ignore_flags;

    const kept = Object.keys(unknown).join(", ");
    this.element = element(
      "div",
      { class: "tier-fields stack" },
      sideBySide(this.name),
      group(
        "Who is in it: all of these must hold",
        this.#ratedByUs.element,
        this.#telegram.element,
        sideBySide(this.#score, this.#age, this.#ratings),
        this.#hasOwner.element,
        sideBySide(this.#ownerAge, this.#owners),
      ),
      group(
        "What they get",
        sideBySide(this.#limit, this.#ownerLimit, this.#sharedLimit, this.#counts),
        this.#ignoreFlags.element,
      ),
      kept && element("p", { class: "hint" }, `This page cannot edit these, and keeps them: ${kept}.`),
    );
  }

  /**
   * Defaults are left out, as the service leaves them out, so that an unchanged tier equals the stored one.
   * @returns {Tier}
   */
  read() {
    return {
      ...this.#stored,
      name: requiredText(this.name),
      when: this.#readConditions(),
      limit: readLimit(this.#limit, this.#stored.limit),
      owner_limit: readLimit(this.#ownerLimit, this.#stored.owner_limit),
      shared_limit: readLimit(this.#sharedLimit, this.#stored.shared_limit),
      counts: this.#counts.value === "all" ? undefined : /** @type {CountedCalls} */ (this.#counts.value),
      ignore_flags: this.#ignoreFlags.input.checked || undefined,
    };
  }

  /** @returns {TierConditions | undefined} */
  #readConditions() {
    const stored = this.#stored.when;
    const linked = stored?.require_linked?.filter((provider) => provider !== "telegram") ?? [];
    if (this.#telegram.input.checked) linked.push("telegram");
    const owners = entries(this.#owners).map(ownerIdOf);
    const conditions = {
      ...stored,
      min_trust: optionalNumber(this.#score),
      min_age_days: optionalNumber(this.#age),
      min_positive_ratings: optionalNumber(this.#ratings),
      require_linked: linked.length > 0 ? linked : undefined,
      rated_by_us: this.#ratedByUs.input.checked || undefined,
      require_owner: this.#hasOwner.input.checked || undefined,
      min_owner_age_days: optionalNumber(this.#ownerAge),
      owners: owners.length > 0 ? owners : undefined,
    };
    // The package refuses a condition that is undefined.
    const given = Object.entries(conditions).filter(([, value]) => value !== undefined);
    return given.length > 0 ? Object.fromEntries(given) : undefined;
  }
}

/**
 * @param {Field} field
 * @param {RateLimit | undefined} stored
 * @returns {RateLimit | undefined} undefined if it is blank
 */
function readLimit(field, stored) {
  const text = optionalText(field);
  if (text === undefined) return undefined;
  const parsed = parseLimit(text);
  if ("problem" in parsed) throw new FieldError(field, `${field.subject} ${parsed.problem}.`);
  return { ...stored, ...parsed.limit };
}

/**
 * @param {string} name
 * @param {string} label
 * @param {"decimal" | "numeric"} inputmode
 * @returns {Field}
 */
function numberField(name, label, inputmode) {
  return textField({ name, label, attributes: { inputmode, placeholder: "None" } });
}

/**
 * @param {string} name
 * @param {string} label
 * @param {string} hint
 * @returns {Field}
 */
function limitField(name, label, hint) {
  return textField({ name, label, hint, subject: "A limit", attributes: { ...VERBATIM, placeholder: "None" } });
}

/**
 * @param {...Field} fields
 * @returns {HTMLElement}
 */
function sideBySide(...fields) {
  return element("div", { class: "fields" }, ...fields.map((field) => field.element));
}

/**
 * @param {string} legend
 * @param {...Child} children
 * @returns {HTMLElement}
 */
function group(legend, ...children) {
  return element("fieldset", { class: "field" }, element("legend", {}, legend), ...children);
}
