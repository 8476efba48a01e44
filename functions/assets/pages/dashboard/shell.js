// The dashboard after a sign-in: a menu of the screens that the key's role allows, and one of them.

import { platformRoutes as routes } from "../moltid.js";
import { confirmed } from "../ui/confirm.js";
import { element, fill } from "../ui/dom.js";
import { badge, button, code, muted, row } from "../ui/parts.js";
import { appealsScreen } from "./appeals/appeals.js";
import { blocksScreen } from "./blocks/blocks.js";
import { directoryScreen } from "./directory/directory.js";
import { keyTray } from "./keys/key-tray.js";
import { keysScreen } from "./keys/keys.js";
import { discardUnsavedKeys, hasUnsavedKey } from "./keys/new-key.js";
import { lookupScreen } from "./lookup/lookup.js";
import { overviewScreen } from "./overview/overview.js";
import { policyScreen } from "./policy/policy.js";
import { profileScreen } from "./profile/profile.js";
import { ratingsScreen } from "./ratings/ratings.js";

/** @import { Role } from "../moltid.js" */
/** @import { Session } from "./session.js" */

/**
 * @typedef {object} Screen It lasts as long as the session, so what was typed in it survives a visit to another.
 * @property {string} intro
 * @property {HTMLElement[]} content
 * @property {(detail: string) => void} enter Called at each visit, with what follows the `/` in the URL's fragment.
 */

/** @typedef {(reason?: string) => void} SignOut */
/** @typedef {{ name: string, title: string, role: Role, create: (session: Session, signOut: SignOut) => Screen }} MenuItem */

/** @type {MenuItem[]} */
const MENU = [
  { name: "overview", title: "Overview", role: routes.me.role, create: overviewScreen },
  { name: "lookup", title: "Look up", role: routes.lookup.role, create: lookupScreen },
  { name: "appeals", title: "Appeals", role: routes.appeals.role, create: appealsScreen },
  { name: "ratings", title: "Ratings", role: routes.attestations.role, create: ratingsScreen },
  { name: "blocks", title: "Blocks", role: routes.blocks.role, create: blocksScreen },
  { name: "policy", title: "Policy", role: routes.configure.role, create: policyScreen },
  { name: "directory", title: "Directory", role: routes.directory.role, create: directoryScreen },
  { name: "keys", title: "Keys", role: routes.createKey.role, create: keysScreen },
  { name: "profile", title: "Profile", role: routes.configure.role, create: profileScreen },
];

export class Shell {
  #pages;
  #heading = element("h1", { tabindex: "-1" });
  #content = element("div", { class: "stack" });

  /**
   * @param {Session} session
   * @param {SignOut} signOut
   */
  constructor(session, signOut) {
    this.#pages = MENU.filter((item) => session.allows(item.role)).map((item) => ({
      item,
      screen: item.create(session, signOut),
      link: element("a", { href: `#${item.name}` }, item.title),
    }));
    const menu = element("nav", { class: "menu", "aria-label": "Dashboard" }, ...this.#pages.map(({ link }) => link));
    const sidebar = element("div", { class: "sidebar stack" }, accountPanel(session, signOut), menu);
    this.element = element("div", { class: "shell" }, sidebar, this.#content);
  }

  /** @param {string} fragment such as `keys`, or `lookup/<passport id>` */
  show(fragment) {
    const [name, detail = ""] = fragment.split("/");
    const { item, screen, link } = this.#pages.find((page) => page.item.name === name) ?? this.#pages[0];
    if (item.name !== name) history.replaceState(null, "", link.hash);
    for (const page of this.#pages) page.link.removeAttribute("aria-current");
    link.setAttribute("aria-current", "page");
    document.title = `${item.title} · MoltID`;
    this.#heading.textContent = item.title;
    const header = element("div", { class: "stack tight" }, this.#heading, muted(screen.intro));
    fill(this.#content, header, keyTray, ...screen.content);
    screen.enter(detail);
  }

  focus() {
    this.#heading.focus({ preventScroll: true });
  }
}

/**
 * @param {Session} session
 * @param {SignOut} signOut
 * @returns {HTMLElement}
 */
function accountPanel({ settings }, signOut) {
  const name = element("p", { class: "platform-name words" }, settings.name ?? settings.platform_id);
  const details = row(code(settings.platform_id), badge(`${settings.role} key`, "plain"));
  const leave = button("Sign out", () => signOutIfSure(signOut), { class: "small" });
  return element("div", { class: "signed-in" }, element("div", { class: "stack tight" }, name, details), leave);
}

/** @param {SignOut} signOut */
async function signOutIfSure(signOut) {
  if (hasUnsavedKey()) {
    const isConfirmed = await confirmed({
      question: "Sign out without saving your new key?",
      consequence: "It cannot be shown again. If it is your only admin key, you will have to recover the platform.",
      action: "Discard it and sign out",
    });
    if (!isConfirmed) return;
    discardUnsavedKeys();
  }
  signOut();
}
