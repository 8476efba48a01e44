// The Agents screen: an owner proves its domain, lets agents join, and sees and stops them.

import { platformRoutes as routes } from "../../moltid.js";
import { element } from "../../ui/dom.js";
import { Notice } from "../../ui/notice.js";
import { drawSettings } from "../settings-refresh.js";
import { Fleet } from "./fleet.js";
import { joinCodeCard } from "./join-code.js";
import { PauseAll } from "./pause-all.js";
import { Proof } from "./proof.js";

/**
 * @param {import("../session.js").Session} session
 * @returns {import("../shell.js").Screen}
 */
export function agentsScreen(session) {
  const notice = new Notice();
  const fleet = new Fleet(session);
  const proof = new Proof(session, draw);
  const pauseAll = new PauseAll(session, draw);
  const joining = session.allows(routes.joinCode.role) && joinCodeCard(session.platform);

  function draw() {
    proof.draw();
    pauseAll.draw();
    fleet.draw();
  }

  return {
    intro: "The agents that you answer for. Sites see them under your domain, and you can stop them at any time.",
    tools: pauseAll.tools,
    content: [
      notice.element,
      ...pauseAll.messages,
      element("div", { class: "columns" }, proof.element, joining),
      fleet.element,
    ],
    enter: () => {
      drawSettings(session, draw, notice);
      fleet.load();
    },
    leave: () => fleet.stop(),
  };
}
