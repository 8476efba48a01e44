// Writes a route's example as a curl command.

import { publicUrl } from "../ui/deployment.js";

/** @import { OpenApi, Route, SecurityScheme } from "./openapi.js" */

/**
 * @param {Route} route
 * @param {OpenApi} api
 * @returns {string}
 */
export function curlCommand({ path, operation }, api) {
  const url = publicUrl + path.replace(/\{(\w+)\}/g, (_, name) => `$${name.toUpperCase()}`);
  const schemes = Object.keys(operation.security[0] ?? {}).map((name) => api.components.securitySchemes[name]);
  const bodies = Object.entries(operation.requestBody?.content ?? {});
  const options = [...schemes.map(credential), ...bodies.flatMap(([type, { example }]) => body(type, example))];
  return [`curl "${url}"`, ...options].join(" \\\n  ");
}

/**
 * @param {SecurityScheme} scheme
 * @returns {string}
 */
function credential({ scheme, name }) {
  if (scheme === "basic") return '-u "$PLATFORM_ID:$KEY"';
  if (scheme === "bearer") return '-H "Authorization: Bearer $KEY"';
  return `-H "${name}: $KEY"`;
}

/**
 * @param {string} type
 * @param {unknown} example
 * @returns {string[]}
 */
function body(type, example = {}) {
  if (type === "application/json") {
    const json = JSON.stringify(example, null, 2).replaceAll("\n", "\n  ");
    return [`-d ${shellQuoted(json)}`];
  }
  return Object.entries(example ?? {}).map(([name, value]) => `--data-urlencode ${shellQuoted(`${name}=${value}`)}`);
}

/**
 * @param {string} text
 * @returns {string}
 */
function shellQuoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
