// The gate's two options that remember admissions: `cacheSeconds` and `outageSeconds`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Gate, Platform } from "../src/index.js";
import { answering, hangingUp, holdNextAnswer, neverAnswering, relayTo } from "./support/fakes.js";
import { realServer, sharedClock } from "./support/real.js";

const ORIGIN = "https://forum.example";
const BOTH = { cacheSeconds: 600, outageSeconds: 3600 };

/** A gate that reaches the real server through a relay. `elsewhere` is the same platform in another process. */
async function setUp(t, options) {
  const server = await realServer(t);
  const relay = await relayTo(t, server);
  const apiKey = await server.apiKey();
  const platform = new Platform({ url: relay.url, apiKey, longestWaitMs: 0 });
  const elsewhere = new Platform({ url: server.url, apiKey });
  await elsewhere.configure({ origins: [ORIGIN] });
  const gate = new Gate(platform, { onError() {}, ...options });
  const agent = await server.agent();
  const token = await agent.token({ audience: platform.id });

  /** What let the request in, or else the refusal's status. */
  async function outcome(headers = bearer(token), path = "/") {
    const verdict = await gate.check(new Request(ORIGIN + path, { headers }));
    return verdict.allowed ? verdict.source : verdict.status;
  }
  return { server, relay, platform, elsewhere, gate, agent, token, outcome, pass: sharedClock(t, server) };
}

function bearer(token) {
  return { authorization: `Bearer ${token}` };
}

test("both options are off by default", async (t) => {
  const { relay, outcome } = await setUp(t);
  assert.deepEqual([await outcome(), await outcome()], ["service", "service"]);
  relay.fault = hangingUp;
  assert.equal(await outcome(), 503);
});

test("the cache keeps an admission for its seconds, and use does not extend them", async (t) => {
  const { relay, outcome, pass } = await setUp(t, { cacheSeconds: 10 });
  assert.equal(await outcome(), "service");
  await pass(9);
  assert.equal(await outcome(), "cache");
  assert.equal(relay.count("verify"), 1);
  await pass(1);
  relay.fault = hangingUp;
  assert.equal(await outcome(), 503);
});

test("a denial is not kept", async (t) => {
  const { elsewhere, agent, outcome } = await setUp(t, BOTH);
  await elsewhere.attest({ passport_id: agent.passportId, rating: -1 });
  assert.equal(await outcome(), 403);
  await elsewhere.attest({ passport_id: agent.passportId, rating: 0 });
  assert.equal(await outcome(), "service");
});

test("a recent visitor gets in while the server is down, until its seconds end", async (t) => {
  const server = await realServer(t);
  const errors = [];
  const gate = new Gate(await server.platform(), { outageSeconds: 60, onError: (error) => errors.push(error.name) });
  const agent = await server.agent();
  const request = new Request(ORIGIN, { headers: bearer(await agent.token()) });
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  await gate.check(request);
  await server.stop();
  t.mock.timers.tick(59_000);
  const verdict = await gate.check(request);
  assert.deepEqual([verdict.source, verdict.agent.passport_id], ["outage", agent.passportId]);
  assert.deepEqual(errors, ["ConnectionError"]);
  t.mock.timers.tick(1000);
  assert.equal((await gate.check(request)).status, 503);
});

test("silence and a 5xx are outages, and a 429 or nonsense is not", async (t) => {
  const { relay, outcome } = await setUp(t, { outageSeconds: 60, timeoutMs: 750 });
  await outcome();
  for (const [fault, expected] of [
    [hangingUp, "outage"],
    [neverAnswering, "outage"],
    [answering(502), "outage"],
    [answering(429), 503],
    [answering(404), 503],
    [answering(200, "<h1>Welcome</h1>"), 503],
  ]) {
    relay.fault = fault;
    assert.equal(await outcome(), expected);
  }
});

test("no refusal that an agent's request could cause is an outage", async (t) => {
  const { relay, outcome } = await setUp(t, { outageSeconds: 60 });
  await outcome();
  for (const status of [400, 413, 414, 431]) {
    const cutShort = (_request, response) =>
      response.writeHead(status, { "content-length": 100 }).write("{", () => response.destroy());
    const inEnvelope = answering(status, { error: { code: "invalid_request", message: "No." } });
    for (const fault of [inEnvelope, answering(status, "<h1>No</h1>"), cutShort]) {
      relay.fault = fault;
      assert.equal(await outcome(), 503, `${status}`);
    }
  }
});

test("no stranger gets in, nor a token that only looks like a visitor's", async (t) => {
  const { server, relay, token, outcome } = await setUp(t, BOTH);
  const stranger = await (await server.agent()).token();
  const altered = token.replace(/[^.]+$/, "AAAA");
  await outcome();
  assert.equal(await outcome(bearer(altered)), 401);
  relay.fault = hangingUp;
  assert.deepEqual([await outcome(bearer(stranger)), await outcome(bearer(altered))], [503, 503]);
});

test("neither option outlives a token", async (t) => {
  const { relay, outcome, pass } = await setUp(t, { cacheSeconds: 3600, outageSeconds: 3600 });
  await outcome();
  await pass(880);
  assert.equal(await outcome(), "cache");
  await pass(20);
  relay.fault = hangingUp;
  assert.equal(await outcome(), 503);
});

test("a signature is remembered for its own request alone, until it expires", async (t) => {
  const { relay, agent, outcome, pass } = await setUp(t, BOTH);
  const signed = await agent.signRequest("GET", `${ORIGIN}/posts`);
  assert.equal(await outcome(signed, "/posts"), "service");
  relay.fault = hangingUp;
  assert.deepEqual([await outcome(signed, "/posts"), await outcome(signed, "/admin")], ["cache", 503]);
  await pass(60);
  assert.equal(await outcome(signed, "/posts"), 503);
});

const BANS = {
  "a flag": ({ platform, agent }) => platform.attest({ passport_id: agent.passportId.toUpperCase(), rating: -1 }),
  "a block": ({ platform, agent }) => platform.block({ passport_ids: [agent.passportId] }),
  "a revoke": ({ platform, token }) => platform.revoke({ passport_token: `Bearer ${token}` }),
  "a revoke of the parent": async ({ platform, agent }) => platform.revoke({ passport_token: await agent.token() }),
  "a stricter policy": ({ platform }) => platform.configure({ policy: { min_trust: 50 } }),
};

for (const [name, ban] of Object.entries(BANS)) {
  test(`neither option outlasts ${name}`, async (t) => {
    const scene = await setUp(t, BOTH);
    assert.equal(await scene.outcome(), "service");
    await ban(scene);
    scene.relay.fault = hangingUp;
    assert.equal(await scene.outcome(), 503);
  });

  test(`${name} counts at the gate even if the service never hears of it`, async (t) => {
    const scene = await setUp(t, BOTH);
    assert.equal(await scene.outcome(), "service");
    scene.relay.fault = hangingUp;
    await assert.rejects(ban(scene), { name: "ConnectionError" });
    assert.equal(await scene.outcome(), 503);
  });

  test(`an admission that ${name} overtakes is not remembered`, async (t) => {
    const scene = await setUp(t, BOTH);
    const { isHeld, release } = holdNextAnswer(scene.relay);
    const overtaken = scene.outcome();
    await isHeld;
    await ban(scene);
    release();
    assert.equal(await overtaken, "service");
    scene.relay.fault = hangingUp;
    assert.equal(await scene.outcome(), 503);
  });
}

test("nothing is remembered of a passport while its ban may still be on the way", async (t) => {
  const scene = await setUp(t, BOTH);
  scene.relay.fault = hangingUp;
  await assert.rejects(BANS["a block"](scene));
  scene.relay.fault = undefined;
  assert.deepEqual([await scene.outcome(), await scene.outcome()], ["service", "service"]);
  await scene.pass(35);
  assert.deepEqual([await scene.outcome(), await scene.outcome()], ["service", "cache"]);
});

test("a ban reaches each gate of the platform, and leaves other agents alone", async (t) => {
  const scene = await setUp(t, BOTH);
  const second = new Gate(scene.platform, BOTH);
  const request = new Request(ORIGIN, { headers: bearer(scene.token) });
  const bystander = bearer(await (await scene.server.agent()).token());
  await scene.outcome(bystander);
  await second.check(request);
  await BANS["a block"](scene);
  assert.equal((await second.check(request)).denial.denial_code, "passport_blocked");
  assert.equal(await scene.outcome(bystander), "cache");
});

test("a flag from elsewhere is missed until the service denies any of the passport's credentials", async (t) => {
  const { relay, elsewhere, agent, outcome } = await setUp(t, BOTH);
  await outcome();
  await elsewhere.attest({ passport_id: agent.passportId, rating: -1 });
  assert.equal(await outcome(), "cache");
  assert.equal(await outcome(bearer(await agent.token())), 403);
  relay.fault = hangingUp;
  assert.equal(await outcome(), 503);
});

test("a gate whose API key is refused forgets everyone", async (t) => {
  const { relay, elsewhere, outcome } = await setUp(t, { outageSeconds: 60 });
  await outcome();
  await elsewhere.rotateKey();
  assert.equal(await outcome(), 503);
  relay.fault = hangingUp;
  assert.equal(await outcome(), 503);
});

test("a clock that is set back keeps nothing longer", async (t) => {
  const { outcome } = await setUp(t, BOTH);
  await outcome();
  t.mock.timers.setTime(Date.now() - 1000);
  assert.equal(await outcome(), "service");
});

test("beyond maxEntries, the oldest admission goes", async (t) => {
  const { agent, outcome } = await setUp(t, { ...BOTH, maxEntries: 1 });
  const newer = bearer(await agent.token());
  await outcome();
  await outcome(newer);
  assert.deepEqual([await outcome(newer), await outcome()], ["cache", "service"]);
});

test("a handler that changes its admission does not change the next one", async (t) => {
  const { gate, token } = await setUp(t, BOTH);
  const request = new Request(ORIGIN, { headers: bearer(token) });
  const { trust_score } = (await gate.check(request)).agent;
  (await gate.check(request)).agent.trust_score = 100;
  assert.equal((await gate.check(request)).agent.trust_score, trust_score);
});
