// Turns an error into a sentence for a person, and finds the field that it is about.

import { ApiError, ConnectionError, UnexpectedAnswerError } from "../moltid.js";

/** @import { Field } from "./fields.js" */

/**
 * The API's own messages for these speak of routes and headers.
 * @type {ReadonlyMap<string, string>}
 */
const MESSAGES = new Map(
  /** @satisfies {[import("../moltid.js").ErrorCode, string][]} */ ([
    ["invalid_api_key", "This key is unknown, or has been retired or deleted."],
    [
      "name_taken",
      "That name is registered, or someone is registering it. Choose another, or recover it if it is yours.",
    ],
    ["platform_not_found", "No account is registered under that name."],
    ["otp_incorrect", "That does not match what was mailed. Check the latest mail."],
    ["otp_locked", "Three wrong codes have locked this request. Go back, and ask for a new code."],
    ["otp_expired", "The code has expired. Go back, and ask for a new one."],
    ["otp_not_found", "No code is open for this account. Go back, and ask for one."],
    ["key_not_found", "That key has been deleted already."],
    ["appeal_not_found", "This appeal no longer waits for you: it was answered, or its flag has ended."],
    ["settings_changed", "Not saved: someone else is changing the settings. Your edits are still here, so save again."],
    [
      "not_a_visitor",
      "Not flagged: on this service you can flag only an agent that has come to your platform in the last 30 days. A new visit takes a few minutes to count. A block needs no visit, and keeps it out of your platform alone.",
    ],
    ["activity_disabled", "This service’s operator has turned off the recording of traffic and visitors."],
    [
      "upgrade_needed",
      "Not saved: this service’s table is in an older format, which cannot store that. Ask its operator to run “moltid admin upgrade”.",
    ],
    ["unavailable", "The service could not finish the request. Try again in a moment."],
  ]),
);

/** A validation error in one field. */
export class FieldError extends Error {
  /**
   * @param {Field} field
   * @param {string} message
   */
  constructor(field, message) {
    super(message);
    this.field = field;
  }
}

/** A failure whose message is already written for a person. */
export class PlainError extends Error {}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function describeError(error) {
  if (error instanceof ApiError) return MESSAGES.get(error.code) ?? error.message;
  if (error instanceof ConnectionError) return "The service did not answer. Check your connection, and try again.";
  if (error instanceof UnexpectedAnswerError) return `The answer was not MoltID’s own (status ${error.status}).`;
  if (error instanceof FieldError || error instanceof PlainError) return error.message;
  reportError(error);
  return "This page has run into a fault of its own. The browser’s console has the details.";
}

/**
 * @param {unknown} error
 * @param {Field[]} fields
 * @returns {{ field: Field | undefined, message: string }}
 */
export function locateError(error, fields) {
  if (error instanceof FieldError) return { field: error.field, message: error.message };
  if (!(error instanceof ApiError)) return { field: undefined, message: describeError(error) };

  // Such as "otp is required.", "policy is wrong: min_trust must…" or "policy's trusted_platforms names…".
  const [, name, cause] = /^(?:\w+ is wrong: |\w+'s )?(\w+) (.*)$/s.exec(error.message) ?? [];
  const named = fields.find((field) => field.name === name);
  if (named && error.code === "invalid_request") {
    const message = /^item \d/.test(cause) ? cause.replace("item", "Entry") : `${named.subject} ${cause}`;
    return { field: named, message };
  }
  return {
    field: fields.find((field) => field.codes.some((code) => code === error.code)),
    message: describeError(error),
  };
}
