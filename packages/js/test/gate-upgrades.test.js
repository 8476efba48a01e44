// The middleware in a server's `upgrade` event, where it has a socket and no response.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { Gate, Platform } from "../src/index.js";
import { ADMISSION, API_KEY, answering, listen, PASSPORT_ID } from "./support/fakes.js";

const TOKEN = "Authorization: Bearer a.b.c";

/** An app whose gate asks `service`. `upgrade` sends a request, and gives both ends of its connection. */
async function setUp(t, service) {
  const platform = new Platform({ url: await listen(t, service), apiKey: API_KEY });
  const admit = new Gate(platform, { onError() {} }).middleware();
  const accept = t.mock.fn((request, socket) => socket.end(`Hello, ${request.moltid.passport_id}`));
  const app = createServer().listen(0, "127.0.0.1");
  await once(app, "listening");
  t.after(() => app.close());

  async function upgrade(method, ...headers) {
    const client = connect({ host: "127.0.0.1", port: app.address().port, allowHalfOpen: true });
    t.after(() => client.destroy());
    const lines = [`${method} /chat HTTP/1.1`, "Host: app", "Connection: Upgrade", "Upgrade: websocket", ...headers];
    client.write(`${lines.join("\r\n")}\r\n\r\n`);
    const [request, socket] = await once(app, "upgrade");
    // `once` would listen for errors too, and so hide one that the gate misses.
    const isClosed = new Promise((resolve) => socket.on("close", resolve));
    return { client, isClosed, isDecided: admit(request, socket, () => accept(request, socket)) };
  }
  return { upgrade, accept };
}

test("an admitted agent's upgrade reaches the app", async (t) => {
  const { upgrade } = await setUp(t, answering(200, { data: ADMISSION }));
  const { client } = await upgrade("GET", TOKEN);
  assert.equal(await text(client), `Hello, ${PASSPORT_ID}`);
});

const FLAGGED = { allowed: false, denial_code: "passport_flagged", denial_reason: "Flagged by café" };
const LIMITED = { allowed: false, denial_code: "limit_reached", denial_reason: "Wait", retry_in: 90 };
for (const [status, service, headers, expectedHeader] of [
  ["401 Unauthorized", answering(200, { data: ADMISSION }), [], 'www-authenticate: Bearer realm="forum"'],
  ["403 Forbidden", answering(200, { data: FLAGGED }), [TOKEN], "x-moltid-denial-code: passport_flagged"],
  ["429 Too Many Requests", answering(200, { data: LIMITED }), [TOKEN], "retry-after: 90"],
  ["503 Service Unavailable", answering(500), [TOKEN], "retry-after: 1"],
]) {
  test(`a refused upgrade gets a whole ${status}, and is closed though the client stays`, async (t) => {
    const { upgrade, accept } = await setUp(t, service);
    const { client, isClosed } = await upgrade("GET", ...headers);
    await isClosed;
    const [head, body] = (await text(client)).split("\r\n\r\n");
    const lines = head.split("\r\n");
    assert.equal(lines[0], `HTTP/1.1 ${status}`);
    for (const line of [expectedHeader, `content-length: ${Buffer.byteLength(body)}`, "connection: close"]) {
      assert.ok(lines.includes(line), line);
    }
    assert.match(body, /^\{"(data|error)":.*\}$/);
    assert.equal(accept.mock.callCount(), 0);
  });
}

test("a connection that is reset while the gate decides ends nothing else, and reaches no app", async (t) => {
  let visit;
  const { upgrade, accept } = await setUp(t, async (request, response) => {
    visit.client.resetAndDestroy();
    await visit.isClosed;
    answering(200, { data: ADMISSION })(request, response);
  });
  visit = await upgrade("GET", TOKEN);
  await visit.isDecided;
  assert.equal(accept.mock.callCount(), 0);
});

test("an upgrade cannot pass as a CORS preflight", async (t) => {
  const { upgrade } = await setUp(t, answering(200, { data: ADMISSION }));
  const { client } = await upgrade("OPTIONS", "Origin: https://a.example", "Access-Control-Request-Method: GET");
  assert.match(await text(client), /^HTTP\/1.1 401 /);
});
