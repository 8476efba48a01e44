// The dashboard after a sign-in: a menu of the views that the key's role allows, and one of them.

import { confirmed } from "../ui/confirm.js";
import { element, fill } from "../ui/dom.js";
import { badge, button, code, muted, row } from "../ui/parts.js";
import { appealsView } from "./appeals/appeals.js";
import { blocksView } from "./blocks/blocks.js";
import { directoryView } from "./directory/directory.js";
import { keyTray } from "./keys/key-tray.js";
import { keysView } from "./keys/keys.js";
import { discardUnsavedKeys, hasUnsavedKey } from "./keys/new-key.js";
import { lookupView } from "./lookup/lookup.js";
import { overviewView } from "./overview/overview.js";
import { policyView } from "./policy/policy.js";
import { profileView } from "./profile/profile.js";
import { ratingsView } from "./ratings/ratings.js";

/** @import { Role } from "../moltid.js" */
/** @import { Session } from "./session.js" */

/**
 * @typedef {object} View It lasts as long as the session, so what was typed in it survives a visit to another.
 * @property {string} intro
 * @property {HTMLElement[]} content
 * @property {(detail: string) => void} enter Called at each visit, with what follows the `/` in the URL's fragment.
 */

/** @typedef {(reason?: string) => void} SignOut */
/** @typedef {{ name: string, title: string, role: Role, make: (session: Session, signOut: SignOut) => View }} Place */

/** @type {Place[]} */
const PLACES = [
  { name: "overview", title: "Overview", role: "gate", make: overviewView },
  { name: "lookup", title: "Look up", role: "gate", make: lookupView },
  { name: "appeals", title: "Appeals", role: "moderate", make: appealsView },
  { name: "ratings", title: "Ratings", role: "moderate", make: ratingsView },
  { name: "blocks", title: "Blocks", role: "moderate", make: blocksView },
  { name: "policy", title: "Policy", role: "admin", make: policyView },
  { name: "directory", title: "Directory", role: "gate", make: directoryView },
  { name: "keys", title: "Keys", role: "admin", make: keysView },
  { name: "profile", title: "Profile", role: "admin", make: profileView },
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
    this.#pages = PLACES.filter((place) => session.allows(place.role)).map((place) => ({
      place,
      view: place.make(session, signOut),
      link: element("a", { href: `#${place.name}` }, place.title),
    }));
    const menu = element("nav", { class: "menu", "aria-label": "Dashboard" }, ...this.#pages.map(({ link }) => link));
    const sidebar = element("div", { class: "sidebar stack" }, whoIsSignedIn(session, signOut), menu);
    this.element = element("div", { class: "shell" }, sidebar, this.#content);
  }

  /** @param {string} fragment such as `keys`, or `lookup/<passport id>` */
  show(fragment) {
    const [name, detail = ""] = fragment.split("/");
    const { place, view, link } = this.#pages.find((page) => page.place.name === name) ?? this.#pages[0];
    if (place.name !== name) history.replaceState(null, "", link.hash);
    for (const page of this.#pages) page.link.removeAttribute("aria-current");
    link.setAttribute("aria-current", "page");
    document.title = `${place.title} · MoltID`;
    this.#heading.textContent = place.title;
    const header = element("div", { class: "stack tight" }, this.#heading, muted(view.intro));
    fill(this.#content, header, keyTray, ...view.content);
    view.enter(detail);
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
function whoIsSignedIn({ settings }, signOut) {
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
