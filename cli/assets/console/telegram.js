// A pretend Telegram chat with the bot.

import { element } from "../../assets/pages/ui/dom.js";
import { requiredText } from "../../assets/pages/ui/field-values.js";
import { textField, VERBATIM } from "../../assets/pages/ui/fields.js";
import { Form } from "../../assets/pages/ui/form.js";
import { card, code } from "../../assets/pages/ui/parts.js";
import { emptyState } from "../../assets/pages/ui/states.js";
import { sendUpdate } from "./dev-api.js";

/** @returns {HTMLElement} */
export function telegramCard() {
  const empty = emptyState("Run ", code("moltid agent link-telegram my_owner"), ", and send its code.");
  const chat = element("div", { id: "chat", class: "scroll chat", role: "log", tabindex: "0" }, empty);
  const username = textField({ name: "username", label: "Username", attributes: { ...VERBATIM, value: "my_owner" } });
  const text = textField({ name: "text", label: "Message", attributes: { ...VERBATIM, placeholder: "/agents" } });
  // The bot ignores an update that it has seen, even from an earlier visit to this page.
  let lastUpdateId = Date.now();

  async function send() {
    const message = privateMessage(requiredText(username).replace(/^@/, ""), requiredText(text));
    lastUpdateId += 1;
    const reply = await sendUpdate({ update_id: lastUpdateId, message });
    text.value = "";
    empty.remove();
    chat.append(element("p", { class: "said words" }, message.text));
    if (reply.text) chat.append(element("p", { class: "heard words" }, reply.text));
    chat.scrollTop = chat.scrollHeight;
  }

  const form = new Form({
    fields: [username, text],
    actions: [{ label: "Send to the bot", style: "", run: send }],
    layout: "chat-form",
  });
  return card("Telegram", chat, form.element);
}

/**
 * @param {string} username
 * @param {string} text
 * @returns {{ message_id: number, from: object, chat: object, text: string }}
 */
function privateMessage(username, text) {
  const id = accountId(username);
  return { message_id: 1, from: { id, is_bot: false, username }, chat: { id, type: "private" }, text };
}

/**
 * @param {string} username
 * @returns {number} the same for one username every time
 */
function accountId(username) {
  let id = 7;
  for (const letter of username.toLowerCase()) id = (id * 31 + (letter.codePointAt(0) ?? 0)) % 2 ** 40;
  return id;
}
