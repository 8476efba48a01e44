// The types of event that a feed can have, by kind. The timeline filters by kind, and a webhook picks types.

/** @typedef {Exclude<import("../moltid.js").FeedEvent["type"], "webhook.test">} FeedType */

/** @typedef {(typeof EVENT_KINDS)[number]["value"]} KindName */

export const EVENT_KINDS = /** @type {const} */ ([
  { value: "flags", label: "Flags", role: "moderate" },
  { value: "appeals", label: "Appeals", role: "moderate" },
  { value: "passports", label: "Agents’ keys and stops", role: "moderate" },
  { value: "owner", label: "Your agents and domain", role: "moderate" },
  { value: "settings", label: "Settings", role: "admin" },
  { value: "keys", label: "API keys", role: "admin" },
]);

/** @type {ReadonlyMap<string, { kind: KindName, label: string }>} */
export const EVENT_TYPES = new Map(
  Object.entries(
    /** @satisfies {Record<FeedType, { kind: KindName, label: string }>} */ ({
      "passport.flagged": { kind: "flags", label: "An agent is flagged" },
      "passport.unflagged": { kind: "flags", label: "A flag stops counting" },
      "appeal.opened": { kind: "appeals", label: "An agent appeals against your flag" },
      "appeal.answered": { kind: "appeals", label: "Your agent’s appeal is answered" },
      "passport.key_changed": { kind: "passports", label: "An agent changes its key" },
      "passport.stopped": { kind: "passports", label: "An agent is stopped" },
      "passport.resumed": { kind: "passports", label: "An agent is resumed" },
      "agent.joined": { kind: "owner", label: "An agent joins your account" },
      "owner.lapsed": { kind: "owner", label: "The proof of your domain lapses" },
      "settings.changed": { kind: "settings", label: "Your settings change" },
      "key.created": { kind: "keys", label: "An API key is made" },
      "key.deleted": { kind: "keys", label: "An API key is deleted" },
      "key.rotated": { kind: "keys", label: "An API key is rotated" },
    }),
  ),
);
