// An event as a sentence.

import { element } from "../../ui/dom.js";
import { code } from "../../ui/parts.js";
import { ownerLabel } from "../owner-names.js";
import { passportLink } from "../passport-parts.js";

/** @import { Child } from "../../ui/dom.js" */
/** @import { EventData, FeedEvent } from "../../moltid.js" */

const STOPPERS = new Map([
  ["owner", "its owner"],
  ["guardian", "its guardian"],
  ["operator", "the operator"],
]);

/**
 * @param {FeedEvent} event
 * @returns {Child[]}
 */
export function sentenceOf({ type, data }) {
  const agent = data.passport_id && passportLink(data.passport_id);
  const rater = data.platform_id && element("strong", {}, data.platform_id);
  switch (type) {
    case "passport.flagged":
      return [rater, " flagged ", agent, "."];
    case "passport.unflagged":
      return ["The flag from ", rater, " on ", agent, " no longer counts."];
    case "passport.key_changed":
      return [agent, " has a new key."];
    case "passport.stopped":
      return [agent, ` was stopped by ${stopper(data)}.`];
    case "passport.resumed":
      return [agent, ` was resumed by ${stopper(data)}.`];
    case "appeal.opened":
      return [agent, " appealed against your flag. ", element("a", { href: "#appeals" }, "See the open appeals")];
    case "appeal.answered":
      return appealAnswer(data.status, agent, rater);
    case "agent.joined":
      return [agent, " joined your account."];
    case "owner.lapsed":
      return [
        `Your proof of ${ownerLabel(data.owner_id ?? "your domain")} has lapsed. `,
        element("a", { href: "#agents" }, "Prove it again"),
      ];
    case "settings.changed":
      return [`${actor(data)} ${settingsAct(data)}.`];
    case "key.created":
      return [`${actor(data)} made the key “${data.name}”.`];
    case "key.deleted":
      return [`${actor(data)} deleted the key “${data.name}”.`];
    case "key.rotated":
      return [
        data.key === data.name ? `${actor(data)} was rotated.` : `${actor(data)} replaced the key “${data.name}”.`,
      ];
    default:
      return ["An event of the type ", code(type), ...(agent ? [", about ", agent] : []), "."];
  }
}

/**
 * @param {EventData} data
 * @returns {string}
 */
function stopper({ by = "someone" }) {
  return STOPPERS.get(by) ?? by;
}

/**
 * @param {EventData} data
 * @returns {string}
 */
function actor({ key }) {
  return key ? `The key “${key}”` : "A recovery by mail";
}

/**
 * @param {EventData} data
 * @returns {string}
 */
function settingsAct({ after }) {
  if (after?.all_paused === undefined) return "changed your settings";
  return after.all_paused ? "paused all your agents" : "resumed all your agents";
}

/**
 * @param {string | undefined} status
 * @param {Child} agent
 * @param {Child} rater
 * @returns {Child[]}
 */
function appealAnswer(status, agent, rater) {
  switch (status) {
    case "upheld":
      return [rater, " upheld its flag on ", agent, ", so the appeal went to the operator."];
    case "lifted":
      return ["The flag from ", rater, " on ", agent, " was lifted on appeal."];
    case "dismissed":
      return ["The operator dismissed the appeal by ", agent, " against the flag from ", rater, "."];
    default:
      return ["The appeal by ", agent, " against the flag from ", rater, ` was answered: ${status}.`];
  }
}
