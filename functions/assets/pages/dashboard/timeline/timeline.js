// The Timeline screen: the account's events of the last 30 days, newest first.

import { platformRoutes as routes } from "../../moltid.js";
import { element, newId } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { selectField } from "../../ui/fields.js";
import { Notice } from "../../ui/notice.js";
import { PagedList } from "../../ui/paged-list.js";
import { button, card, time } from "../../ui/parts.js";
import { pluralize } from "../../ui/wording.js";
import { EVENT_KINDS } from "../event-types.js";
import { Poller } from "../poller.js";
import { comparison } from "./comparison.js";
import { Feed } from "./feed.js";
import { RestoreButton, restorable } from "./restore.js";
import { sentenceOf } from "./sentences.js";

/** @import { EventData, FeedEvent } from "../../moltid.js" */

const CHECK_GAP_MS = 10_000;
/** About how long a change takes to reach the feed. */
const ARRIVAL_MS = 2000;

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function timelineScreen(session) {
  const feed = new Feed(session.platform);
  const notice = new Notice();
  const checkFailure = new Notice();
  const announcement = element("p", { class: "unseen", role: "status" });
  const showNewButton = button("", showNew, { class: "small show-new", hidden: true });
  const kinds = EVENT_KINDS.filter(({ role }) => session.allows(role));
  const filter = selectField({ name: "kind", label: "Show" }, [{ value: "", label: "All events" }, ...kinds]);
  const list = new PagedList({ label: "Events", empty: emptyText, fetchPage, draw: eventRow });
  const panel = card("The last 30 days", notice.element, checkFailure.element, showNewButton, list.element);
  panel.append(announcement);
  panel.tabIndex = -1;
  const poller = new Poller({ anchor: panel, check: checkForNew, gapMs: () => CHECK_GAP_MS });

  filter.control.addEventListener("change", () => {
    history.replaceState(null, "", filter.value ? `#timeline/${filter.value}` : "#timeline");
    restart();
  });

  function restart() {
    notice.clear();
    checkFailure.clear();
    showNewButton.hidden = true;
    feed.start(filter.value);
    list.restart();
    poller.schedule();
  }

  /** @param {{ limit: number, cursor: string | null }} page */
  async function fetchPage(page) {
    const answer = await feed.readPage(page);
    if (feed.newCount === 0) showNewButton.hidden = true;
    return answer;
  }

  function emptyText() {
    if (filter.value) return "No event of this kind in the last 30 days.";
    const ownChanges = session.allows("admin") ? " So do changes to your settings and API keys." : "";
    return `Nothing has happened in the last 30 days. An event appears here when one of your visitors, an agent that you rate +1 or an agent of your own is flagged, is stopped or changes its key. Appeals and agents that join you appear too.${ownChanges}`;
  }

  async function checkForNew() {
    try {
      await feed.countNew();
      if (feed.newCount > 0) await offerNew();
      checkFailure.clear();
    } catch (error) {
      const wasStopped = error instanceof DOMException && error.name === "AbortError";
      if (!wasStopped) checkFailure.say(`New events may be missing. ${describeError(error)}`, "warn");
    }
  }

  /** The list is not redrawn under someone who is using it. */
  async function offerNew() {
    const count = pluralize(feed.newCount, "new event");
    const hasFocus = [list.element, showNewButton].some((part) => part.contains(document.activeElement));
    if (list.isOnFirstPage && !hasFocus && !document.querySelector("dialog[open]")) {
      await list.refresh();
      announcement.textContent = `${count} added.`;
    } else if (showNewButton.hidden || showNewButton.textContent !== `Show ${count}`) {
      showNewButton.textContent = `Show ${count}`;
      showNewButton.hidden = false;
      announcement.textContent = `${count} to show.`;
    }
  }

  function showNew() {
    panel.focus();
    restart();
  }

  /**
   * @param {FeedEvent} event
   * @returns {HTMLElement}
   */
  function eventRow(event) {
    const sentence = element("p", {}, ...sentenceOf(event));
    const line = element("div", { class: "event-line", id: newId() }, sentence, time(event.timestamp));
    const change = event.type === "settings.changed" && settingsChange(event.data, line.id);
    return element("div", { class: "stack tight" }, line, change);
  }

  /**
   * @param {EventData} data
   * @param {string} describedBy
   * @returns {HTMLElement | undefined}
   */
  function settingsChange(data, describedBy) {
    const before = restorable(data.before);
    const after = restorable(data.after);
    if (!before || !after) return undefined;
    const canRestore = session.allows(routes.configure.role);
    const footer = canRestore && new RestoreButton(session, before, { describedBy, onRestored }).element;
    return comparison({ title: "Before", settings: before, footer }, { title: "After", settings: after });
  }

  function onRestored() {
    notice.sayAndFocus("The settings are restored. Every way in applies them within 5 seconds.");
    poller.schedule(ARRIVAL_MS);
  }

  return {
    intro:
      "What has changed for your visitors, your agents and your account. Open a passport to see how it stands now.",
    tools: filter.element,
    content: [panel],
    enter: (kind) => {
      filter.value = kinds.some(({ value }) => value === kind) ? kind : "";
      restart();
    },
    leave: () => feed.stop(),
  };
}
