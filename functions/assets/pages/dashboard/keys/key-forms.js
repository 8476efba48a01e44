// The two forms that give a new API key.

import { confirmed } from "../../ui/confirm.js";
import { requiredText } from "../../ui/field-values.js";
import { Choices, selectField, textField, VERBATIM } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { card, muted } from "../../ui/parts.js";

/** @import { Platform, Role } from "../../moltid.js" */

/** @typedef {(key: { title: string, apiKey: string, fileName: string }) => void} ShowKey */

/**
 * @param {Platform} platform
 * @param {ShowKey} showKey
 * @returns {HTMLElement}
 */
export function creationCard(platform, showKey) {
  const name = textField({
    name: "name",
    label: "Key name",
    codes: ["key_exists"],
    attributes: { ...VERBATIM, placeholder: "proxy" },
  });
  const role = new Choices("Role", [
    { value: "gate", label: "Gate", hint: "Asks who may come in. For a proxy’s config." },
    { value: "moderate", label: "Moderate", hint: "Also rates, blocks and answers appeals." },
    { value: "admin", label: "Admin", hint: "Also changes the policy, the keys and the profile." },
  ]);

  async function create() {
    const made = await platform.createKey({ name: requiredText(name), role: /** @type {Role} */ (role.value) });
    name.value = "";
    const fileName = made.role === "gate" ? "gate.key" : `${made.name}.key`;
    showKey({ title: `Save the key “${made.name}”`, apiKey: made.api_key, fileName });
  }

  const form = new Form({
    fields: [name],
    content: [name.element, role.element],
    actions: [{ label: "Make the key", run: create }],
  });
  return card("Make a key", form.element);
}

/**
 * @param {import("../session.js").Session} session
 * @param {ShowKey} showKey
 * @returns {HTMLElement}
 */
export function rotationCard(session, showKey) {
  const grace = selectField({ name: "grace_seconds", label: "The old key stops working" }, [
    { value: "0", label: "At once" },
    { value: "3600", label: "After an hour" },
    { value: "86400", label: "After a day" },
    { value: "604800", label: "After a week" },
  ]);

  async function rotate() {
    const when = grace.control.selectedOptions[0].label.toLowerCase();
    const isConfirmed = await confirmed({
      question: "Rotate the key that you signed in with?",
      consequence: `Whatever else uses it is refused ${when}. This page goes on with the new key.`,
      action: "Rotate the key",
    });
    if (!isConfirmed) return;
    const seconds = Number(grace.value);
    const apiKey = await session.rotateKey({ grace_seconds: seconds, retire_old_keys: seconds === 0 });
    showKey({ title: "Save your new admin key", apiKey, fileName: `${session.platform.id}.key` });
  }

  const form = new Form({ fields: [grace], actions: [{ label: "Rotate this key", style: "", run: rotate }] });
  return card(
    "Rotate this key",
    muted("Replaces the key that you signed in with. After a leak, also delete any key that you do not know."),
    form.element,
  );
}
