// The real server and the real command.

import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { testServer } from "../../src/node/testing.js";

export const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));
export const MOLTID = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/moltid");
const WEBHOOK_SECRET = "the-webhook-secret-of-these-tests";

/** A server of the caller's own, whose clock it may move. */
export function realServer(context, settings) {
  return testServer(context, {
    command: MOLTID,
    settings: { MOLTID_TELEGRAM_WEBHOOK_SECRET: WEBHOOK_SECRET, ...settings },
  });
}

/** This process's variables, less any that would lead a child to a developer's own key or service. */
function environment(variables) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(MOLTID_|NODE_TEST_)/.test(name));
  return { ...Object.fromEntries(inherited), ...variables };
}

/** What a program prints. It throws if the program fails. */
export async function run(program, args, { env, cwd } = {}) {
  try {
    const { stdout } = await promisify(execFile)(program, args, { cwd, env: environment(env), timeout: 120_000 });
    return stdout.trim();
  } catch (error) {
    error.message += error.stdout;
    throw error;
  }
}

export async function temporaryFolder(context) {
  const folder = await mkdtemp(join(tmpdir(), "moltid-js-"));
  context.after(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export async function readRepositoryJson(path) {
  return JSON.parse(await readFile(join(ROOT, path), "utf8"));
}

/** Sends the local bot a private message. */
export async function tellBot(server, { id, username }, text) {
  const message = { from: { id, username }, chat: { id, type: "private" }, text };
  const response = await fetch(`${server.url}/v1/telegram/webhook`, {
    method: "POST",
    headers: { "x-telegram-bot-api-secret-token": WEBHOOK_SECRET },
    body: JSON.stringify({ update_id: 1, message }),
  });
  return (await response.json()).text;
}

/** Proves a new domain at the local server, and gives the owner's id. */
export async function proveADomain(server, owner) {
  const domain = `fleet-${randomUUID()}.com`;
  const { record } = await owner.prove(domain);
  const body = JSON.stringify({ name: record.name, values: [record.value] });
  await fetch(`${server.url}/dev/dns`, { method: "POST", body });
  return (await owner.prove(domain)).owner.id;
}

/** Stops this process's clock, and gives a function that moves it and the server's. */
export function sharedClock(t, server) {
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  return async (seconds) => {
    t.mock.timers.tick(seconds * 1000);
    await server.advanceClock(seconds);
  };
}

/** Starts a program that runs until the test ends. */
export function start(context, program, args, { env, cwd } = {}) {
  const child = spawn(program, args, { cwd, env: environment(env), stdio: ["ignore", "pipe", "pipe"] });
  let complaints = "";
  child.stderr.on("data", (chunk) => {
    complaints += chunk;
  });
  const closed = once(child, "close");
  context.after(() => child.kill() && closed);
  const failure = closed.then(() => Promise.reject(new Error(`${program} stopped: ${complaints}`)));
  return { stdout: child.stdout, unlessStopped: (promise) => Promise.race([promise, failure]) };
}
