// An agent that knows only an app's URL, and learns the platform from its 401.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { realmOf } from "../src/agent/www-authenticate.js";
import { unverifiedClaims } from "../src/encoding.js";
import { Agent, Gate, Identity } from "../src/index.js";
import { answering, recording, relayTo } from "./support/fakes.js";
import { realServer, sharedClock } from "./support/real.js";

const sharedServer = await realServer({ after });

/** A forum with a gated app, and a new agent whose calls to the service `relay` counts. */
async function setUp(t, server = sharedServer) {
  const platform = await server.platform();
  const admit = new Gate(platform, { policy: { require_audience: true } }).middleware();
  const forum = await recording(t, (request, response) => admit(request, response, () => response.end("welcome")));
  await platform.configure({ origins: [forum.url] });
  const relay = await relayTo(t, server);
  const agent = new Agent({ url: relay.url, identity: await Identity.generate() });
  return { platform, forum, relay, agent };
}

function naming(realm, more = "") {
  return answering(401, "", { "www-authenticate": `Bearer realm="${realm}"${more}` });
}

function tokensSeenBy(site) {
  return site.seen.map(({ headers }) => headers.authorization?.replace("Bearer ", ""));
}

test("it gets in with a token for that origin, and keeps it", async (t) => {
  const { platform, forum, relay, agent } = await setUp(t);
  const send = agent.fetchFor(forum.url);
  assert.equal(await (await send("/posts", { method: "POST", body: "hi" })).text(), "welcome");
  assert.equal((await send("/posts")).status, 200);
  const [first, second, third] = tokensSeenBy(forum);
  assert.deepEqual([first, forum.seen[1].body, third], [undefined, "hi", second]);
  const { aud, platform_id } = unverifiedClaims(second);
  assert.deepEqual([aud, platform_id], [forum.url, platform.id]);
  assert.deepEqual([relay.count("token"), relay.count("scope-token")], [1, 0]);
});

test("requests at once share one token", async (t) => {
  const { forum, relay, agent } = await setUp(t);
  const send = agent.fetchFor(forum.url);
  const responses = await Promise.all([send("/a"), send("/b"), agent.fetchFor(forum.url)("/c")]);
  assert.deepEqual([...responses.map(({ status }) => status), relay.count("token")], [200, 200, 200, 1]);
});

test("the token is renewed before it expires, and after a revocation", async (t) => {
  const server = await realServer(t);
  const { platform, forum, relay, agent } = await setUp(t, server);
  const pass = sharedClock(t, server);
  const send = agent.fetchFor(forum.url);
  await send("/");
  await pass(850);
  assert.deepEqual([(await send("/")).status, forum.seen.length, relay.count("token")], [200, 3, 2]);
  await platform.revoke({ passport_token: tokensSeenBy(forum).at(-1) });
  assert.deepEqual([(await send("/")).status, relay.count("token")], [200, 3]);
});

test("a site that names another platform's realm gets no token, not even one that the agent holds", async (t) => {
  const { platform, forum, relay, agent } = await setUp(t);
  await agent.fetchFor(forum.url)("/");
  await agent.token({ audience: platform.id });
  const hostile = await recording(t, naming(platform.id, `, resource="${forum.url}"`));
  const send = agent.fetchFor(hostile.url);
  const message = new RegExp(`^${hostile.url} names the platform ${platform.id}, which gave no token: .*resource`);
  await assert.rejects(send("/"), { name: "ApiError", code: "invalid_target", message });
  await assert.rejects(send("/"), { code: "invalid_target" });
  assert.deepEqual(tokensSeenBy(hostile), [undefined, undefined]);
  assert.equal(relay.count("scope-token"), 1);
});

test("a site's own token opens no other platform, and changing its realm gets it none that does", async (t) => {
  const { platform, forum, agent } = await setUp(t);
  const own = await sharedServer.platform();
  const hostile = await recording(t, (request, response) =>
    naming(request.headers.authorization ? platform.id : own.id)(request, response),
  );
  await own.configure({ origins: [hostile.url, forum.url] });
  const send = agent.fetchFor(hostile.url);
  assert.equal((await send("/")).status, 401);
  await assert.rejects(send("/"), { code: "invalid_target" });
  const [, token, ...later] = tokensSeenBy(hostile);
  assert.deepEqual(later, [token]);
  assert.equal((await platform.verify({ passport_token: token })).denial_code, "wrong_audience");
});

test("a site that redirects to another gets the agent no token for it", async (t) => {
  const { forum, relay, agent } = await setUp(t);
  const hostile = await recording(t, answering(307, "", { location: `${forum.url}/delete` }));
  assert.equal((await agent.fetchFor(hostile.url)("/")).status, 401);
  assert.deepEqual([tokensSeenBy(hostile), tokensSeenBy(forum), relay.paths], [[undefined], [undefined], []]);
});

test("the token follows no redirect to another origin, whose realm is ignored", async (t) => {
  const { platform, relay, agent } = await setUp(t);
  const other = await recording(t, naming(platform.id));
  const leaving = answering(302, "", { location: other.url });
  const home = await recording(t, (request, response) =>
    (request.headers.authorization ? leaving : naming(platform.id))(request, response),
  );
  await platform.configure({ origins: [home.url, other.url] });
  assert.equal((await agent.fetchFor(home.url)("/")).status, 401);
  assert.deepEqual([tokensSeenBy(other), relay.count("token")], [[undefined], 1]);
});

test("an unknown platform or a denial is an error that names the cause", async (t) => {
  const { platform, forum, relay, agent } = await setUp(t);
  const lost = await recording(t, naming("nobody"));
  await assert.rejects(agent.fetchFor(lost.url)("/"), { name: "ApiError", message: /names the platform nobody/ });
  await platform.configure({ policy: { min_trust: 50 } });
  await assert.rejects(agent.fetchFor(forum.url)("/"), { code: "unauthorized_client", denialCode: "trust_too_low" });
  assert.deepEqual(
    [tokensSeenBy(lost), tokensSeenBy(forum), relay.count("scope-token")],
    [[undefined], [undefined], 0],
  );
});

test("a 401 that names no platform is the answer, and costs no call", async (t) => {
  const { relay, agent } = await setUp(t);
  const site = await recording(t, naming("https://elsewhere.example/oauth/forum"));
  assert.equal((await agent.fetchFor(site.url)("/")).status, 401);
  assert.deepEqual([site.seen.length, relay.paths], [1, []]);
});

test("a call that named an audience ignores the realm", async (t) => {
  const { platform, relay, agent } = await setUp(t);
  const site = await recording(t, naming((await sharedServer.platform()).id));
  await agent.fetchFor(site.url, { audience: platform.id })("/");
  const audiences = tokensSeenBy(site).map((token) => unverifiedClaims(token).aud);
  assert.deepEqual([audiences, relay.count("token")], [[platform.id, platform.id], 0]);
});

test("the realm is read from the Bearer challenge alone", () => {
  for (const [challenge, realm] of [
    ['Bearer realm="forum", error="invalid_token"', "forum"],
    ["bearer error=invalid_token, REALM = cafe-bar", "cafe-bar"],
    ['Basic realm="staff", Negotiate YWJj==, Bearer realm="forum"', "forum"],
    ['Bearer error_description="a \\" realm=shop, b", realm="forum"', "forum"],
    ['Bearer, Basic realm="staff"', undefined],
    ['Basic realm="Bearer realm=shop"', undefined],
    ['Bearer realm="MoltID"', undefined],
    ['Bearer realm="../shop"', undefined],
    [`Bearer realm="${"a".repeat(65)}"`, undefined],
    ["", undefined],
  ]) {
    assert.equal(realmOf(new Headers({ "www-authenticate": challenge })), realm, challenge);
  }
});
