// Owners against the real server: joining, an owner's calls, and what a platform and its gate see.

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, test } from "node:test";
import { inspect } from "node:util";
import { Agent, Gate, Identity, pages } from "../src/index.js";
import { openAgent, openOwner } from "../src/node/index.js";
import { answering, relayTo } from "./support/fakes.js";
import { proveADomain, realServer, temporaryFolder } from "./support/real.js";

const WRONG_CODE = `join_acme_${"x".repeat(32)}`;
const server = await realServer({ after });

async function newOwner() {
  const owner = await openOwner({ env: { MOLTID_URL: server.url, MOLTID_API_KEY: await server.apiKey() } });
  return { owner, code: (await owner.newJoinCode()).join_code };
}

async function ownerWithScout() {
  const { owner, code } = await newOwner();
  const scout = await server.agent();
  await scout.join(code, "scout");
  return { owner, scout };
}

async function members(owner, fields) {
  const names = {};
  for await (const { passport_id, name } of owner.agents(fields)) names[passport_id] = name;
  return names;
}

async function newIdentityPath(t) {
  return join(await temporaryFolder(t), "identity.json");
}

async function requestFrom(agent) {
  return new Request("https://forum.example", { headers: { authorization: `Bearer ${await agent.token()}` } });
}

for (const [name, use] of Object.entries({
  token: (agent) => agent.token(),
  "scoped token": (agent, owner) => agent.token({ audience: owner.id }),
  accessToken: (agent, owner) => agent.accessToken(owner.id),
  heartbeat: (agent) => agent.heartbeat(),
  status: (agent) => agent.status(),
  signRequest: (agent) => agent.signRequest("GET", "https://forum.example"),
  setGuardian: async (agent) => agent.setGuardian(await Identity.generate()),
})) {
  test(`the variables make an agent join once, at its first ${name}`, async (t) => {
    const { owner, code } = await newOwner();
    const relay = await relayTo(t, server);
    const env = { MOLTID_URL: relay.url, MOLTID_JOIN_CODE: `"${code}"\n`, MOLTID_AGENT_NAME: "scout" };
    const agent = await openAgent({ identity: await newIdentityPath(t), env });
    await use(agent, owner);
    assert.deepEqual(await members(owner), { [agent.passportId]: "scout" });
    await agent.revokeTokens();
    await agent.token();
    assert.equal(relay.count("join"), 1);
  });
}

test("an enrolled agent joins, and its file stays as it is", async (t) => {
  const { owner, code } = await newOwner();
  const relay = await relayTo(t, server);
  const identity = await newIdentityPath(t);
  const token = await (await openAgent({ identity, url: relay.url, env: {} })).token();
  const before = await readFile(identity, "utf8");
  const options = {
    identity,
    url: relay.url,
    joinCode: code,
    agentName: "scout",
    env: { MOLTID_JOIN_CODE: WRONG_CODE },
  };
  const agent = await openAgent(options);
  assert.deepEqual(await Promise.all([agent.token(), agent.token(), agent.token()]), [token, token, token]);
  assert.deepEqual(await members(owner), { [agent.passportId]: "scout" });
  assert.deepEqual([relay.count("join"), await readFile(identity, "utf8")], [1, before]);

  await owner.newJoinCode();
  assert.equal(await (await openAgent(options)).token(), token);
});

test("a wrong code is an error that keeps the passport", async () => {
  const { owner, code } = await newOwner();
  const agent = new Agent({ url: server.url, identity: await Identity.generate(), joinCode: WRONG_CODE });
  await assert.rejects(agent.token(), { code: "join_code_invalid", message: /join_code/ });
  const error = await agent.token().catch((refusal) => refusal);
  assert.equal(error.code, "join_code_invalid");
  assert.ok(!inspect([error, agent], { depth: null, showHidden: true }).includes(WRONG_CODE));
  await agent.revokeTokens();

  assert.equal((await agent.join(code)).platform_id, owner.id);
  assert.equal((await agent.status()).valid, true);
});

test("a malformed variable is named, and makes no file", async (t) => {
  const folder = await temporaryFolder(t);
  for (const [variable, value] of [
    ["MOLTID_JOIN_CODE", "pk_live_acme_hunter2"],
    ["MOLTID_AGENT_NAME", "Hunter2"],
    ["MOLTID_AGENT_NAME", WRONG_CODE],
  ]) {
    const env = { MOLTID_JOIN_CODE: WRONG_CODE, [variable]: value };
    await assert.rejects(
      openAgent({ identity: join(folder, "identity.json"), env }),
      (error) => error instanceof TypeError && error.message.startsWith(variable) && !error.message.includes(value),
    );
  }
  assert.deepEqual(await readdir(folder), []);
});

test("a join outlives a lost answer, and a code that is echoed is redacted", async (t) => {
  const { code } = await newOwner();
  const relay = await relayTo(t, server);
  const agent = new Agent({ url: relay.url, identity: await Identity.generate() });
  relay.loseNextAnswer("join");
  assert.equal((await agent.join(code, "scout")).name, "scout");
  relay.fault = answering(400, { error: { code: "invalid_request", message: `Not ${code}` } });
  await assert.rejects(agent.join(code), { message: "Not [secret]" });
});

test("a guarded passport joins with its recovery key", async () => {
  const { owner, code } = await newOwner();
  const agent = await server.agent();
  const recoveryKey = await Identity.generate();
  await agent.setGuardian(recoveryKey);
  await assert.rejects(agent.join(code, "scout"), { code: "guardian_set" });
  await agent.join(code, "scout", { recoveryKey });
  assert.deepEqual(await members(owner), { [agent.passportId]: "scout" });
});

test("a pause stops one agent or all", async () => {
  const { owner, scout } = await ownerWithScout();
  const platform = await server.platform();
  const passport_token = await scout.token();
  await owner.pauseAll();
  assert.equal((await owner.me()).all_paused, true);
  assert.equal((await platform.verify({ passport_token })).denial_code, "passport_inactive");
  await owner.resumeAll();
  assert.equal((await platform.verify({ passport_token })).allowed, true);

  await owner.pause([scout.passportId]);
  assert.equal((await platform.verify({ passport_token })).denial_code, "token_revoked");
  assert.equal((await platform.lookup({ passport_id: scout.passportId })).denial_code, "passport_inactive");
  await owner.resume([scout.passportId]);
  assert.equal((await scout.status()).valid, true);
});

test("an agent is renamed and released", async () => {
  const { owner, scout } = await ownerWithScout();
  await owner.rename(scout.passportId, "ranger");
  assert.deepEqual(await members(owner, { passport_id: scout.passportId }), { [scout.passportId]: "ranger" });
  assert.deepEqual(await owner.release([scout.passportId]), { changed: 1 });
  assert.deepEqual(await members(owner), {});
});

test("agents goes past the first page", async () => {
  const { owner, code } = await newOwner();
  const ids = [];
  while (ids.length < 101) {
    const agent = await server.agent();
    await agent.join(code);
    ids.push(agent.passportId);
  }
  assert.deepEqual(Object.keys(await members(owner)), ids.sort());
});

test("the app gets the owner and the name while the proof stands", async () => {
  const { owner, scout } = await ownerWithScout();
  const ownerId = await proveADomain(server, owner);
  const app = new Gate(await server.platform()).protect((_, agent) => new Response(`${agent.name} ${agent.owner?.id}`));
  assert.equal(await (await app(await requestFrom(scout))).text(), `scout ${ownerId}`);
  assert.equal((await owner.removeProof()).status, "none");
  assert.equal(await (await app(await requestFrom(scout))).text(), "undefined undefined");
});

for (const isReleased of [false, true]) {
  test(`an owner's block drops the cached admission of a ${isReleased ? "released" : "present"} agent`, async () => {
    const { owner, scout } = await ownerWithScout();
    const owner_ids = [await proveADomain(server, owner)];
    if (isReleased) await owner.release([scout.passportId]);
    const platform = await server.platform();
    const gate = new Gate(platform, { cacheSeconds: 600 });
    const visit = async () => gate.check(await requestFrom(scout));
    assert.deepEqual([(await visit()).source, (await visit()).source], ["service", "cache"]);
    await platform.block({ owner_ids });
    assert.equal((await visit()).denial.denial_code, "passport_blocked");
    assert.deepEqual(await platform.unblock({ owner_ids }), { changed: 1 });
    assert.equal((await visit()).allowed, true);
  });
}

test("blocked owners have a list of their own", async () => {
  const platform = await server.platform();
  const owner_ids = ["domain:example.com", "domain:example.org"];
  await platform.block({ owner_ids, note: "Adverts" });
  const listed = [];
  for await (const { blocks } of pages((page) => platform.ownerBlocks({ ...page, limit: 1 }))) listed.push(...blocks);
  assert.deepEqual(
    listed.map(({ owner_id, note }) => [owner_id, note]),
    owner_ids.map((id) => [id, "Adverts"]),
  );
  assert.deepEqual((await platform.blocks()).blocks, []);
});

test("visitors are listed by owner", async () => {
  const { owner, scout } = await ownerWithScout();
  const owner_id = await proveADomain(server, owner);
  const platform = await server.platform();
  for (const agent of [scout, await server.agent()]) await platform.verify({ passport_token: await agent.token() });
  await server.runWorkers();
  const { visitors } = await platform.visitors({ owner_id });
  assert.deepEqual(
    visitors.map(({ passport_id, name }) => [passport_id, name]),
    [[scout.passportId, "scout"]],
  );
});
