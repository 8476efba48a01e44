// The algorithm that signs the issuer's access tokens. An admin can change it.

import { element, fill } from "../../ui/dom.js";
import { Choices } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { code } from "../../ui/parts.js";
import { SettingsEditor } from "../settings-editor.js";

/** @import { ConfigureRequest, PlatformSettings } from "../../moltid.js" */
/** @import { Control } from "../settings-editor.js" */

const LABEL = "Sign access tokens with";

/**
 * @param {import("../session.js").Session} session
 * @returns {{ element: HTMLElement, draw: (settings: PlatformSettings) => void }}
 */
export function tokenAlgorithmSetting(session) {
  if (!session.allows("admin")) {
    const line = element("p", { class: "muted" });
    return { element: line, draw: (settings) => fill(line, "They are signed with ", code(algorithmOf(settings)), ".") };
  }
  const choices = new Choices(LABEL, [
    { value: "EdDSA", label: "EdDSA", hint: "The default. Its tokens are shorter." },
    {
      value: "RS256",
      label: "RS256",
      hint: "For a verifier that takes only RSA, such as API Gateway’s. One that checks EdDSA offline refuses these.",
    },
  ]);
  /** @type {Control<string>} */
  const control = {
    label: LABEL,
    stored: algorithmOf,
    read: () => choices.value,
    write: (algorithm) => {
      choices.value = algorithm;
    },
  };
  const editor = new SettingsEditor(session, [control], () => ({
    token_algorithm: /** @type {ConfigureRequest["token_algorithm"]} */ (choices.value || undefined),
  }));
  const form = new Form({
    fields: [],
    content: [choices.element],
    actions: [{ label: "Save the algorithm", style: "", run: save }],
  });

  async function save() {
    return `Saved. New access tokens are signed with ${algorithmOf(await editor.save())}.`;
  }

  return {
    element: form.element,
    draw: (settings) => {
      if (!form.isEdited) editor.fill(settings);
    },
  };
}

/**
 * @param {PlatformSettings} settings
 * @returns {string}
 */
function algorithmOf(settings) {
  return settings.token_algorithm ?? "EdDSA";
}
