// Stacked bar charts that share one time axis, with a table of the same figures.

import { element, fill, newId } from "../../ui/dom.js";
import { formatCount } from "../../ui/wording.js";

/** @import { Period } from "./periods.js" */

/** @typedef {{ label: string, style: string, value: (period: Period) => number }} Series `style` is a class. */
/** @typedef {{ title: string, series: Series[] }} Plot Its first series is at the bottom. */

/**
 * @typedef {object} ChartOptions
 * @property {Plot[]} plots
 * @property {Period[]} periods
 * @property {(period: Period) => string} name
 * @property {(start: Date, index: number) => string | undefined} tick
 * @property {(period: Period | undefined) => void} onSelect
 */

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });

export class Chart {
  #options;
  #series;
  #columns;
  #tooltip = element("div", { class: "tooltip", "aria-hidden": "true", hidden: true });

  /** @param {ChartOptions} options */
  constructor(options) {
    const { plots, periods, tick } = options;
    this.#options = options;
    this.#series = plots.flatMap((plot) => plot.series);
    const groupName = newId();
    this.#columns = periods.map((_, index) => this.#column(index, groupName));
    const columns = element(
      "div",
      { class: "chart-columns", role: "radiogroup", "aria-label": "Periods" },
      ...this.#columns,
      this.#tooltip,
    );
    columns.addEventListener("pointerleave", () => {
      this.#tooltip.hidden = true;
    });
    const drawings = plots.map((plot) => drawPlot(plot, periods));
    const axis = timeAxis(periods.map(({ start }, index) => tick(start, index)));
    this.element = element("div", { class: "chart" }, columns, ...drawings, axis);
  }

  /** @param {Period | undefined} selected */
  select(selected) {
    for (const [index, column] of this.#columns.entries()) column.checked = this.#options.periods[index] === selected;
    this.#options.onSelect(selected);
  }

  /** @returns {HTMLElement} the chart's figures, newest first */
  table() {
    const { periods, name } = this.#options;
    const headings = this.#series.map(({ label }) => element("th", { scope: "col", class: "number" }, label));
    const rows = periods.toReversed().map((period) => {
      const cells = this.#series.map(({ value }) => element("td", { class: "number" }, formatCount(value(period))));
      return element("tr", {}, element("th", { scope: "row" }, name(period)), ...cells);
    });
    return element(
      "table",
      { class: "table", "aria-label": "Traffic by period" },
      element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Period"), ...headings)),
      element("tbody", {}, ...rows),
    );
  }

  /**
   * A column is a radio button, so the chart is one stop for Tab, and the arrow keys move through it.
   * @param {number} index
   * @param {string} groupName
   * @returns {HTMLInputElement}
   */
  #column(index, groupName) {
    const { periods, name, onSelect } = this.#options;
    const period = periods[index];
    const figures = this.#series.map(({ label, value }) => `${label}: ${formatCount(value(period))}`);
    const label = [name(period), ...figures].join(". ");
    const column = element("input", { type: "radio", name: groupName, "aria-label": label });
    column.addEventListener("change", () => onSelect(period));
    column.addEventListener("pointerenter", () => this.#showTooltip(index));
    return column;
  }

  /** @param {number} index */
  #showTooltip(index) {
    const { periods, name } = this.#options;
    const period = periods[index];
    const lines = this.#series.map((series) =>
      element("p", { class: "row spread" }, legendEntry(series), formatCount(series.value(period))),
    );
    fill(this.#tooltip, element("strong", {}, name(period)), ...lines);
    const isOnLeftHalf = index < periods.length / 2;
    this.#tooltip.style.left = isOnLeftHalf ? percent(index + 1, periods.length) : "";
    this.#tooltip.style.right = isOnLeftHalf ? "" : percent(periods.length - index, periods.length);
    this.#tooltip.hidden = false;
  }
}

/**
 * @param {Plot} plot
 * @param {Period[]} periods
 * @returns {HTMLElement}
 */
function drawPlot({ title, series }, periods) {
  const totals = periods.map((period) => series.reduce((sum, { value }) => sum + value(period), 0));
  const step = roundUp(Math.max(...totals) / 2);
  const gridLines = [2 * step, step, 0].map((level) => element("div", {}, element("span", {}, COMPACT.format(level))));
  const bars = periods.map((period) => {
    const present = series.filter(({ value }) => value(period) > 0);
    const segments = present.map(({ style, value }) => {
      const segment = element("div", { class: `series ${style}` });
      segment.style.height = percent(value(period), 2 * step);
      return segment;
    });
    return element("div", {}, ...segments);
  });
  const legend = series.length > 1 && element("div", { class: "legend" }, ...series.map(legendEntry));
  return element(
    "div",
    { class: "plot", "aria-hidden": "true" },
    element("div", { class: "plot-title row spread" }, element("strong", {}, title), legend),
    element(
      "div",
      { class: "plot-area" },
      element("div", { class: "grid-lines" }, ...gridLines),
      element("div", { class: "bars" }, ...bars),
    ),
  );
}

/**
 * @param {(string | undefined)[]} ticks one for each bar
 * @returns {HTMLElement}
 */
function timeAxis(ticks) {
  const labels = ticks.flatMap((tick, index) => {
    if (!tick) return [];
    const label = element("span", {}, tick);
    label.style.left = percent(index + 0.5, ticks.length);
    return label;
  });
  return element("div", { class: "time-axis", "aria-hidden": "true" }, ...labels);
}

/**
 * @param {Series} series
 * @returns {HTMLElement}
 */
function legendEntry({ label, style }) {
  return element("span", { class: "legend-entry" }, element("span", { class: `swatch series ${style}` }), label);
}

/**
 * @param {number} number
 * @returns {number} the next whole number that reads well on an axis, such as 40 for 37
 */
function roundUp(number) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(number, 1)));
  const step = unit >= 10 && number < 3 * unit ? unit / 2 : unit;
  return Math.max(1, Math.ceil(number / step) * step);
}

/**
 * @param {number} part
 * @param {number} whole
 * @returns {string} a CSS length
 */
function percent(part, whole) {
  return `${(100 * part) / whole}%`;
}
