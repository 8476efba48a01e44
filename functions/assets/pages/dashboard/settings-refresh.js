// Keeps a screen's copy of the platform's settings fresh.

import { describeError } from "../ui/errors.js";

/** @import { PlatformSettings } from "../moltid.js" */
/** @import { Notice } from "../ui/notice.js" */
/** @import { Session } from "./session.js" */

/**
 * Draws the settings as they were last read, and again if someone else has changed them since.
 * @param {Session} session
 * @param {(settings: PlatformSettings) => void} draw
 * @param {Notice} notice for a failure
 */
export async function drawSettings(session, draw, notice) {
  const known = session.settings;
  notice.clear();
  draw(known);
  if (session.isJustOpened) return;
  try {
    const latest = await session.platform.me();
    const wasSavedMeanwhile = session.settings !== known;
    if (wasSavedMeanwhile || JSON.stringify(latest) === JSON.stringify(known)) return;
    session.settings = latest;
    draw(latest);
  } catch (error) {
    notice.say(`This may be out of date. ${describeError(error)}`, "bad");
  }
}
