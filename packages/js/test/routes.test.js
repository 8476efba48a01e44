// Every route has a call, and every call works against the real server.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { platformRoutes, serviceRoutes } from "../src/generated/routes.js";
import { Agent, Identity, Platform, pages, Service } from "../src/index.js";
import { readRepositoryJson, realServer, tellBot } from "./support/real.js";

/** Only Telegram and browsers ask for these. */
const NOT_FOR_CLIENTS = /^\/(v1\/telegram\/webhook|dashboard|reference|assets\/.*)?$/;
const ROUTES = [...Object.values(platformRoutes), ...Object.values(serviceRoutes)];

const openApi = await readRepositoryJson("functions/assets/openapi.json");
const server = await realServer({ after });
const succeeded = new Set();
const connection = { url: server.url, fetch: notingSuccesses };
const service = new Service(connection);

async function notingSuccesses(url, init) {
  const response = await fetch(url, init);
  const route = ROUTES.find(({ path }) =>
    new RegExp(`^${path.replace(/\{\w+\}/, "[^/]+")}$`).test(new URL(url).pathname),
  );
  if (response.status === route.status) succeeded.add(route.path);
  return response;
}

async function newPlatform(name) {
  return new Platform({ ...connection, apiKey: await server.apiKey(name) });
}

async function newAgent() {
  const agent = new Agent({ ...connection, identity: await Identity.generate() });
  await agent.token();
  return agent;
}

async function codeMailedTo(address) {
  const mail = (await server.mail()).findLast(({ to }) => to === address);
  return /\d{6,}/.exec(mail.text)[0];
}

test("no route of the OpenAPI file is missing from the package, and none is made up", () => {
  const published = Object.entries(openApi.paths)
    .filter(([path]) => !NOT_FOR_CLIENTS.test(path))
    .flatMap(([path, methods]) => Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`));
  assert.deepEqual(ROUTES.map(({ method, path }) => `${method} ${path}`).sort(), published.sort());
  for (const name of Object.keys(platformRoutes)) assert.equal(typeof Platform.prototype[name], "function", name);
  for (const name of Object.keys(serviceRoutes)) assert.equal(typeof Service.prototype[name], "function", name);
});

test("a platform registers by mail, and is handed to another mailbox", async () => {
  const sent = await service.requestOtp({ name: "Café Bar", contact_email: "old@example.com" });
  assert.deepEqual(sent, { platform_id: "cafe-bar", email_hint: "o***@example.com" });
  const { api_key } = await service.verifyOtp({ platform_id: "cafe-bar", otp: await codeMailedTo("old@example.com") });
  const platform = new Platform({ ...connection, apiKey: api_key });
  assert.equal(platform.id, "cafe-bar");

  await platform.changeContact({ contact_email: "new@example.org" });
  const codes = { old_code: await codeMailedTo("old@example.com"), new_code: await codeMailedTo("new@example.org") };
  assert.equal((await platform.confirmContact(codes)).email_hint, "n***@example.org");
});

test("a platform changes its settings and is listed", async () => {
  const platform = await newPlatform("Listed");
  assert.equal((await platform.me()).listing, false);
  const listing = { description: "A forum", url: "https://forum.example/" };
  const settings = await platform.configure({ policy: { min_trust: 2 }, origins: ["https://forum.example"], listing });
  assert.equal(settings.policy.min_trust, 2);
  assert.deepEqual(settings.origins, ["https://forum.example"]);
  assert.deepEqual(settings.listing, listing);
  assert.deepEqual(await platform.preview(), { checked: 0, changes: [], next_cursor: null });
  assert.equal((await platform.configure({ token_algorithm: "RS256" })).token_algorithm, "RS256");
  assert.deepEqual(
    (await platform.directory()).platforms.map(({ name }) => name),
    ["Listed"],
  );
});

test("a change to settings that are no longer the latest is refused", async () => {
  const platform = await newPlatform();
  const { settings_version: read } = await platform.me();
  const { settings_version: written } = await platform.configure({ policy: { min_trust: 2 }, if_version: read });
  assert.ok(written > read);
  await assert.rejects(platform.configure({ policy: {}, if_version: read }), { code: "settings_changed", status: 409 });
  assert.deepEqual((await platform.me()).policy, { min_trust: 2 });
});

test("a platform manages its keys, and goes on with a rotated one", async () => {
  const platform = await newPlatform();
  const { api_key } = await platform.createKey({ name: "proxy", role: "gate" });
  const proxy = new Platform({ ...connection, apiKey: api_key });
  assert.equal((await proxy.me()).role, "gate");
  await assert.rejects(proxy.blocks(), { name: "ApiError", code: "key_not_allowed", status: 403, temporary: false });

  await platform.rotateKey();
  assert.deepEqual(await platform.deleteKey({ name: "proxy" }), { deleted: true });
  await assert.rejects(proxy.me(), { code: "invalid_api_key", status: 401, requestId: /./ });
});

test("each door admits a token, and denies it once it is revoked", async () => {
  const platform = await newPlatform();
  const agent = await newAgent();
  const passport_token = await agent.token({ audience: platform.id });
  assert.equal((await platform.verify({ passport_token })).passport_id, agent.passportId);
  assert.equal((await platform.forwardAuth({ passport_token })).allowed, true);
  assert.equal((await platform.introspect({ token: passport_token })).active, true);

  assert.equal((await platform.revoke({ passport_token, reason: "leaked" })).reason, "leaked");
  assert.equal((await platform.verify({ passport_token })).denial_code, "token_revoked");
  assert.equal((await platform.forwardAuth({ passport_token })).denial_code, "token_revoked");
  assert.equal((await platform.introspect({ token: passport_token })).denial_code, "token_revoked");
  const short = await platform.lookup({ passport_id: agent.passportId, min_trust: 2 });
  assert.equal(short.standing.trust_score, 1.01);
});

test("a flag is read, appealed, upheld and lifted", async () => {
  const platform = await newPlatform();
  const agent = await newAgent();
  const passport_id = agent.passportId;
  assert.equal((await platform.attest({ passport_id, rating: -1, public_reason: "Adverts" })).abuse_flags, 1);
  const [own] = (await platform.attestations()).attestations;
  assert.deepEqual([own.rating, own.public_reason], [-1, "Adverts"]);
  assert.equal((await platform.flags({ passport_id })).flags[0].public_reason, "Adverts");
  assert.equal((await agent.status()).denial_code, "passport_flagged");
  assert.equal((await agent.heartbeat()).abuse_flags, 1);

  assert.deepEqual(await agent.appeal(platform.id, "The bug is fixed."), { status: "open" });
  const [appeal] = (await platform.appeals()).appeals;
  assert.deepEqual([appeal.text, appeal.public_reason], ["The bug is fixed.", "Adverts"]);
  assert.deepEqual(await platform.answerAppeal({ passport_id, uphold: true, answer: "No." }), { status: "upheld" });
  assert.deepEqual((await agent.flags())[0].appeal, { status: "upheld", answer: "No." });
  await platform.attest({ passport_id, rating: 0 });
  assert.deepEqual(await agent.flags(), []);
});

test("pages gives a list that is longer than a page", async () => {
  const platform = await newPlatform();
  const ids = Array.from({ length: 101 }, (_, n) => n.toString(16).padStart(64, "0"));
  for (let start = 0; start < ids.length; start += 50)
    await platform.block({ passport_ids: ids.slice(start, start + 50) });
  const listed = [];
  for await (const { blocks } of pages((page) => platform.blocks(page))) listed.push(...blocks);
  assert.deepEqual(
    listed.map(({ passport_id }) => passport_id),
    ids,
  );
});

test("a platform sees who came since a time, and blocks them with a note", async () => {
  const platform = await newPlatform();
  const agent = await newAgent();
  const passport_id = agent.passportId;
  await platform.verify({ passport_token: await agent.token(), min_trust: 2 });
  await server.runWorkers();
  const { hours } = await platform.activity({ hours: 2 });
  assert.deepEqual({ ...hours[0].denied, ...hours[1].denied }, { trust_too_low: 1 });

  async function visitorsSince(since) {
    const ids = [];
    for await (const { visitors } of pages((page) => platform.visitors({ ...page, since })))
      ids.push(...visitors.map((visitor) => visitor.passport_id));
    return ids;
  }
  assert.deepEqual(await visitorsSince(hours[0].start), [passport_id]);
  assert.deepEqual(await visitorsSince(new Date(hours[0].start)), [passport_id]);
  assert.deepEqual(await visitorsSince(new Date(Date.now() + 3_600_000)), []);
  await assert.rejects(visitorsSince(new Date("yesterday")), new TypeError("since must be a valid Date"));

  await platform.block({ passport_ids: ["0".repeat(64)] });
  await platform.block({ passport_ids: [passport_id], note: "A wave" });
  assert.equal((await platform.blocks({ passport_id })).blocks[0].note, "A wave");
});

test("a denial count must be a number", async () => {
  const hour = { start: "2027-01-15T08:00:00Z", allowed: 0, denied: { too_young: "2" }, new_visitors: 0 };
  const fetch = async () => Response.json({ data: { hours: [hour] } });
  const platform = new Platform({ url: server.url, apiKey: await server.apiKey(), fetch });
  await assert.rejects(platform.activity(), { name: "UnexpectedAnswerError", message: /denied is not a whole number/ });
});

test("an agent beats, links its owner, changes its key and revokes its tokens", async () => {
  const agent = await newAgent();
  assert.equal((await agent.heartbeat()).trust_score, 1.11);
  const { code } = await agent.linkTelegram("@the_owner");
  assert.equal((await agent.linkStatus()).status, "pending");
  await tellBot(server, { id: 7, username: "the_owner" }, code);
  assert.equal((await agent.waitForLink()).telegram_handle, "the_owner");
  assert.deepEqual(await agent.setGuardian({ telegram: "the_owner" }), { guardian: "telegram" });

  const newKey = await Identity.generate();
  await agent.rotateKey({ newKey });
  assert.equal((await service.agentJwks({ passport_id: agent.passportId })).keys[0].kid, newKey.thumbprint);
  const passport_token = await agent.token();
  await agent.revokeTokens();
  assert.equal((await service.verifyToken({ passport_token })).denial_code, "token_revoked");
  assert.equal((await agent.status()).guardian, "telegram");
});

test("a platform's issuer gives an access token, or says why not", async () => {
  const platform = await newPlatform();
  const agent = await newAgent();
  const platform_id = platform.id;
  await platform.configure({ origins: ["https://mcp.example"] });
  assert.equal((await service.issuerMetadata({ platform_id })).issuer, `${server.url}/oauth/${platform_id}`);
  assert.equal((await service.authorize({ platform_id })).error, "unsupported_response_type");
  const { access_token } = await agent.accessToken(platform_id, { resource: "https://mcp.example/mcp" });
  assert.equal((await platform.introspect({ token: access_token })).aud, "https://mcp.example/mcp");

  await platform.configure({ policy: { min_trust: 50 } });
  await assert.rejects(agent.accessToken(platform_id), { code: "unauthorized_client", denialCode: "trust_too_low" });
});

test("an account lets an agent join, lists it and releases it", async () => {
  const platform = await newPlatform();
  const agent = await newAgent();
  assert.equal((await platform.prove({ domain: "example.com" })).status, "pending");
  assert.equal((await agent.join((await platform.joinCode()).join_code)).platform_id, platform.id);
  assert.equal((await platform.agents()).agents[0].passport_id, agent.passportId);
  assert.deepEqual(await platform.update({ passport_ids: [agent.passportId], release: true }), { changed: 1 });
});

test("a platform reads its events, and has no webhook", async () => {
  const platform = await newPlatform();
  await platform.createKey({ name: "proxy", role: "gate" });
  await server.runWorkers();
  assert.deepEqual((await platform.events()).events[0].data, { key: "default", name: "proxy" });
  assert.deepEqual(await platform.webhook(), { status: "none" });
});

test("the service gives its documents", async () => {
  await newAgent();
  assert.deepEqual(await service.health(), { status: "ok" });
  assert.equal((await service.jwks()).keys[0].crv, "Ed25519");
  assert.equal((await service.rsaJwks()).keys[0].kty, "RSA");
  assert.equal((await service.openApi()).openapi, openApi.openapi);
  assert.ok((await service.skill()).includes(server.url));
});

test("the tests above took every route to a success", () => {
  assert.deepEqual([...succeeded].sort(), ROUTES.map(({ path }) => path).sort());
});

test("a stranger's flag is refused with the offer of a block, unless it has the token", async (t) => {
  const strict = await realServer(t, { MOLTID_FLAGS_NEED_VISIT: "true" });
  const stranger = await strict.platform();
  const agent = await strict.agent();
  const flag = { passport_id: agent.passportId, rating: -1 };
  await assert.rejects(stranger.attest(flag), { code: "not_a_visitor", status: 409, message: /use block/ });
  const flagged = await stranger.attest({ ...flag, passport_token: await agent.token() });
  assert.equal(flagged.abuse_flags, 1);
});
