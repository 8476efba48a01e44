// Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.

import type { Policy, Role } from "./models.js";

export type PolicyOption = {
  name: keyof Policy;
  kind: "integer" | "number" | "boolean" | "other";
  /** What it checks. `lookup` takes only the options about the passport. */
  subject: "passport" | "credential";
  description: string;
};

export const POLICY_OPTIONS: PolicyOption[];

/** Each may do all that the ones before it may. */
export const ROLES: Role[];
