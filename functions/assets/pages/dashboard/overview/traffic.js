// Loads the platform's activity, and draws its totals, its chart and its denials.

import { hasCode } from "../../moltid.js";
import { element, fill } from "../../ui/dom.js";
import { describeError } from "../../ui/errors.js";
import { button, card, row } from "../../ui/parts.js";
import { emptyState, failedState, loadingState } from "../../ui/states.js";
import { formatCount, pluralize } from "../../ui/wording.js";
import { visitorsLink } from "../visitors/query.js";
import { Chart } from "./chart.js";
import { denialList } from "./denials.js";
import { hoursToFetch, periodName, RANGES, summarise } from "./periods.js";
import { tierSeries } from "./tier-series.js";
import { totals } from "./totals.js";

/** @import { ActivityHour, Tier } from "../../moltid.js" */
/** @import { Session } from "../session.js" */
/** @import { Plot, Series } from "./chart.js" */
/** @import { Period, Range } from "./periods.js" */

/** @type {Series} */
const ALLOWED = { label: "Allowed", style: "allowed", value: (period) => period.allowed };
/** @type {Series} */
const DENIED = { label: "Denied", style: "denied", value: (period) => period.denied };
/** @type {Series} */
const NEW_VISITORS = { label: "New visitors", style: "new", value: (period) => period.newVisitors };
/** @type {Series} */
const UNRECORDED = { label: "Not recorded", style: "unrecorded", value: (period) => period.unrecorded };

export class Traffic {
  #session;
  #range = RANGES[0];
  #latestLoad = 0;
  /** The start of the selected bar, which stays selected through a refresh. @type {number | undefined} */
  #selectedTime;
  #rangeButtons = RANGES.map((range) => button(range.label, () => this.#choose(range), { class: "small" }));
  #selection = element("div", { class: "selection row spread", role: "status" });
  #table = element("div", { class: "wide-table", role: "group", "aria-label": "The table", tabindex: "0" });
  #tableSwitch = element("details", {}, element("summary", {}, "Show as a table"), this.#table);
  #denials = element("div", { class: "stack" });
  tools = row(
    element("div", { class: "segments", role: "group", "aria-label": "Range" }, ...this.#rangeButtons),
    button("Refresh", () => this.load(), { class: "small" }),
  );
  element = element("section", { class: "card traffic", "aria-label": "Traffic", tabindex: "-1" }, loadingState());
  denialsCard = card("Why calls were denied", this.#denials);

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
    this.denialsCard.hidden = true;
  }

  /** The last figures stay in view, dimmed, until the new ones come. */
  async load() {
    this.#latestLoad += 1;
    const thisLoad = this.#latestLoad;
    for (const [index, choice] of this.#rangeButtons.entries()) {
      choice.setAttribute("aria-pressed", String(RANGES[index] === this.#range));
    }
    this.element.setAttribute("aria-busy", "true");
    try {
      const { hours } = await this.#session.platform.activity({ hours: hoursToFetch(this.#range) });
      if (thisLoad === this.#latestLoad) this.#draw(hours);
    } catch (error) {
      if (thisLoad === this.#latestLoad) this.#fail(error);
    }
    if (thisLoad === this.#latestLoad) this.element.setAttribute("aria-busy", "false");
  }

  /** @param {Range} range */
  #choose(range) {
    this.#range = range;
    this.#selectedTime = undefined;
    this.load();
  }

  /** @param {unknown} error */
  #fail(error) {
    const isOff = hasCode(error, "activity_disabled");
    const retry = () => {
      this.element.focus();
      this.load();
    };
    fill(this.element, isOff ? emptyState(describeError(error)) : failedState(describeError(error), retry));
    this.tools.hidden = isOff;
    this.denialsCard.hidden = true;
  }

  /** @param {ActivityHour[]} hours */
  #draw(hours) {
    const range = this.#range;
    const { periods, total, before } = summarise(hours, range);
    const hasCalls = total.allowed + total.denied > 0;
    this.tools.hidden = false;
    this.denialsCard.hidden = !hasCalls;
    if (!hasCalls) {
      fill(this.element, totals(total, before), noCalls(range));
      return;
    }
    const chart = new Chart({
      plots: plotsFor(total, this.#session.settings.tiers ?? []),
      periods,
      name: (period) => periodName(period, range),
      tick: range.tick,
      onSelect: (period) => {
        this.#selectedTime = period?.start.getTime();
        if (period) this.#showPeriod(period, range, period === periods.at(-1), () => this.#clearSelection(chart));
        else this.#showRange(total, range);
      },
    });
    chart.select(periods.find(({ start }) => start.getTime() === this.#selectedTime));
    fill(this.#table, chart.table());
    const body = element("div", { class: "stack" }, chart.element, this.#selection);
    fill(this.element, totals(total, before), body);
    if (total.unrecorded > 0) body.append(unrecordedWarning(total));
    body.append(element("div", { class: "chart-foot small" }, footnote(range, before), this.#tableSwitch));
  }

  /** @param {Chart} chart */
  #clearSelection(chart) {
    this.element.focus({ preventScroll: true });
    chart.select(undefined);
  }

  /**
   * @param {Period} total
   * @param {Range} range
   */
  #showRange(total, range) {
    fill(this.#selection, element("p", { class: "muted" }, "Select a bar to see its denials and its new visitors."));
    this.#showDenials(total, `Last ${range.label}`);
  }

  /**
   * @param {Period} period
   * @param {Range} range
   * @param {boolean} isLatest
   * @param {() => void} clear
   */
  #showPeriod(period, range, isLatest, clear) {
    const name = periodName(period, range);
    const byTier = [...period.tiers].map(([tier, count]) => `${tier}: ${formatCount(count)}`).join(", ");
    const counts = `${formatCount(period.allowed)} allowed${byTier && ` (${byTier})`} · ${formatCount(period.denied)} denied`;
    const href = visitorsLink({ sort: "first_seen", since: period.start, until: isLatest ? undefined : period.end });
    const visitors =
      period.newVisitors > 0
        ? element(
            "a",
            { class: "button small primary", href },
            `Review ${pluralize(period.newVisitors, "new visitor")}`,
          )
        : element("span", { class: "muted" }, "No new visitors");
    fill(
      this.#selection,
      row(element("strong", {}, name), element("span", { class: "muted" }, counts)),
      row(visitors, button("Clear", clear, { class: "small" })),
    );
    this.#showDenials(period, name);
  }

  /**
   * @param {Period} period
   * @param {string} name
   */
  #showDenials(period, name) {
    fill(this.#denials, element("p", { class: "subtitle muted small" }, name), denialList(period));
  }
}

/**
 * @param {Period} total
 * @param {Tier[]} tiers
 * @returns {Plot[]}
 */
function plotsFor(total, tiers) {
  const allowed = total.tiers.size > 0 ? tierSeries(total, tiers) : [ALLOWED];
  return [
    { title: "Calls", series: [...allowed, DENIED] },
    { title: "New visitors", series: total.unrecorded > 0 ? [NEW_VISITORS, UNRECORDED] : [NEW_VISITORS] },
  ];
}

/**
 * @param {Range} range
 * @returns {HTMLElement}
 */
function noCalls({ label }) {
  return element(
    "div",
    { class: "state blank" },
    element("h2", {}, `No calls in the last ${label}`),
    element("p", {}, "Each time that your gate decides on an agent, it shows here within a few minutes."),
    element("a", { class: "button primary", href: "#setup" }, "Put the gate in front of your app"),
  );
}

/**
 * @param {Period} total
 * @returns {HTMLElement}
 */
function unrecordedWarning({ unrecorded }) {
  return element(
    "p",
    { class: "notice warn" },
    `Up to ${formatCount(unrecorded)} more came than were recorded, as the limit is about 10,000 new visitors an hour. `,
    "They are not in Visitors. In Policy, “Under attack” keeps new passports out.",
  );
}

/**
 * @param {Range} range
 * @param {Period | undefined} before
 * @returns {HTMLElement}
 */
function footnote({ label }, before) {
  const comparison = before && `Totals are compared with the ${label} before. `;
  return element("p", { class: "muted" }, comparison, "Times are local, and figures can be a few minutes late.");
}
