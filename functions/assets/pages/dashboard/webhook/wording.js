// A webhook's status and its last delivery, in plain words.

/** @import { LastDelivery, Webhook } from "../../moltid.js" */
/** @import { Tone } from "../../ui/parts.js" */

/**
 * @param {Webhook} webhook one that has a URL
 * @returns {{ label: string, tone: Tone, advice: string }}
 */
export function describeStatus({ status, last_delivery: last }) {
  const isFailing = last !== undefined && !isSuccess(last);
  switch (status) {
    case "pending":
      return {
        label: "Waiting for a test to pass",
        tone: "warn",
        advice: isFailing
          ? "No events are sent until a test gets a 2xx. Check that your endpoint is up and has the secret, then send another test. What it misses is in the timeline."
          : "A test is on its way. Events are sent once your endpoint answers it with a 2xx.",
      };
    case "active":
      if (!isFailing) return { label: "Active", tone: "good", advice: "Events are sent as they happen." };
      return {
        label: "Active, but failing",
        tone: "warn",
        advice: "Failed deliveries are tried again. Fix your endpoint: 3 days with no success disable the webhook.",
      };
    case "disabled":
      return {
        label: "Disabled",
        tone: "bad",
        advice:
          "Your endpoint answered 410, or had no success for 3 days. Fix it, then send a test to turn the webhook on again. What it missed is in the timeline.",
      };
    default:
      return { label: status, tone: "plain", advice: "" };
  }
}

/**
 * @param {LastDelivery} delivery
 * @returns {boolean}
 */
export function isSuccess({ status = 0 }) {
  return status >= 200 && status < 300;
}

/**
 * @param {LastDelivery} delivery
 * @returns {string}
 */
export function describeDelivery(delivery) {
  const { status, error = "no answer came" } = delivery;
  if (status === undefined) return `Failed: ${error}.`;
  if (isSuccess(delivery)) return `Delivered: your endpoint answered ${status}.`;
  const isRedirect = status >= 300 && status < 400;
  return `Failed: your endpoint answered ${status}${isRedirect ? ", and redirects are not followed" : ""}.`;
}
