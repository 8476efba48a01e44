// The package still has every public name of each release in tests/released.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { breaks, describe } from "./support/public-names.js";

const PACKAGE = fileURLToPath(new URL("..", import.meta.url));
const RELEASED = join(PACKAGE, "../../tests/released");
const frozenFile = (release) => join(RELEASED, release, "javascript.json");
const releases = readdirSync(RELEASED).filter((release) => existsSync(frozenFile(release)));
assert.notDeepEqual(releases, []);

for (const release of releases) {
  test(`every name of ${release} is still there`, () => {
    const released = JSON.parse(readFileSync(frozenFile(release), "utf8"));
    assert.deepEqual(breaks(released, describe(PACKAGE, released)), []);
  });
}

const OPEN = { "m:open": "present", "m:open(1)": "optional", "m:open(1).url": "optional" };

test("a lost name is found", () => {
  const today = { "m:open": "present", "m:open(1)": "optional" };
  assert.deepEqual(breaks(OPEN, today), ["m:open(1).url is gone"]);
});

test("an argument or an option that has become required is found", () => {
  for (const path of ["m:open(1)", "m:open(2)", "m:open(1).url", "m:open(1).key"]) {
    assert.deepEqual(breaks(OPEN, { ...OPEN, [path]: "required" }), [`${path} is now required`]);
  }
});

test("a new function and a new optional option are no break", () => {
  const close = { "m:close": "present", "m:close(1)": "required" };
  const proxy = { "m:open(1).proxy": "optional", "m:open(1).proxy.url": "required" };
  assert.deepEqual(breaks(OPEN, { ...OPEN, ...close, ...proxy }), []);
});
