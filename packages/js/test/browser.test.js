// The source as it is, with no build step and none of Node, in Chromium.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { json } from "node:stream/consumers";
import { after, test } from "node:test";
import { relayTo } from "./support/fakes.js";
import { readRepositoryJson, realServer, start, temporaryFolder } from "./support/real.js";

const profile = await temporaryFolder({ after });
const [DELIVERY] = (await readRepositoryJson("tests/vectors/webhooks.json")).accepted;

/** Runs in the page. */
async function enrolAndVisit(apiKey, delivery) {
  const { Agent, Gate, Identity, Platform, verifyWebhook } = await import(`${location.origin}/src/index.js`);
  const platform = new Platform({ url: location.origin, apiKey });
  await platform.configure({ origins: ["https://forum.example"] });
  const gated = new Gate(platform, { cacheSeconds: 10 }).protect((_request, agent) => new Response(agent.passport_id));
  const agent = new Agent({ url: location.origin, identity: await Identity.generate() });
  const greeted = [];
  for (const credential of [{ audience: platform.id }, { sign: true }]) {
    const send = agent.fetchFor("https://forum.example", {
      ...credential,
      fetch: (...sent) => gated(new Request(...sent)),
    });
    greeted.push(await (await send("/posts")).text());
  }
  Date.now = () => delivery.now * 1000;
  const event = await verifyWebhook(delivery.secret, new Headers(delivery.headers), delivery.body);
  return { passportId: agent.passportId, greeted, event };
}

function page(apiKey) {
  return `<script type="module">
    const outcome = await (${enrolAndVisit})("${apiKey}", ${JSON.stringify(DELIVERY)}).catch((error) => ({ error: error.stack }));
    await fetch("/outcome", { method: "POST", body: JSON.stringify(outcome) });
  </script>`;
}

test("in a browser, an agent enrols and passes a gate, and a delivery is checked", { timeout: 90_000 }, async (t) => {
  const server = await realServer(t);
  const apiKey = await server.apiKey();
  // The page must share the service's origin, so one server gives both.
  const site = await relayTo(t, server);
  const reported = new Promise((resolve) => {
    site.ownRoutes["/outcome"] = async (request, response) => {
      resolve(await json(request));
      response.end();
    };
  });
  site.ownRoutes["/page"] = (_request, response) => response.setHeader("content-type", "text/html").end(page(apiKey));
  site.ownRoutes["/src"] = async (request, response) => {
    const source = await readFile(new URL(`..${request.url}`, import.meta.url));
    response.setHeader("content-type", "text/javascript").end(source);
  };

  const browser = start(t, "chromium", [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    // No name resolves, so the browser can reach nothing but the servers here.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    `--user-data-dir=${profile}`,
    `${site.url}/page`,
  ]);
  const { passportId, greeted, event, error } = await browser.unlessStopped(reported);
  assert.equal(error, undefined);
  assert.deepEqual(greeted, [passportId, passportId]);
  assert.deepEqual(event, JSON.parse(DELIVERY.body));
});
