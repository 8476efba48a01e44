// Stateless components: buttons, cards, badges and rows.

import { element } from "./dom.js";

/** @import { Attributes, Child } from "./dom.js" */

/** @typedef {"good" | "bad" | "warn" | "plain" | "info"} Tone */

/**
 * @param {string} label
 * @param {() => void} onClick Not called while the button is unavailable.
 * @param {Attributes} [attributes] `class` adds to the button's own.
 * @returns {HTMLButtonElement}
 */
export function button(label, onClick, attributes = {}) {
  const made = element("button", { type: "button", ...attributes, class: `button ${attributes.class ?? ""}` }, label);
  made.addEventListener("click", () => {
    if (made.getAttribute("aria-disabled") !== "true") onClick();
  });
  return made;
}

/**
 * `disabled` would drop the keyboard's focus.
 * @param {HTMLButtonElement} control
 * @param {boolean} isAvailable
 */
export function setAvailable(control, isAvailable) {
  control.setAttribute("aria-disabled", String(!isAvailable));
}

/**
 * @param {string} title
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function card(title, ...children) {
  return element("section", { class: "card stack", "aria-label": title }, element("h2", {}, title), ...children);
}

/**
 * @param {string} text
 * @param {Tone} tone
 * @returns {HTMLElement}
 */
export function badge(text, tone) {
  return element("span", { class: `badge ${tone}` }, text);
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
export function code(text) {
  return element("code", {}, text);
}

/**
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function muted(...children) {
  return element("p", { class: "muted" }, ...children);
}

/**
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function row(...children) {
  return element("div", { class: "row" }, ...children);
}

/**
 * A row with one part at each end.
 * @param {Child} start
 * @param {Child} end
 * @returns {HTMLElement}
 */
export function spread(start, end) {
  return element("div", { class: "row spread" }, start, end);
}

/**
 * Text that an agent or another platform wrote.
 * @param {string} text
 * @returns {HTMLElement}
 */
export function quote(text) {
  return element("blockquote", { class: "words" }, text);
}

/**
 * @param {Record<string, Child>} values by their labels. One with no value is left out.
 * @returns {HTMLElement}
 */
export function facts(values) {
  const list = element("dl", { class: "facts" });
  for (const [label, value] of Object.entries(values)) {
    if (value) list.append(element("dt", {}, label), element("dd", {}, value));
  }
  return list;
}

/**
 * @param {Child[]} items
 * @returns {HTMLElement}
 */
export function itemList(items) {
  return element("ul", { class: "items" }, ...items.map((item) => element("li", {}, item)));
}

/**
 * Only an http or https URL becomes a link.
 * @param {string} url
 * @returns {Child}
 */
export function outsideLink(url) {
  if (!/^https?:\/\/\S+$/i.test(url)) return url;
  return element("a", { href: url, target: "_blank", rel: "noopener noreferrer nofollow" }, url);
}

/**
 * @param {string} timestamp in RFC 3339
 * @returns {HTMLElement} the time in the reader's own zone
 */
export function time(timestamp) {
  const text = new Date(timestamp).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return element("time", { class: "muted small", datetime: timestamp, title: timestamp }, text);
}
