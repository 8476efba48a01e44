// Tiers against the real server: storing them, what a rate limit counts, and what the gate never reuses.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Gate, Platform, pages } from "../src/index.js";
import { answering, hangingUp, holdNextAnswer, listen, relayTo } from "./support/fakes.js";
import { realServer, sharedClock } from "./support/real.js";

const ORIGIN = "https://forum.example";
const MEMBER = { name: "member", when: { rated_by_us: true }, ignore_flags: true };
const NEWCOMER = { name: "newcomer", counts: "writes", limit: { calls: 2, seconds: 3600 } };

/** `elsewhere` is the same platform in another process. It is the start of an hour, so no window ends by itself. */
async function setUp(t, gateOptions, fetch) {
  const server = await realServer(t);
  const advance = sharedClock(t, server);
  await advance(3600 - (Math.floor(Date.now() / 1000) % 3600));
  const relay = await relayTo(t, server);
  const apiKey = await server.apiKey();
  const elsewhere = new Platform({ url: server.url, apiKey });
  await elsewhere.configure({ tiers: [MEMBER, NEWCOMER], origins: [ORIGIN] });
  const platform = new Platform({ url: relay.url, apiKey, fetch });
  const gate = new Gate(platform, { onError() {}, ...gateOptions });
  const agent = await server.agent();

  async function visit(method = "POST", headers = {}, visitor = agent) {
    const authorization = `Bearer ${await visitor.token()}`;
    return gate.check({ method, url: "/", headers: { authorization, ...headers } });
  }
  return { server, advance, relay, elsewhere, platform, gate, agent, visit };
}

test("tiers are stored until an empty list replaces them, and a condition needs a value", async (t) => {
  const { platform } = await setUp(t);
  await platform.configure({ policy: { min_trust: 1 } });
  const unset = [{ name: "trusted", when: { min_trust: undefined } }];
  await assert.rejects(platform.configure({ tiers: unset }), new TypeError("tiers[0].when.min_trust has no value"));
  assert.deepEqual((await platform.me()).tiers, [MEMBER, NEWCOMER]);
  assert.deepEqual((await platform.configure({ tiers: [] })).tiers, []);
});

test("tiers are written back with their unknown fields", async (t) => {
  const limit = { calls: 5, seconds: 60, burst: 2 };
  const tiers = [{ name: "paid", when: { require_deposit: true }, counts: "posts", limit, daily_limit: limit }];
  const newerService = t.mock.fn(async () => Response.json({ data: { ...(await elsewhere.me()), tiers } }));
  const { platform, elsewhere } = await setUp(t, {}, newerService);
  await platform.configure({ tiers: (await platform.me()).tiers });
  assert.deepEqual(JSON.parse(newerService.mock.calls[1].arguments[1].body), { tiers });
});

test("a preview pages through the visitors, and stores nothing", async (t) => {
  const { server, platform, agent, visit } = await setUp(t);
  const member = await server.agent();
  await platform.attest({ passport_id: member.passportId, rating: 1 });
  for (const visitor of [agent, member]) await visit("GET", {}, visitor);
  await server.runWorkers();

  const previews = [];
  for await (const preview of pages((page) => platform.preview({ ...page, limit: 1, tiers: [MEMBER] }))) {
    previews.push(preview);
  }
  const before = { allowed: true, tier: "newcomer" };
  const after = { allowed: false, denial_code: "too_few_ratings" };
  assert.ok(previews.length > 1);
  assert.deepEqual(
    previews.flatMap(({ changes }) => changes),
    [{ passport_id: agent.passportId, before, after }],
  );
  assert.deepEqual((await platform.me()).tiers, [MEMBER, NEWCOMER]);
});

test("an admission has the service's tier, and not the agent's", async (t) => {
  const { server, platform, visit } = await setUp(t);
  const { agent: newcomer } = await visit("POST", { "x-moltid-tier": "member" });
  assert.deepEqual([newcomer.tier, newcomer.limited, newcomer.limit.remaining], ["newcomer", true, 1]);

  const flagged = await server.agent({ flagged: true });
  await platform.attest({ passport_id: flagged.passportId, rating: 1 });
  const { agent: member } = await visit("POST", {}, flagged);
  assert.deepEqual([member.tier, member.flags_ignored, member.limited], ["member", 1, undefined]);
});

test("a full limit is a 429 from the middleware and from protect, until the window ends", async (t) => {
  const onError = t.mock.fn();
  const { advance, platform, gate, agent, visit } = await setUp(t, { outageSeconds: 60, onError });
  const admit = gate.middleware();
  const app = await listen(t, (request, response) => admit(request, response, () => response.end()));
  const handler = gate.protect(() => new Response());
  const passport_token = await agent.token();
  const post = { method: "POST", headers: { authorization: `Bearer ${passport_token}` } };
  const ways = [() => fetch(app, post), () => handler(new Request(ORIGIN, post))];
  for (const send of ways) assert.equal((await send()).status, 200);
  for (const send of ways) {
    const response = await send();
    const { data } = await response.json();
    assert.deepEqual([response.status, data.tier], [429, "newcomer"]);
    assert.equal(response.headers.get("retry-after"), String(data.retry_in));
    assert.equal(response.headers.get("x-moltid-denial-code"), "limit_reached");
    assert.match(response.headers.get("access-control-expose-headers"), /X-MoltID-Denial-Code, Retry-After/);
  }
  assert.equal(onError.mock.callCount(), 0);

  const denial = await platform.forwardAuth({ passport_token });
  assert.equal(denial.denial_code, "limit_reached");
  await advance(denial.retry_in);
  assert.equal((await visit()).allowed, true);
});

test("only a plain read is not counted", async (t) => {
  const { server, visit } = await setUp(t);
  const isCounted = async (method, headers) => "limit" in (await visit(method, headers, await server.agent())).agent;
  for (const method of ["GET", "HEAD", "OPTIONS"]) assert.equal(await isCounted(method), false, method);
  assert.equal(await isCounted("GET", { upgrade: "h2c" }), false);
  for (const method of ["POST", "DELETE", "PURGE", "get", "GET ", ""]) assert.ok(await isCounted(method), method);
  for (const name of ["x-http-method-override", "x-http-method", "x-method-override"]) {
    assert.ok(await isCounted("GET", { [name]: "DELETE" }), name);
    assert.ok(await isCounted("POST", { [name]: "GET" }), name);
  }
  assert.ok(await isCounted("GET", { upgrade: "WebSocket" }));
});

test("a signed WebSocket is sent as a write", async (t) => {
  const fetch = t.mock.fn(globalThis.fetch);
  const { gate, agent } = await setUp(t, {}, fetch);
  const headers = { ...(await agent.signRequest("GET", ORIGIN)), upgrade: "websocket" };
  assert.equal((await gate.check(new Request(ORIGIN, { headers }))).allowed, true);
  const sent = JSON.parse(fetch.mock.calls.at(-1).arguments[1].body);
  assert.deepEqual([sent.method, sent.signed_request.method], ["CONNECT", "GET"]);
});

test("a call that may have been counted is not repeated", async (t) => {
  const { relay, platform, agent } = await setUp(t);
  const token = await agent.token();
  const doors = { verify: { passport_token: token }, forwardAuth: { passport_token: token }, introspect: { token } };
  for (const [door, fields] of Object.entries(doors)) {
    for (const [fault, tries] of [
      [hangingUp, 1],
      [answering(504), 1],
      [answering(503), 3],
    ]) {
      relay.fault = fault;
      relay.paths = [];
      await assert.rejects(platform[door](fields, { longestWaitMs: 0 }), { temporary: true });
      assert.equal(relay.paths.length, tries, door);
    }
  }
});

test("neither a signed read nor a preflight can override its method", async (t) => {
  const { elsewhere, agent } = await setUp(t);
  const handler = new Gate(elsewhere).protect((_request, admitted) =>
    Response.json(admitted?.limit?.remaining ?? null),
  );
  const send = (method, headers) => handler(new Request(ORIGIN, { method, headers }));
  const signed = async (method, headers) => send(method, { ...(await agent.signRequest(method, ORIGIN)), ...headers });
  const override = { "x-http-method-override": "DELETE" };
  assert.equal(await (await signed("GET")).json(), null);
  assert.equal((await signed("GET", override)).headers.get("x-moltid-denial-code"), "signature_invalid");
  assert.equal(await (await signed("POST", override)).json(), 1);

  const preflight = { origin: "https://console.example", "access-control-request-method": "POST" };
  assert.equal((await send("OPTIONS", preflight)).status, 200);
  assert.equal((await send("OPTIONS", { ...preflight, ...override })).status, 401);
});

test("a limited admission is never reused", async (t) => {
  const { relay, visit } = await setUp(t, { cacheSeconds: 60, outageSeconds: 60 });
  assert.deepEqual([(await visit("GET")).source, (await visit("GET")).source], ["service", "service"]);
  const verdicts = await Promise.all(Array.from({ length: 6 }, () => visit()));
  assert.equal(verdicts.filter(({ allowed }) => allowed).length, 2);
  assert.equal((await visit("GET")).allowed, true);
  relay.fault = answering(503);
  assert.equal((await visit("GET")).status, 503);
});

test("a limited admission drops an earlier one, and one that is on its way", async (t) => {
  const { relay, elsewhere, agent, visit } = await setUp(t, { outageSeconds: 60 });
  await elsewhere.attest({ passport_id: agent.passportId, rating: 1 });
  assert.equal((await visit()).agent.tier, "member");
  const { isHeld, release } = holdNextAnswer(relay);
  const late = visit();
  await isHeld;
  await elsewhere.attest({ passport_id: agent.passportId, rating: 0 });
  assert.equal((await visit()).agent.limited, true);
  release();
  assert.equal((await late).agent.tier, "member");
  relay.fault = answering(503);
  assert.equal((await visit()).status, 503);
});

test("a change of tiers drops cached admissions", async (t) => {
  const { platform, agent, visit } = await setUp(t, { cacheSeconds: 60 });
  await platform.attest({ passport_id: agent.passportId, rating: 1 });
  assert.deepEqual([(await visit("GET")).source, (await visit("POST")).source], ["service", "cache"]);
  await platform.configure({ tiers: [NEWCOMER] });
  assert.equal((await visit()).source, "service");
});

test("a service that refuses the method, as 0.1.1 does, is asked without it for a minute", async (t) => {
  const methods = [];
  let isUpgraded = false;
  const { advance, visit } = await setUp(t, {}, async (url, init) => {
    const { method } = JSON.parse(init.body);
    methods.push(method);
    if (isUpgraded || method === undefined) return fetch(url, init);
    return Response.json({ error: { code: "invalid_request", message: "Unknown field: method." } }, { status: 400 });
  });
  for (const remaining of [1, 0]) assert.equal((await visit("GET")).agent.limit.remaining, remaining);
  assert.deepEqual(methods, ["GET", undefined, undefined]);
  isUpgraded = true;
  await advance(60);
  assert.equal((await visit("GET")).agent.limit, undefined);
});

test("another 400 does not make the gate leave the method out", async (t) => {
  const { relay, visit } = await setUp(t);
  relay.fault = answering(400, { error: { code: "invalid_request", message: "min_trust is too high" } });
  assert.equal((await visit("GET")).status, 503);
  relay.fault = undefined;
  assert.equal((await visit("GET")).agent.limit, undefined);
});
