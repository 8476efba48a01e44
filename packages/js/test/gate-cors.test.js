// What a browser needs of the gate: a preflight that passes, and a refusal that it may read.

import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer } from "node:http2";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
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
    const app = t.mock.fn(String);
    const send = await open(t, new Gate(platform), app);
    assert.equal((await send(PREFLIGHT)).status, 200);
    assert.deepEqual(
      app.mock.calls.map((call) => call.arguments),
      [[undefined]],
    );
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

const CORS = { "access-control-allow-origin": ASKING.origin, allow: "GET, POST", vary: "Origin" };
const ANSWER = { ...CORS, "content-type": "text/secret", etag: "secret", "set-cookie": "secret=1" };
const NODES_OWN_HEADERS = ["connection", "content-length", "date", "keep-alive", ":status"];
const appHeaders = (entries) => Object.fromEntries([...entries].filter(([name]) => !NODES_OWN_HEADERS.includes(name)));

/** Handlers that ignore the method, each with another way to write an answer. */
const NODE_HANDLERS = {
  "an object of headers": (res) => res.writeHead(201, ANSWER).end("secret"),
  "a flat list of headers": (res) => res.writeHead(201, Object.entries(ANSWER).flat()).end("secret"),
  "a stream": (res) => pipeline(Readable.from(["sec", "ret"]), res.writeHead(201, ANSWER)),
  "implicit headers, hints and trailers": (res) => {
    res.writeEarlyHints({ link: "</secret.css>; rel=preload" });
    res.statusCode = 201;
    for (const [name, value] of Object.entries({ ...ANSWER, "content-length": 6 })) res.setHeader(name, value);
    res.addTrailers({ digest: "secret" });
    res.write("sec", () => res.end("ret"));
  },
};

for (const [way, handler] of Object.entries(NODE_HANDLERS)) {
  const admit = new Gate(platform).middleware();
  const app = (req, res) => admit(req, res, () => handler(res));

  test(`a preflight that is answered with ${way} gets only the status and the CORS headers`, async (t) => {
    const response = await fetch(await listen(t, app), PREFLIGHT);
    assert.deepEqual([response.status, appHeaders(response.headers), await response.text()], [201, CORS, ""]);
  });

  test(`so does one in HTTP/2 that is answered with ${way}`, async (t) => {
    const server = createServer(app).listen(0, "127.0.0.1");
    await once(server, "listening");
    const client = connect(`http://127.0.0.1:${server.address().port}`);
    t.after(() => {
      client.destroy();
      server.close();
    });
    const request = client.request({ ":method": "OPTIONS", ...ASKING }, { endStream: true });
    const onMoreHeaders = t.mock.fn();
    request.on("headers", onMoreHeaders).on("trailers", onMoreHeaders);
    const [headers] = await once(request, "response");
    assert.deepEqual([headers[":status"], appHeaders(Object.entries(headers)), await text(request)], [201, CORS, ""]);
    assert.equal(onMoreHeaders.mock.callCount(), 0);
  });
}

test("middleware sends no reason phrase of the app's, nor the headers that it set before it threw", async (t) => {
  const admit = new Gate(platform, { onWarning() {} }).middleware();
  const url = await listen(t, (req, res) =>
    admit(req, res, () => {
      res.statusMessage = "secret";
      res.setHeader("etag", "secret");
      if (req.url === "/throws") throw new Error("no agent");
      res.end();
    }),
  );
  assert.equal((await fetch(url, PREFLIGHT)).statusText, "OK");
  const refusal = await fetch(`${url}/throws`, PREFLIGHT);
  assert.deepEqual([refusal.statusText, refusal.headers.get("etag")], ["Unauthorized", null]);
  assert.equal((await refusal.json()).data.denial_code, "token_invalid");
});

test("middleware gives the app a preflight with no query string, even one that Express has parsed", async (t) => {
  const admit = new Gate(platform).middleware();
  let seen;
  const url = await listen(t, (req, res) => {
    Object.assign(req, { originalUrl: `/api${req.url}`, query: { id: "7" } });
    admit(req, res, () => {
      seen = [req.url, req.originalUrl, req.query];
      res.end();
    });
  });
  await fetch(`${url}/posts?id=7`, PREFLIGHT);
  assert.deepEqual(seen, ["/posts", "/api/posts", {}]);
});

test("protect gives the app a preflight with no query string, and keeps only the status and CORS headers", async () => {
  class FrameworkRequest extends Request {}
  let seen;
  const handler = new Gate(platform).protect((request) => {
    seen = [request.constructor, request.url, request.method, request.headers.get("origin")];
    return new Response("secret", { status: 201, statusText: "secret", headers: ANSWER });
  });
  const response = await handler(new FrameworkRequest("https://forum.example/posts?id=7", PREFLIGHT));
  assert.deepEqual(seen, [FrameworkRequest, "https://forum.example/posts", "OPTIONS", ASKING.origin]);
  assert.deepEqual([response.status, response.statusText, response.body], [201, "", null]);
  assert.deepEqual(Object.fromEntries(response.headers), CORS);
});
