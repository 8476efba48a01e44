// The vectors that the Rust, Python and JavaScript clients share.

import assert from "node:assert/strict";
import { createHash, createPublicKey, verify } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { compress, initialState } from "../src/agent/sha256-block.js";
import { zeroBits } from "../src/agent/work.js";
import { signChallenge, signRequest, signStatement } from "../src/identity/signing.js";
import { Identity, IdentityError } from "../src/index.js";
import { IdentityFile } from "../src/node/index.js";
import * as pasted from "../src/pasted-text.js";
import { readRepositoryJson, temporaryFolder } from "./support/real.js";

async function eachVector(file, list, check) {
  const vectors = (await readRepositoryJson(`tests/vectors/${file}.json`))[list];
  assert.ok(vectors.length > 0);
  for (const vector of vectors) test(`${file}, ${list}: ${vector.name}`, (t) => check(vector, t));
}

/** SHA-256 by the solver's own compression function. */
function solverDigest(text) {
  const length = Buffer.byteLength(text);
  const blocks = Buffer.alloc(Math.ceil((length + 9) / 64) * 64);
  blocks.write(text);
  blocks[length] = 0x80;
  blocks.writeUInt32BE(length * 8, blocks.length - 4);
  const state = initialState();
  const words = new Int32Array(64);
  for (let start = 0; start < blocks.length; start += 64) {
    for (let i = 0; i < 16; i++) words[i] = blocks.readInt32BE(start + 4 * i);
    compress(state, words, state);
  }
  return state;
}

async function savedFile(t, vector) {
  const path = join(await temporaryFolder(t), "identity.json");
  await writeFile(path, vector.text ?? Buffer.from(vector.base64, "base64"));
  return new IdentityFile(path);
}

// The vectors' mailed codes are not here: the package sends a code as it was given, and the service cleans it.
for (const [list, clean] of Object.entries({
  unquoted: pasted.unquote,
  normalized: pasted.normalize,
  passport_ids: pasted.readPassportId,
  platform_ids: pasted.readPlatformId,
  api_keys: (text) => pasted.readApiKey(text)?.apiKey,
  tokens: pasted.readCredential,
})) {
  await eachVector("pasted_text", list, ({ text, cleaned }) => assert.equal(clean(text) ?? null, cleaned));
}

await eachVector("ids", "keys", async (vector) => {
  const identity = await Identity.fromSeed(vector.private_key);
  assert.equal(identity.publicKey, vector.public_key);
  assert.equal(identity.passportId, vector.passport_id);
  assert.equal(identity.exportJwk().x, vector.jwk_x);
  assert.equal(identity.thumbprint, vector.thumbprint);
});

await eachVector("work", "solutions", (vector) => {
  const digest = solverDigest(vector.nonce + vector.solution);
  const hex = Array.from(digest, (word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
  assert.equal(hex, vector.digest);
  assert.equal(zeroBits(digest), vector.zero_bits);
  assert.equal(zeroBits(digest) >= vector.difficulty, vector.valid);
});

await eachVector("work", "solve_messages", async (vector) => {
  assert.equal(await signChallenge(await Identity.fromSeed(vector.private_key), vector), vector.signature);
});

await eachVector("signatures", "requests", async (vector) => {
  const key = await Identity.fromSeed(vector.private_key);
  const { service_url: serviceUrl, method, url, created, nonce } = vector;
  const headers = await signRequest(key.withPassportId(vector.passport_id), {
    serviceUrl,
    method,
    url,
    created,
    nonce,
  });
  assert.deepEqual(headers, vector.headers);
});

await eachVector("statements", "statements", async (vector) => {
  assert.equal(await signStatement(await Identity.fromSeed(vector.private_key), vector.claims), vector.jws);
});

await eachVector("identity_files", "accepted", async (vector, t) => {
  const identity = await (await savedFile(t, vector)).read();
  assert.equal(JSON.parse(identity.exportJson()).private_key, vector.private_key);
  assert.equal(identity.publicKey, vector.public_key);
  assert.equal(identity.passportId, vector.passport_id);
  assert.equal(identity.keyChanged, vector.key_changed);
});

await eachVector("identity_files", "refused", async (vector, t) => {
  const file = await savedFile(t, vector);
  const error = await file.readOrCreate().catch((thrown) => thrown);
  assert.ok(error instanceof IdentityError);
  assert.ok(error.message.startsWith(`${file.path} cannot be used: it is `), error.message);
  assert.doesNotMatch(error.message.replace(file.path, ""), /[\w+/-]{20}/);
});

test("JSON that is no object is named as what it is", async () => {
  const file = (await Identity.generate()).exportJson();
  for (const [text, form] of [
    [`[${file}]`, "a JSON array, and a key file is one object"],
    [JSON.stringify(Array(64).fill(7)), "a JSON array, and a key file is one object"],
    ["[]", "a JSON array, and a key file is one object"],
    ["null", "a single JSON value, and a key file is one object"],
    [`[${file}`, "JSON that is damaged or cut short"],
  ]) {
    await assert.rejects(Identity.parse(text), { message: `the key cannot be used: it is ${form}` });
  }
});

test("an exported key opens in Node's own crypto, and here again", async () => {
  const identity = await Identity.generate();
  const signature = await identity.sign("hello");
  assert.ok(verify(null, Buffer.from("hello"), createPublicKey(identity.exportPem()), signature));
  assert.equal(identity.passportId, createHash("sha256").update(identity.publicKey).digest("hex"));
  for (const text of [identity.exportPem(), identity.exportJson(), JSON.stringify(identity.exportJwk())]) {
    assert.equal((await Identity.parse(text)).passportId, identity.passportId);
  }
});
