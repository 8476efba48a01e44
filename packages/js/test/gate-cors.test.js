// What a browser needs of the gate: a preflight that passes, and a refusal that it may read.

import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer } from "node:http2";
import { test } from "node:test";
import { Gate, Platform } from "../src/index.js";
import { API_KEY, deadUrl, listen } from "./support/fakes.js";

const ASKING = { origin: "https://console.example", "access-control-request-method": "POST" };
const PREFLIGHT = { method: "OPTIONS", headers: ASKING };
const platform = new Platform({ url: await deadUrl(), apiKey: API_KEY });

/** Each way to put a gate in front of `app`, a function from the agent to text. It gives a `fetch` with no URL. */
const DOORS = {
  async middleware(t, gate, app) {
    const admit = gate.middleware();
    const url = await listen(t, (req, res) => admit(req, res, async () => res.end(app(req.moltid))));
    return (init) => fetch(url, init);
  },
  async protect(_t, gate, app) {
    const handler = gate.protect(async (_request, agent) => new Response(app(agent)));
    return (init) => handler(new Request("https://forum.example/", init));
  },
};

for (const [name, open] of Object.entries(DOORS)) {
  test(`${name} passes a preflight with no agent, unless it is told not to`, async (t) => {
    const send = await open(t, new Gate(platform), String);
    assert.equal(await (await send(PREFLIGHT)).text(), "undefined");
    const strict = await open(t, new Gate(platform, { allowPreflights: false }), String);
    assert.equal((await strict(PREFLIGHT)).status, 401);
  });

  test(`${name} checks what only looks like a preflight`, async (t) => {
    const send = await open(t, new Gate(platform), String);
    for (const init of [
      { method: "GET", headers: ASKING },
      { method: "OPTIONS", headers: { origin: ASKING.origin } },
      { method: "OPTIONS", headers: { "access-control-request-method": "POST" } },
      { ...PREFLIGHT, body: "hi" },
      { ...PREFLIGHT, body: new Blob(["hi"]).stream(), duplex: "half" },
    ]) {
      assert.equal((await send(init)).status, 401, JSON.stringify(init));
    }
  });

  test(`${name} refuses a preflight at which the app throws, and warns once`, async (t) => {
    const onWarning = t.mock.fn();
    const send = await open(t, new Gate(platform, { onWarning }), (agent) => agent.passport_id);
    assert.deepEqual([(await send(PREFLIGHT)).status, (await send(PREFLIGHT)).status], [401, 401]);
    assert.equal(onWarning.mock.callCount(), 1);
    assert.match(onWarning.mock.calls[0].arguments[0], /CORS preflight.*allowPreflights.*passport_id/);
  });

  test(`a web page may read a refusal from ${name}`, async (t) => {
    const send = await open(t, new Gate(platform, { onError() {} }), String);
    for (const [headers, status] of [
      [{}, 401],
      [{ authorization: "Bearer a.b.c" }, 503],
    ]) {
      const response = await send({ headers });
      assert.equal(response.status, status);
      assert.equal(response.headers.get("access-control-allow-origin"), "*");
      assert.equal(
        response.headers.get("access-control-expose-headers"),
        "WWW-Authenticate, X-MoltID-Denial-Code, Retry-After",
      );
    }
  });
}

test("a preflight passes though its framework gives it an empty stream", async (t) => {
  const send = await DOORS.protect(t, new Gate(platform), String);
  const body = new ReadableStream({ start: (stream) => stream.close() });
  assert.equal((await send({ ...PREFLIGHT, body, duplex: "half" })).status, 200);
});

test("in HTTP/2, a body with no length makes it no preflight", async (t) => {
  const admit = new Gate(platform).middleware();
  const app = createServer((req, res) => admit(req, res, () => res.end())).listen(0, "127.0.0.1");
  await once(app, "listening");
  const client = connect(`http://127.0.0.1:${app.address().port}`);
  t.after(() => {
    client.destroy();
    app.close();
  });
  const headers = { ":method": "OPTIONS", ...ASKING };
  const [bare] = await once(client.request(headers, { endStream: true }), "response");
  const [withBody] = await once(client.request(headers).end("hi"), "response");
  assert.deepEqual([bare[":status"], withBody[":status"]], [200, 401]);
});

test("check admits no preflight, so its admission always has an agent", async () => {
  assert.equal((await new Gate(platform).check(new Request("https://forum.example/", PREFLIGHT))).status, 401);
});
