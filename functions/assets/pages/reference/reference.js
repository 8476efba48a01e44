// The API reference, made from this deployment's own OpenAPI file.

import { Service } from "../moltid.js";
import { linkSupportContact, serviceUrl } from "../ui/deployment.js";
import { byId, element, fill } from "../ui/dom.js";
import { describeError } from "../ui/errors.js";
import { textField, VERBATIM } from "../ui/fields.js";
import { itemList, muted } from "../ui/parts.js";
import { emptyState, failedState, loadingState } from "../ui/states.js";
import { routeDetails } from "./route.js";
import { prose } from "./schema.js";

/** @import { OpenApi, Route } from "./openapi.js" */

/** In the order that they are shown. A tag that is not here comes after them, under its own name. */
const TITLES = new Map([
  ["platform", "For platforms"],
  ["agent", "For agents"],
  ["oauth", "OAuth 2"],
  ["site", "The service"],
  ["telegram", "Telegram"],
]);

async function load() {
  const place = byId("reference");
  fill(place, loadingState());
  try {
    /** @type {unknown} */
    const api = await new Service({ url: serviceUrl }).openApi();
    fill(place, reference(/** @type {OpenApi} */ (api)));
    openLinkedRoute();
  } catch (error) {
    fill(place, failedState(describeError(error), load));
  }
}

/**
 * @param {OpenApi} api
 * @returns {HTMLElement}
 */
function reference(api) {
  const groups = [...routeGroups(api), errorGroup(api)];
  const nothing = emptyState("Nothing matches that.");
  const filter = textField({
    name: "filter",
    label: "Find a route, a field or an error code",
    attributes: { ...VERBATIM, type: "search" },
  });
  filter.element.classList.add("filter");
  filter.control.addEventListener("input", () => {
    for (const group of groups) keepMatches(group, filter.value);
    nothing.hidden = groups.some((group) => !group.hidden);
  });
  nothing.hidden = true;
  const intro = element("p", { class: "description" }, ...prose(api.info.description));
  return element("div", { class: "stack loose" }, intro, filter.element, ...groups, nothing);
}

/**
 * @param {OpenApi} api
 * @returns {HTMLElement[]}
 */
function routeGroups(api) {
  /** @type {Route[]} */
  const routes = Object.entries(api.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, operation })),
  );
  const tags = new Set([...TITLES.keys(), ...routes.map((route) => route.operation.tags[0])]);
  return [...tags].map((tag) => {
    const rows = routes.filter((route) => route.operation.tags[0] === tag).map((route) => routeDetails(route, api));
    for (const row of rows) row.querySelector("summary")?.addEventListener("click", () => putInUrl(row.id));
    return group(TITLES.get(tag) ?? tag, element("div", { class: "card operations" }, ...rows));
  });
}

/**
 * The file lists the codes in Markdown, one to a line.
 * @param {OpenApi} api
 * @returns {HTMLElement}
 */
function errorGroup(api) {
  const list = api.components.schemas.Error.properties?.error.properties?.code.description ?? "";
  const rows = [...list.matchAll(/^- `(\w+)`: (.*)$/gm)].map(([, name, meaning]) =>
    element("div", { class: "error-code" }, element("code", { class: "field-name" }, name), muted(...prose(meaning))),
  );
  return group("Error codes", element("div", { class: "card error-codes" }, itemList(rows)));
}

/**
 * @param {string} title
 * @param {HTMLElement} content
 * @returns {HTMLElement}
 */
function group(title, content) {
  return element("section", { class: "stack", "aria-label": title }, element("h2", {}, title), content);
}

/**
 * @param {HTMLElement} section
 * @param {string} query
 */
function keepMatches(section, query) {
  const words = query.toLowerCase().split(/\s+/);
  const rows = /** @type {NodeListOf<HTMLElement>} */ (section.querySelectorAll(".operation, .error-codes li"));
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    row.hidden = !words.every((word) => text.includes(word));
  }
  section.hidden = [...rows].every((row) => row.hidden);
}

/** @param {string} operationId */
function putInUrl(operationId) {
  history.replaceState(null, "", `#${operationId}`);
}

function openLinkedRoute() {
  const linked = document.getElementById(location.hash.slice(1));
  if (!(linked instanceof HTMLDetailsElement)) return;
  linked.open = true;
  linked.scrollIntoView();
}

window.addEventListener("hashchange", openLinkedRoute);
linkSupportContact();
load();
