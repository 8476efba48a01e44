// The gate with its defaults: it asks about every request, and fails closed.

import assert from "node:assert/strict";
import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { after, test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Gate, Platform } from "../src/index.js";
import {
  ADMISSION,
  API_KEY,
  answering,
  deadUrl,
  hangingUp,
  listen,
  neverAnswering,
  recording,
} from "./support/fakes.js";
import { realServer } from "./support/real.js";

const ORIGIN = "https://forum.example";
const server = await realServer({ after });

/** A platform at `ORIGIN`. Requests for it are only objects, and are never sent. */
async function forum() {
  const platform = await server.platform();
  await platform.configure({ origins: [ORIGIN] });
  return platform;
}

function withToken(token) {
  return new Request(`${ORIGIN}/posts`, { headers: { authorization: `Bearer ${token}` } });
}

async function gatedApp(t, gate) {
  const admit = gate.middleware();
  return listen(t, (request, response) => admit(request, response, () => response.end(request.moltid.passport_id)));
}

async function denialCode(gate, request) {
  return (await gate.check(request)).denial?.denial_code;
}

test("middleware admits a token and a signature, and says who came", async (t) => {
  const platform = await server.platform();
  const agent = await server.agent();
  const url = await gatedApp(t, new Gate(platform, { policy: { require_audience: true } }));
  await platform.configure({ origins: [url] });
  for (const credential of [{ audience: platform.id }, { sign: true }]) {
    const response = await agent.fetchFor(url, credential)("/a%20b/c?page=2", { method: "POST", body: "hi" });
    assert.equal(await response.text(), agent.passportId);
  }
});

test("protect passes on the agent, the runtime's arguments and an unread body", async () => {
  const agent = await server.agent({ trust_score: 42 });
  const handler = new Gate(await forum()).protect(async (request, admitted, env) =>
    Response.json([await request.text(), admitted.trust_score, env]),
  );
  const headers = await agent.signRequest("POST", `${ORIGIN}/posts`);
  const response = await handler(new Request(`${ORIGIN}/posts`, { method: "POST", headers, body: "hi" }), "env");
  assert.deepEqual(await response.json(), ["hi", 42, "env"]);
});

test("a refusal is the same as forward auth's, and the handler never runs", async (t) => {
  const apiKey = await server.apiKey();
  const platform = new Platform({ url: server.url, apiKey });
  const handler = t.mock.fn();
  const gated = new Gate(platform).protect(handler);
  const flagged = await server.agent({ flagged: true });
  for (const [token, status] of [
    ["junk", 401],
    [await flagged.token(), 403],
  ]) {
    const ours = await gated(withToken(token));
    const headers = { "x-moltid-key": apiKey, authorization: `Bearer ${token}` };
    const proxys = await fetch(`${server.url}/v1/forward-auth/${platform.id}`, { headers });
    assert.equal(ours.status, status);
    assert.deepEqual(await ours.json(), await proxys.json());
    for (const name of [
      "www-authenticate",
      "x-moltid-denial-code",
      "cache-control",
      "access-control-allow-origin",
      "access-control-expose-headers",
    ]) {
      assert.equal(ours.headers.get(name), proxys.headers.get(name));
    }
  }
  assert.equal(handler.mock.callCount(), 0);
});

test("a request with no credential is told where to enrol, and costs no call", async (t) => {
  const { url, seen } = await recording(t, answering(200, { data: ADMISSION }));
  const app = await gatedApp(t, new Gate(new Platform({ url, apiKey: API_KEY })));
  for (const headers of [{}, { authorization: "Basic YTpi" }, { authorization: "Bearer" }]) {
    const response = await fetch(app, { headers });
    assert.equal(response.status, 401);
    assert.equal(response.headers.get("www-authenticate"), 'Bearer realm="forum"');
    assert.equal((await response.json()).data.enrol, `${url}/skill.md`);
  }
  assert.deepEqual(seen, []);
});

test("the gate's policy holds", async () => {
  const platform = await forum();
  const agent = await server.agent({ trust_score: 5, age_days: 3 });
  const request = withToken(await agent.token());
  for (const [policy, code] of [
    [{ min_trust: 5, min_age_days: 3 }, undefined],
    [{ min_trust: 6 }, "trust_too_low"],
    [{ min_age_days: 4 }, "too_young"],
    [{ min_positive_ratings: 1 }, "too_few_ratings"],
    [{ require_linked: ["telegram"] }, "link_required"],
    [{ require_audience: true }, "wrong_audience"],
    [{ require_signature: true }, "signature_required"],
  ]) {
    const verdict = await new Gate(platform, { policy }).check(request);
    assert.deepEqual([verdict.allowed, verdict.denial?.denial_code], [code === undefined, code]);
  }
});

test("a signature is good only for its own method, path and origin", async () => {
  const gate = new Gate(await forum());
  const agent = await server.agent();
  const headers = await agent.signRequest("GET", `${ORIGIN}/posts`);
  assert.equal((await gate.check(new Request(`${ORIGIN}/posts`, { headers }))).allowed, true);
  assert.equal(await denialCode(gate, new Request(`${ORIGIN}/admin`, { headers })), "signature_invalid");
  assert.equal(await denialCode(gate, new Request(`${ORIGIN}/posts`, { headers, method: "PUT" })), "signature_invalid");
  const forShop = await agent.signRequest("GET", "https://shop.example/");
  assert.equal(await denialCode(gate, new Request("https://shop.example/", { headers: forShop })), "wrong_audience");
});

test("behind a proxy and below a mount point, a signature is checked for what the agent asked", async () => {
  const agent = await server.agent();
  const signed = new Headers(await agent.signRequest("GET", `${ORIGIN}/api/posts`));
  const headers = { ...Object.fromEntries(signed), host: "127.0.0.1:3000" };
  const request = { method: "GET", url: "/posts", originalUrl: "/api/posts", headers };
  const platform = await forum();
  assert.equal((await new Gate(platform, { origin: ORIGIN }).check(request)).allowed, true);
  assert.equal(await denialCode(new Gate(platform), request), "signature_invalid");
});

test("a Host header that holds a path is refused", async (t) => {
  const app = await gatedApp(t, new Gate(await forum()));
  const signed = await (await server.agent()).signRequest("GET", `${ORIGIN}/posts`);
  const request = httpRequest(`${app}/admin`, { headers: { ...signed, host: "forum.example/posts?" } });
  const [response] = await once(request.end(), "response");
  assert.deepEqual([response.statusCode, response.headers["x-moltid-denial-code"]], [401, "signature_invalid"]);
});

test("a signature does not pass for a path that goes on after a #", async () => {
  const gate = new Gate(await forum(), { origin: ORIGIN });
  const headers = Object.fromEntries(new Headers(await (await server.agent()).signRequest("GET", `${ORIGIN}/posts`)));
  const url = "/posts#/../admin";
  assert.equal(await denialCode(gate, { url, headers }), "signature_invalid");
  assert.equal(await denialCode(gate, new Request(ORIGIN + url, { headers })), "signature_invalid");
});

test("a passport's faulty signature outranks a token, and another scheme's does not", async () => {
  const gate = new Gate(await forum());
  const agent = await server.agent();
  const authorization = `Bearer ${await agent.token()}`;
  const faulty = await agent.signRequest("GET", `${ORIGIN}/elsewhere`);
  const foreign = { ...faulty, "Signature-Agent": 'sig1="https://crawler.example"' };
  assert.equal(
    await denialCode(gate, new Request(ORIGIN, { headers: { ...faulty, authorization } })),
    "signature_invalid",
  );
  assert.equal((await gate.check(new Request(ORIGIN, { headers: { ...foreign, authorization } }))).allowed, true);
});

test("a malformed credential is the visitor's fault, and is no 503", async () => {
  const gate = new Gate(await forum(), { origin: ORIGIN });
  const signed = Object.fromEntries(new Headers(await (await server.agent()).signRequest("GET", ORIGIN)));
  for (const request of [
    { headers: { authorization: `Bearer ${"x".repeat(70_000)}` } },
    { headers: { authorization: 'Bearer "é\\' } },
    { url: "/", headers: { "signature-agent": "" } },
    { url: "/", headers: { ...signed, "signature-input": "(" } },
    { url: "/", headers: { ...signed, signature: "x".repeat(9000) } },
    { url: "/", headers: { ...signed, signature: "x".repeat(70_000) } },
    { url: "/x", method: "M-SEARCH", headers: signed },
    { url: "*", method: "OPTIONS", headers: signed },
    ...["/é", "/%zz", '/"<{|}>', "//x", "/x#y", "/\\", `/${"x".repeat(15_000)}`].map((url) => ({
      url,
      headers: signed,
    })),
  ]) {
    assert.equal((await gate.check(request)).status, 401, JSON.stringify(request).slice(0, 100));
  }
});

test("the service sees a signature's headers, and no cookie", async (t) => {
  const { url, seen } = await recording(t, answering(200, { data: ADMISSION }));
  const signed = { "signature-agent": "a", "signature-input": 'sig1=("@path" "date")', signature: "c", date: "today" };
  const gate = new Gate(new Platform({ url, apiKey: API_KEY }));
  await gate.check(new Request(ORIGIN, { headers: { ...signed, cookie: "session=1" } }));
  assert.deepEqual(JSON.parse(seen[0].body).signed_request.headers, signed);
});

for (const [name, handler, errorName] of [
  ["is dead", undefined, "ConnectionError"],
  ["is slow", neverAnswering, "ConnectionError"],
  ["hangs up", hangingUp, "ConnectionError"],
  ["is failing", answering(500, { data: ADMISSION }), "ApiError"],
  ["refuses the key", answering(401, { error: { code: "invalid_api_key", message: "No." } }), "ApiError"],
  ["is a web page", answering(200, "<h1>allowed</h1>"), "UnexpectedAnswerError"],
  ["says allowed as a number", answering(200, { data: { ...ADMISSION, allowed: 1 } }), "UnexpectedAnswerError"],
  [
    "admits to another platform",
    answering(200, { data: { ...ADMISSION, platform_id: "shop" } }),
    "UnexpectedAnswerError",
  ],
]) {
  test(`no one gets in when the service ${name}`, async (t) => {
    const url = handler ? await listen(t, handler) : await deadUrl();
    const errors = [];
    const options = {
      timeoutMs: handler === neverAnswering ? 50 : 10_000,
      onError: (error) => errors.push(error.name),
    };
    const app = await gatedApp(t, new Gate(new Platform({ url, apiKey: API_KEY }), options));
    const response = await fetch(app, { headers: { authorization: "Bearer a.b.c" } });
    assert.deepEqual([response.status, response.headers.get("retry-after")], [503, "1"]);
    assert.equal((await response.json()).error.code, "unavailable");
    assert.deepEqual(errors, [errorName]);
  });
}

test("no one gets in when the service admits another passport than the token's", async (t) => {
  const url = await listen(t, answering(200, { data: ADMISSION }));
  const gate = new Gate(new Platform({ url, apiKey: API_KEY }), { onError() {} });
  const verdict = await gate.check(withToken(await (await server.agent()).token()));
  assert.deepEqual([verdict.status, verdict.error?.name], [503, "UnexpectedAnswerError"]);
});

test("a denial code from a later release is a 403", async (t) => {
  const denial = { allowed: false, denial_code: "too_loud", denial_reason: "Quieter, please.", decibels: 90 };
  const url = await listen(t, answering(200, { data: denial }));
  const verdict = await new Gate(new Platform({ url, apiKey: API_KEY })).check(withToken("a.b.c"));
  assert.deepEqual([verdict.status, JSON.parse(verdict.body).data], [403, denial]);
});

test("a logger that throws changes no decision", async (t) => {
  const logged = t.mock.method(console, "error", () => {});
  const onError = () => Promise.reject(new Error("the disk is full"));
  const gate = new Gate(new Platform({ url: await deadUrl(), apiKey: API_KEY }), { onError });
  assert.equal((await gate.check(withToken("a.b.c"))).status, 503);
  assert.match(logged.mock.calls[0].arguments[0], /onError or onWarning failed/);
});

test("a warning reaches the platform once, and never the agent", async () => {
  const warnings = [];
  const policy = { trusted_platforms: ["no-such-platform"], min_trust: 99 };
  const gate = new Gate(await forum(), { policy, onWarning: (warning) => warnings.push(warning) });
  const request = withToken(await (await server.agent()).token());
  await gate.check(request);
  const { data } = JSON.parse((await gate.check(request)).body);
  assert.deepEqual([data.denial_code, data.warnings], ["trust_too_low", undefined]);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /no-such-platform/);
});

test("a mistake in the options stops the gate from being made", () => {
  const platform = new Platform({ url: server.url, apiKey: API_KEY });
  for (const [options, message] of [
    [{ min_trust: 5 }, /^min_trust is not an option/],
    [{ policy: { minTrust: 5 } }, /^policy.minTrust is not an option; they are min_trust, /],
    [{ policy: { min_trust: undefined } }, /^policy.min_trust has no value/],
    [{ policy: { min_trust: Number.NaN } }, /^policy.min_trust is not a number/],
    [{ policy: { require_audience: "" } }, /^policy.require_audience is not true or false/],
    [{ allowPreflights: "no" }, /^allowPreflights must be true or false/],
    [{ cacheSeconds: -1 }, /^cacheSeconds must be a number from 0/],
    [{ origin: `${ORIGIN}/api` }, /^origin must be a scheme, a host and a port/],
  ]) {
    assert.throws(() => new Gate(platform, options), { name: "TypeError", message });
  }
  assert.throws(() => new Gate(Promise.resolve(platform)), /platform must be a Platform/);
});

test("onDenial gets the code and the passport, and nothing that the caller wrote", async () => {
  const logged = [];
  const gate = new Gate(await forum(), { policy: { min_trust: 10 }, onDenial: (denial) => logged.push(denial) });
  const weak = await server.agent();
  const strong = await server.agent({ trust_score: 10 });
  for (const token of [await strong.token(), await weak.token(), "forged"]) await gate.check(withToken(token));
  assert.deepEqual(logged, [
    { denial_code: "trust_too_low", passport_id: weak.passportId },
    { denial_code: "token_invalid" },
  ]);
});

test("an onDenial that throws or rejects changes no decision", async (t) => {
  const printed = t.mock.method(console, "error", () => {});
  const platform = await forum();
  const fail = () => {
    throw new Error("the disk is full");
  };
  for (const onDenial of [fail, async () => fail()]) {
    assert.equal((await new Gate(platform, { onDenial }).check(withToken("forged"))).status, 401);
  }
  await nextTurn();
  assert.equal(printed.mock.callCount(), 2);
});
