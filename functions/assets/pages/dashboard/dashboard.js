// Starts the dashboard, and shows the screen that the URL's fragment names.

import { hasCode } from "../moltid.js";
import { linkSupportContact } from "../ui/deployment.js";
import { byId, element, fill } from "../ui/dom.js";
import { describeError } from "../ui/errors.js";
import { button, row } from "../ui/parts.js";
import { failedState, loadingState } from "../ui/states.js";
import { keyTray } from "./keys/key-tray.js";
import { discardUnsavedKeys } from "./keys/new-key.js";
import { forgetNames } from "./owner-names.js";
import { Session } from "./session.js";
import { Shell } from "./shell.js";
import { SignInScreen } from "./sign-in/sign-in.js";
import { forgetStoredKey, onKeyForgotten, storedKey } from "./sign-in/stored-key.js";

const DEAD_KEY = "The key that you signed in with has been deleted or retired.";

/** It is undefined while a stored key is being tried. @type {SignInScreen | Shell | undefined} */
let screen;
/** @type {Session | undefined} */
let session;

function start() {
  const apiKey = storedKey();
  const wantsNewKey = ["#register", "#recover"].includes(location.hash);
  if (apiKey === undefined || wantsNewKey) endSession();
  else resume(apiKey);
}

/** @param {string} apiKey */
async function resume(apiKey) {
  screen = undefined;
  fill(byId("dashboard"), loadingState());
  await Session.open(apiKey).then(signIn, showResumeFailure);
}

/** @param {unknown} error */
function showResumeFailure(error) {
  // A TypeError is for stored text that is no key.
  if (hasCode(error, "invalid_api_key") || error instanceof TypeError) {
    forgetStoredKey();
    endSession().explain(DEAD_KEY);
    return;
  }
  const failure = failedState(describeError(error), start);
  fill(byId("dashboard"), element("div", { class: "entry stack" }, failure, row(button("Sign out", signOut))));
}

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
  session.onKeyRefused = () => {
    // Another tab may have stored the key that replaced this one.
    if (opened.hasKey(storedKey())) forgetStoredKey();
    endSession().explain(DEAD_KEY);
  };
  const shell = new Shell(session, signOut);
  open(shell);
  shell.focus();
}

/** @returns {SignInScreen} the screen that takes the session's place */
function endSession() {
  session?.end();
  session = undefined;
  forgetNames();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  const signInScreen = new SignInScreen(signIn);
  open(signInScreen);
  return signInScreen;
}

function signOut() {
  forgetStoredKey();
  history.replaceState(null, "", "#sign-in");
  endSession().focus();
}

onKeyForgotten((apiKey) => {
  if (session?.hasKey(apiKey)) endSession().explain("You were signed out in another tab.");
});

window.addEventListener("hashchange", () => {
  screen?.show(location.hash.slice(1));
  window.scrollTo(0, 0);
  screen?.focus();
});

// A browser may keep a page that was left, and its Back button would bring the key back.
window.addEventListener("pagehide", () => {
  discardUnsavedKeys();
  endSession();
});

window.addEventListener("pageshow", ({ persisted }) => {
  if (persisted) start();
});

linkSupportContact();
start();
