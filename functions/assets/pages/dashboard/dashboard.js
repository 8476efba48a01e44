// Starts the dashboard, and shows the screen that the URL's fragment names.

import { linkSupportContact } from "../ui/deployment.js";
import { byId, fill } from "../ui/dom.js";
import { keyTray } from "./keys/key-tray.js";
import { discardUnsavedKeys } from "./keys/new-key.js";
import { Shell } from "./shell.js";
import { SignInScreen } from "./sign-in/sign-in.js";

/** @import { Session } from "./session.js" */

/** @type {SignInScreen | Shell} */
let screen = new SignInScreen(signIn);
/** @type {Session | undefined} */
let session;

/** @param {SignInScreen | Shell} next */
function open(next) {
  screen = next;
  // A session can end with a key unsaved. The shell has a place of its own for the tray.
  fill(byId("dashboard"), screen instanceof SignInScreen && keyTray, screen.element);
  screen.show(location.hash.slice(1));
}

/** @param {Session} opened */
function signIn(opened) {
  session = opened;
  open(new Shell(session, signOut));
  screen.focus();
}

/** @returns {SignInScreen} the screen that takes the session's place */
function forgetSession() {
  session?.end();
  session = undefined;
  const signInScreen = new SignInScreen(signIn);
  open(signInScreen);
  return signInScreen;
}

/** @param {string} [reason] */
function signOut(reason) {
  history.replaceState(null, "", "#sign-in");
  const signInScreen = forgetSession();
  signInScreen.focus();
  if (reason) signInScreen.explain(reason);
}

window.addEventListener("hashchange", () => {
  screen.show(location.hash.slice(1));
  window.scrollTo(0, 0);
  screen.focus();
});

// A browser may keep a page that was left, and its Back button would bring the key back.
window.addEventListener("pagehide", () => {
  discardUnsavedKeys();
  forgetSession();
});

linkSupportContact();
open(screen);
