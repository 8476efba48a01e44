// The Profile screen: the platform's entry in the directory, and its contact address.

import { element } from "../../ui/dom.js";
import { optionalText, requiredText } from "../../ui/field-values.js";
import { Choices, textArea, textField, VERBATIM } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { Notice } from "../../ui/notice.js";
import { card } from "../../ui/parts.js";
import { SettingsEditor } from "../settings-editor.js";
import { drawSettings } from "../settings-refresh.js";
import { ContactChange } from "./contact-change.js";

/** @import { Field } from "../../ui/fields.js" */
/** @import { PlatformSettings } from "../../moltid.js" */
/** @import { Control } from "../settings-editor.js" */

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function profileScreen(session) {
  const visibility = new Choices("In the directory", [
    { value: "unlisted", label: "Not listed" },
    {
      value: "listed",
      label: "Listed",
      hint: "Every platform can then see your name, age, mail domain, any proven domain and the platforms that you trust.",
    },
  ]);
  const description = textArea({
    name: "description",
    label: "Description",
    hint: "What your platform is and how it rates, in at most 280 characters.",
  });
  const url = textField({
    name: "url",
    label: "Web address",
    attributes: { ...VERBATIM, inputmode: "url", placeholder: "https://forum.example/rules" },
  });
  const details = element("div", { class: "stack" }, description.element, url.element);
  visibility.reveals("listed", details);
  const form = new Form({
    fields: [description, url],
    content: [visibility.element, details],
    actions: [{ label: "Save the listing", run: save }],
  });
  const contact = new ContactChange(session);

  /** @type {Control<string>} */
  const visibilityControl = {
    label: "In the directory",
    stored: ({ listing }) => (listing ? "listed" : "unlisted"),
    read: () => visibility.value,
    write: (choice) => {
      visibility.value = choice;
    },
    format: (choice) => (choice === "listed" ? "“Listed”" : "“Not listed”"),
  };
  const controls = [visibilityControl, detailControl(description, "description"), detailControl(url, "url")];
  const editor = new SettingsEditor(session, controls, ({ listing }) => {
    if (visibility.value === "unlisted") return { listing: false };
    return { listing: { ...(listing || {}), description: requiredText(description), url: requiredText(url) } };
  });

  async function save() {
    const saved = await editor.save();
    if (!saved.listing) return "Saved. You are not in the directory.";
    if (saved.status === "pending") return "Saved. It shows once the operator approves your platform.";
    return "Saved. You are in the directory.";
  }

  /** @param {PlatformSettings} settings */
  function draw(settings) {
    contact.showAddress();
    if (!form.isEdited) editor.fill(settings);
  }

  const notice = new Notice();
  return {
    intro: "How other platforms find you, and where the service writes to you.",
    content: [notice.element, card("Listing", form.element), card("Contact", contact.element)],
    enter: () => {
      form.notice.clear();
      drawSettings(session, draw, notice);
    },
  };
}

/**
 * @param {Field} field
 * @param {"description" | "url"} name
 * @returns {Control<string>}
 */
function detailControl(field, name) {
  return {
    label: field.subject,
    stored: ({ listing }) => (listing ? listing[name] : ""),
    read: () => optionalText(field) ?? "",
    write: (text) => {
      field.value = text;
    },
  };
}
