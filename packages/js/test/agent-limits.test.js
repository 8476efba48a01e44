// An agent's `fetch` at a gate's rate limit: it waits if that is short, and otherwise gives the 429.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Agent, Gate, Identity } from "../src/index.js";
import { mockTimers, scriptedFetch } from "./support/fakes.js";
import { realServer, sharedClock } from "./support/real.js";

const ORIGIN = "https://forum.example";
const POST = { method: "POST", body: "hi" };

function limited(seconds) {
  const headers = { "retry-after": String(seconds), "x-moltid-denial-code": "limit_reached" };
  return new Response("Wait", { status: 429, headers });
}

/** A `fetch` to a site that gives `responses` in turn. It has its token already, so that timers can be mocked. */
async function setUp(t, responses, limits) {
  const server = await realServer(t);
  const audience = (await server.platform()).id;
  const agent = new Agent({ url: server.url, identity: await Identity.generate(), ...limits });
  await agent.token({ audience });
  const site = scriptedFetch(t, responses);
  return { send: agent.fetchFor(ORIGIN, { audience, fetch: site }), site, pass: mockTimers(t) };
}

test("a real gate's long wait is given to the caller, and costs no solve", async (t) => {
  const server = await realServer(t);
  await sharedClock(t, server)(3600 - (Math.floor(Date.now() / 1000) % 3600));
  const platform = await server.platform();
  await platform.configure({ origins: [ORIGIN], tiers: [{ name: "newcomer", limit: { calls: 1, seconds: 3600 } }] });
  const handler = new Gate(platform).protect(() => new Response());
  const fetch = (url, init) => handler(new Request(url, init));
  for (const how of [{ audience: platform.id }, { sign: true }, {}]) {
    const agent = new Agent({ url: server.url, identity: await Identity.generate() });
    const send = agent.fetchFor(ORIGIN, { ...how, fetch });
    assert.equal((await send("/", POST)).status, 200);
    const refused = await send("/", POST);
    assert.equal(refused.status, 429);
    assert.ok(Number(refused.headers.get("retry-after")) > 3000);
    assert.equal((await platform.lookup({ passport_id: agent.passportId })).challenge_count, 1);
  }
});

test("it waits as long as it is told and allowed, then sends the same request", async (t) => {
  const { send, site, pass } = await setUp(t, [limited(30), new Response("Done")], { longestWaitMs: 30_000 });
  const sent = send("/", POST);
  await pass(0);
  await pass(29_999);
  assert.equal(site.mock.callCount(), 1);
  await pass(1000);
  assert.equal(await (await sent).text(), "Done");
  const [first, second] = site.mock.calls.map((call) => call.arguments[1]);
  assert.equal(new TextDecoder().decode(second.body), "hi");
  assert.equal(second.headers.get("authorization"), first.headers.get("authorization"));
});

test("it gives up after its attempts", async (t) => {
  const { send, site, pass } = await setUp(t, [limited(2), limited(2), limited(2), new Response()]);
  const sent = send("/");
  for (let step = 0; step < 5; step++) await pass(3000);
  assert.equal(await (await sent).text(), "Wait");
  assert.equal(site.mock.callCount(), 3);
});

test("an abort ends the wait", async (t) => {
  const { send, site, pass } = await setUp(t, [limited(2)]);
  const controller = new AbortController();
  const sent = send("/", { signal: controller.signal });
  await pass(1000);
  controller.abort();
  await assert.rejects(sent, { name: "AbortError" });
  assert.equal(site.mock.callCount(), 1);
});

test("it does not repeat a 429 that is not a gate's, gives no wait, or is another origin's", async (t) => {
  const notAGates = new Response(null, { status: 429, headers: { "retry-after": "0" } });
  const redirect = Response.redirect("https://other.example", 307);
  const { send } = await setUp(t, [notAGates, limited("soon"), redirect, limited(0)]);
  for (let count = 0; count < 3; count++) assert.equal((await send("/")).status, 429);
});
