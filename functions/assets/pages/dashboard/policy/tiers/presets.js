// Ready-made lists of tiers. A test checks them against docs/guides/trust.md.

/** @import { Tier } from "../../../moltid.js" */

/** @type {Tier} */
const MEMBER = { name: "member", when: { rated_by_us: true }, ignore_flags: true };

/** @type {Tier} */
const OWNED = {
  name: "owned",
  when: { min_owner_age_days: 30 },
  counts: "writes",
  limit: { calls: 60, seconds: 3600 },
  owner_limit: { calls: 300, seconds: 3600 },
};

/** @type {Omit<Tier, "name">} */
const SLOWED = { counts: "writes", limit: { calls: 5, seconds: 3600 }, shared_limit: { calls: 50, seconds: 3600 } };

/** @type {{ label: string, hint: string, tiers: Tier[] }[]} */
export const PRESETS = [
  { label: "Open", hint: "No tiers and no rate limits.", tiers: [] },
  {
    label: "Members first",
    hint: "Agents that you rate +1 pass freely. The rest write slowly, or faster with an owner.",
    tiers: [MEMBER, OWNED, { name: "newcomer", ...SLOWED }],
  },
  {
    label: "Under attack",
    hint: "Members pass. The rest must be a week old, and write slowly.",
    tiers: [MEMBER, { name: "established", when: { min_age_days: 7 }, ...SLOWED }],
  },
];
