// The console's form for registering a platform.

import { newKeyCard } from "../../assets/pages/dashboard/keys/new-key.js";
import { Registration } from "../../assets/pages/dashboard/sign-in/registration.js";
import { element } from "../../assets/pages/ui/dom.js";
import { card } from "../../assets/pages/ui/parts.js";

/** @returns {HTMLElement} a card that registers a platform, and shows its key once */
export function registrationCard() {
  const registration = new Registration({ recover: false, codeHint: "It is in Mail, on this page.", onKey: showKey });
  const place = element("div", {}, registration.element);

  /** @param {import("../../assets/pages/moltid.js").NewKey} key */
  function showKey({ platform_id: id, api_key: apiKey }) {
    const panel = newKeyCard({ title: `Save the key of ${id}`, apiKey, fileName: `${id}.key`, onSaved: startAgain });
    place.replaceChildren(panel);
    panel.focus();
  }

  function startAgain() {
    place.replaceChildren(registration.element);
    place.querySelector("input")?.focus();
  }

  return card("Register a platform", place);
}
