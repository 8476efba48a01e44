// One route of the reference: a line that opens to its fields, examples and errors.

import { element } from "../ui/dom.js";
import { badge, code, muted } from "../ui/parts.js";
import { snippet } from "../ui/snippet.js";
import { curlCommand } from "./curl.js";
import { prose, SchemaReader } from "./schema.js";

/** @import { Child } from "../ui/dom.js" */
/** @import { OpenApi, Operation, Route, SecurityScheme } from "./openapi.js" */

/**
 * @param {Route} route
 * @param {OpenApi} api
 * @returns {HTMLDetailsElement}
 */
export function routeDetails(route, api) {
  const { path, method, operation } = route;
  const summary = element(
    "summary",
    {},
    badge(method.toUpperCase(), method === "get" ? "good" : "info"),
    code(path),
    element("span", { class: "muted" }, ...prose(operation.summary)),
  );
  const body = element(
    "div",
    { class: "operation-body stack" },
    element("p", {}, ...access(operation, api)),
    ...request(route, api),
    ...answers(operation, api),
  );
  return element("details", { class: "operation", id: operation.operationId }, summary, body);
}

/**
 * @param {Operation} operation
 * @param {OpenApi} api
 * @returns {Child[]}
 */
function access({ security, description = "" }, api) {
  const schemes = security.flatMap((choice) => Object.keys(choice));
  const headers = schemes.map((name) => `\`${headerOf(api.components.securitySchemes[name])}\``);
  const sentence = headers.length > 0 ? `Send ${headers.join(" or ")}.` : "It needs no API key.";
  return prose(`${sentence} ${description}`);
}

/**
 * @param {SecurityScheme} scheme
 * @returns {string}
 */
function headerOf({ scheme, name }) {
  if (scheme === "basic") return "Authorization: Basic <platform id and key>";
  if (scheme === "bearer") return "Authorization: Bearer <key>";
  return name ?? "";
}

/**
 * @param {Route} route
 * @param {OpenApi} api
 * @returns {HTMLElement[]}
 */
function request(route, api) {
  const [type, body] = Object.entries(route.operation.requestBody?.content ?? {})[0] ?? [];
  const fields = body?.schema && new SchemaReader(api).fields(body.schema, "request");
  const isForm = type === "application/x-www-form-urlencoded";
  return [
    element("h3", {}, isForm ? "Request, as a form" : "Request"),
    sideBySide(fields, snippet(curlCommand(route, api), `the example for ${route.path}`)),
  ];
}

/**
 * @param {Operation} operation
 * @param {OpenApi} api
 * @returns {HTMLElement[]}
 */
function answers({ responses }, api) {
  const parts = [];
  const errors = element("dl", { class: "errors" });
  for (const [status, { description, content }] of Object.entries(responses)) {
    if (!status.startsWith("2")) {
      errors.append(element("dt", {}, status), element("dd", {}, ...errorCodes(description)));
      continue;
    }
    const [type, { schema = {}, example } = {}] = Object.entries(content ?? {})[0] ?? [];
    const data = schema.properties?.data;
    const fields =
      new SchemaReader(api).fields(data ?? schema, "answer") ?? muted("A document of type ", code(type), ".");
    const sample = example !== undefined && element("pre", {}, code(JSON.stringify(example, null, 2)));
    parts.push(element("h3", {}, `Answer: ${status}`, data && ", in ", data && code("data")));
    parts.push(sideBySide(fields, sample && element("div", { class: "snippet" }, sample)));
  }
  return [...parts, element("h3", {}, "Errors"), errors];
}

/**
 * @param {string} description a sentence, or a list of codes
 * @returns {Child[]}
 */
function errorCodes(description) {
  return prose(/^\w+(, \w+)*$/.test(description) ? description.replace(/\w+/g, "`$&`") : description);
}

/**
 * @param {Child} fields
 * @param {Child} example
 * @returns {HTMLElement}
 */
function sideBySide(fields, example) {
  return element("div", { class: "columns" }, fields, example && element("div", {}, example));
}
