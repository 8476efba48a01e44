// Builds elements. A string always becomes a text node, so nothing that anyone wrote can become markup.

/** @typedef {Node | string | false | null | undefined} Child One that is neither a node nor text is left out. */
/** @typedef {Record<string, string | boolean | undefined>} Attributes One that is false or undefined is left out. */

let lastId = 0;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === true) made.setAttribute(name, "");
    if (typeof value === "string") made.setAttribute(name, value);
  }
  fill(made, ...children);
  return made;
}

/**
 * Replaces all that is in `parent`.
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.filter(isShown));
}

/**
 * @param {Child} child
 * @returns {child is Node | string}
 */
function isShown(child) {
  return Boolean(child);
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** @returns {string} an id that no other element has */
export function newId() {
  lastId += 1;
  return `part-${lastId}`;
}
