// The solver.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { solve } from "../src/agent/work.js";

const EASY = { nonce: "0".repeat(32), difficulty: 10, algorithm: "sha256-leading-zero-bits", expires_in: 300 };
const ENDLESS = { ...EASY, difficulty: 40 };

function zeroBits(text) {
  return Math.clz32(createHash("sha256").update(text).digest().readUInt32BE());
}

test("a solution is good wherever in a block the nonce ends", async () => {
  for (let length = 1; length <= 130; length++) {
    const nonce = "n".repeat(length);
    const solution = await solve({ ...EASY, nonce });
    assert.match(solution, /^[ -~]{1,64}$/);
    assert.ok(zeroBits(nonce + solution) >= EASY.difficulty, `a nonce of ${length} characters`);
  }
});

test("a search that takes many turns finds a solution", async () => {
  assert.ok(zeroBits(EASY.nonce + (await solve({ ...EASY, difficulty: 19 }))) >= 19);
});

test("the event loop runs during a solve, and an abort ends it", async () => {
  const stopper = new AbortController();
  const solving = solve(ENDLESS, stopper.signal);
  for (let turn = 0; turn < 5; turn++) await nextTurn();
  stopper.abort();
  await assert.rejects(solving, { name: "AbortError" });
});

test("a solve ends within 5 minutes, however long the challenge claims to last", async (t) => {
  t.mock.timers.enable({ apis: ["Date"] });
  const solving = solve({ ...ENDLESS, expires_in: 86_400 });
  t.mock.timers.tick(300_000);
  await assert.rejects(solving, { name: "WorkError", message: /before the challenge expired/ });
});

test("unknown or impossible work is refused", async () => {
  await assert.rejects(solve({ ...EASY, algorithm: "scrypt" }), { name: "WorkError", message: /kind of work/ });
  await assert.rejects(solve({ ...EASY, difficulty: 41 }), { name: "WorkError", message: /41 zero bits/ });
});
