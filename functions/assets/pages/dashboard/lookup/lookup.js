// The Look up screen: the gate's decision on a passport or a token.

import { readCredential, readPassportId } from "../../moltid.js";
import { element, fill } from "../../ui/dom.js";
import { FieldError } from "../../ui/errors.js";
import { requiredText } from "../../ui/field-values.js";
import { CODE, textField } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { emptyState } from "../../ui/states.js";
import { PassportReport } from "./passport-report.js";

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function lookupScreen(session) {
  const query = textField({
    name: "passport_token",
    label: "Passport id or token",
    subject: "An id or a token",
    attributes: CODE,
  });
  const form = new Form({ fields: [query], actions: [{ label: "Look up", run: lookUp }], layout: "inline-form" });
  const result = element("div", {}, emptyState("The gate’s decision, the score and any flags will show here."));
  /** @type {PassportReport | undefined} */
  let report;

  function lookUp() {
    const text = readCredential(requiredText(query));
    const passportId = readPassportId(text);
    if (passportId) return show({ passportId });
    if (text.split(".").length === 3) return show({ token: text });
    throw new FieldError(
      query,
      "That is neither a passport id (64 hex characters) nor a token (three parts, with dots).",
    );
  }

  /** @param {import("./passport-report.js").Subject} subject */
  async function show(subject) {
    if (!report?.isAbout(subject)) report = new PassportReport(session, subject);
    history.replaceState(null, "", "passportId" in subject ? `#lookup/${subject.passportId}` : "#lookup");
    fill(result, report.element);
    await report.load();
  }

  return {
    intro: "See what your gate would decide now, under your policy.",
    content: [element("div", { class: "card" }, form.element), result],
    enter: (detail) => {
      const passportId = readPassportId(detail);
      if (!passportId) {
        report?.load();
        return;
      }
      query.value = passportId;
      query.clearError();
      show({ passportId });
    },
  };
}
