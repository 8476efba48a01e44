// The console's lists of mail, platforms, passports and requests.

import { element } from "../../assets/pages/ui/dom.js";
import { badge, code, muted, row, spread } from "../../assets/pages/ui/parts.js";
import { shortId } from "../../assets/pages/ui/wording.js";
import { LiveList } from "./live-list.js";

/** @import { LoggedRequest, Mail, PassportSummary, PlatformSummary } from "./dev-api.js" */

/** @returns {LiveList<Mail>} */
export function mailList() {
  return new LiveList({
    id: "mail",
    label: "Messages",
    empty: ["No mail yet. Whatever the service sends lands here."],
    draw: ({ to, subject, text }) =>
      element(
        "div",
        { class: "stack tight" },
        element("p", {}, element("strong", {}, subject), element("span", { class: "muted" }, ` to ${to}`)),
        element("p", { class: "words" }, text.trim().replace(/\n+/g, "\n")),
      ),
  });
}

/** @returns {LiveList<PlatformSummary>} */
export function platformList() {
  return new LiveList({
    id: "platforms",
    label: "Registered platforms",
    empty: ["No platform yet. Register one here, or in the dashboard."],
    draw: ({ platform_id: id, name, status }) => {
      const names = row(code(id), name !== id && element("span", { class: "muted words" }, name));
      return spread(names, badge(status, status === "active" ? "good" : "warn"));
    },
  });
}

/**
 * @param {(passportId: string) => void} onPick
 * @returns {LiveList<PassportSummary>}
 */
export function passportList(onPick) {
  return new LiveList({
    id: "passports",
    label: "Enrolled passports",
    empty: ["No passport yet. ", code("moltid agent token"), " makes one."],
    draw: ({ passport_id: id, trust_score: score, flagged, active }) => {
      const pick = element("button", { type: "button", class: "passport-button", title: id }, code(shortId(id)));
      pick.addEventListener("click", () => onPick(id));
      const marks = row(
        !active && badge("inactive", "bad"),
        flagged && badge("flagged", "bad"),
        muted(score.toFixed(2)),
      );
      return spread(pick, marks);
    },
  });
}

/** @returns {LiveList<LoggedRequest>} */
export function requestList() {
  return new LiveList({
    id: "requests",
    label: "Latest requests",
    empty: ["No request yet."],
    draw: (request) => {
      const refusal = request.error_code ?? request.denial_code;
      return element(
        "div",
        { class: "request" },
        badge(String(request.status), refusal ? "bad" : "good"),
        element("code", { class: "words" }, request.path ?? request.route),
        refusal && element("code", { class: "refusal" }, refusal),
        element("span", { class: "muted small" }, `${request.duration_ms.toFixed(1)} ms`),
      );
    },
  });
}
