// The dashboard after a sign-in: a menu of the screens that the key's role allows, and one of them.

import { platformRoutes as routes } from "../moltid.js";
import { confirmed } from "../ui/confirm.js";
import { element, fill } from "../ui/dom.js";
import { badge, button, code, muted, row } from "../ui/parts.js";
import { agentsScreen } from "./agents/agents.js";
import { appealsScreen } from "./appeals/appeals.js";
import { AppealsBadge } from "./appeals/appeals-badge.js";
import { blocksScreen } from "./blocks/blocks.js";
import { directoryScreen } from "./directory/directory.js";
import { icon } from "./icons.js";
import { keyTray } from "./keys/key-tray.js";
import { keysScreen } from "./keys/keys.js";
import { discardUnsavedKeys, hasUnsavedKey } from "./keys/new-key.js";
import { lookupScreen } from "./lookup/lookup.js";
import { overviewScreen } from "./overview/overview.js";
import { policyScreen } from "./policy/policy.js";
import { profileScreen } from "./profile/profile.js";
import { ratingsScreen } from "./ratings/ratings.js";
import { setupScreen } from "./setup/setup.js";
import { timelineScreen } from "./timeline/timeline.js";
import { visitorsScreen } from "./visitors/visitors.js";
import { webhookScreen } from "./webhook/webhook.js";

/** @import { Role } from "../moltid.js" */
/** @import { Session } from "./session.js" */

/**
 * @typedef {object} Screen It lasts as long as the session, so what was typed in it survives a visit to another.
 * @property {string} intro
 * @property {HTMLElement} [tools] What stands opposite the title.
 * @property {HTMLElement[]} content
 * @property {(detail: string) => void} enter Called at each visit, with what follows the `/` in the URL's fragment.
 * @property {() => void} [leave] Called before the next visit to any screen.
 */

/**
 * @typedef {object} MenuItem
 * @property {import("./icons.js").IconName} name Its fragment, and its icon.
 * @property {string} title
 * @property {Role} role The least that sees it.
 * @property {(session: Session, appealsBadge: AppealsBadge) => Screen} create
 */

/** @type {MenuItem[]} */
const MENU = [
  { name: "overview", title: "Overview", role: routes.me.role, create: overviewScreen },
  { name: "timeline", title: "Timeline", role: routes.events.role, create: timelineScreen },
  { name: "visitors", title: "Visitors", role: routes.visitors.role, create: visitorsScreen },
  { name: "lookup", title: "Look up", role: routes.lookup.role, create: lookupScreen },
  { name: "appeals", title: "Appeals", role: routes.appeals.role, create: appealsScreen },
  { name: "ratings", title: "Ratings", role: routes.attestations.role, create: ratingsScreen },
  { name: "blocks", title: "Blocks", role: routes.blocks.role, create: blocksScreen },
  { name: "policy", title: "Policy", role: routes.configure.role, create: policyScreen },
  { name: "setup", title: "Setup", role: routes.me.role, create: setupScreen },
  { name: "directory", title: "Directory", role: routes.directory.role, create: directoryScreen },
  { name: "agents", title: "Agents", role: routes.agents.role, create: agentsScreen },
  { name: "webhook", title: "Webhook", role: routes.webhook.role, create: webhookScreen },
  { name: "keys", title: "Keys", role: routes.createKey.role, create: keysScreen },
  { name: "profile", title: "Profile", role: routes.configure.role, create: profileScreen },
];

export class Shell {
  #session;
  #appealsBadge;
  #pages;
  /** @type {Screen | undefined} */
  #current;
  #heading = element("h1", { tabindex: "-1" });
  #content = element("div", { class: "stack" });
  /** Only a narrow window shows it. */
  #menuButton = button("Menu", () => this.#setMenuOpen(this.#menuButton.ariaExpanded !== "true"), {
    class: "small menu-button",
  });

  /**
   * @param {Session} session
   * @param {() => void} signOut
   */
  constructor(session, signOut) {
    this.#session = session;
    this.#appealsBadge = new AppealsBadge(session.platform);
    this.#pages = MENU.filter((item) => session.allows(item.role)).map((item) => ({
      item,
      screen: item.create(session, this.#appealsBadge),
      link: this.#menuLink(item),
    }));
    const menu = element("nav", { class: "menu", "aria-label": "Dashboard" }, ...this.#pages.map(({ link }) => link));
    menu.addEventListener("click", () => this.#setMenuOpen(false));
    const leave = button("Sign out", () => signOutIfSure(signOut), { class: "small sign-out" });
    const sidebar = element("div", { class: "sidebar" }, accountPanel(session), this.#menuButton, menu, leave);
    this.element = element("div", { class: "shell" }, sidebar, this.#content);
  }

  /** @param {string} fragment such as `keys`, or `lookup/<passport id>` */
  show(fragment) {
    const [name, detail = ""] = fragment.split("/");
    const { item, screen, link } = this.#pages.find((page) => page.item.name === name) ?? this.#pages[0];
    if (item.name !== name) history.replaceState(null, "", link.hash);
    for (const page of this.#pages) page.link.removeAttribute("aria-current");
    link.setAttribute("aria-current", "page");
    this.#setMenuOpen(false);
    document.title = `${item.title} · MoltID`;
    this.#heading.textContent = item.title;
    const titles = element("div", { class: "stack tight" }, this.#heading, muted(screen.intro));
    this.#current?.leave?.();
    this.#current = screen;
    fill(this.#content, element("div", { class: "screen-header" }, titles, screen.tools), keyTray, ...screen.content);
    screen.enter(detail);
    this.#session.isJustOpened = false;
    if (this.#session.allows(routes.appeals.role)) this.#appealsBadge.refresh();
  }

  focus() {
    this.#heading.focus({ preventScroll: true });
  }

  /**
   * @param {MenuItem} item
   * @returns {HTMLAnchorElement}
   */
  #menuLink({ name, title }) {
    return element("a", { href: `#${name}` }, icon(name), title, name === "appeals" && this.#appealsBadge.element);
  }

  /** @param {boolean} isOpen */
  #setMenuOpen(isOpen) {
    this.#menuButton.ariaExpanded = String(isOpen);
  }
}

/**
 * @param {Session} session
 * @returns {HTMLElement}
 */
function accountPanel({ settings }) {
  const name = element("p", { class: "platform-name words" }, settings.name ?? settings.platform_id);
  const details = row(code(settings.platform_id), badge(`${settings.role} key`, "plain"));
  return element("div", { class: "signed-in stack tight" }, name, details);
}

/** @param {() => void} signOut */
async function signOutIfSure(signOut) {
  if (hasUnsavedKey()) {
    const isConfirmed = await confirmed({
      question: "Sign out without saving your new key?",
      consequence: "It cannot be shown again. If it is your only admin key, you will have to recover the account.",
      action: "Discard it and sign out",
    });
    if (!isConfirmed) return;
    discardUnsavedKeys();
  }
  signOut();
}
