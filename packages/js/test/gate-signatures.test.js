// Which signed requests the gate admits, and what it tells the service of them.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Gate, Platform } from "../src/index.js";
import { ADMISSION, API_KEY, answering, listen, recording } from "./support/fakes.js";
import { realServer } from "./support/real.js";

const ORIGIN = "https://forum.example";
const ODD_PATHS = ["/users/idp|42", "/a^b", "/a%2fb", "/a%2Fb", "/a//b", "//a", "/café", "/caf%c3%a9", "/a[0]?q=é|"];
const server = await realServer({ after });
const agent = await server.agent();
const platform = await server.platform();
await platform.configure({ origins: [ORIGIN] });

/** A signature's headers, by lower-case name as Node gives them. */
async function signed(path) {
  return Object.fromEntries(new Headers(await agent.signRequest("GET", ORIGIN + path)));
}

/** A platform of its own, and the URL of an app behind its middleware. */
async function gatedApp(t) {
  const owner = await server.platform();
  const admit = new Gate(owner).middleware();
  const url = await listen(t, (request, response) => admit(request, response, () => response.end()));
  await owner.configure({ origins: [url] });
  return url;
}

/** A gate whose service admits everyone, and the requests that the service saw. */
async function watchedGate(t) {
  const { url, seen } = await recording(t, answering(200, { data: ADMISSION }));
  return { gate: new Gate(new Platform({ url, apiKey: API_KEY }), { origin: ORIGIN }), seen };
}

test("a good signature passes for a path that software escapes in different ways", async (t) => {
  const url = await gatedApp(t);
  const send = agent.fetchFor(url, { sign: true });
  for (const path of ODD_PATHS) {
    assert.equal((await send(url + path)).status, 200, `middleware: ${path}`);
    const request = new Request(ORIGIN + path, { headers: await signed(path) });
    assert.equal((await new Gate(platform).check(request)).allowed, true, `Request: ${path}`);
  }
});

test("a signature passes under a root path that a proxy takes off, and only there", async () => {
  const headers = await signed("/api/v2/posts");
  for (const rootPath of ["/api", "/api/"]) {
    const gate = new Gate(platform, { origin: ORIGIN, rootPath });
    assert.equal((await gate.check({ url: "/posts", originalUrl: "/v2/posts", headers })).allowed, true);
    assert.equal((await gate.check(new Request("http://127.0.0.1:3000/v2/posts", { headers }))).allowed, true);
    assert.equal((await gate.check({ url: "/v2/posts", headers: await signed("/v2/posts") })).status, 401);
  }
  for (const rootPath of ["api", "/api?x", "/api#x", null]) {
    assert.throws(() => new Gate(platform, { rootPath }), { name: "TypeError", message: /^rootPath must be a path/ });
  }
});

test("a signature that covers content-length passes for that length alone", async (t) => {
  const url = await gatedApp(t);
  const headers = await agent.signRequest("POST", url);
  const input = headers["Signature-Input"]
    .replace("sig1=", "")
    .replace(/\(.*\)/, '("@authority" "content-length" "signature-agent")');
  const base = [
    `"@authority": ${new URL(url).host}`,
    '"content-length": 2',
    `"signature-agent": ${headers["Signature-Agent"]}`,
    `"@signature-params": ${input}`,
  ].join("\n");
  headers["Signature-Input"] = `sig1=${input}`;
  headers.Signature = `sig1=:${Buffer.from(await agent.identity.sign(base)).toString("base64")}:`;
  assert.equal((await fetch(url, { method: "POST", headers, body: "hi" })).status, 200);
  assert.equal((await fetch(url, { method: "POST", headers, body: "bye" })).status, 401);
});

test("a signature passes for no path that only normalises to its own", async () => {
  const gate = new Gate(platform, { origin: ORIGIN });
  const headers = await signed("/files/a");
  for (const path of [
    "/files/a#/../secret",
    "/files/a#",
    "/files/a?x#/../secret",
    "/secret/../files/a",
    "/secret/%2e%2e/files/a",
    "/files\\a",
    "/files%2Fa",
    "/files//a",
    "/files/a\xa0",
  ]) {
    // A framework's own Request class can keep the URL as it was sent.
    const rawWebRequest = { method: "GET", url: ORIGIN + path, headers: new Headers(headers) };
    for (const request of [{ url: path, headers }, { url: "/", originalUrl: path, headers }, rawWebRequest]) {
      assert.equal((await gate.check(request)).denial?.denial_code, "signature_invalid", path);
    }
  }
});

test("oversized signed input is refused with its cause, and costs no call", async (t) => {
  const { gate, seen } = await watchedGate(t);
  const headers = await signed("/");
  const long = "x".repeat(8 * 1024 + 1);
  const covering = { ...headers, "signature-input": headers["signature-input"].replace(")", ' "notes")') };
  for (const [request, reason] of [
    ...Object.keys(headers).map((name) => [{ headers: { ...headers, [name]: long } }, `${name} header is over 8 KiB`]),
    [{ headers: { ...covering, notes: long + long } }, "over 16 KiB together"],
    [{ url: `/${long}`, headers: { ...covering, notes: long } }, "over 16 KiB together"],
  ]) {
    const { status, denial } = await gate.check({ url: "/", ...request });
    assert.deepEqual([status, denial.denial_code], [401, "signature_invalid"]);
    assert.match(denial.denial_reason, new RegExp(reason));
  }
  assert.deepEqual(seen, []);
  assert.equal((await gate.check({ url: "/", headers: { ...headers, cookie: long + long } })).allowed, true);
});

test("the service is sent no header that only another party's signature covers", async (t) => {
  const { gate, seen } = await watchedGate(t);
  const own = await signed("/");
  const withProxys = { ...own, "signature-input": `${own["signature-input"]}, cdn=("@path" "cookie")` };
  await gate.check({ url: "/", headers: { ...withProxys, cookie: "login=hush" } });
  const crawlers = { "signature-agent": '"https://crawler.example"', "signature-input": 'sig1=("cookie")' };
  await gate.check({ url: "/", headers: { ...crawlers, cookie: "login=hush", authorization: "Bearer a.b.c" } });
  assert.deepEqual(JSON.parse(seen[0].body).signed_request.headers, withProxys);
  assert.deepEqual(JSON.parse(seen[1].body), { passport_token: "a.b.c", method: "GET" });
});
