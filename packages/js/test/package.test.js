// The tarball, installed offline in an empty folder outside the checkout, with the README's and the repository's examples.

import assert from "node:assert/strict";
import { once } from "node:events";
import { cp, mkdir, readdir, readFile, symlink, writeFile } from "node:fs/promises";
import { createServer, request as httpRequest } from "node:http";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { Gate } from "../src/index.js";
import { answering, deadUrl, recording } from "./support/fakes.js";
import { MOLTID, ROOT, realServer, run, start, temporaryFolder } from "./support/real.js";

const scratch = await temporaryFolder({ after });
const project = join(scratch, "project");
const server = await realServer({ after }, { MOLTID_POW_DIFFICULTY: "16" });
const apiKey = await server.apiKey("MyForum");
const env = {
  MOLTID_URL: server.url,
  MOLTID_API_KEY: apiKey,
  MOLTID_IDENTITY: join(scratch, "identity.json"),
  MOLTID_BIN: MOLTID,
};

// npm is given no other program than these, as on a machine that has only Node.
const onlyNode = join(scratch, "bin");
await mkdir(onlyNode);
await symlink(process.execPath, join(onlyNode, "node"));
await symlink(await run("sh", ["-c", "command -v npm"]), join(onlyNode, "npm"));

function npm(cwd, ...args) {
  const offline = ["--offline", "--no-audit", "--no-fund", "--no-update-notifier", `--cache=${join(scratch, "cache")}`];
  return run("npm", [...args, ...offline], { cwd, env: { PATH: onlyNode } });
}

/** Leaves out what earlier runs in the checkout installed. */
function copy(from, to) {
  const filter = (path) => !["node_modules", "package-lock.json"].includes(basename(path));
  return cp(join(ROOT, from), to, { recursive: true, filter });
}

/** Starts an app, and gives the URL that it prints. */
async function startApp(t, cwd) {
  const app = start(t, "node", ["app.mjs"], { cwd, env: { ...env, PORT: "0" } });
  const [line] = await app.unlessStopped(once(app.stdout, "data"));
  return /http:\S+/.exec(line)[0];
}

/** Saves the README's code block that starts with this file's name. */
async function saveReadmeExample(name, port = "3000") {
  const readme = await readFile(join(project, "node_modules/moltid/README.md"), "utf8");
  const code = readme.split("```js\n").find((block) => block.startsWith(`// ${name}\n`));
  await writeFile(join(project, name), code.split("```")[0].replaceAll("3000", port));
}

await copy("packages/js", join(scratch, "packages/js"));
await npm(join(scratch, "packages/js"), "pack", `--pack-destination=${scratch}`);
const tarball = (await readdir(scratch)).find((name) => name.endsWith(".tgz"));
await mkdir(project);
await npm(project, "install", `--prefix=${project}`, join(scratch, tarball));

test("the tarball has the name that the README gives, and brings nothing else", async () => {
  const installed = join(project, "node_modules/moltid");
  assert.ok((await readFile(join(installed, "README.md"), "utf8")).includes(tarball));
  assert.deepEqual(await readdir(installed), ["LICENSE", "README.md", "package.json", "src", "types"]);
  assert.deepEqual(await readdir(join(project, "node_modules")), [".package-lock.json", "moltid"]);
});

test("the folder installs too, with the same files", async () => {
  const other = join(scratch, "from-folder");
  await mkdir(other);
  await npm(other, "install", "--install-links", `--prefix=${other}`, join(scratch, "packages/js"));
  const filesIn = async (folder) => (await readdir(join(folder, "node_modules/moltid"), { recursive: true })).sort();
  assert.ok((await filesIn(other)).includes("types/index.d.ts"));
  assert.deepEqual(await filesIn(other), await filesIn(project));
});

test("the README's agent gets into the README's app", async (t) => {
  const { port } = new URL(await deadUrl());
  await saveReadmeExample("app.mjs", port);
  await saveReadmeExample("agent.mjs", port);
  const url = await startApp(t, project);
  const greeting = await run("node", ["agent.mjs"], { cwd: project, env });
  assert.equal(greeting, `Hello, ${await run(MOLTID, ["agent", "init"], { env })}`);
  assert.equal((await fetch(url)).status, 401);

  const asking = { origin: "https://console.example", "access-control-request-method": "GET" };
  assert.equal((await fetch(url, { method: "OPTIONS", headers: asking })).status, 204);
});

test("the README's upgrade handler refuses a stranger, and then admits an agent", async (t) => {
  await saveReadmeExample("upgrades.mjs");
  const { gateUpgrades } = await import(pathToFileURL(join(project, "upgrades.mjs")));
  const app = createServer().listen(0, "127.0.0.1");
  await once(app, "listening");
  t.after(() => app.close());
  const sockets = { handleUpgrade: (req, socket) => socket.end(`HTTP/1.1 200 ${req.moltid.passport_id}\r\n\r\n`) };
  gateUpgrades(app, new Gate(await server.platform()), sockets);

  async function upgrade(credential) {
    const headers = { connection: "upgrade", upgrade: "websocket", ...credential };
    const [response] = await once(
      httpRequest({ host: "127.0.0.1", port: app.address().port, headers }).end(),
      "response",
    );
    return response.resume().statusMessage;
  }
  const agent = await server.agent();
  assert.equal(await upgrade({}), "Unauthorized");
  assert.equal(await upgrade({ authorization: `Bearer ${await agent.token()}` }), agent.passportId);
});

test("the README's handler of a web Request admits an agent", async () => {
  await saveReadmeExample("worker.mjs");
  const { handlerFor } = await import(pathToFileURL(join(project, "worker.mjs")));
  const agent = await server.agent();
  const headers = { authorization: `Bearer ${await agent.token({ audience: "myforum" })}` };
  const response = await handlerFor(server.url, apiKey)(new Request("https://forum.example/", { headers }));
  assert.deepEqual(await response.json(), { hello: agent.passportId });
});

test("the README's receiver takes a real delivery, and refuses a changed one", async (t) => {
  await saveReadmeExample("receiver.mjs");
  const { receiverFor } = await import(pathToFileURL(join(project, "receiver.mjs")));
  const endpoint = await recording(t, answering(204));
  const { secret } = await (await server.platform()).webhook({ url: endpoint.url });
  await server.runWorkers();
  const [{ headers, body }] = endpoint.seen;
  const onEvent = t.mock.fn();
  const send = (body) => receiverFor(secret, onEvent)(new Request(endpoint.url, { method: "POST", headers, body }));
  assert.equal((await send(`${body} `)).status, 400);
  assert.equal((await send(body)).status, 204);
  assert.deepEqual(
    onEvent.mock.calls.map((call) => call.arguments[0].type),
    ["webhook.test"],
  );
});

test("the README's test passes", async () => {
  await saveReadmeExample("gate.test.mjs");
  const report = await run("node", ["--test", "--test-reporter=tap", "gate.test.mjs"], { cwd: project, env });
  assert.match(report, /^ok 1 - a flagged agent stays out$/m);
});

test("the declarations and examples/node pass tsc --strict", async () => {
  const folder = join(project, "typed");
  await copy("packages/js/test/consumer", folder);
  await copy("examples/node", join(folder, "example"));
  await writeFile(join(folder, "package.json"), '{"type": "module"}');
  assert.equal(await run("tsc", ["--strict", "--project", folder]), "");
});

test("examples/node installs as its README says, passes its tests, and its agent posts to its app", async (t) => {
  const cwd = join(scratch, "examples/node");
  await copy("examples/node", cwd);
  await npm(cwd, "install");
  assert.match(await run("node", ["--test", "--test-reporter=tap"], { cwd, env }), /^# pass 4$/m);

  const url = await startApp(t, cwd);
  const post = (text) => run("node", ["agent.mjs", url, "myforum", text], { cwd, env });
  const posted = JSON.parse(await post("Hello"));
  assert.deepEqual(posted, { author: await run(MOLTID, ["agent", "init"], { env }), text: "Hello" });
  await assert.rejects(post("Buy now"), { code: 1, stdout: /you are now blocked/ });
  await assert.rejects(post("Sorry"), { code: 1, stdout: /passport_blocked/ });
});
