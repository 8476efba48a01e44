// The command that writes a stock proxy's config.

import { publicUrl } from "../../ui/deployment.js";
import { element, fill } from "../../ui/dom.js";
import { button, card, code, muted, row } from "../../ui/parts.js";
import { snippet } from "../../ui/snippet.js";

/** @import { Session } from "../session.js" */

const PROXIES = [
  { label: "Caddy", name: "caddy", file: "Caddyfile" },
  { label: "nginx", name: "nginx", file: "nginx.conf" },
  { label: "Traefik", name: "traefik", file: "traefik.yml" },
];

/**
 * @param {Session} session
 * @returns {HTMLElement}
 */
export function proxyCard(session) {
  const command = element("div");
  const buttons = PROXIES.map(({ label }, index) => button(label, () => choose(index), { class: "small" }));

  /** @param {number} chosen */
  function choose(chosen) {
    const { name, file } = PROXIES[chosen];
    const lines = [
      `export MOLTID_URL=${publicUrl}`,
      `moltid platform proxy-config ${name} --key-file gate.key \\`,
      `  --listen 8080 --upstream http://127.0.0.1:3000 --save-to ${file}`,
    ];
    fill(command, snippet(lines.join("\n"), "the proxy-config command"));
    for (const [index, choice] of buttons.entries()) choice.setAttribute("aria-pressed", String(index === chosen));
  }

  choose(0);
  const gateKey = session.allows("admin") ? element("a", { href: "#keys" }, "a gate key") : "a gate key";
  return card(
    "Put a proxy in front of your app",
    muted(
      "Save ",
      gateKey,
      " as ",
      code("gate.key"),
      " and run this. Only allowed agents then get through, and your app reads who they are from ",
      code("X-MoltID-Passport-Id"),
      ", and their tier from ",
      code("X-MoltID-Tier"),
      ". One that is over its tier’s rate limit gets a 429. The config holds the key, so the file is written for you alone to read.",
    ),
    row(...buttons),
    command,
  );
}
