// `verifyWebhook`, on the shared vectors, on each kind of headers, and on real deliveries.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Owner, Platform, verifyWebhook } from "../../src/index.js";
import { API_KEY, answering, listen, recording } from "../support/fakes.js";
import { readRepositoryJson, realServer } from "../support/real.js";

const vectors = await readRepositoryJson("tests/vectors/webhooks.json");
const [GOOD] = vectors.accepted;

function verify(t, { secret, headers, body, now }) {
  t.mock.timers.reset();
  t.mock.timers.enable({ apis: ["Date"], now: now * 1000 });
  return verifyWebhook(secret, headers, body);
}

for (const vector of vectors.accepted) {
  test(`accepted, as text or bytes: ${vector.name}`, async (t) => {
    const event = await verify(t, vector);
    assert.deepEqual([event.type, Date.parse(event.timestamp)], [vector.type, vector.milliseconds]);
    // A small Buffer is a view into a larger one.
    const bytes = Buffer.from(vector.body);
    for (const body of [bytes, new Uint8Array(bytes).buffer]) {
      assert.deepEqual(await verify(t, { ...vector, body }), JSON.parse(vector.body));
    }
  });
}

for (const vector of vectors.refused) {
  test(`refused: ${vector.name}`, (t) =>
    assert.rejects(verify(t, vector), { name: "WebhookError", reason: vector.reason }));
}

for (const { name, secret } of [...vectors.bad_secrets, { name: "an unset variable" }]) {
  test(`a bad secret is not quoted: ${name}`, (t) =>
    assert.rejects(
      verify(t, { ...GOOD, secret }),
      new TypeError("secret must be whsec_ and 24 to 64 bytes in base64"),
    ));
}

test("headers are read as each framework gives them", async (t) => {
  const pairs = Object.entries(GOOD.headers).map(([name, value]) => [name.toUpperCase(), value]);
  const lists = Object.fromEntries(pairs.map(([name, value]) => [name, [value]]));
  for (const headers of [pairs, new Headers(pairs), new Map(pairs), Object.fromEntries(pairs), lists]) {
    assert.equal((await verify(t, { ...GOOD, headers })).id, "evt_1");
  }
});

test("a missing header is named", async (t) => {
  for (const name of Object.keys(GOOD.headers)) {
    for (const value of [undefined, "", " "]) {
      const headers = { ...GOOD.headers, [name]: value };
      const refusal = { reason: "headers", message: `the request has no ${name} header` };
      await assert.rejects(verify(t, { ...GOOD, headers }), refusal);
    }
  }
});

test("a parsed or unread body gets advice", async (t) => {
  for (const body of [JSON.parse(GOOD.body), undefined]) {
    await assert.rejects(verify(t, { ...GOOD, body }), { name: "TypeError", message: /raw bytes.*express\.raw/ });
  }
});

test("text in place of the headers is named", (t) =>
  assert.rejects(verify(t, { ...GOOD, headers: GOOD.body }), { name: "TypeError", message: /^headers must be/ }));

for (const Account of [Platform, Owner]) {
  test(`a real delivery is the event in the feed, for ${Account.name}`, async (t) => {
    const server = await realServer(t);
    const receiver = await recording(t, answering(204));
    const connection = { url: server.url, apiKey: await server.apiKey() };
    const account = new Account(connection);
    const { secret } = await account.webhook({ url: receiver.url, types: ["key.created"] });
    await server.runWorkers();
    await new Platform(connection).createKey({ name: "proxy", role: "gate" });
    await server.runWorkers();

    const events = await Promise.all(receiver.seen.map(({ headers, body }) => verifyWebhook(secret, headers, body)));
    assert.deepEqual(
      events.map(({ type }) => type),
      ["webhook.test", "key.created"],
    );
    assert.deepEqual(events[1], (await account.events()).events.at(-1));
    const shown = await account.webhook();
    assert.deepEqual([shown.status, shown.last_delivery.status, shown.secret], ["active", 204, undefined]);
  });
}

test("a secret that is echoed is redacted", async (t) => {
  const url = await listen(t, answering(400, { error: { code: "invalid_request", message: `Not ${GOOD.secret}` } }));
  await assert.rejects(new Platform({ url, apiKey: API_KEY }).webhook({ url: GOOD.secret }), {
    message: /Not \[secret\]/,
  });
});
