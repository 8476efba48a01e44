// One passport as the operator sees it.

import { scoreChart } from "../../assets/pages/dashboard/lookup/score.js";
import { element, fill } from "../../assets/pages/ui/dom.js";
import { requiredText } from "../../assets/pages/ui/field-values.js";
import { CODE, textField } from "../../assets/pages/ui/fields.js";
import { Form } from "../../assets/pages/ui/form.js";
import { badge, card, code, facts } from "../../assets/pages/ui/parts.js";
import { emptyState } from "../../assets/pages/ui/states.js";
import { getPassport } from "./dev-api.js";

/** @import { PassportDetails } from "./dev-api.js" */

export class PassportPanel {
  #id = textField({ name: "passport_id", label: "Passport id", codes: ["passport_not_found"], attributes: CODE });
  #form = new Form({
    fields: [this.#id],
    actions: [{ label: "Show", style: "", run: () => this.#load() }],
    layout: "inline-form",
  });
  #details = element(
    "div",
    { id: "passport", class: "stack" },
    emptyState("Pick a passport from the list. ", code("moltid agent status"), " prints your agent’s id."),
  );
  element = card("Score", this.#form.element, this.#details);

  /** @param {string} passportId */
  show(passportId) {
    this.#id.value = passportId;
    this.#form.element.requestSubmit();
    this.element.scrollIntoView({ block: "nearest" });
  }

  async #load() {
    const passport = await getPassport(requiredText(this.#id));
    const details = facts({
      Standing: standing(passport),
      Ratings: passport.ratings.map(describeRating).join(", ") || "None",
      Telegram: passport.telegram ? `@${passport.telegram}` : "Not linked",
    });
    fill(this.#details, scoreChart(passport), details);
  }
}

/**
 * @param {PassportDetails} passport
 * @returns {HTMLElement}
 */
function standing({ active, locked, abuse_flags: flags }) {
  if (locked) return badge("locked", "bad");
  if (!active) return badge("deactivated", "bad");
  return flags > 0 ? badge("flagged", "bad") : badge("good", "good");
}

/**
 * @param {PassportDetails["ratings"][number]} given
 * @returns {string}
 */
function describeRating({ platform, rating, counted }) {
  const signed = rating > 0 ? `+${rating}` : String(rating);
  return counted ? `${platform} ${signed}` : `${platform} ${signed} (not counted)`;
}
