// Calls to a server that is dead, slow, busy or lying.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { Agent, Identity, Platform, pages, Service } from "../src/index.js";
import {
  ADMISSION,
  API_KEY,
  answering,
  deadUrl,
  hangingUp,
  listen,
  mockTimers,
  neverAnswering,
  recording,
  scriptedFetch,
} from "./support/fakes.js";

const TOKEN = { passport_token: "eyJhbGciOiJFZERTQSJ9.eyJzdWIiOiJ4In0.c2lnbmF0dXJl" };
const BUSY = { error: { code: "unavailable", message: "Try again." } };

function platformAt(url, options) {
  return new Platform({ url, apiKey: API_KEY, longestWaitMs: 0, ...options });
}

test("a dead server is unreachable, so even a call that changes something is tried again", async (t) => {
  const counted = t.mock.fn(fetch);
  const platform = platformAt(await deadUrl(), { fetch: counted });
  await assert.rejects(platform.rotateKey(), { name: "ConnectionError", reason: "unreachable", temporary: true });
  assert.equal(counted.mock.callCount(), 3);
});

test("a time-out covers the headers and the body", async (t) => {
  const stallingInBody = (_request, response) => response.writeHead(200).write('{"data":');
  for (const handler of [neverAnswering, stallingInBody]) {
    const platform = platformAt(await listen(t, handler), { timeoutMs: 50, attempts: 1 });
    await assert.rejects(platform.verify(TOKEN), { name: "ConnectionError", reason: "timeout", message: /in 50 ms/ });
  }
});

test("an abort ends a call with the caller's own reason, and it is not tried again", async (t) => {
  const stopper = new AbortController();
  const reason = new Error("enough");
  const { url, seen } = await recording(t, () => stopper.abort(reason));
  await assert.rejects(platformAt(url).verify(TOKEN, { signal: stopper.signal }), reason);
  assert.equal(seen.length, 1);
});

for (const [name, handler, safeTries, unsafeTries, error] of [
  ["a lost answer", hangingUp, 3, 1, { name: "ConnectionError", reason: "lost" }],
  ["a 503", answering(503, BUSY), 3, 1, { name: "ApiError", code: "unavailable", temporary: true }],
  ["a gateway's 502", answering(502, "<h1>Bad gateway</h1>"), 3, 1, { code: "unavailable", status: 502 }],
  ["a gateway's 429", answering(429, { message: "Too Many Requests" }), 3, 3, { code: "rate_limited" }],
  ["a long Retry-After", answering(429, "", { "retry-after": "3600" }), 1, 1, { retryAfter: 3600 }],
  ["a 400", answering(400, { error: { code: "new_code", message: "No." } }), 1, 1, { code: "new_code" }],
  ["a 501", answering(501, { error: { code: "upgrade_needed", message: "No." } }), 1, 1, { temporary: false }],
]) {
  test(`after ${name}, a safe call has had ${safeTries} tries and an unsafe one ${unsafeTries}`, async (t) => {
    const { url, seen } = await recording(t, handler);
    await assert.rejects(platformAt(url).me(), error);
    assert.equal(seen.length, safeTries);
    await assert.rejects(platformAt(url).rotateKey(), error);
    assert.equal(seen.length, safeTries + unsafeTries);
  });
}

test("a retry waits for Retry-After", async (t) => {
  const pass = mockTimers(t);
  const busy = Response.json(BUSY, { status: 503, headers: { "retry-after": "2" } });
  const fetch = scriptedFetch(t, [busy, Response.json({ data: ADMISSION })]);
  const deciding = platformAt("http://127.0.0.1:8787", { fetch, longestWaitMs: 5000 }).verify(TOKEN);
  await pass(1999);
  assert.equal(fetch.mock.callCount(), 1);
  await pass(201);
  assert.deepEqual(await deciding, ADMISSION);
});

for (const [name, handler, message] of [
  ["a web page", answering(200, "<h1>Log in to this network</h1>"), /the body is not an object/],
  ["no envelope", answering(200, ADMISSION), /data is not an object/],
  ["allowed as text", answering(200, { data: { ...ADMISSION, allowed: "false" } }), /data.allowed is not true or/],
  ["an admission of no one", answering(200, { data: { allowed: true } }), /data.passport_id is not a passport id/],
  ["a score as text", answering(200, { data: { ...ADMISSION, trust_score: "9" } }), /trust_score is not a number/],
  ["an admission with a 403", answering(403, { data: ADMISSION }), /the status is not this route's/],
  ["a huge body", answering(200, { data: ADMISSION, filler: "x".repeat(3_000_000) }), /over 2 MiB/],
]) {
  test(`${name} is an unexpected answer`, async (t) => {
    const platform = platformAt(await listen(t, handler));
    await assert.rejects(platform.verify(TOKEN), { name: "UnexpectedAnswerError", message, temporary: false });
  });
}

test("forward auth's 403 is no admission, whatever its body says", async (t) => {
  const url = await listen(t, answering(403, { data: ADMISSION }, { "x-moltid-denial-code": "passport_flagged" }));
  await assert.rejects(platformAt(url).forwardAuth(TOKEN), { message: /data.allowed is not false/ });
});

test("a redirect is not followed, so the API key goes nowhere else", async (t) => {
  const elsewhere = await recording(t, answering(200, { data: ADMISSION }));
  const url = await listen(t, answering(307, "", { location: elsewhere.url }));
  await assert.rejects(platformAt(url).verify(TOKEN), { name: "UnexpectedAnswerError", message: /redirect/ });
  assert.deepEqual(elsewhere.seen, []);
});

test("a field from a later release is kept", async (t) => {
  const url = await listen(t, answering(200, { data: { ...ADMISSION, novelty: 1 } }));
  assert.equal((await platformAt(url).verify(TOKEN)).novelty, 1);
});

test("an enum value from a later release is kept", async (t) => {
  const created = { name: "audit", role: "auditor", api_key: API_KEY };
  const platform = platformAt(await listen(t, answering(201, { data: created })));
  assert.deepEqual(await platform.createKey({ name: "audit", role: "gate" }), created);
});

test("a key set may have a key of another type, and an Ed25519 key is still checked", async (t) => {
  const ed25519 = { kty: "OKP", crv: "Ed25519", alg: "EdDSA", use: "sig", kid: "one", x: "AQAB" };
  const keys = [{ kty: "RSA", kid: "two", n: "AQAB", e: "AQAB" }, ed25519];
  assert.deepEqual(await new Service({ url: await listen(t, answering(200, { keys })) }).jwks(), { keys });
  const damaged = new Service({ url: await listen(t, answering(200, { keys: [{ ...ed25519, x: 1 }] })) });
  await assert.rejects(damaged.jwks(), { name: "UnexpectedAnswerError", message: /keys\[0\].x is not text/ });
});

test("a released service may leave out a field that was added since", async (t) => {
  const beat = { trust_score: 1.11, credited: true, next_credit_in: 3300 };
  const service = new Service({ url: await listen(t, answering(200, { data: beat })) });
  assert.deepEqual(await service.heartbeat(TOKEN), beat);
});

test("a list that leads back to itself ends", async (t) => {
  const platform = platformAt(await listen(t, answering(200, { data: { blocks: [], next_cursor: "again" } })));
  const list = pages((page) => platform.blocks(page));
  await list.next();
  await list.next();
  await assert.rejects(list.next(), { name: "UnexpectedAnswerError", message: /next_cursor twice/ });
});

test("an error that quotes the request shows no key and no token", async (t) => {
  const message = `Refused ${API_KEY} with ${TOKEN.passport_token}`;
  const url = await listen(t, answering(400, { error: { code: "echo", message } }));
  await assert.rejects(platformAt(url).verify(TOKEN), { message: "Refused [secret] with [secret]" });
});

test("logging an object shows no key", async () => {
  const url = "http://127.0.0.1:8787";
  const identity = await Identity.generate();
  const objects = [platformAt(url), identity, new Agent({ url, identity })];
  assert.equal(inspect(objects, { depth: null }), "[ Platform {}, Identity {}, Agent {} ]");
  assert.equal(JSON.stringify(objects), "[{},{},{}]");
});

test("a pasted URL and key are tidied", async (t) => {
  const { url, seen } = await recording(t, answering(200, { data: ADMISSION }));
  await platformAt(` "${url}/v1/" `, { apiKey: `"Bearer ${API_KEY}"\r\n` }).verify(TOKEN);
  assert.equal(seen[0].path, "/v1/platform/verify");
  assert.equal(seen[0].headers.authorization, `Bearer ${API_KEY}`);
});

test("a bad argument is named, and nothing is sent", async (t) => {
  const { url, seen } = await recording(t, answering(200, { data: ADMISSION }));
  assert.throws(() => platformAt("id.example.com"), /^TypeError: url must be a whole http or https URL/);
  assert.throws(() => platformAt(undefined), /^TypeError: url must be/);
  assert.throws(() => platformAt(url, { apiKey: undefined }), /^TypeError: apiKey must be/);
  assert.throws(() => platformAt(url, { timeout: 5 }), /^TypeError: timeout is not an option/);
  assert.throws(() => platformAt(url, { attempts: 0 }), /^TypeError: attempts must be a number from 1/);
  await assert.rejects(platformAt(url).verify({ ...TOKEN, min_trust: Number.NaN }), /min_trust must be a finite/);
  await assert.rejects(platformAt(url).verify(TOKEN.passport_token), /fields for \/v1\/platform\/verify must be an/);
  await assert.rejects(platformAt(url).forwardAuth({ passport_token: "a\nb" }), /passport_token must be ASCII/);
  await assert.rejects(new Service({ url }).agentJwks({ passport_id: "../x" }), /passport_id must be letters/);
  assert.deepEqual(seen, []);
});

test("a configure with if_version is not sent again after a lost answer", async (t) => {
  const { url, seen } = await recording(t, hangingUp);
  const platform = new Platform({ url, apiKey: API_KEY });
  await assert.rejects(platform.configure({ policy: {}, if_version: 3 }), { name: "ConnectionError", reason: "lost" });
  assert.equal(seen.length, 1);
});
