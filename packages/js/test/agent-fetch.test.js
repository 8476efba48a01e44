// The agent's `fetch`, and where its credential goes.

import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { after, test } from "node:test";
import { Agent, Gate, Identity } from "../src/index.js";
import { answering, listen, recording, relayTo } from "./support/fakes.js";
import { realServer } from "./support/real.js";

const server = await realServer({ after });
const platform = await server.platform();
const agent = await server.agent();
const SIGNATURE_HEADERS = ["signature-agent", "signature-input", "signature"];

function credentialHeaders({ headers }) {
  return ["authorization", "cookie", ...SIGNATURE_HEADERS].filter((name) => name in headers);
}

/** Redirects `/<status>?<location>`, and answers anything else. */
function redirecting(request, response) {
  const [, status, location] = /^\/(3\d\d)\?(.*)/.exec(request.url) ?? [];
  if (status) response.writeHead(Number(status), { location });
  response.end("arrived");
}

/** A gated app that redirects as `redirecting` does, and otherwise gives the request's body back. */
async function gatedApp(t) {
  const admit = new Gate(platform).middleware();
  const url = await listen(t, (request, response) =>
    admit(request, response, async () => {
      if (request.url.startsWith("/3")) redirecting(request, response);
      else response.end(await text(request));
    }),
  );
  await platform.configure({ origins: [url] });
  return url;
}

for (const [kind, options, sent] of [
  ["a token", { audience: platform.id }, ["authorization"]],
  ["a signature", { sign: true }, SIGNATURE_HEADERS],
]) {
  test(`${kind} goes to its own origin, and not to another port or host name`, async (t) => {
    const home = await recording(t, redirecting);
    const other = await recording(t, redirecting);
    const send = agent.fetchFor(home.url, options);
    await send("/posts");
    await send(other.url);
    await send(other.url.replace("http:", ""));
    await send(home.url.replace("127.0.0.1", "localhost"));
    assert.deepEqual(home.seen.map(credentialHeaders), [sent, []]);
    assert.deepEqual(other.seen.map(credentialHeaders), [[], []]);
  });

  test(`${kind} does not follow a redirect away, nor come back with one`, async (t) => {
    const home = await recording(t, redirecting);
    const other = await recording(t, redirecting);
    const send = agent.fetchFor(home.url, options);
    const response = await send(`/307?${other.url}/307?${home.url}/delete`, { headers: { cookie: "a=1" } });
    assert.deepEqual([response.url, response.redirected], [`${home.url}/delete`, true]);
    assert.deepEqual(other.seen.map(credentialHeaders), [[]]);
    assert.deepEqual(credentialHeaders(home.seen[1]), []);
  });

  test(`${kind} is good after a redirect within its origin`, async (t) => {
    const send = agent.fetchFor(await gatedApp(t), options);
    assert.equal(await (await send("/308?/posts", { method: "POST", body: "hi" })).text(), "hi");
    assert.equal((await send("/303?/posts", { method: "POST", body: "hi" })).status, 200);
  });
}

test("a redirect keeps or drops the method and the body as fetch does", async (t) => {
  const { url, seen } = await recording(t, redirecting);
  const send = agent.fetchFor(url, { audience: platform.id });
  const last = () => [seen.at(-1).method, seen.at(-1).body, seen.at(-1).headers["content-type"]];
  for (const status of [301, 302, 303, 307, 308]) {
    for (const method of ["POST", "PUT"]) {
      await fetch(`${url}/${status}?/end`, { method, body: "hi" });
      const expected = last();
      await send(new Request(`${url}/${status}?/end`, { method, body: "hi" }));
      assert.deepEqual(last(), expected, `${method} and ${status}`);
    }
  }
});

test("the redirect option holds, and a loop or another scheme is an error", async (t) => {
  const send = agent.fetchFor(await listen(t, redirecting), { sign: true });
  assert.equal((await send("/302?/end", { redirect: "manual" })).status, 302);
  await assert.rejects(send("/302?/end", { redirect: "error" }), /redirect is "error"/);
  await assert.rejects(send("/302?data:,hello"), /redirected away from HTTP/);
  const looping = agent.fetchFor(await listen(t, answering(302, "", { location: "/" })), { sign: true });
  await assert.rejects(looping("/"), /more than 20 times/);
});

test("after a revocation the request is sent again, body and all", async (t) => {
  const visitor = await server.agent();
  const send = visitor.fetchFor(await gatedApp(t), { audience: platform.id });
  for (const revoked of [{ audience: platform.id }, {}]) {
    await send("/");
    await platform.revoke({ passport_token: await visitor.token(revoked) });
    const response = await send("/", { method: "POST", body: new Blob(["hi"]).stream(), duplex: "half" });
    assert.deepEqual([response.status, await response.text()], [200, "hi"]);
  }
});

test("a platform that always says 401 gets two tries, and cannot force a solve", async (t) => {
  const relay = await relayTo(t, server);
  const visitor = new Agent({ url: relay.url, identity: await Identity.generate() });
  const { url, seen } = await recording(t, answering(401, "", { "x-moltid-denial-code": "token_revoked" }));
  assert.equal((await visitor.fetchFor(url, { audience: platform.id })("/")).status, 401);
  assert.deepEqual([seen.length, relay.count("solve")], [2, 1]);
});

test("a denial that no new token would fix is not tried again", async (t) => {
  for (const [status, code] of [
    [403, "passport_flagged"],
    [401, "signature_required"],
  ]) {
    const { url, seen } = await recording(t, answering(status, "", { "x-moltid-denial-code": code }));
    assert.equal((await agent.fetchFor(url, { audience: platform.id })("/")).status, status);
    assert.equal(seen.length, 1);
  }
});

test("an agent that has never solved enrols before it signs", async (t) => {
  const newcomer = new Agent({ url: server.url, identity: await Identity.generate() });
  assert.equal((await newcomer.fetchFor(await gatedApp(t), { sign: true })("/")).status, 200);
});

test("it wraps a fetch that is given, and passes an abort on", async (t) => {
  const stopper = new AbortController();
  const wrapped = t.mock.fn(fetch);
  const send = agent.fetchFor(await listen(t, () => stopper.abort()), { sign: true, fetch: wrapped });
  await assert.rejects(send("/", { signal: stopper.signal }), { name: "AbortError" });
  assert.equal(wrapped.mock.callCount(), 1);
});

test("a mistake in the options is named", () => {
  const origin = "https://forum.example";
  assert.throws(() => agent.fetchFor(origin, { audience: undefined }), /audience must be a platform's id/);
  assert.throws(() => agent.fetchFor(origin, { sign: "yes" }), /sign must be true or false/);
  assert.throws(() => agent.fetchFor(origin, { audience: "forum", sign: true }), /not both/);
  assert.throws(() => agent.fetchFor(`${origin}/api`, { sign: true }), /origin must be a scheme, a host and a port/);
});
