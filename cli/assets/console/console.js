// Lays out the local console, and polls the server.

import { byId, element, fill } from "../../assets/pages/ui/dom.js";
import { describeError } from "../../assets/pages/ui/errors.js";
import { button, card, row } from "../../assets/pages/ui/parts.js";
import { advanceClock, getActivity, getLists } from "./dev-api.js";
import { mailList, passportList, platformList, requestList } from "./lists.js";
import { PassportPanel } from "./passport.js";
import { registrationCard } from "./register.js";
import { telegramCard } from "./telegram.js";

/** @import { LoggedRequest } from "./dev-api.js" */

const POLL_MS = 1000;
const CLOCK_STEPS = { "+10 minutes": 600, "+1 hour": 3600, "+1 day": 86_400 };

const now = element("time", { id: "now", class: "muted small" });
const passport = new PassportPanel();
const mail = mailList();
const platforms = platformList();
const passports = passportList((id) => passport.show(id));
const requests = requestList();

/** @param {string} timestamp */
function showTime(timestamp) {
  now.dateTime = timestamp;
  now.textContent = `Server time: ${timestamp.slice(0, 19).replace("T", " ")} UTC`;
}

/** @param {string} text empty when all is well */
function showProblem(text) {
  const problem = byId("problem");
  // Setting the same text would announce it again.
  if (problem.textContent !== text) problem.textContent = text;
}

/** @param {number} seconds */
async function advance(seconds) {
  try {
    showTime((await advanceClock(seconds)).now);
  } catch (error) {
    showProblem(describeError(error));
  }
}

/**
 * @param {LoggedRequest} request
 * @returns {boolean} false for the scripts and styles of a page, which would bury the rest
 */
function isWorthShowing({ route, status }) {
  return status >= 400 || !route.startsWith("/assets/");
}

async function refresh() {
  try {
    const [activity, lists] = await Promise.all([getActivity(), getLists()]);
    showTime(activity.now);
    mail.show(activity.messages);
    requests.show(activity.requests.filter(isWorthShowing));
    platforms.show(lists.platforms, lists.more_platforms);
    passports.show(lists.passports, lists.more_passports);
    showProblem("");
  } catch (error) {
    for (const list of [mail, requests, platforms, passports]) list.fail();
    showProblem(describeError(error));
  }
}

async function poll() {
  if (!document.hidden) await refresh();
  setTimeout(poll, POLL_MS);
}

const clockButtons = Object.entries(CLOCK_STEPS).map(([label, seconds]) =>
  button(label, () => advance(seconds), { class: "small" }),
);
fill(byId("clock"), row(now, row(...clockButtons)));
fill(
  byId("panels"),
  registrationCard(),
  card("Mail", mail.element),
  telegramCard(),
  element("div", { class: "stack pair" }, card("Platforms", platforms.element), card("Passports", passports.element)),
  passport.element,
  card("Requests", requests.element),
);
poll();
