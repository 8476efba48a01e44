// The menu's icons: strokes on a 20 by 20 grid.

const SVG = "http://www.w3.org/2000/svg";

const ICONS = {
  overview: "M4 16.5v-6M10 16.5v-13M16 16.5v-9",
  timeline: "M3 10a7 7 0 1 0 14 0a7 7 0 1 0-14 0M10 6v4l2.8 1.8",
  visitors:
    "M5 6.5a3 3 0 1 0 6 0a3 3 0 1 0-6 0M2.5 16.5c0-6 11-6 11 0M13.5 3.8a3 3 0 0 1 0 5.4M15.5 12.5c1.3.8 2 2 2 4",
  lookup: "M3.5 9a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0M13 13l4 4",
  appeals: "M3 4h14v10H9l-3.5 3v-3H3zM7 9h6",
  ratings: "M10 2.8l2.2 4.7 5 .6-3.7 3.5 1 5-4.5-2.5-4.5 2.5 1-5L2.8 8.1l5-.6z",
  blocks: "M3 10a7 7 0 1 0 14 0a7 7 0 1 0-14 0M5 5l10 10",
  policy: "M10 2.5l6.5 2.5v4.5c0 4-2.5 6.5-6.5 8-4-1.5-6.5-4-6.5-8V5zM7.5 10l2 2 3.5-4",
  setup: "M6.5 6l-4 4 4 4M13.5 6l4 4-4 4M11.2 4L8.8 16",
  directory: "M3 10a7 7 0 1 0 14 0a7 7 0 1 0-14 0h14M10 3c-4 4-4 10 0 14 4-4 4-10 0-14",
  agents: "M4 7h12v9H4zM10 7V3.5M7.5 10.5v1.5M12.5 10.5v1.5M2 10.5v2M18 10.5v2",
  webhook: "M17 3L3 8.5l5.5 3 3 5.5zM17 3l-8.5 8.5",
  keys: "M3 13.5a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0M9 11l7.5-7.5M14 6l2.5 2.5",
  profile: "M3 4h14v12H3zM6.5 8.5h7M6.5 11.5h4",
};

/** @typedef {keyof typeof ICONS} IconName */

/**
 * @param {IconName} name
 * @returns {SVGElement}
 */
export function icon(name) {
  const drawing = document.createElementNS(SVG, "svg");
  drawing.setAttribute("class", "icon");
  drawing.setAttribute("viewBox", "0 0 20 20");
  drawing.setAttribute("aria-hidden", "true");
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("d", ICONS[name]);
  drawing.append(path);
  return drawing;
}
